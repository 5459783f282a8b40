// Package convert writes a loaded population, or its ARM view. It adds to package output what takes the engine.
package convert

import (
	"cmp"
	"context"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
)

// Options say what to write, and how.
type Options struct {
	output.Options
	// ARM asks for the view, and Partial lets it leave out the instances that no mapping covers.
	ARM, Partial bool
}

// Prepare decides whether a population can be written. The error is ctx's or an *output.Refusal.
// It may add to the population, which nothing else must read until the conversion is written.
func Prepare(ctx context.Context, loaded *engine.Population, to output.Format, options Options) (*output.Conversion, error) {
	c, err := output.Open(ctx, loaded.Data(), to)
	if err != nil {
		return nil, err
	}
	rules := loaded.Rules()
	vetStated(ctx, c, rules.Program)
	if options.ARM {
		if err := prepareView(ctx, c, loaded, options.Partial); err != nil {
			return nil, err
		}
		rules = cmp.Or(rules.ARM, rules)
	}
	c.Options = options.Options
	if to.Traits().StatesDerived {
		c.Options.Derive = deriver(rules.Program.NewRun(c.Pop).NewMachine(ctx))
	}
	return c.Prepare(ctx)
}

// vetStated refuses a value that the input gives for a derived attribute, unless the output would derive the same.
func vetStated(ctx context.Context, c *output.Conversion, program *eval.Program) {
	if len(c.Pop.Stated) == 0 {
		return
	}
	machine := program.NewRun(c.Pop).NewMachine(ctx)
	for i := range c.Pop.Stated {
		s := &c.Pop.Stated[i]
		_, agrees, undecided := machine.Confirms(s)
		if !agrees || undecided != nil {
			c.Refuse(c.Pop.Place(s.Value.Pos), "%s derives %s, so this value would be lost; steplint check says why", s.Field.Owner.Name, s.Field.Name)
		}
		if undecided != nil {
			return // each further one may take as long to fail
		}
	}
}

// deriver gives up an attribute once it has passed a limit, since each such attempt takes long.
func deriver(machine *eval.Machine) func(population.ID, *schema.Field) (population.Cell, bool) {
	// givenUp holds the first instance at which that happened, so that each writing gives the same bytes.
	givenUp := map[*schema.Attribute]population.ID{}
	return func(id population.ID, field *schema.Field) (population.Cell, bool) {
		if first, failed := givenUp[field.Attribute]; failed && id >= first {
			return population.Cell{}, false
		}
		value, faulty, undecided := machine.Attribute(eval.InstanceValue(id), field)
		if undecided != nil && undecided.Weight > 0 {
			givenUp[field.Attribute] = id
		}
		if faulty || undecided != nil {
			return population.Cell{}, false
		}
		return machine.Store(value, field.Type, machine.Population().Instances[id].Pos)
	}
}
