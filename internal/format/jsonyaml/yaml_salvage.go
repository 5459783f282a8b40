package jsonyaml

import (
	"strings"
	"unicode"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

var (
	// yamlKey is loose enough for a key whose quotes or colon are the fault.
	yamlKey = memo.Regexp(`^["']?([^"':{}\[\]\r\n]*[^"':{}\[\]\s])?["']?`)
	// yamlAttribute matches a key whose value cannot be an instance.
	yamlAttribute = memo.Regexp(`^[^:{]*:\s+[^\s{&*!#]`)
	yamlAnchor    = memo.Regexp(`&([^\s,\[\]{}]+)`)
	// numberComment matches a Part 21 instance name that YAML takes for a comment.
	numberComment = memo.Regexp(`(?:^|[\s\[,])(#\d+)`)
)

// piece is the lines of one entry of a block mapping or list.
type piece struct {
	*halftyped.Node
	first line
	end   int
}

// salvage reads a malformed document. It cuts the top level and the instances into the entries
// that the tolerant tree has and parses each alone, so that a fault costs no more than its entry.
func (p *yamlParser) salvage(from, to int, failure *yaml.LoadError) {
	text, faults := p.file.Text[:to], len(p.faults)
	documents := halftyped.ParseTop(text, from, false, salvagedLevels).Children
	if len(documents) == 0 || documents[0].Kind != halftyped.Object || documents[0].Bracketed {
		p.addBroken(from, to, p.report(from, to, failure))
		return
	}
	root := p.open(object, documents[0].Start)
	for _, entry := range cut(text, documents[0], func(l line) bool { return !isItem(l) }) {
		if entry.IsUnder(KeyInstances) && len(entry.Children) > 0 && !entry.Bracketed {
			p.salvageInstances(entry)
		} else {
			p.salvageEntry(entry, yaml.MappingNode, 0)
		}
	}
	p.close(root, trimmedEnd(text, from, to))
	if len(p.faults) == faults {
		p.report(from, to, failure) // it lies between the pieces
	}
}

// noteCut takes the text for cut short if the parser ran out of it in a last line that has a fault and no line break.
func (p *yamlParser) noteCut(from int, failure *yaml.LoadError) {
	text, c := p.file.Text, yamlnode.NewCursor(p.file.Text, from)
	if len(p.faults) == 0 || c.Seek(failure.Mark.Line, failure.Mark.Column) < len(text) {
		return
	}
	if last := &p.faults[len(p.faults)-1]; !strings.Contains(text[last.Place.Span.Start:], "\n") {
		p.truncated, last.Message = true, last.Message+"; the file may be cut short"
	}
}

func isItem(l line) bool { return l.text == "-" || l.text[0] == '-' && isBlank(l.text[1]) }

// cut starts a piece at each member that may start one, and opens a line that is indented no more than the first.
func cut(text string, block *halftyped.Node, mayStart func(line) bool) []piece {
	var pieces []piece
	for i, member := range block.Children {
		l := lineAt(text, member.Lead)
		if i > 0 {
			first := pieces[0].first
			if l.indent > first.indent || strings.ContainsAny(l.text[:1], "}]") || l.indent > 0 && text[l.start()] != text[first.start()] || !mayStart(l) {
				continue
			}
			pieces[len(pieces)-1].end = l.start()
		}
		pieces = append(pieces, piece{member, l, len(text)})
	}
	return pieces
}

func (p *yamlParser) salvageInstances(entry piece) {
	text := p.file.Text[:entry.end]
	container, composed, mayStart := object, yaml.MappingNode, func(l line) bool { return !isItem(l) && !yamlAttribute().MatchString(l.text) }
	if entry.Kind == halftyped.List {
		container, composed, mayStart = list, yaml.SequenceNode, isItem
	}
	p.addKey(entry.first)
	instances, pieces := p.open(container, entry.Start), cut(text, entry.Node, mayStart)
	for i, instance := range pieces {
		if l := instance.first; l.indent < pieces[0].first.indent && l.indent != pieces[i-1].first.indent {
			p.fault(l.pos, wordEnd(text, l.pos), "this instance is indented less than the first one")
		}
		p.salvageEntry(instance, composed, 1)
	}
	p.close(instances, trimmedEnd(text, entry.Start, len(text)))
}

func (p *yamlParser) addKey(l line) (end int) {
	key := yamlKey().FindStringSubmatch(l.text)
	p.addText(quoted, l.pos, l.pos+len(key[0]), key[1])
	return l.pos + len(key[0])
}

// salvageEntry appends the children that a piece gives its container.
func (p *yamlParser) salvageEntry(entry piece, container yaml.Kind, depth int) {
	if p.err != nil {
		return
	}
	from, pos := entry.first.start(), entry.first.pos
	roots, failure := p.compose(from, entry.end)
	if len(roots) == 1 && roots[0].Kind == container {
		p.content(roots[0], pos, depth)
		return
	}
	var fault uint32
	if colon := crampedColon(entry.first.text); failure == nil && colon >= 0 {
		fault = p.lacksSpace(pos, pos+colon)
	} else if failure != nil {
		fault = p.report(from, entry.end, failure)
	} else {
		fault = p.fault(pos, pos+len(entry.first.text), `expected a key, followed by ":" and a space`)
	}
	if container == yaml.MappingNode {
		pos = p.addKey(entry.first)
	}
	p.hideAnchors(p.file.Text[from:entry.end], index(len(p.nodes)))
	p.addBroken(pos, trimmedEnd(p.file.Text, pos, entry.end), fault)
}

// hideAnchors lets aliases of anchors in unreadable text lead to its broken node.
func (p *yamlParser) hideAnchors(text string, broken index) {
	if strings.Contains(text, "*") {
		p.hasAliases, p.hidesAliases = true, true
	}
	for _, anchor := range yamlAnchor().FindAllStringSubmatch(text, -1) {
		p.anchors[anchor[1]] = broken
	}
}

// yamlAdvice puts the library's messages in a user's terms. Those that are about something left
// open are reported where it opens.
var yamlAdvice = map[string]struct {
	message string
	atStart bool
}{
	"mapping values are not allowed in this context":         {`a ": " cannot stand here; quote the value that holds it, or check the indentation`, false},
	"block sequence entries are not allowed in this context": {`a "- " cannot stand here; start the list on a new line, or quote the value`, false},
	"did not find expected key":                              {"expected a key; check the indentation, and the quotes on this line", false},
	"did not find expected '-' indicator":                    {`expected "-" and the list's next item; check the indentation`, false},
	"did not find expected node content":                     {"expected a value", false},
	"found character that cannot start any token":            {"a value that starts with this character needs quotes", false},
	"found unknown escape character":                         {`unknown escape; write a backslash as \\, or use single quotes`, false},
	"did not find expected hexadecimal number":               {`this escape needs hexadecimal digits; write a backslash as \\, or use single quotes`, false},
	"could not find expected ':'":                            {`expected a key, followed by ":" and a space`, true},
	"found unexpected end of stream":                         {"this string is never closed", true},
	"found unexpected document indicator":                    {"this string is never closed", true},
}

// report words the failure to parse text[from:to].
func (p *yamlParser) report(from, to int, failure *yaml.LoadError) uint32 {
	text := p.file.Text[:to]
	offset := func(mark yaml.Mark) int {
		c := yamlnode.NewCursor(text, from)
		return c.Seek(mark.Line, mark.Column)
	}
	pos, opening, message := offset(failure.Mark), offset(failure.ContextMark), failure.Message
	if advice, known := yamlAdvice[message]; known {
		message = advice.message
		if advice.atStart {
			pos = opening
		}
	} else if rest, found := strings.CutPrefix(message, "did not find expected "); found {
		message = "expected " + strings.ReplaceAll(rest, "'", `"`)
	}
	inFlow := strings.Contains(failure.ContextMsg, "flow")
	if !inFlow && failure.Stage != yaml.ReaderStage {
		if fault := p.slipAt(text, from, pos); fault != none {
			return fault
		}
	}
	switch control := strings.IndexFunc(text[from:], isControl); {
	case failure.Stage == yaml.ReaderStage && control >= 0:
		pos, message = from+control, "a control character can only be written as an escape, in double quotes"
	case numberComment().MatchString(text[pos:wordEnd(text, pos)]) && text[pos] == '#':
		message = commentHint(text[pos:wordEnd(text, pos)])
	case inFlow && numberComment().MatchString(text[from:pos]):
		at := numberComment().FindStringSubmatchIndex(text[from:pos])
		pos, message = from+at[2], commentHint(text[from+at[2]:from+at[3]])
	case pos == to && opening < to && inFlow:
		pos, message = opening, "this bracket is never closed"
	case strings.Contains(text[pos:skipBlanks(text, pos)], "\t") || strings.Contains(failure.Message, "tab "):
		message = "a tab cannot indent YAML; use spaces"
	case strings.Contains(text[pos:lineEnd(text, pos)], ":\u00a0"):
		message = `a no-break space follows the ":"; YAML needs an ordinary one`
	case pos == to:
		pos = trimmedEnd(text, from, to)
	}
	return p.fault(pos, wordEnd(text, pos), "%s", message)
}

func isControl(r rune) bool {
	return unicode.IsControl(r) && !unicode.IsSpace(r) || r == '\v' || r == '\f' || r == 0xfffe || r == 0xffff
}

func commentHint(name string) string {
	return `an unquoted ` + name + ` starts a YAML comment; write "` + name + `"`
}
