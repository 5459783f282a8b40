package rules_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func governingModel(options rules.Options, declared ...string) (*schema.Model, error) {
	set, err := rules.Load(options)
	if err != nil {
		return nil, err
	}
	compiled, err := (*engine.RuleSet)(set).Governing(declared)
	if err != nil {
		return nil, err
	}
	return compiled.Model, nil
}

// sets lets the tests share what they compile. A set never changes.
var sets memo.Fallible[string, *rules.Set]

func mustLoad(t *testing.T, options rules.Options) *rules.Set {
	t.Helper()
	from := &sets
	if options.FS != nil {
		from = new(memo.Fallible[string, *rules.Set]) // a key cannot tell one file system from another
	}
	set, err := from.Get(fmt.Sprint(options), func() (*rules.Set, error) { return rules.Load(options) })
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func mustGovern(t *testing.T, options rules.Options, declared ...string) *engine.Compiled {
	t.Helper()
	compiled, err := (*engine.RuleSet)(mustLoad(t, options)).Governing(declared)
	if err != nil {
		t.Fatalf("%v: %v", declared, err)
	}
	return compiled
}

func entityKeys(model *schema.Model) (keys []string) {
	for _, e := range model.Entities {
		keys = append(keys, e.Key)
	}
	return slices.Sorted(slices.Values(keys))
}

func TestSchemaSelection(t *testing.T) {
	disk := fstest.MapFS{}
	for name, text := range map[string]string{
		"first/a.exp":         "SCHEMA a; ENTITY a1; END_ENTITY; END_SCHEMA;",
		"first/deep/b.EXP":    "\ufeffSCHEMA b; USE FROM a; ENTITY b1; END_ENTITY; END_SCHEMA;",
		"first/.old/a.exp":    "SCHEMA a; END_SCHEMA;",
		"first/notes.txt":     "SCHEMA a; END_SCHEMA;",
		"first/broken.exp":    "SCHEMA broken;\n  ENTITY; END_SCHEMA;",
		"first/faulty.exp":    "SCHEMA faulty; ENTITY e; WHERE nope; END_ENTITY;\nTYPE t = gone; END_TYPE; END_SCHEMA;",
		"first/class.express": "SCHEMA Class_arm; ENTITY mine; END_ENTITY; END_SCHEMA;",
		"second/a.exp":        "SCHEMA a; ENTITY a2; END_ENTITY; END_SCHEMA;",
		"second/c1.exp":       "SCHEMA c; END_SCHEMA;",
		"second/c2.exp":       "SCHEMA C; END_SCHEMA;",
		"pair.exp":            "SCHEMA top; USE FROM lib (x); END_SCHEMA; SCHEMA lib; ENTITY x; END_ENTITY; ENTITY y; END_ENTITY; END_SCHEMA;",
	} {
		disk[name] = &fstest.MapFile{Data: []byte(text)}
	}
	for _, c := range []struct{ schemas, paths, declared, want string }{
		{"", "first second", "A", "a1"},
		{"", "second first", "a", "a2"},
		{"", "second first", "B{1}", "a2 b1"},
		{"", "first pair.exp", "a lib", "a1 x y"},
		{"", "first", "class_arm", "mine"},
		{"", "", "Class_arm", "class class_by_extension class_by_intension"},
		{"second/a.exp", "first", "b", "a2"},
		{"b second/a.exp", "first", "", "a2 b1"},
		{"pair.exp", "", "top", "x"},
		{"pair.exp", "", "other", "x y"},
		{"", "second", "c", "error: schema C is declared more than once, in second/c1.exp and second/c2.exp"},
		{"", "first", "broken", `error: first/broken.exp:2:9: expected a name, found ";"`},
		{"", "first", "faulty", `error: first/faulty.exp:1:32: undefined name "nope"`},
		{"first/deep/b.EXP", "", "", "error: first/deep/b.EXP:1:20: the imported schema a is missing"},
		{"first/a.exp second/a.exp", "", "", `error: second/a.exp:1:8: "a" is declared twice`},
		{"", "", "Class_amr", "error: unknown schema \"Class_amr\"; did you mean \"class_arm\"?\n  Pass its EXPRESS file"},
		{"absent.exp", "", "", "error: absent.exp: file does not exist"},
		{"", "absent", "a", "error: schema path absent: file does not exist"},
	} {
		options := rules.Options{FS: disk, Schemas: strings.Fields(c.schemas), SchemaPaths: strings.Fields(c.paths)}
		model, err := governingModel(options, strings.Fields(c.declared)...)
		if err != nil && !strings.HasPrefix("error: "+err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		} else if err == nil && strings.Join(entityKeys(model), " ") != c.want {
			t.Errorf("%+v: got %v", c, entityKeys(model))
		}
	}
}

func TestLongFormsCompile(t *testing.T) {
	paths, err := filepath.Glob(testkit.Shared(t, "schemas", "long", "*.exp"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no long form (%v)", err)
	}
	for _, path := range paths {
		model := mustGovern(t, rules.Options{Schemas: []string{path}}).Model
		if len(model.Entities) < 250 {
			t.Errorf("%s has only %d entities", path, len(model.Entities))
		}
	}
}

func ap239LongForm(t *testing.T) *schema.Model {
	return mustGovern(t, rules.Options{Schemas: []string{testkit.Shared(t, "schemas", "long", "ap239_arm_lf.exp")}}).Model
}

// layout is an entity's supertypes and Part 21 slots. Slots go by their first names, because a
// long form turns RENAMED into a derived attribute.
func layout(model *schema.Model, e *schema.Entity) string {
	var supertypes, slots []string
	for _, supertype := range e.Supertypes {
		supertypes = append(supertypes, supertype.Key)
	}
	for _, slot := range model.Shape(e).Slots {
		slots = append(slots, strings.ToLower(slot.Root.String()))
	}
	return fmt.Sprint(supertypes, slots)
}

func expectLayoutsOf(t *testing.T, long, model *schema.Model) {
	t.Helper()
	for _, e := range model.Entities {
		if published := long.Entity(e.Name); published == nil {
			t.Errorf("the long form has no %s", e.Name)
		} else if got, want := layout(model, e), layout(long, published); got != want {
			t.Errorf("%s: got %s, want %s", e.Name, got, want)
		}
	}
}

func TestAP239ModulesMatchTheLongForm(t *testing.T) {
	long := ap239LongForm(t)
	model := ap239Modules(t)
	if got := entityKeys(model); len(got) != 459 || !slices.Equal(got, entityKeys(long)) {
		t.Errorf("got %d entities, want the long form's 459", len(got))
	}
	expectLayoutsOf(t, long, model)
}

func TestBuiltinEntitiesMatchTheLongForm(t *testing.T) {
	model := mustGovern(t, rules.Options{}).Model
	if len(model.Entities) != 198 {
		t.Errorf("got %d built-in entities, but docs/modules.md says 198", len(model.Entities))
	}
	expectLayoutsOf(t, ap239LongForm(t), model)
}

func TestModuleWithoutItsImports(t *testing.T) {
	path := testkit.Shared(t, "schemas", "ap239-modules", "10303-0439-arm-ap239_product_life_cycle_support.exp")
	_, err := governingModel(rules.Options{Schemas: []string{path}})
	if message := fmt.Sprint(err); !strings.HasPrefix(message, path+":") || strings.Contains(message, "\n") ||
		!strings.Contains(message, "imported schemas are missing: Ap239_activity_recording_arm, ") {
		t.Errorf("got %v", err)
	}
}

// Each of these has a rule that misuses a name.
func TestPublishedModulesWithFaultyRulesLoad(t *testing.T) {
	dir := testkit.Shared(t, "schemas", "iso", "modules")
	paths := []string{filepath.Join(dir, "10303-1004-arm-elemental_geometric_shape.exp"), filepath.Join(dir, "10303-1006-arm-foundation_representation.exp"), dir}
	for _, name := range []string{"Product_occurrence_arm", "Item_definition_structure_arm"} {
		model := mustGovern(t, rules.Options{SchemaPaths: paths}, name).Model
		if len(model.Problems) == 0 {
			t.Errorf("the fault of %s went unnoticed", name)
		}
	}
}
