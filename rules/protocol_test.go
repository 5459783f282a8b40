package rules_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func TestOutlinesMatchTheLongForms(t *testing.T) {
	set, builtin := mustLoad(t, rules.Options{}), mustGovern(t, rules.Options{})
	outlines := (*engine.RuleSet)(set).Library().Builtin().Protocol().ARMs
	var models []*schema.Model
	for _, path := range []string{"editions/ap239e1-arm.exp", "editions/ap239e2-arm.exp", "long/ap239_smrl11_arm_lf.exp"} {
		models = append(models, mustGovern(t, rules.Options{Schemas: []string{testkit.Shared(t, "schemas", path)}}).Model)
	}
	known := entityKeys(builtin.Model)
	for i, o := range outlines[:2] {
		added := slices.DeleteFunc(entityKeys(models[i]), func(key string) bool { return slices.Contains(known, key) })
		if got := slices.Sorted(maps.Keys(o.Adds)); !slices.Equal(got, added) {
			t.Errorf("%s adds %v, want %v", o.Title, got, added)
		}
		known = append(known, added...)
	}
	for _, key := range entityKeys(models[0]) {
		got, want := map[int]int{}, map[int]int{}
		for i, model := range models {
			if e := model.Entity(key); e != nil {
				want[i] = len(model.Shape(e).Slots)
			}
			if count, varies := outlines[i].Counts[key]; varies {
				got[i] = count
			}
		}
		if varies := len(slices.Compact(slices.Sorted(maps.Values(want)))) > 1; (varies || len(got) > 0) && !maps.Equal(got, want) {
			t.Errorf("%s: the counts are %v, want %v", key, got, want)
		}
	}
}
