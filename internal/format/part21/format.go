package part21

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Format is the format.Format of ISO 10303-21.
type Format struct{}

// Name implements format.Format.
func (Format) Name() string { return "Part 21" }

// Traits implements format.Format.
func (Format) Traits() population.Traits {
	return population.Traits{Positional: true, Standalone: true, CommentsLead: true, SelectHint: "a value in a select is written TYPE(value)"}
}

// schemaRecord matches FILE_SCHEMA where a record can start, and so not inside a YAML value.
var schemaRecord = memo.Regexp(`(?m)(?:^|\);\s*)FILE_SCHEMA\s*\(`)

// Detect implements format.Format.
func (Format) Detect(file *source.File) format.Confidence {
	start := source.Opening(file.Text)
	upper, commented := strings.ToUpper(start[:min(len(start), len(startOfFile))]), strings.HasPrefix(start, "/*")
	switch {
	case upper == startOfFile, strings.HasPrefix(upper, headerSection+";"), commented && !source.StartsJSON(start) && source.StartsPart21([]byte(start)):
		return format.Evident
	case source.NamedPart21(file.Name), commented, strings.Contains(start, "FILE_SCHEMA") && schemaRecord().MatchString(start):
		return format.Hinted
	}
	return format.Unlikely
}

// Open reads the header.
func (Format) Open(_ context.Context, text *source.File, options format.Options) (*format.Document, error) {
	file := NewFile(text)
	header, declaration := ReadHeader(file), source.Place{File: text, Span: file.Declaration}
	d := &format.Document{File: file, Guessed: header.SchemasGuessed, Faults: slices.Clone(header.Syntax)}
	for _, name := range header.Schemas {
		d.Schemas = append(d.Schemas, format.SchemaName{Name: name, Place: declaration})
	}
	d.Read = func(ctx context.Context, b *format.Builder) (err error) {
		b.Pop, err = Read(ctx, header, b.Pop.Model) // its readers work side by side, in arrays of their own
		return err
	}
	unnamed := len(header.Schemas) == 0 && !options.SchemaGiven
	switch {
	case !header.Recognised():
		d.Faults = []diag.Finding{diag.At(diag.Syntax, declaration, `this is not a Part 21 file, which starts with "ISO-10303-21;"%s`, format.Lookalike(text.Text))}
		d.Unreadable = true
	case header.CutShort:
		d.Faults[len(d.Faults)-1].Message += "; the file ends inside its header, and may be cut short"
		d.Unreadable = true
	case len(d.Faults) > 0 && (unnamed || d.Guessed):
		d.Faults[len(d.Faults)-1].Message += "; the data is not checked until the header names a known schema, or --schema does"
		d.Unreadable = unnamed
	case unnamed:
		return nil, source.Errorf(declaration, "the header has no FILE_SCHEMA that names a schema; add one, or choose it with --schema")
	}
	return d, nil
}

// Review implements format.Reviewer.
func (Format) Review(pop *population.Population, file *population.File) {
	explainSeparators(pop, file.File)
	explainDraft(pop, file.File)
	switch start := (source.Place{File: file.File}); {
	case file.Decoding.Wide != "":
		pop.Findings = append(pop.Findings, diag.At(diag.Nonstandard, start, "the file is %s, where Part 21 has UTF-8", file.Decoding.Wide))
	case file.Decoding.ByteOrderMark:
		pop.Findings = append(pop.Findings, diag.At(diag.Nonstandard, start, "the file starts with a byte-order mark"))
	}
}

// Spell implements format.Format.
func (Format) Spell(kind population.Kind, text string) string {
	switch kind {
	case population.String:
		return string(AppendString(nil, text))
	case population.Binary:
		return string(AppendBinary(nil, text))
	case population.Logical:
		return "." + strings.ToUpper(text[:1]) + "."
	case population.Item:
		return "." + strings.ToUpper(text) + "."
	case population.Aggregate:
		return "(" + text + ")"
	}
	return text
}

// SpellTyped implements format.Format.
func (Format) SpellTyped(typeName, value string) string {
	return strings.ToUpper(typeName) + "(" + value + ")"
}

// Outline implements format.Outliner.
func (Format) Outline(text string) format.Outline {
	return format.Outline{Records: halftyped.ScanPart21(text)}
}
