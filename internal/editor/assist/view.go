// Package assist answers an editor's questions about a population or schema whose text may be half typed:
// what is at a position, where it is declared, what could be written there, and how to mend a finding.
//
// It works on outlines and byte offsets, and knows nothing of any protocol. It decides no verdict.
package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/part28"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source"
)

// Subject is a population, seen from one of its files.
type Subject struct {
	File *source.File
	// Others are the other files of its group.
	Others []*source.File
	// Partial is set if the group may have files that Others lacks.
	Partial bool
	// Schemas is nil if no schema can be had. Only instances can then be followed.
	Schemas *engine.Schemas
	// Checked, if set, returns the model that a check takes, or nil if the text is too damaged for
	// one. It is asked only where the data has to choose among editions.
	Checked func() *schema.Model
}

// file is a text with its outline.
type file struct {
	*source.File
	format.Outline
	format format.Format
}

// view is a subject once it has been read. It serves one question.
type view struct {
	*file
	// files is in order of name, in which the first of two equal instance names counts.
	files   []*file
	schemas *engine.Schemas
	model   *schema.Model
}

func (s Subject) read() *view {
	v := &view{file: readFile(s.File), schemas: s.Schemas}
	v.files = []*file{v.file}
	for _, other := range s.Others {
		if f := readFile(other); f.Root != nil && v.Root != nil {
			v.files = append(v.files, f)
		}
	}
	slices.SortFunc(v.files, func(a, b *file) int { return strings.Compare(a.Name, b.Name) })
	v.model = v.governing(s.Checked)
	return v
}

func readFile(text *source.File) *file {
	f := &file{File: text, format: format.Detect(text)}
	if outliner, outlines := f.format.(format.Outliner); outlines {
		f.Outline = outliner.Outline(text.Text)
	}
	if f.Root == nil && f.Records == nil {
		f.Root = halftyped.Parse("", false) // in XML, what only a tree can answer finds nothing
	}
	return f
}

// schemaNames returns the scalars that name the file's schemas.
func (f *file) schemaNames() []*halftyped.Node {
	if f.Records != nil {
		return f.Records.Schemas
	}
	var names []*halftyped.Node
	if f.Elements != nil && part28.Open(f.File).Schema != "" {
		names = append(names, &halftyped.Node{Text: part28.Open(f.File).Schema})
	}
	for _, document := range f.Root.Children {
		if member := document.Own(jsonyaml.KeySchema); member != nil {
			names = append(names, member.Elements()...)
		}
	}
	return names
}

// governing chooses schemas as the loader does. It returns nil if one is unknown or faulty.
func (v *view) governing(checked func() *schema.Model) *schema.Model {
	if v.schemas == nil {
		return nil
	}
	var names []string
	silent := false
	for _, f := range v.files {
		declared := f.schemaNames()
		silent = silent || len(declared) == 0
		for _, name := range declared {
			names = append(names, name.Text)
		}
	}
	if silent {
		all, err := v.schemas.Governing(nil)
		if err == nil && !slices.ContainsFunc(names, func(name string) bool { return schemaNamed(all.Model, name) == nil }) {
			return all.Model
		}
	}
	var chosen *schema.Model
	choice, err := v.schemas.Choose(names, func(model *schema.Model) (int, error) {
		if checked != nil {
			chosen = checked()
		}
		if chosen != nil {
			return 0, nil // this ends the search
		}
		return v.misfit(model), nil
	})
	if chosen != nil || err != nil {
		return chosen
	}
	return choice.Model
}

// misfit counts unknown entities, for text that the loader cannot read.
func (v *view) misfit(model *schema.Model) int {
	count := 0
	note := func(name string) {
		if name != "" && model.Type(name) == nil {
			count++
		}
	}
	for _, f := range v.files {
		if f.Records != nil {
			for i := range f.Records.Records {
				note(f.Records.Keyword(i))
			}
			continue
		}
		f.Root.Walk(func(n *halftyped.Node) {
			if n.Kind == halftyped.Object && n.Member(jsonyaml.KeyType) != nil {
				note(n.Member(jsonyaml.KeyType).Resolved().Text)
			}
		})
	}
	return count
}

func schemaNamed(model *schema.Model, written string) *schema.Schema {
	return model.Schema(strings.ToLower(engine.SchemaName(written)))
}

// at returns the innermost node at an offset, or nil.
func (f *file) at(offset int) *halftyped.Node {
	if f.Records != nil {
		return f.Records.At(offset)
	}
	if n := f.Root.At(offset); n != f.Root {
		return n
	}
	return nil
}

func (f *file) place(span halftyped.Span) source.Place {
	return source.Place{File: f.File, Span: spanOf(span)}
}

// indentAt returns what is before an offset on its line, and whether that is blank.
func (f *file) indentAt(offset int) (before string, blank bool) {
	before = f.Text[strings.LastIndexByte(f.Text[:offset], '\n')+1 : offset]
	return before, strings.TrimLeft(before, " \t") == ""
}

func (v *view) typeNamed(name string) *schema.Type {
	if v.model == nil {
		return nil
	}
	return v.model.Type(name)
}
