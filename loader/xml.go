package loader

import (
	"context"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/format/part28"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
)

func parseXML(ctx context.Context, set *engine.RuleSet, in input) (*engine.Population, error) {
	file := part28.Open(in.File)
	if file.Refusal != nil {
		return abandoned([]input{in}, *file.Refusal), nil
	}
	var declared []string
	switch overridden := set.Schemas().Overrides(); {
	case file.Schema == "" && !overridden:
		return nil, source.Errorf(file.Declaration(), "no namespace names the data's schema, as urn:iso10303-28:schema/NAME would; choose it with --schema")
	case file.Schema != "" && (!file.Guessed || !overridden):
		declared = []string{file.Schema}
	}
	data := reading{read: func(model *schema.Model) (*population.Population, error) {
		return part28.Read(ctx, file, model, part21.HeaderModel())
	}}
	choice, err := choose(set, declared, data.misfit, file.Declaration())
	if err != nil {
		return nil, err
	}
	pop, err := data.under(choice)
	if err == nil && pop.Header != nil {
		err = binder.Bind(ctx, pop.Header)
	}
	if err != nil {
		return nil, err
	}
	pop.Findings = append(pop.Findings, caveat(choice, declared, file.Declaration())...)
	return engine.NewPopulation(choice.Compiled, pop), nil
}
