package checks

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/population"
)

// SaysUnused holds for the rules of ISO 10303-43 that fail for all that is in a finding's Lost, and beneath it.
func SaysUnused(rule string) bool {
	return rule == "where/representation_item.wr1" || rule == "where/founded_item.wr1"
}

// Restates holds for the rules of STEP's schemas that fail for what is in a finding's Explains.
func Restates(rule string) bool {
	return slices.Contains([]string{"where/path.wr1", "where/edge_loop.wr1", "where/product_definition_usage.wr1"}, rule) ||
		strings.HasPrefix(rule, "global/global_length_and_angle_units_2d_or_3d.")
}

// IsInSolid reports whether an instance is a solid, or a part of the topology of one.
func IsInSolid(pop *population.Population, id population.ID) bool {
	return isOf(pop, id, "solid_model", "topological_representation_item")
}

// MayBeSevered reports whether an instance has no user, and is of a kind that only a missing part of a solid would have used.
func MayBeSevered(pop *population.Population, id population.ID) bool {
	if !isOf(pop, id, "topological_representation_item", "surface", "curve") {
		return false
	}
	users, _ := pop.Uses(id)
	return len(users) == 0
}
