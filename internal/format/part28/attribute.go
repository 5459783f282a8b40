package part28

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// filling is an instance whose slots are being filled.
type filling struct {
	*format.Layout
	// first is where the slots start in Population.Cells. Each holds absent until it is given.
	first  int
	absent population.Cell
	// meant holds the fields that unknown names seem to stand for.
	meant     []*schema.Field
	isComplex bool
	// hasEnd is set once its end tag is known to be there.
	hasEnd bool
}

// fill reads the attributes of the current instance.
func (r *reader) fill(t *tag, l *format.Layout) {
	f := filling{Layout: l, first: r.Begin(r.owner, l, absent(t.pos)), absent: absent(t.pos), isComplex: t.name == complexElement}
	r.attributes(&f, t, "")
	for _, field := range f.meant {
		if field.Slot >= 0 && r.pop.Cells[f.first+field.Slot] == f.absent {
			r.pop.Cells[f.first+field.Slot] = f.absent.AsFaulty()
		}
	}
	if !r.broken() {
		r.pop.Instances[r.owner].State &^= population.Unreadable
	}
}

// attributes reads the element of an instance, or of the part of one that a qualifier such as "A." names.
func (r *reader) attributes(f *filling, t *tag, qualifier string) {
	for i := 0; t.data != 0 && i < len(r.scan.Attributes); i++ {
		a := &r.scan.Attributes[i]
		if roleOf(a.Name) == dataRole {
			r.inTag(f, a, qualifier)
		}
	}
	for r.attribute = ""; r.child(); r.attribute = "" {
		child := r.tag()
		fields := f.Fields(qualifier + child.name)
		part := strings.TrimSuffix(child.name, partSuffix)
		isPart := f.isComplex && qualifier == "" && r.pop.Model.IsAny(f.Shape, part)
		switch {
		// An attribute may have the name of an entity, but only that has a namespace.
		case len(fields) == 1 && (!isPart || r.scan.Name == child.name):
			r.inElement(f, &child, fields[0])
		case isPart:
			r.attributes(f, &child, part+".")
		case len(fields) == 0 && r.meaningOf(child.name).entities != nil && r.lacksEndTag(f, child.pos):
			r.scan.Fail(child.pos, "expected </%s> before the next instance", source.Clip(r.scan.Open()[len(r.scan.Open())-2].Name, 80))
		default:
			r.misfit(f, child.name, child.pos, fields)
			r.skip(true)
		}
	}
}

// inTag reads a value that is written as an XML attribute.
func (r *reader) inTag(f *filling, a *xmlscan.Attribute, qualifier string) {
	name := xmlscan.Local(a.Name)
	fields := f.Fields(qualifier + name)
	if len(fields) != 1 {
		r.misfit(f, name, a.Pos, fields)
		return
	}
	field, written := fields[0], r.textOf(a.Value, a.Value.Start-1)
	r.attribute = field.Name
	switch low := field.Type.Base.Low; {
	case field.Slot < 0:
		r.computed(field, a.Pos)
	case field.Type.Base.Element != nil && trim(written.text) == "" && !field.Mandatory && low.Constant && low.Value > 0:
		r.deviations.Add("an empty XML attribute stands for a list that cannot be empty, and is read as unset", uint32(a.Pos))
	default:
		r.store(f, field, a.Pos, r.fromText(written, field.Type, &tag{pos: written.pos}))
	}
}

// inElement reads a value that is written as a child element.
func (r *reader) inElement(f *filling, t *tag, field *schema.Field) {
	r.attribute = field.Name
	switch {
	case field.Slot >= 0:
		r.store(f, field, t.pos, r.content(t, field.Type))
	case field.Kind == express.Inverse:
		r.readInverse(t, field)
	case t.isNil && !t.ref.given() && r.isEmpty():
		r.skip(false)
	default:
		r.computed(field, t.pos)
		r.skip(true)
	}
}

func (r *reader) store(f *filling, field *schema.Field, pos int, value population.Cell) {
	slot := &r.pop.Cells[f.first+field.Slot]
	if *slot == f.absent {
		*slot = value
		return
	}
	// Each entity of a complex instance may be written whole, with what it inherits.
	if f.isComplex && r.alike(*slot, value) {
		return
	}
	finding := r.report(diag.Syntax, pos, "%s is given twice", field.Name)
	*finding = finding.WithNote(r.place(int(slot.Pos)), "first given here")
	r.pop.MentionAll(r.owner, []population.Cell{*slot, value})
	*slot = faulty(int(slot.Pos))
}

// alike compares two values as they were read.
func (r *reader) alike(a, b population.Cell) bool {
	switch kind := a.SoundKind(); {
	case kind != b.SoundKind() || a.Type() != b.Type():
		return false
	case kind == population.Aggregate:
		return slices.EqualFunc(r.pop.Elements(a), r.pop.Elements(b), r.alike)
	case kind == population.Typed:
		return r.alike(*r.pop.Inner(a), *r.pop.Inner(b))
	case kind == population.String || kind == population.Binary || kind == population.Word || kind == population.Link:
		return r.pop.TextOf(a) == r.pop.TextOf(b)
	}
	return a.Data == b.Data
}

func (r *reader) computed(field *schema.Field, pos int) {
	format := "%s derives %s: leave it out"
	if field.Kind == express.Inverse {
		format = "%s has %s as an INVERSE attribute, which holds instances and no text"
	}
	finding := r.report(diag.DerivedAttribute, pos, format, field.Owner.Name, field.Name)
	*finding = finding.WithNote(field.Place, field.String()+" is declared here")
}

// misfit reports a name that is not one attribute's. It reads no further than the start tag.
func (r *reader) misfit(f *filling, name string, pos int, candidates []*schema.Field) {
	r.attribute = source.Clip(name, 80)
	if len(candidates) > 1 {
		r.report(diag.UnknownAttribute, pos, "%s", format.Ambiguity(f.Shape, name, candidates))
		f.meant = append(f.meant, candidates...)
		return
	}
	finding := r.report(diag.UnknownAttribute, pos, "%s has no attribute %s", f.Shape, source.Quote(name))
	var free []string
	for _, field := range f.Shape.Fields {
		if field.Kind == express.Inverse || field.Kind == express.Explicit && r.pop.Cells[f.first+field.Slot] == f.absent {
			free = append(free, field.Name)
		}
	}
	switch nearest := suggest.Nearest(name, slices.Values(free)); {
	case len(nearest) > 0:
		for i, meant := range nearest {
			f.meant, nearest[i] = append(f.meant, f.Fields(meant)...), strings.ToUpper(meant[:1])+meant[1:]
		}
		*finding = finding.WithSuggestions(nearest, r.wordIn(pos, name))
		r.dropHalfFix(finding, pos)
	case format.Writable(f.Shape) != "":
		finding.Message += "; it takes " + format.Writable(f.Shape)
	}
}
