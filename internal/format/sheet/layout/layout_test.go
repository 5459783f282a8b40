package layout_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const shop = `SCHEMA shop;
TYPE grade = ENUMERATION OF (as_new, worn); END_TYPE;
TYPE mass = REAL; END_TYPE;
TYPE amount = SELECT (mass); END_TYPE;
ENTITY thing ABSTRACT SUPERTYPE; name : STRING; END_ENTITY;
ENTITY tool SUBTYPE OF (thing); weight : OPTIONAL REAL; state : OPTIONAL grade; size : OPTIONAL amount; spare : OPTIONAL tool; parts : OPTIONAL LIST OF tool;
DERIVE heavy : BOOLEAN := weight > 9.0; END_ENTITY;
ENTITY bench SUBTYPE OF (thing); END_ENTITY;
END_SCHEMA;`

const templates = `templates:
  named: {$takes: [name, weight: 1], $type: tool, name: <name>, weight: <weight>}
  dated: {$takes: [date], $type: tool, name: <date>.year}
  endless: {$template: endless}
  faulty: {$type: tool, name: n, wieght: 1}`

func bind(t *testing.T, text string) (*layout.Plan, error) {
	t.Helper()
	written, err := layout.Read(source.NewFile("l.yaml", text), layout.Surroundings{
		Templates: source.NewFile("builtin.yaml", templates),
		Import: func(path string) (*source.File, error) {
			if path != "own.yaml" {
				return nil, errors.New("no such file")
			}
			return source.NewFile(path, "templates: {named: {$takes: [name], $type: bench, name: <name>}}"), nil
		},
		// A formula here is the one title that it reads.
		Compile: func(node yamlnode.Node) ([]string, layout.Formula, error) {
			title, err := node.Text()
			return []string{title}, nil, err
		},
	})
	if err != nil {
		return nil, err
	}
	return written.Bind(fixture.Model(t, shop))
}

// Each fault must start where « stands.
func TestFaultsHaveAPlaceAndAHint(t *testing.T) {
	instance := func(text string) string {
		return "sheets:\n  s:\n    key: K\n    columns: {R: {refers: s}, D: date}\n    instances:\n      b: {$type: bench, name: <K>}\n      a: " + text
	}
	for marked, want := range map[string]string{
		"«dates: day-first":                                                                  `a layout needs "sheets:"`,
		"version: «2\nrows: []":                                                              "reads layouts of version 1",
		"import: «other.yaml\nsheets: {s: }":                                                 "no such file",
		"dates: «day\nsheets: {s: }":                                                         "expected one of day-first, month-first",
		"sheets: {«s: {key: K}}":                                                             `a sheet needs "instances:"`,
		"sheets: {«s: {instances: {a: {$type: tool, name: n}}}}":                             "this sheet uses no column",
		"sheets: {parts: {key: K, columns: {A: {refers: «prats}}}}":                          `no sheet "prats"; did you mean "parts"?`,
		"sheets: {s: {columns: {A: {refers: «s}}}}":                                          "only if that sheet has a key of one column",
		"sheets: {s: {columns: {A: {compute: B}, B: {compute: «A}}}}":                        `"B" is computed from itself`,
		"instances: {c: {$type: tool, name: «<A>}}\n" + instance("{$type: tool, name: n}"):   "belongs to no row",
		instance("«{name: n}"):                                                               "needs a $type or a $template",
		instance("{$type: «tol}"):                                                            `no entity "tol" in shop; did you mean "tool"?`,
		instance("{$type: «thing}"):                                                          "thing is abstract",
		instance("«{$type: tool}"):                                                           "tool needs a value for name (STRING)",
		instance("{$type: tool, «namr: n}"):                                                  `did you mean "name"?`,
		instance("{$type: tool, «$iff: <K>}"):                                                `did you mean "$if"?`,
		instance("{$type: tool, $if: «K}"):                                                   "written as <Title>",
		instance("{$type: tool, «heavy: true}"):                                              "works out heavy itself",
		instance("{$type: tool, name: «[a]}"):                                                "takes one value (STRING), not a list",
		instance("{$type: tool, weight: «Weight}"):                                           `takes REAL, found "Weight"; write a column as <Title>`,
		instance("{$type: tool, weight: «<A> kg}"):                                           `add a column with "compute:"`,
		instance("{$type: tool, weight: «<D>}"):                                              `the column "D" is of type date`,
		instance("{$type: tool, name: «<A}"):                                                 `a "<" is not closed`,
		"sheets: {s: {columns: {A: {split: /}}, instances: {a: «{$type: tool, name: <A>}}}}": "only in a list",
		instance("{$type: tool, state: «warn}"):                                              `did you mean "worn"?`,
		instance("{$type: tool, size: «<A>}"):                                                "{$type: mass, $value: <A>}",
		instance("{$type: tool, size: {$type: «mas, $value: 1}}"):                            `did you mean "mass"?`,
		instance("{$type: tool, spare: «c}"):                                                 `the sheet s has no instance "c"`,
		instance("{$type: tool, spare: «b}"):                                                 "spare takes tool, but this is an instance of bench",
		instance("{$type: tool, spare: «<R>.b}"):                                             "spare takes tool, but this is an instance of bench",
		instance("{$type: tool, spare: «<A>}"):                                               `the column "A" refers to no sheet`,
		instance("{$type: tool, parts: {$all: «a}}"):                                         "give this instance a $per",
		instance("{$type: tool, parts: {$all: «s.a, $via: <K>}}"):                            "no such column of s refers to s",
		instance("{$type: tool, name: n, $unwrap: «true}"):                                   "a list made with $all",
		instance("{$template: «nmaed}"):                                                      `did you mean "named"?`,
		instance("{$template: «named}"):                                                      `the template named needs "name"`,
		instance("{$template: named, name: n, «wieght: 2}"):                                  `did you mean "weight"?`,
		instance("{$template: named, name: n, weight: «much}"):                               `takes REAL, found "much"`,
		instance("{$template: dated, date: «today}"):                                         "written as <Title>",
		instance("{$template: «faulty}"):                                                     `in the template faulty (builtin.yaml:5:34), tool has no attribute "wieght"`,
		instance("{$template: «endless}"):                                                    "uses itself",
		"templates: {t: {$type: tool, name: n, parts: [{$template: t}, {$template: t}]}}\n" + instance("{$template: «t}"): "uses itself",
	} {
		before, after, _ := strings.Cut(marked, "«")
		_, err := bind(t, before+after)
		fault, isFault := errors.AsType[*source.Error](err)
		if !isFault || fault.Place.File.Name != "l.yaml" || int(fault.Place.Span.Start) != len(before) || !strings.Contains(fault.Message, want) {
			t.Errorf("%s\ngot %v, want %s", marked, err, want)
		}
	}
}

func TestUsesDecideWhatAColumnHolds(t *testing.T) {
	plan, err := bind(t, "sheets: {s: {instances: {a: {$template: named, name: <A>, weight: <B>}, b: {$template: dated, date: <C>}}}}")
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []layout.Kind{layout.Text, layout.Number, layout.Date} {
		if got := plan.Sheets[0].Columns[i]; got.Kind != want {
			t.Errorf("%s is of kind %d, want %d", got.Title(), got.Kind, want)
		}
	}
}

func TestAUsersTemplateComesFirst(t *testing.T) {
	plan, err := bind(t, "import: own.yaml\nsheets: {s: {instances: {a: {$template: named, name: <A>}}}}")
	if err != nil || plan.Sheets[0].Instances[0].Shape.String() != "bench" {
		t.Errorf("got %+v, %v", plan, err)
	}
}
