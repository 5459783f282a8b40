package rules_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func ap239Modules(t *testing.T) *schema.Model {
	return mustGovern(t, rules.Options{SchemaPaths: []string{testkit.Shared(t, "schemas", "ap239-modules")}}, "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM").Model
}

func TestBuiltinTypesHaveISOsFacts(t *testing.T) {
	iso, model := ap239Modules(t), mustGovern(t, rules.Options{}).Model
	for _, own := range model.Types[:model.NamedTypes] {
		if own.Name == "" || own.Scope.Schema.Key == "steplint_plcs_arm" {
			continue
		}
		published := iso.Type(own.Name)
		if published == nil {
			t.Errorf("ISO has no %s", own.Name)
			continue
		}
		// Redeclarations may come in any order; the order of slots has a test of its own.
		got, want := strings.Split(facts(own), ";"), strings.Split(facts(published), ";")
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: got %s, want %s", own.Name, got, want)
		}
	}
}

func TestBuiltinSelectsAdmitWhatAP239Does(t *testing.T) {
	iso, model := ap239Modules(t), mustGovern(t, rules.Options{}).Model
	for _, own := range model.Types[:model.NamedTypes] {
		if own.Name == "" || own.Entity != nil || !own.HoldsInstances() || own.BasedOn != nil && own.Key != "task_item" {
			continue
		}
		var lacking, surplus []string
		differs := func(e *schema.Entity) bool {
			return mapping.Admits(own, model.TypesOf(e.Type)) != mapping.Admits(iso.Type(own.Name), iso.TypesOf(iso.Type(e.Name)))
		}
		for _, e := range model.Entities {
			switch {
			case !differs(e) || slices.ContainsFunc(e.Supertypes, differs):
			case mapping.Admits(own, model.TypesOf(e.Type)):
				surplus = append(surplus, e.Name)
			default:
				lacking = append(lacking, e.Name)
			}
		}
		if len(lacking)+len(surplus) > 0 {
			t.Errorf("%s lacks %v, and should not have %v", own.Name, slices.Sorted(slices.Values(lacking)), surplus)
		}
	}
}

// allows reports whether one instance may be of just these entities.
func allows(model *schema.Model, names ...string) bool {
	var entities []*schema.Entity
	for _, name := range names {
		entities = append(entities, model.Entity(name))
	}
	shape := model.Shape(entities...)
	violated := func(c *schema.Constraint) bool { return c.Violation(shape.Types) != "" }
	return !slices.ContainsFunc(shape.Leaves, func(e *schema.Entity) bool { return e.Abstract }) &&
		!slices.ContainsFunc(shape.Entities, func(e *schema.Entity) bool { return slices.ContainsFunc(e.Constraints, violated) })
}

func TestBuiltinEntitiesCombineAsInAP239(t *testing.T) {
	iso, model := ap239Modules(t), mustGovern(t, rules.Options{}).Model
	for i, a := range model.Entities {
		for _, b := range model.Entities[i:] {
			if mapping.Related(a, b) && allows(model, a.Name, b.Name) != allows(iso, a.Name, b.Name) {
				t.Errorf("%s with %s: allowed is %t, unlike in AP239", a.Name, b.Name, allows(model, a.Name, b.Name))
			}
		}
	}
}

// outline lists a module's imports, and the names of what it declares.
func outline(s *schema.Schema) string {
	names := map[string]bool{}
	for _, clause := range s.Syntax.Interfaces {
		names[clause.Schema.Key] = true
	}
	for _, e := range s.Syntax.Entities {
		names[e.Name.Key] = true
	}
	for _, t := range s.Syntax.Types {
		names[t.Name.Key] = true
	}
	for _, a := range s.Syntax.Algorithms {
		names[a.Name.Key] = true
	}
	return fmt.Sprint(slices.Sorted(maps.Keys(names)))
}

func TestCompleteModulesDeclareWhatISOsDo(t *testing.T) {
	iso := ap239Modules(t)
	for _, own := range mustGovern(t, rules.Options{}).Model.Schemas {
		// Part 1262 is spread over two modules.
		if !strings.Contains(own.Syntax.File.Text, ", complete.") || own.Key == "task_specification_arm" {
			continue
		}
		if got, want := outline(own), outline(iso.Schema(own.Key)); got != want {
			t.Errorf("%s: got %s, want %s", own.Name, got, want)
		}
	}
}
