package loader

import (
	"context"
	"fmt"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/format/part28"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
)

// parse chooses the schemas and reads the instances, which are not bound yet.
func parse(ctx context.Context, set *engine.RuleSet, inputs []input) (*engine.Population, error) {
	var causes []diag.Finding
	for _, in := range inputs {
		if cause, found := in.notData(); found {
			causes = append(causes, cause)
		} else if in.format == population.Part21 && len(inputs) > 1 {
			return nil, fmt.Errorf("%s: a Part 21 file is a population of its own; only JSON and YAML files can form a group", in.Name)
		} else if in.format == population.XML && len(inputs) > 1 {
			refusal := part28.Open(in.File).Refusal
			if refusal == nil {
				return nil, fmt.Errorf("%s: an XML file is a population of its own; only JSON and YAML files can form a group", in.Name)
			}
			causes = append(causes, *refusal)
		}
	}
	switch {
	case len(causes) > 0:
		return abandoned(inputs, causes...), nil
	case inputs[0].format == population.Part21:
		return parsePart21(ctx, set, inputs[0])
	case inputs[0].format == population.XML:
		return parseXML(ctx, set, inputs[0])
	}
	return parseDocuments(ctx, set, inputs)
}

// abandoned is a population with no instances and no rules, whose findings say why.
func abandoned(inputs []input, causes ...diag.Finding) *engine.Population {
	files := make([]*population.File, len(inputs))
	for i, in := range inputs {
		files[i] = &population.File{File: in.File, Format: in.format}
	}
	pop := population.New(nil, files...)
	pop.Abandoned, pop.Findings = true, causes
	return engine.NewPopulation(nil, pop)
}

func parsePart21(ctx context.Context, set *engine.RuleSet, in input) (*engine.Population, error) {
	file := part21.NewFile(in.File)
	header := part21.ReadHeader(file)
	declaration := source.Place{File: in.File, Span: file.Declaration}
	if !header.Recognised() {
		return abandoned([]input{in}, diag.At(diag.Syntax, declaration, `this is not a Part 21 file, which starts with "ISO-10303-21;"%s`, resemblance(in.Text))), nil
	}
	unnamed := len(header.Schemas) == 0 && !set.Schemas().Overrides()
	switch {
	case header.CutShort:
		return unchecked(in, header, "the file ends inside its header, and may be cut short"), nil
	case unnamed && len(header.Syntax) > 0:
		return unchecked(in, header, noSchema), nil
	case unnamed:
		return nil, source.Errorf(declaration, "the header has no FILE_SCHEMA that names a schema; add one, or choose it with --schema")
	}
	data := reading{read: func(model *schema.Model) (*population.Population, error) { return part21.Read(ctx, header, model) }}
	choice, err := choose(set, header.Schemas, data.misfit, declaration)
	if err != nil && header.SchemasGuessed && !set.Schemas().Overrides() {
		return unchecked(in, header, noSchema), nil
	}
	if err != nil {
		return nil, err
	}
	if err := binder.Bind(ctx, header.Population); err != nil {
		return nil, err
	}
	pop, err := data.under(choice)
	if err != nil {
		return nil, err
	}
	// Without --schema, a warning about the edition would say the same again.
	told := !pop.Abandoned && set.Schemas().BlameEdition(pop) && !set.Schemas().Overrides()
	if !pop.Abandoned && !header.SchemasGuessed && !told {
		pop.Findings = append(pop.Findings, caveat(choice, header.Schemas, declaration)...)
	}
	return engine.NewPopulation(choice.Compiled, pop), nil
}

const noSchema = "the data is not checked until the header names a known schema, or --schema does"

// unchecked is a file whose header is too damaged to go on. The last finding says so.
func unchecked(in input, header *part21.Header, reason string) *engine.Population {
	header.Syntax[len(header.Syntax)-1].Message += "; " + reason
	return abandoned([]input{in}, header.Syntax...)
}
