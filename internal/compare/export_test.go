package compare

import (
	"context"

	"github.com/steplint/steplint/internal/population"
)

// Pair returns the partner of each later instance, and those that have changed. The plain way knows of no leaves.
func Pair(ctx context.Context, earlier, later *population.Population, plain bool) (partners, changed []population.ID, err error) {
	before, after := newSide(earlier), newSide(later)
	if plain {
		clear(before.isLeaf)
		clear(after.isLeaf)
	}
	if err := (&matcher{ctx: ctx, before: before, after: after}).run(); err != nil {
		return nil, nil, err
	}
	changed, err = changedPairs(ctx, before, after)
	return after.partner, changed, err
}
