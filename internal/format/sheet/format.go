// Package sheet reads populations from spreadsheets: CSV files and workbooks, whose layout says
// what instances their rows make.
//
// It reports each faulty cell once, in the sheet's own words. Whatever is made from such a cell is
// faulty too, so the rules that need it are blocked, and not violated.
package sheet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// Format is the format.Format of spreadsheets under one layout. Without a layout it only tells
// that one is needed.
type Format struct {
	layout *layout.Layout
	titles table.Titles
	plans  memo.Fallible[*schema.Model, *layout.Plan]
}

// New checks a layout against the schema that it names.
func New(l *layout.Layout, model *schema.Model) (*Format, error) {
	f := &Format{layout: l, titles: table.Titles{}}
	plan, err := f.plan(model)
	for _, sheet := range plan.Sheets {
		for title := range titlesOf(sheet) {
			f.titles[title] = true
		}
	}
	return f, err
}

func (f *Format) plan(model *schema.Model) (*layout.Plan, error) {
	return f.plans.Get(model, func() (*layout.Plan, error) { return f.layout.Bind(model) })
}

// Name implements format.Format.
func (*Format) Name() string { return "a spreadsheet" }

// Traits implements format.Format.
func (*Format) Traits() population.Traits { return population.Traits{} }

// Spell implements format.Format.
func (*Format) Spell(_ population.Kind, text string) string { return text }

// SpellTyped implements format.Format. The layout names the type.
func (*Format) SpellTyped(_, value string) string { return value }

// Detect implements format.Format.
func (*Format) Detect(file *source.File) format.Confidence {
	if source.NamedCSV(file.Name) || source.NamedWorkbook(file.Name) {
		return format.Named
	}
	return format.Unlikely
}

// workbookCost is about how many times its unpacked size a workbook takes in memory.
const workbookCost = 4

// Decode implements format.Decoder.
func (*Format) Decode(ctx context.Context, name string, data []byte, options format.Options) (*source.File, error) {
	if !source.NamedWorkbook(name) {
		return nil, nil
	}
	return table.ReadWorkbook(ctx, name, data, options.MaxSize/workbookCost)
}

// Open implements format.Format.
func (f *Format) Open(_ context.Context, text *source.File, _ format.Options) (*format.Document, error) {
	if f.layout == nil {
		return nil, fmt.Errorf("%s: a spreadsheet needs a layout, which says what its rows mean; name one with --layout, or see what steplint init writes", text.Name)
	}
	d := &format.Document{File: &population.File{File: text, Format: f}}
	for _, name := range f.layout.Schemas {
		written, _ := name.Text() // reading the layout has checked it
		d.Schemas = append(d.Schemas, format.SchemaName{Name: written, Place: name.Place()})
	}
	if text.Grid == nil {
		t, err := table.ReadCSV(text, f.titles)
		if err != nil || t.Rows() == 0 {
			fault, isFault := errors.AsType[*source.Error](err)
			if !isFault {
				fault = source.Errorf(source.Place{File: text}, "the sheet is empty")
			}
			d.Unreadable, d.Faults = true, []diag.Finding{diag.At(diag.Syntax, fault.Place, "%s", fault.Message)}
			return d, nil
		}
		text.Grid = table.Book{t}
	}
	book := text.Grid.(table.Book)
	d.File.Declaration = book[0].Place(0, 0).Span
	d.File.End = func(start uint32) uint32 {
		t, row, column := book.At(start)
		return max(t.Place(row, column).Span.End, start)
	}
	// Sheets refer to each other, so the first of their files reads them all.
	d.Read = func(ctx context.Context, b *format.Builder) error {
		files := slices.DeleteFunc(slices.Clone(b.Pop.Files), func(other *population.File) bool { return other.Format != d.File.Format })
		if files[0] != d.File {
			return nil
		}
		plan, err := f.plan(b.Pop.Model)
		if err != nil {
			return err
		}
		return read(ctx, b, plan, files)
	}
	return d, nil
}

var foreignScript = memo.Regexp(`[^\x00-\x7f]{3}|[\x{80}-\x{9f}]`)

// Review implements format.Reviewer. Excel saves CSV as Windows-1252 in the Americas and in western
// Europe, so guessing that code page draws a warning only where the text comes out garbled.
func (*Format) Review(pop *population.Population, file *population.File) {
	if file.Decoding.Guessed > 0 && !foreignScript().MatchString(file.Text) && !strings.ContainsAny(file.Text, "¹³¿¯£¥") {
		pop.Findings = slices.DeleteFunc(pop.Findings, func(f diag.Finding) bool {
			return f.Rule == diag.Nonstandard && f.Place.File == file.File && f.Place.Span == source.Span{Start: file.Decoding.First, End: file.Decoding.First}
		})
	}
}
