package rules_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func mimLongForm(t *testing.T) rules.Options {
	return rules.Options{Schemas: []string{testkit.Shared(t, "schemas", "long", "ap239_mim_lf.exp")}}
}

// facts lists what an entity or type declares, apart from the members of selects and the text of rules.
func facts(t *schema.Type) string {
	var out []string
	for _, rule := range t.Rules {
		out = append(out, rule.ID)
	}
	if t.Entity != nil {
		for _, a := range t.Entity.Attributes {
			out = append(out, fmt.Sprint(a.Key, a.Kind, a.Optional, a.Type, t.Entity.Abstract))
		}
	} else if !t.HoldsInstances() {
		out = append(out, t.Definition())
	}
	return strings.ToLower(strings.ReplaceAll(strings.Join(out, ";"), " ", ""))
}

func TestBuiltinMIMMatchesTheLongForm(t *testing.T) {
	long, model := mustGovern(t, mimLongForm(t)).Model, mustGovern(t, rules.Options{}, "Steplint_plcs_mim").Model
	if len(model.Entities) != 132 {
		t.Errorf("got %d built-in entities, but docs/modules.md says 132", len(model.Entities))
	}
	expectLayoutsOf(t, long, model)
	var beyond []string
	for _, own := range model.Types[:model.NamedTypes] {
		published := long.Type(own.Name)
		if published == nil || own.BasedOn != nil {
			continue
		}
		if got, want := facts(own), facts(published); got != want {
			t.Errorf("%s: got %s, want %s", own.Name, got, want)
		}
		for _, e := range model.Entities {
			if own.HoldsInstances() && mapping.Admits(own, model.TypesOf(e.Type)) != mapping.Admits(published, long.TypesOf(long.Type(e.Name))) && own.Key != "experience_item" {
				beyond = append(beyond, own.Key+":"+e.Key)
			}
		}
	}
	slices.Sort(beyond)
	const want = "organization_item:applied_qualification_type_assignment organization_item:qualification_type " +
		"person_organization_item:organization person_organization_item:person_and_organization"
	if got := strings.Join(beyond, " "); got != want {
		t.Errorf("selects differ in %s", got)
	}
}

func builtinFiles(t *testing.T, pattern string) []string {
	t.Helper()
	names, err := filepath.Glob(filepath.Join("builtin", pattern))
	if err != nil || len(names) == 0 {
		t.Fatalf("found no %s (%v)", pattern, err)
	}
	return names
}

// As a user's files, they may have no clause that does not fit.
func TestBuiltinMappingsAreSound(t *testing.T) {
	if _, err := rules.Load(rules.Options{Mappings: builtinFiles(t, "mappings/*.yaml")}); err != nil {
		t.Error(err)
	}
}

func mappedEntities(t *testing.T, options rules.Options, declared ...string) (names []string) {
	t.Helper()
	options.ARM = true
	for _, e := range mustGovern(t, options, declared...).Mapping.Entities {
		names = append(names, e.ARM.Name)
	}
	return slices.Sorted(slices.Values(names))
}

func TestBuiltinMappingsFitEachModule(t *testing.T) {
	for _, file := range builtinFiles(t, "mim/*_mim.exp") {
		name := strings.TrimSuffix(filepath.Base(file), ".exp")
		mapped, arm := mappedEntities(t, rules.Options{}, name), strings.TrimSuffix(name, "mim")+"arm"
		for _, e := range mustGovern(t, rules.Options{}, arm).Model.Entities {
			// A Resource_item_assignment leads only to products and locations, which the built-in MIM lacks.
			if e.Scope.Schema.Key == arm && !e.Abstract && e.Key != "resource_item_assignment" && !slices.Contains(mapped, e.Name) {
				t.Errorf("%s has no mapping of %s", name, e.Name)
			}
		}
	}
}

func TestBuiltinMappingsFitTheLongForm(t *testing.T) {
	got, want := mappedEntities(t, mimLongForm(t)), mappedEntities(t, rules.Options{}, "Steplint_plcs_mim")
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
