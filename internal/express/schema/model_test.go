package schema_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/testkit/schematest"
)

var factPattern = regexp.MustCompile(`(?m)^-- (\w+) ?([^:]*): (.*)$`)

// TestCases checks each case's problems, which are "fatal" or "loads", and its remarks of the
// form "-- QUESTION SUBJECT: ANSWER".
func TestCases(t *testing.T) {
	for _, file := range schematest.Cases(t, "testdata") {
		t.Run(file.Name, func(t *testing.T) {
			model := schematest.Compile(t, file)
			var findings []diag.Finding
			fatal := false
			for _, problem := range model.Problems {
				problem.Severity = "loads"
				if problem.Fatal {
					problem.Severity, fatal = "fatal", true
				}
				findings = append(findings, problem.Finding)
			}
			schematest.Check(t, file, findings)
			if err := model.Err(); fatal != (err != nil) {
				t.Errorf("Err() = %v", err)
			}
			for _, fact := range factPattern.FindAllStringSubmatch(file.Text, -1) {
				words := questions[fact[1]](model, fact[2])
				if len(words) == 0 {
					words = []string{"none"}
				}
				if got := strings.Join(words, " "); got != fact[3] {
					t.Errorf("%s %s: got %s, want %s", fact[1], fact[2], got, fact[3])
				}
			}
		})
	}
}

var questions = map[string]func(m *schema.Model, subject string) []string{
	"type":   func(m *schema.Model, name string) []string { return sorted(m.Candidates(name)) },
	"leaves": func(m *schema.Model, name string) []string { return sorted(m.Type(name).Leaves()) },
	"items":  func(m *schema.Model, name string) []string { return slices.Collect(m.Type(name).ItemNames()) },
	"order":  func(m *schema.Model, names string) []string { return []string{shape(m, names).String()} },
	"entities": func(m *schema.Model, _ string) (names []string) {
		for _, e := range m.Entities {
			names = append(names, e.Name)
		}
		return slices.Sorted(slices.Values(names))
	},
	"rules": func(m *schema.Model, _ string) (names []string) {
		for _, rule := range m.Rules {
			names = append(names, rule.Name)
		}
		return names
	},
	"faulty": func(m *schema.Model, _ string) (names []string) {
		for _, rule := range slices.Concat(m.Entity("e").Rules, m.Rules[0].Where) {
			if rule.Fault != nil {
				names = append(names, rule.Name)
			}
		}
		return names
	},
	"typeof": func(m *schema.Model, name string) []string {
		var types []*schema.Type
		for id := range m.TypesOf(m.Type(name)).All() {
			types = append(types, m.Types[id])
		}
		return sorted(types)
	},
	"string": func(m *schema.Model, text string) (words []string) {
		t, foreign := m.ResolveTypeName(text)
		if t != nil {
			words = append(words, t.String())
		}
		if foreign {
			words = append(words, "foreign")
		}
		return words
	},
	// A slot is marked ? if it may be unset, and * if it is derived.
	"slots": func(m *schema.Model, names string) (slots []string) {
		for _, field := range shape(m, names).Slots {
			mark := ""
			if field.Kind == express.Derived {
				mark = "*"
			} else if !field.Mandatory {
				mark = "?"
			}
			slots = append(slots, field.String()+mark)
		}
		return slots
	},
	"field": func(m *schema.Model, path string) []string {
		entity, name, _ := strings.Cut(path, ".")
		if field := shape(m, entity).FieldNamed(m.AttributeName(name)); field != nil {
			return []string{field.String()}
		}
		return nil
	},
	"allows": func(m *schema.Model, names string) []string {
		return []string{map[bool]string{true: "yes", false: "no"}[allows(shape(m, names))]}
	},
}

func sorted(types []*schema.Type) (names []string) {
	for _, t := range types {
		names = append(names, t.String())
	}
	return slices.Sorted(slices.Values(names))
}

func shape(m *schema.Model, names string) *schema.Shape {
	var entities []*schema.Entity
	for name := range strings.SplitSeq(names, "+") {
		entities = append(entities, m.Entity(name))
	}
	return m.Shape(entities...)
}

func allows(s *schema.Shape) bool {
	for _, e := range s.Entities {
		for _, constraint := range e.Constraints {
			if constraint.Violation(s.Types) != "" {
				return false
			}
		}
	}
	return true
}
