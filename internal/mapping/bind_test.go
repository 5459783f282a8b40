package mapping_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const (
	armText = `SCHEMA arm;
ENTITY Tool; name : STRING; amount : OPTIONAL INTEGER; parts : OPTIONAL SET OF Tool; counted : OPTIONAL BOOLEAN; DERIVE one : INTEGER := 1; END_ENTITY;
ENTITY Drill SUBTYPE OF (Tool); END_ENTITY;
END_SCHEMA;`
	mimText = `SCHEMA mim;
ENTITY item; name, kind : STRING; parts : LIST OF item; END_ENTITY;
ENTITY powered SUBTYPE OF (item); model : STRING; END_ENTITY;
ENTITY stock; counted : item; amount : INTEGER; weight : REAL; END_ENTITY;
END_SCHEMA;`
	tool = "Tool: {mim: item, attributes: {name: item.name}}"
)

// bind takes the entities of each file.
func bind(t *testing.T, strict bool, files ...string) (*mapping.Mapping, error) {
	t.Helper()
	var sources []mapping.Source
	for _, entities := range files {
		read, err := mapfile.Read(source.NewFile("m.yaml", "version: 1\nentities:\n  "+entities))
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, mapping.Source{File: read[0], Strict: strict})
	}
	return mapping.Bind(sources, fixture.Model(t, armText), fixture.Model(t, mimText))
}

func attributeClause(attribute, path string) string {
	return fmt.Sprintf("Tool: {attributes: {%s: %q}}", attribute, path)
}

var opNames = map[mapping.Op]string{
	mapping.Is: "is", mapping.IsExactly: "exactly", mapping.Equals: "equals", mapping.StandsFor: "stands for", mapping.Require: "require",
	mapping.Forbid: "forbid", mapping.Read: "read", mapping.Elements: "elements", mapping.Users: "users", mapping.Union: "union", mapping.Repeat: "repeat",
}

// describe leaves out the tests of type, of which a path has one for nearly each name.
func describe(steps []mapping.Step) string {
	var words []string
	for _, step := range steps {
		word := opNames[step.Op]
		switch {
		case step.Op == mapping.Is:
			continue
		case step.Role.Attribute != nil:
			word += " " + step.Role.Attribute.Name
		case step.Op == mapping.Equals:
			word += " " + step.Literal.Text
		case step.Index > 0:
			word += fmt.Sprint(" ", step.Index)
		}
		for _, branch := range step.Branches {
			word += "(" + describe(branch) + ")"
		}
		words = append(words, word)
	}
	return strings.Join(words, ", ")
}

func clausesOf(m *mapping.Mapping, entity, attribute string) string {
	var described []string
	shape := m.ARM.Shape(m.ARM.Entity(entity))
	for _, clause := range m.Clauses(shape, shape.FieldNamed(m.ARM.AttributeName(attribute))) {
		described = append(described, describe(clause.Steps))
		if clause.Presence {
			described[len(described)-1] += "?"
		}
	}
	return strings.Join(described, " | ")
}

func TestPathsCompileToSteps(t *testing.T) {
	for _, c := range [][3]string{
		{"amount", "item <- stock.counted stock.amount", "users counted, read amount"},
		{"amount", "item <- stock stock.amount", "users counted, read amount"},
		{"counted", "item <- stock.counted", "users counted?"},
		{"parts", "item.parts", "read parts, elements"},
		{"parts", "item.parts[2] -> item", "read parts, elements 2"},
		{"parts", "item.parts[i] -> |item|", "read parts, elements, exactly"},
		{"parts", "item.parts[i] -> item !{item.kind = 'x'}", "read parts, elements, forbid(require(read kind, equals x))"},
		{"parts", "(item.parts[1]) (item.parts[2])", "union(read parts, elements 1)(read parts, elements 2)"},
		{"parts", "{item.parts[i] -> item}*", "repeat(union(read parts, elements))"},
		{"parts", "item.parts[i] -> /SUBTYPE(Tool)/", "read parts, elements, stands for"},
	} {
		m, err := bind(t, true, tool, attributeClause(c[0], c[1]))
		if err != nil {
			t.Errorf("%s: %v", c[1], err)
		} else if got := clausesOf(m, "Tool", c[0]); got != c[2] {
			t.Errorf("%s: got %s, want %s", c[1], got, c[2])
		}
	}
}

