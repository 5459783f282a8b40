package binder_test

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const plant = `SCHEMA s;
TYPE label = STRING; END_TYPE;
TYPE size = REAL; END_TYPE;
TYPE colour = ENUMERATION OF (red, green); END_TYPE;
TYPE mixed = SELECT (size, pump); END_TYPE;
ENTITY pump; END_ENTITY;
ENTITY twin_pump SUBTYPE OF (pump); v : pump; END_ENTITY;
ENTITY valve; END_ENTITY;
ENTITY calendar_date; year_component, month_component, day_component : INTEGER; END_ENTITY;
ENTITY of_label; v : label; END_ENTITY;
ENTITY of_integer; v : INTEGER; END_ENTITY;
ENTITY of_real; v : REAL; END_ENTITY;
ENTITY of_boolean; v : BOOLEAN; END_ENTITY;
ENTITY of_colour; v : colour; END_ENTITY;
ENTITY of_pump; v : pump; END_ENTITY;
ENTITY of_mixed; v : mixed; END_ENTITY;
ENTITY of_list; v : LIST OF INTEGER; END_ENTITY;
ENTITY of_date; v : calendar_date; END_ENTITY;
ENTITY of_derived SUBTYPE OF (of_integer); DERIVE SELF\of_integer.v : INTEGER := 1; END_ENTITY;
END_SCHEMA;`

func bindYAML(t *testing.T, instances string) *population.Population {
	t.Helper()
	document, err := jsonyaml.YAML.Open(t.Context(), source.NewFile("a.yaml", "instances:\n"+instances), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	pop, err := format.Build(t.Context(), fixture.Model(t, plant), document)
	if err == nil {
		err = binder.Bind(t.Context(), pop)
	}
	if err != nil {
		t.Fatal(err)
	}
	return pop
}

// outcome is the findings, or else what the first instance's value has become.
func outcome(pop *population.Population) string {
	var found []string
	for _, f := range pop.Findings {
		found = append(found, f.Rule+": "+f.Message)
	}
	if len(found) == 0 {
		return pop.Describe(pop.Slots(0)[0])
	}
	return strings.Join(found, "\n")
}

func TestPart21Values(t *testing.T) {
	model := fixture.Model(t, plant)
	for record, want := range map[string]string{
		"OF_LABEL('a')":         `the string "a"`,
		"OF_LABEL(1)":           "type-mismatch: v takes label (STRING), found the integer 1",
		"OF_LABEL($)":           "missing-attribute: of_label needs a value for v (label)",
		"OF_LABEL(*)":           "derived-attribute: v is explicit, so it takes a value (label), not *",
		"OF_LABEL(LABEL('a'))":  "nonstandard: a value names its type although its attribute is no select",
		"OF_REAL(1)":            "nonstandard: an integer stands for a REAL, which needs a decimal point",
		"OF_INTEGER(1.)":        "type-mismatch: v takes INTEGER, found the real 1.0",
		"OF_BOOLEAN(.T.)":       "the logical TRUE",
		"OF_BOOLEAN(.U.)":       "type-mismatch: v takes BOOLEAN, found the logical UNKNOWN",
		"OF_COLOUR(.RED.)":      "the item red",
		"OF_COLOUR('red')":      `type-mismatch: v takes colour (red, green), found the string "red"`,
		"OF_COLOUR(.GREN.)":     `enumeration: v takes colour (red, green), found the item GREN; did you mean "GREEN"?`,
		"OF_PUMP(#2)":           "#2 (pump)",
		"OF_PUMP(#3)":           "type-mismatch: v takes an instance of pump, found #3 (valve)",
		"OF_PUMP(#4)":           "dangling-reference: v refers to #4, which is not in the file",
		"OF_MIXED(SIZE(1.))":    "a value of type size",
		"OF_MIXED(1.)":          "select-membership: v takes mixed (pump, size), found the real 1.0; a value in a select is written TYPE(value)",
		"OF_LIST((1,$))":        "missing-attribute: element 2 of v is unset; it needs a value (INTEGER)",
		"OF_DERIVED(1)":         "derived-attribute: of_derived derives v: write * here",
		"OF_DATE('2024-03-09')": `type-mismatch: v takes an instance of calendar_date, found the string "2024-03-09"; a date or time is an instance of its own, to refer to by its number: CALENDAR_DATE(2024,3,9)`,
	} {
		if got := outcome(fixture.Population(t, model, fixture.Part21("#1="+record+";#2=PUMP();#3=VALVE();"))); got != want {
			t.Errorf("%s: got %s, want %s", record, got, want)
		}
	}
}

func TestTextTakesItsAttributesType(t *testing.T) {
	for written, want := range map[string]string{
		"of_label, v: 010":       `the string "010"`,
		"of_integer, v: 010":     "the integer 10",
		`of_integer, v: "10"`:    `type-mismatch: v takes INTEGER, found the string "10"`,
		"of_real, v: 1":          "the real 1.0",
		"of_boolean, v: True":    "the logical TRUE",
		"of_colour, v: Green":    "the item green",
		"of_pump, v: feed":       "feed (pump)",
		"of_pump, v: fead":       `dangling-reference: v refers to "fead", but no instance has that name; did you mean "feed"?`,
		"of_mixed, v: feed":      `select-membership: v takes mixed (pump, size), found "feed"; here a value needs {$type: TYPE, $value: ...} and a reference {$ref: NAME}`,
		"of_list, v: 1":          `type-mismatch: v takes LIST OF INTEGER, found "1"; write a list in [ ], even if it has one element`,
		"of_derived, v: 1":       "derived-attribute: of_derived derives v: leave it out",
		"of_date, v: 2024-03-09": `dangling-reference: v refers to "2024-03-09", but no instance has that name; a date or time is an instance, written like {$type: calendar_date, year_component: 2024, month_component: 3, day_component: 9}`,
	} {
		if got := outcome(bindYAML(t, "  a: {$type: "+written+"}\n  feed: {$type: pump}\n")); got != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}

func TestARejectedValueIsKeptFromRules(t *testing.T) {
	pop := bindYAML(t, "  a: {$type: of_integer, v: feed}\n  feed: {$type: pump}\n  spare: {$type: pump}\n")
	if !pop.Slots(0)[0].Faulty() || !pop.Flawed {
		t.Error("the value is not marked as faulty")
	}
	if !pop.UsersInDoubt(1, nil) || pop.UsersInDoubt(2, nil) {
		t.Error("only the instance that the value seems to name may have more users")
	}
}

func TestOnlyInstancesThatFitAreSuggested(t *testing.T) {
	const others = "  SN-4711: {$type: pump}\n  SN-4712: {$type: pump}\n  valve-1: {$type: valve}\n  SN-6001: {$type: pump}\n  SN-6002: {$type: valve}\n"
	for instance, want := range map[string]string{
		"a: {$type: of_pump, v: SN-4713}":    `; did you mean "SN-4711" or "SN-4712"?`,
		"a: {$type: of_pump, v: SN-6003}":    `; did you mean "SN-6001"? fix`,
		"a: {$type: of_pump, v: valve-2}":    "",
		"spare: {$type: twin_pump, v: spar}": "",
	} {
		f := bindYAML(t, "  "+instance+"\n"+others).Findings[0]
		_, got, _ := strings.Cut(f.Message+strings.Repeat(" fix", len(f.Fixes)), "no instance has that name")
		if got != want {
			t.Errorf("%s: got %q, want %q", instance, got, want)
		}
	}
}
