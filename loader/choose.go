package loader

import (
	"errors"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// reading reads data of any format under each model that is tried, and then under the chosen one.
type reading struct {
	read func(*schema.Model) (*population.Population, error)
	// last is usually the one that fits. Keeping more would multiply the memory of a large file.
	last *population.Population
}

// misfit is an engine.Misfit.
func (r *reading) misfit(model *schema.Model) (count int, err error) {
	r.last = nil
	r.last, err = r.read(model)
	if err != nil {
		return 0, err
	}
	return r.last.Misfits(), nil
}

func (r *reading) under(choice engine.Choice) (*population.Population, error) {
	if r.last == nil || r.last.Model != choice.Model {
		if _, err := r.misfit(choice.Model); err != nil {
			return nil, err
		}
	}
	r.last.Edition = choice.Edition
	return r.last, nil
}

// choose adds the place of the data's declaration to a failure.
func choose(set *engine.RuleSet, declared []string, misfit engine.Misfit, declaration source.Place) (engine.Choice, error) {
	choice, err := set.Choose(declared, misfit)
	if _, hasPlace := errors.AsType[*source.Error](err); err != nil && !hasPlace {
		return choice, source.Errorf(declaration, "%v", err)
	}
	return choice, err
}

// caveat warns once if the data is checked against something else than it declares.
func caveat(choice engine.Choice, declared []string, declaration source.Place) []diag.Finding {
	for _, written := range declared {
		if message := choice.Caveat(written); message != "" {
			return []diag.Finding{diag.At(diag.Header, declaration, "%s", message)}
		}
	}
	return nil
}