func TestLaterFilesAddReplaceAndOverride(t *testing.T) {
	for _, c := range [][3]string{
		{"Tool: {attributes: {name: item.kind}}", "Tool", "read name | read kind"},
		{"Tool: {replace: true, attributes: {name: item.kind}}", "Tool", "read kind"},
		{"Drill: powered", "Drill", "read name"},
		{"Drill: {mim: powered, attributes: {name: powered.model}}", "Drill", "read model"},
		{"Drill: {mim: powered, attributes: {name: powered.model}}", "Tool", "read name"},
	} {
		m, err := bind(t, true, tool, c[0])
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
		} else if got := clausesOf(m, c[1], "name"); got != c[2] {
			t.Errorf("%s: %s has %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

// A file that is written for other schemas loses only what does not fit.
func TestMisfitsAreErrorsOnlyInAStrictFile(t *testing.T) {
	for entities, want := range map[string]string{
		"Tol: item":                            `m.yaml:3:3: no entity "Tol" in arm; did you mean "Tool"?`,
		"Drill: powerd":                        `m.yaml:3:10: no entity or type "powerd" in mim; did you mean "powered"?`,
		"Drill: item.parts[i]":                 `"mim" names entities`,
		"Drill: /SUBTYPE(Drill)/":              "the mapping of Drill rests on itself",
		attributeClause("nam", "item.name"):    `Tool has no attribute "nam"; did you mean "name"?`,
		attributeClause("one", "item.name"):    "is not explicit",
		attributeClause("amount", "item.knd"):  `item has no attribute "knd"; did you mean "kind"?`,
		attributeClause("amount", "item.name"): "which cannot give Tool.amount a value of INTEGER",
		attributeClause("amount", "item <- stock.counted stock.weight"): "which cannot give Tool.amount a value of INTEGER",
		attributeClause("amount", "item <- stock.amount"):               "so it cannot refer to item",
		attributeClause("parts", "item <= powered"):                     `powered is not a supertype of item; did you mean "=>"?`,
		attributeClause("parts", "item.kind = 3"):                       `"3" is no value of STRING`,
	} {
		if _, err := bind(t, true, tool, entities); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", entities, err, want)
		}
		m, err := bind(t, false, tool, entities)
		if err != nil || len(m.Entities) != 1 || clausesOf(m, "Tool", "amount")+clausesOf(m, "Tool", "parts") != "" {
			t.Errorf("%s: not strict, got %d entities and %v", entities, len(m.Entities), err)
		}
	}
}

func TestAMandatoryAttributeNeedsAClause(t *testing.T) {
	if _, err := bind(t, true, "Tool: item"); err == nil || !strings.Contains(err.Error(), "Tool needs a value for name") {
		t.Errorf("got %v", err)
	}
	if m, err := bind(t, false, "Tool: item"); err != nil || len(m.Entities) > 0 {
		t.Errorf("got %v and %v, want the entity left out", m.Entities, err)
	}
}

func TestConverts(t *testing.T) {
	model := fixture.Model(t, `SCHEMA s; TYPE whole = INTEGER; END_TYPE; TYPE fraction = REAL; END_TYPE; TYPE words = STRING; END_TYPE;
TYPE side = ENUMERATION OF (left, right); END_TYPE; TYPE verdict = ENUMERATION OF (right, wrong); END_TYPE; TYPE colour = ENUMERATION OF (red); END_TYPE;
TYPE wholes = LIST OF whole; END_TYPE; TYPE fractions = SET OF fraction; END_TYPE; END_SCHEMA;`)
	types := func(pair string) (from, to *schema.Type) {
		a, b, _ := strings.Cut(pair, " to ")
		return model.Type(a), model.Type(b)
	}
	for pair, want := range map[string]bool{
		"whole to fraction": true, "fraction to whole": false, "side to words": true, "words to side": true, "side to verdict": true,
		"side to colour": false, "whole to words": false, "wholes to fractions": true, "fractions to wholes": false, "wholes to whole": false,
	} {
		if got := mapping.Converts(types(pair)); got != want {
			t.Errorf("%s: got %v", pair, got)
		}
	}
}
