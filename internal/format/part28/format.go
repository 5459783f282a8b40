package part28

import (
	"context"
	"html"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Format is the format.Format of ISO 10303-28.
type Format struct{}

// Name implements format.Format.
func (Format) Name() string { return "XML" }

// Traits implements format.Format.
func (Format) Traits() population.Traits {
	return population.Traits{
		Standalone: true, CommentsLead: true, FreeHeader: true, StatesDerived: true,
		SelectHint: "a value in a select is written <TYPE-wrapper>value</TYPE-wrapper>",
	}
}

// Detect implements format.Format.
func (Format) Detect(file *source.File) format.Confidence {
	switch {
	case source.StartsXML(source.Opening(file.Text)):
		return format.Evident
	case source.NamedXML(file.Name):
		return format.Named
	}
	return format.Unlikely
}

// Open implements format.Format.
func (Format) Open(_ context.Context, text *source.File, options format.Options) (*format.Document, error) {
	const cellsPerWord, bytesPerInstance = 2, 128 // enough for most files
	f := Open(text)
	d := &format.Document{File: f.stored, Read: f.read, Instances: len(text.Text) / bytesPerInstance, Cells: cellsPerWord * estimateWords(text.Text)}
	switch declaration := (source.Place{File: text, Span: f.stored.Declaration}); {
	case f.Refusal != nil:
		d.Unreadable, d.Faults = true, []diag.Finding{*f.Refusal}
	case f.Schema == "" && !options.SchemaGiven:
		return nil, source.Errorf(declaration, "no namespace names the data's schema, as urn:iso10303-28:schema/NAME would; choose it with --schema")
	case f.Schema != "" && (!f.Guessed || !options.SchemaGiven):
		d.Schemas = []format.SchemaName{{Name: f.Schema, Place: declaration}}
	}
	return d, nil
}

// Spell gives the text of an element, which is the same for every kind of value.
func (Format) Spell(_ population.Kind, text string) string { return html.EscapeString(text) }

// SpellTyped implements format.Format.
func (Format) SpellTyped(typeName, value string) string {
	return "<" + typeName + wrapperSuffix + ">" + value + "</" + typeName + wrapperSuffix + ">"
}

// Outline implements format.Outliner.
func (Format) Outline(text string) format.Outline {
	return format.Outline{Elements: halftyped.ScanXML(text)}
}
