package part28

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// reader is one pass over a file. Unless they say otherwise, its methods start at an element's
// start tag and stop at its end tag, or at a fault.
type reader struct {
	*File
	*format.Builder
	ctx  context.Context
	text string
	scan *xmlscan.Scanner
	pop  *population.Population
	// bare is set for ifcXML 4, where an attribute's element may be an instance with nothing to mark it as one.
	bare bool

	names map[string]*meaning
	// declared holds the layouts of instances whose element names no entity.
	declared map[*schema.Entity]*format.Layout
	// unnamed counts the instances without an id, by entity.
	unnamed map[string]int

	// owner and attribute are what is being read.
	owner     population.ID
	attribute string
	// stack holds the members of the aggregates being read.
	stack []population.Cell

	references []reference
	inverses   []inverse
	comments   []comment
	sharing
	// closed is the instance that ended last, and closedAt where, or -1 if it ended in a fault.
	closed   population.ID
	closedAt int
	// lost counts the end tags that recovery has left without a start.
	lost map[string]int
	// lookedAhead counts the bytes that were searched to make sense of damage.
	lookedAhead int
	header      *header
	deviations  population.Deviations
	tokens      int
	err         error
}

// read reads the instances and the header of a file that has no Refusal.
func (f *File) read(ctx context.Context, b *format.Builder) error {
	pop := b.Pop
	r := &reader{
		File: f, Builder: b, ctx: ctx, text: pop.Text, scan: xmlscan.New(pop.Text, 0), pop: pop, owner: diag.NoInstance,
		names: map[string]*meaning{}, declared: map[*schema.Entity]*format.Layout{}, unnamed: map[string]int{}, lost: map[string]int{},
	}
	r.document()
	b.Later(func() error {
		r.copySharedValues()
		r.checkReferences()
		r.applyInverses()
		r.placeComments()
		r.deviations.Report(pop)
		return r.err
	})
	if r.header != nil {
		r.header.addRecords(b.Header().Pop)
	}
	if f.Schema != "" && !f.Guessed {
		pop.Envelope.Schemas = []string{withoutEdition(f.Schema)}
	}
	return r.err
}

// estimateWords counts the tags and the words between spaces in a sample of the text.
func estimateWords(text string) int {
	const window, share = 256, 64
	count := 0
	for start := 0; start < len(text); start += window * share {
		for at := start + 1; at < min(start+window, len(text)); at++ {
			if text[at] == '<' || xmlscan.IsBlank(text[at-1]) && !xmlscan.IsBlank(text[at]) {
				count++
			}
		}
	}
	return count * share
}

// document starts at the beginning of the text.
func (r *reader) document() {
	r.child()
	key := elementKey(r.scan.Name)
	r.bare = key == ifcElement
	if key == documentElement {
		r.units()
	} else {
		r.unit()
	}
	r.scan.SkipBlanks()
	for r.next() == xmlscan.Text && r.isBlank() {
		r.scan.SkipBlanks()
	}
	switch r.scan.Kind {
	case xmlscan.EOF:
	case xmlscan.Fault:
		r.reportFault(diag.NoInstance)
		r.pop.Truncated = true
	default:
		r.report(diag.Syntax, r.scan.Pos, "the root element has ended, so this and what follows are not read")
		r.pop.Truncated = true
	}
}

func (r *reader) units() {
	for r.child() {
		switch elementKey(r.scan.Name) {
		case unitElement:
			r.unit()
		case "header", documentElement + "_header":
			r.readHeader()
		case "express", "schema", "configuration", "schema_population":
			r.skip(false)
		default:
			r.report(diag.Syntax, r.scan.Pos, "expected a header or a uos, found %s", source.Quote(r.scan.Name))
			r.skip(true)
		}
	}
}

// unit reads a unit of serialization, which holds the instances.
func (r *reader) unit() {
	r.noteOutside(r.tag())
	open := slices.Clone(r.scan.Open())
	// The findings from doubted on, about the text from start on, may only be effects of a lost start tag.
	for doubted, start := len(r.pop.Findings), r.scan.Offset(); ; {
		first := population.ID(len(r.pop.Instances))
		if r.child() {
			r.topLevel()
		} else if !r.broken() {
			return
		}
		if !r.broken() {
			if int(first) == len(r.pop.Instances) || r.pop.Instances[first].Shape != 0 {
				doubted, start = len(r.pop.Findings), r.scan.Offset()
			}
			continue
		}
		if int(first) == len(r.pop.Instances) && !r.scan.CutShort {
			r.pop.Findings = r.pop.Findings[:doubted]
		}
		if !r.recover(open, first, start) {
			return
		}
		doubted, start = len(r.pop.Findings), r.scan.Offset()
	}
}

