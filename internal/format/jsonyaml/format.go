package jsonyaml

import (
	"context"
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Notation is the format.Format of JSON or YAML.
type Notation uint8

// The two notations.
const (
	JSON Notation = iota
	YAML
)

// Name implements format.Format.
func (n Notation) Name() string { return [...]string{JSON: "JSON", YAML: "YAML"}[n] }

// Traits implements format.Format.
func (Notation) Traits() population.Traits {
	return population.Traits{Textual: true, SelectHint: "here a value needs {$type: TYPE, $value: ...} and a reference {$ref: NAME}"}
}

// Detect leaves a file that is named as YAML to YAML, which also reads JSON.
func (n Notation) Detect(file *source.File) format.Confidence {
	switch {
	case n == JSON && source.StartsJSON(file.Text) && !source.NamedYAML(file.Name):
		return format.Evident
	case n == JSON && source.NamedJSON(file.Name), n == YAML && source.NamedYAML(file.Name):
		return format.Named
	case n == YAML:
		return format.Possible
	}
	return format.Unlikely
}

const (
	// yamlCost is about how many times more memory YAML takes to read than the other formats.
	yamlCost = 16
	// smallYAML is a size at which that does not matter.
	smallYAML = 1 << 20
)

// Open implements format.Format.
func (n Notation) Open(ctx context.Context, text *source.File, options format.Options) (*format.Document, error) {
	if limit := max(options.MaxSize/yamlCost, smallYAML); n == YAML && int64(len(text.Text)) > limit {
		return nil, fmt.Errorf("%s: YAML size limit of %d bytes passed, a sixteenth of --max-size; raise that, or use JSON", text.Name, limit)
	}
	unused, err := n.parse(ctx, text)
	if err != nil {
		return nil, err
	}
	d := &format.Document{
		File: unused.stored, Schemas: unused.Schemas, Faults: unused.Findings(), Instances: unused.countInstances(), Cells: len(unused.nodes),
		// Under a schema that was only guessed, every instance would get a finding.
		Unreadable: unused.SchemaUnknown && !options.SchemaGiven, Empty: len(unused.collections) == 0,
	}
	d.Read = func(ctx context.Context, b *format.Builder) (err error) {
		f := unused
		if unused = nil; f == nil {
			if f, err = n.parse(ctx, text); err != nil {
				return err
			}
			f.stored = d.File
		}
		return f.read(ctx, b)
	}
	return d, nil
}

// Spell implements format.Format.
func (n Notation) Spell(kind population.Kind, text string) string {
	switch {
	case kind == population.Aggregate:
		return "[" + text + "]"
	case kind == population.Link:
		return "{" + n.Spell(population.Word, KeyRef) + ": " + n.Spell(population.Word, text) + "}"
	case kind == population.Logical && text != "unknown", kind != population.Binary && n == YAML && source.IsPlainName(text) && !strings.Contains(text, " "):
		return text
	}
	return source.QuoteJSON(text)
}

// SpellTyped implements format.Format.
func (n Notation) SpellTyped(typeName, value string) string {
	word := func(text string) string { return n.Spell(population.Word, text) }
	return "{" + word(KeyType) + ": " + word(typeName) + ", " + word(KeyValue) + ": " + value + "}"
}

// Outline implements format.Outliner.
func (n Notation) Outline(text string) format.Outline {
	return format.Outline{Root: halftyped.Parse(text, n == JSON)}
}
