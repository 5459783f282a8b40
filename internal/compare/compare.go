// Package compare tells what was added, removed and changed between two populations, whatever
// their formats, numbers and order.
//
// Instances are paired by name, content and business key, and then by where they stand among those
// that are paired. A pair has changed if its own values have, so an edit deep in a model is one change.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Kind tells what has happened to an instance.
type Kind string

// The kinds of change.
const (
	Added   Kind = "added"
	Removed Kind = "removed"
	Changed Kind = "changed"
)

// Change is what has happened to one instance. It is described as the later population has it, unless it was removed.
type Change struct {
	Kind     Kind   `json:"change"`
	Instance string `json:"instance"`
	Entity   string `json:"entity"`
	// Owner is the part or element that the instance belongs to, as in findings.
	Owner string `json:"owner,omitempty"`
	File  string `json:"file"`
	// Line is the row in a workbook. Cell is set in any sheet.
	Line   int     `json:"line"`
	Cell   string  `json:"cell,omitempty"`
	Values []Value `json:"values,omitempty"`
}

// Value is an attribute as people would write it. It is "" where it is not set.
type Value struct {
	Attribute string `json:"attribute"`
	Old       string `json:"old,omitempty"`
	New       string `json:"new,omitempty"`
}

// Result is a comparison.
type Result struct {
	// Changes has those of the later population in its order, and then what was removed.
	Changes []Change
	// Unread tells of data that could not be read, and so was not compared.
	Unread []*source.Error
}

// Compare takes nil for a population that does not exist. The error is ctx's, or says why one has no instances to compare.
func Compare(ctx context.Context, before, after *engine.Population) (*Result, error) {
	var (
		result = &Result{}
		loaded = [2]*engine.Population{before, after}
		sides  [2]*side
		faults [2]error
	)
	for _, pop := range loaded {
		if pop == nil {
			continue
		}
		unread := output.Unread(pop.Data())
		if pop.Data().Abandoned {
			return nil, fmt.Errorf("nothing was compared, since a file cannot be read:\n%w", unread[0])
		}
		result.Unread = append(result.Unread, unread...)
	}
	err := parallel.Do(ctx, parallel.Workers(), len(sides), func(_, i int) { sides[i], faults[i] = prepare(ctx, loaded[i]) })
	if err = cmp.Or(err, faults[0], faults[1]); err != nil {
		return nil, err
	}
	if err := (&matcher{ctx: ctx, before: sides[0], after: sides[1]}).run(); err != nil {
		return nil, err
	}
	changed, err := changedPairs(ctx, sides[0], sides[1])
	if err != nil {
		return nil, err
	}
	earlier, later := newLister(sides[0], before), newLister(sides[1], after)
	for _, b := range changed {
		later.listChange(earlier, b)
	}
	later.listUnpaired(Added, later)
	earlier.listUnpaired(Removed, later)
	result.Changes = slices.Concat(later.inOrder(), earlier.inOrder())
	return result, ctx.Err()
}

func prepare(ctx context.Context, loaded *engine.Population) (*side, error) {
	if loaded == nil {
		return newSide(population.New(format.HeaderModel())), nil
	}
	pop := loaded.Data()
	s, envelope := newSide(pop), pop.Envelope
	if surveyor, surveys := pop.Files[0].Format.(format.Surveyor); surveys && pop.Names == nil && part21.MayHaveLabels(pop.Text) {
		var err error
		if envelope, err = surveyor.Survey(ctx, pop); err != nil {
			return nil, err
		}
	}
	s.readNames(envelope.Labels)
	return s, nil
}

// changedPairs returns the later instance of each pair whose values differ.
func changedPairs(ctx context.Context, before, after *side) ([]population.ID, error) {
	found := make([][]population.ID, parallel.Workers())
	err := after.eachInstance(ctx, func(worker int, b population.ID) {
		a := after.partner[b]
		if a == none || after.isLeaf[b] && before.content[a] == after.content[b] {
			return
		}
		// A date or quantity is compared where it is used.
		if after.layoutOf(b).isValue && len(after.users(b)) > 0 && len(before.users(a)) > 0 {
			return
		}
		equal := true
		eachField(before, after, a, b, func(_ *schema.Field, x, y value) { equal = equal && same(x, y, 0) })
		if !equal {
			found[worker] = append(found[worker], b)
		}
	})
	return slices.Sorted(slices.Values(slices.Concat(found...))), err
}
