package jsonyaml

import (
	"context"
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"
	"go.yaml.in/yaml/v4/plugin/loaderlimits"
	"go.yaml.in/yaml/v4/plugin/tabindent"

	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// yamlParser appends YAML documents to a tree.
type yamlParser struct {
	*tree
	ctx context.Context
	// piece is the text up to the end of what was last composed.
	piece   string
	cursor  yamlnode.Cursor
	anchors map[string]index
	// err ends the parse: the context is done, or a limit is passed.
	err error
}

func parseYAML(ctx context.Context, t *tree, from, end int, deviations *population.Deviations) error {
	p, text := &yamlParser{tree: t, ctx: ctx}, t.file.Text[:end]
	for from < len(text) && p.err == nil {
		to := yamlDocumentEnd(text, from)
		p.anchors = map[string]index{}
		roots, failure := p.compose(from, to)
		if tab := strings.Index(text[from:to], "\n\t"); failure != nil && tab >= 0 {
			if tabbed, stillFails := p.compose(from, to, yaml.WithPlugin(tabindent.New())); stillFails == nil {
				deviations.Add("YAML is indented with spaces, so a stricter reader refuses these tabs", uint32(from+tab+1))
				roots, failure = tabbed, nil
			}
		}
		if failure != nil && p.err == nil {
			p.salvage(from, to, failure)
			p.noteCut(from, failure)
		}
		for _, root := range roots {
			if !yamlnode.IsEmpty(root) {
				p.convert(root, 0)
			}
		}
		from = to
	}
	t.findYAMLComments()
	return p.err
}

// yamlDocumentEnd finds the next document's start. No value can hide a "---" in the first column.
func yamlDocumentEnd(text string, from int) int {
	begun, directive := false, -1
	for l := range linesFrom(text, from) {
		switch {
		case l.text[0] == '#':
		case l.indent == 0 && l.text[0] == '%':
			if directive < 0 {
				directive = l.pos
			}
		case begun && isMarker(l, "---") && directive >= 0:
			return directive
		case begun && isMarker(l, "---"):
			return l.pos
		default:
			begun, directive = true, -1
		}
	}
	return len(text)
}

func isMarker(l line, marker string) bool {
	return l.indent == 0 && strings.HasPrefix(l.text, marker) && (l.text == marker || isBlank(l.text[len(marker)]))
}

var errTooDeep = errors.New("too deep")

var yamlOptions = yaml.WithPlugin(openAliases{}, loaderlimits.New(loaderlimits.DepthFunc(func(depth int, _ *yaml.DepthContext) error {
	if depth > format.MaxNesting {
		return errTooDeep
	}
	return nil
})))

// compose parses whole lines of the text, and readies the cursor for converting their nodes.
func (p *yamlParser) compose(from, to int, options ...yaml.Option) ([]*yaml.Node, *yaml.LoadError) {
	text := p.file.Text[:to]
	p.piece, p.cursor = text, yamlnode.NewCursor(text, from)
	loader, err := yaml.NewLoader(stoppableReader{p.ctx, yamlnode.NewReader(text[from:])}, append(options, yamlOptions)...)
	var roots []*yaml.Node
	for err == nil {
		var document yaml.Node
		err = loader.Load(&document)
		if err == nil {
			roots = append(roots, document.Content...)
		}
	}
	failure, hasPlace := errors.AsType[*yaml.LoadError](err)
	switch {
	case p.ctx.Err() != nil:
		p.err = p.ctx.Err()
	case !hasPlace && errors.Is(err, io.EOF):
		return roots, nil
	case !hasPlace:
		failure = &yaml.LoadError{Message: err.Error()}
	case failure.Message == errTooDeep.Error():
		p.err = p.tooDeep(p.cursor.Seek(failure.Mark.Line, failure.Mark.Column))
	}
	return nil, failure
}

type stoppableReader struct {
	ctx context.Context
	io.Reader
}

func (r stoppableReader) Read(buffer []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(buffer)
}

// openAliases lets every alias through. They are resolved in the tree, where an anchor can be
// seen from another piece of a malformed document, and a bad alias spoils only its own value.
type openAliases struct{}

func (a openAliases) NewAliasDataContext(yaml.AliasDataServices) (yaml.AliasDataContext, error) {
	return a, nil
}
func (openAliases) BeginDocument() error                  { return nil }
func (openAliases) EndDocument() error                    { return nil }
func (openAliases) DefineAnchor(string, *yaml.Node) error { return nil }
func (openAliases) ResolveAlias(string) (*yaml.Node, bool, error) {
	return &yaml.Node{Kind: yaml.ScalarNode}, true, nil
}

// convert appends a node and returns where it ends.
func (p *yamlParser) convert(n *yaml.Node, depth int) int {
	text, self := p.piece, index(len(p.nodes))
	start := p.cursor.Seek(n.Line, n.Column)
	pos := yamlnode.ContentStart(text, start, n)
	if depth > format.MaxNesting && p.err == nil {
		p.err = p.tooDeep(pos)
	}
	if self%pollInterval == 0 && p.err == nil {
		p.err = p.ctx.Err()
	}
	if n.Anchor != "" {
		p.anchors[n.Anchor] = self
	}
	switch n.Kind {
	case yaml.AliasNode:
		p.alias(n.Value, pos)
	case yaml.MappingNode:
		p.close(p.open(object, pos), 0)
		p.finish(self, n, p.content(n, pos, depth))
	case yaml.SequenceNode:
		p.close(p.open(list, pos), 0)
		p.finish(self, n, p.content(n, pos, depth))
	default:
		p.addText(scalarKind(n), pos, yamlnode.ScalarEnd(text, pos, n), n.Value)
	}
	if n.Style&yaml.TaggedStyle != 0 && !knownTags[n.Tag] {
		p.spoil(self, p.fault(start, wordEnd(text, start), "the tag %s means nothing in a population; name a type with $type", source.Quote(n.Tag)))
	}
	p.nodes[self].anchored = n.Anchor != ""
	return int(p.nodes[self].end)
}

var knownTags = map[string]bool{
	"!!str": true, "!!int": true, "!!float": true, "!!bool": true, "!!null": true, "!!timestamp": true,
	"!!map": true, "!!seq": true, "!!merge": true,
}

// content appends a container's children and returns where the last one ends.
func (p *yamlParser) content(n *yaml.Node, end, depth int) int {
	for i := 0; i < len(n.Content) && p.err == nil; i++ {
		child, self := n.Content[i], index(len(p.nodes))
		isKey := n.Kind == yaml.MappingNode && i%2 == 0
		if n.Kind == yaml.MappingNode && !isKey && yamlnode.IsEmpty(child) && child.Anchor == "" && child.Style == 0 {
			p.leftOut(self - 1)
			continue
		}
		end = p.convert(child, depth+1)
		if isKey && p.resolved(self).isContainer() {
			at := p.place(self).Span
			p.spoil(self, p.fault(int(at.Start), int(at.End), "a key is a name, not %s", p.describe(self)))
		}
	}
	return end
}

// leftOut appends the value of a key that has none. It has no text of its own, so it borrows the key's.
func (p *yamlParser) leftOut(key index) {
	n := p.nodes[key]
	start, end := int(n.pos), int(n.end)
	colon := crampedColon(p.piece[start:end])
	if n.kind != plain || colon < 0 || strings.HasPrefix(strings.TrimLeft(p.piece[end:], " "), ":") {
		p.add(node{kind: null, pos: n.pos, end: n.end})
		return
	}
	p.nodes[key].end, p.nodes[key].spelling = uint32(start+colon), bare
	p.addBroken(start+colon+1, end, p.lacksSpace(start, start+colon))
}

func (p *yamlParser) finish(container index, n *yaml.Node, end int) {
	text, pos := p.piece, int(p.nodes[container].pos)
	closer := closerOf(p.nodes[container].kind)
	if n.Style&yaml.FlowStyle != 0 && pos < len(text) && jsonKinds[text[pos]] == p.nodes[container].kind {
		for end = yamlnode.SkipComments(text, end); end < len(text) && text[end] != closer; {
			end = yamlnode.SkipComments(text, end+1)
		}
		end = min(end+1, len(text))
	}
	p.close(container, end)
}

// spoil turns the latest node, with all that is in it, into a broken one.
func (p *yamlParser) spoil(i index, fault uint32) {
	n := p.nodes[i]
	p.nodes = p.nodes[:i]
	p.addBroken(int(n.pos), int(n.end), fault)
	p.hideAnchors(p.file.Text[n.pos:n.end], i)
}

func (p *yamlParser) alias(name string, pos int) {
	end := min(pos+1+len(name), len(p.piece))
	switch target, known := p.anchors[name]; {
	case !known:
		p.addBroken(pos, end, p.fault(pos, end, "no anchor &%s comes before this alias in its document", source.Clip(name, 80)))
	case target >= index(len(p.nodes)) || p.nodes[target].kind == broken || p.nodes[target].kind == alias:
		p.addBroken(pos, end, none)
	case p.nodes[target].isContainer() && p.nodes[target].end == 0:
		p.addBroken(pos, end, p.fault(pos, end, "the alias *%s is inside what it stands for; refer to an instance by its name instead", source.Clip(name, 80)))
	default:
		p.add(node{kind: alias, pos: uint32(pos), end: uint32(end), link: target})
		p.hasAliases = true
	}
}

func scalarKind(n *yaml.Node) kind {
	switch tagged := n.Style&yaml.TaggedStyle != 0; {
	case n.Tag == "!!null":
		return null
	case tagged && n.Tag == "!!str", !tagged && n.Style&yamlnode.StringStyles != 0, n.Tag == "!":
		return quoted
	}
	return plain
}