func (r *reader) topLevel() {
	t := r.tag()
	r.attribute = ""
	switch {
	case t.name == "header" || t.name == documentElement+"_header" || r.meaningOf(t.name).entities == nil && strings.EqualFold(t.name, "header"):
		r.readHeader()
	case t.id.given() && r.meaningOf(t.name).wrapped != nil:
		named := r.meaningOf(t.name).wrapped
		r.share(&t, named, r.inside(&t, named), true)
	case t.ref.given():
		link := r.link(&t, t.name, nil)
		if link.SoundKind() == population.Link {
			r.inverses = append(r.inverses, inverse{user: link, used: diag.NoInstance})
		}
	default:
		r.instance(&t, r.entityName(&t, t.name), nil)
	}
}

func (r *reader) broken() bool { return r.scan.Kind == xmlscan.Fault }

// next returns the next token that can hold data.
func (r *reader) next() xmlscan.Kind {
	const pollInterval = 1 << 14
	for {
		r.tokens++
		if r.tokens%pollInterval == 0 && r.ctx.Err() != nil {
			r.stop(r.ctx.Err())
		}
		switch kind := r.scan.Next(); kind {
		case xmlscan.Comment:
			r.noteComment()
		case xmlscan.Doctype:
			r.deviations.Add("a DOCTYPE is not read, nor is any entity or default that it declares", uint32(r.scan.Pos))
		case xmlscan.Instruction:
			r.checkDeclaration()
		default:
			if len(r.scan.Open()) > format.MaxNesting {
				r.stop(source.Errorf(r.place(r.scan.Pos), "nesting limit of %d levels passed", format.MaxNesting))
			}
			return r.scan.Kind
		}
	}
}

var declaration = memo.Regexp(`^xml(?:\s+(?:version|encoding|standalone)\s*=\s*(?:"[\w.:-]+"|'[\w.:-]+'))+\s*$`)

func (r *reader) checkDeclaration() {
	switch {
	case !strings.EqualFold(r.scan.Name, "xml"):
	case !declaration().MatchString(r.scan.Value.In(r.text)):
		r.report(diag.Syntax, r.scan.Pos, `this XML declaration is not well formed; write <?xml version="1.0" encoding="UTF-8"?>`)
	case r.scan.Pos > 0:
		r.deviations.Add("the XML declaration is not at the very start of the file", uint32(r.scan.Pos))
	}
}

// stop ends the whole reading.
func (r *reader) stop(err error) {
	if r.err == nil {
		r.err = err
	}
	r.scan.Fail(r.scan.Pos, "%v", err)
}

func (r *reader) isBlank() bool { return trim(r.scan.Value.In(r.text)) == "" }

// child moves to the next start tag in an element that holds no text, and is false at its end.
func (r *reader) child() bool {
	for reported := false; ; {
		r.scan.SkipBlanks()
		kind := r.next()
		if kind != xmlscan.Text {
			return kind == xmlscan.Start
		}
		if !reported && !r.isBlank() {
			reported = true
			r.report(diag.Syntax, r.scan.Pos, "expected an element, found the text %s", source.Quote(strings.TrimSpace(r.scan.Value.In(r.text))))
		}
	}
}

// report adds a finding about what is being read.
func (r *reader) report(rule string, pos int, format string, args ...any) *diag.Finding {
	finding := r.pop.Finding(rule, r.owner, uint32(pos), format, args...)
	finding.Attribute = r.attribute
	r.pop.Findings = append(r.pop.Findings, finding)
	return &r.pop.Findings[len(r.pop.Findings)-1]
}

// unkept keeps a conversion from losing what no cell holds.
func (r *reader) unkept(pos int, message string) {
	r.pop.Envelope.Unkept = append(r.pop.Envelope.Unkept, source.Errorf(r.place(pos), "%s", message))
}
