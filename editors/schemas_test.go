// Package editors_test holds the JSON Schemas that the extension contributes to the readers of their files.
package editors_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/rules"
)

type object = map[string]any

// formats is by the url under which the extension contributes each schema.
var formats = map[string]struct {
	read func(t *testing.T, text string) error
	// files are patterns for sound files in the checkout.
	files         []string
	sound, faulty []string
	// contextual is set if the reader looks at a key only where all around it fits a schema, so that it cannot be probed.
	contextual bool
}{
	"./schemas/config.schema.json": {
		read: func(t *testing.T, text string) error {
			name := filepath.Join(t.TempDir(), ".steplint.yaml")
			if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
			_, err := project.New(project.Options{}).Layers(name)
			return err
		},
		files:  []string{"testdata/project/.steplint.yaml", "testdata/released/*/.steplint.yaml"},
		sound:  []string{"", "rules:\nseverity:\ngroups:", "{exclude: 2024, strict: true, encoding: gb18030, severity: {syntax: off}}"},
		faulty: []string{"arm: perhaps", "groups: [{}]", "groups: [{files: []}]", "overrides: {files: a}", "baseline: [a]", "severity: {syntax: }"},
	},
	"./schemas/rules.schema.json": {
		read: func(_ *testing.T, text string) error {
			_, err := rulefile.Read(source.NewFile("r.yaml", text), nil)
			return err
		},
		files: []string{"rules/builtin/packs/*.yaml", "testdata/cases/*/*.rules.yaml", "testdata/project/rules/*.yaml"},
		sound: []string{"rules: [{id: 7, assert: true, help: , severity: , examples: {passing: a}}]", "rules: [{id: a, cases: [{at: b}]}]", "{import: a, functions: {'f(x, y)': x}}"},
		faulty: []string{
			"functions: {f: x}", "rules: [{id: a}]", "rules: [{assert: a}]", "rules: [{id: a, assert: b, for: []}]", "variables: [{name: a-b, expression: c}]",
			"rules: [{id: a, when: b, cases: [{at: c}]}]", "rules: [{id: a, cases: [{}]}]", "rules: [{id: a, at: b, schemas: [a b]}]",
		},
	},
	"./schemas/layout.schema.json": {
		read: func(_ *testing.T, text string) error {
			_, err := rules.Load(rules.Options{Layout: "l.yaml", FS: fstest.MapFS{"l.yaml": {Data: []byte(text)}}})
			return err
		},
		files: []string{"examples/fleet/layout.yaml", "rules/builtin/templates/*.yaml"},
		sound: []string{
			"{version: 1, schema: Person_organization_arm, dates: day-first, decimal: comma, zone: '+01:00', import: [], templates: , instances: ," +
				" sheets: {s: {also: t, optional: true, key: A, instances: {o: {$type: Organization, $if: <A>, $unless: <B>, $per: <A>, $shared: true, $unwrap: false, $comment: c, name: <A>}}}}}",
			"sheets: {s: {key: A, instances: {o: {$template: organization, name: <A>}}, columns: {B: date," +
				" C: {type: text, refers: s, required: true, optional: true, also: D, fill-down: true, case: upper, values: {a: b}}, F: {split: ';'}, E: {compute: row.A}}}}",
		},
		faulty: []string{
			"version: 1", "sheets: {s: {}}", "sheets: {s: {instances: {o: {name: <A>}}}}", "sheets: {s: {instances: {o: {$type: Organization, $iff: <A>, name: <A>}}}}",
			"{version: 2, sheets: {s: {instances: {o: {$type: Organization, name: <A>}}}}}", "{zone: CET, sheets: {s: {instances: {o: {$type: Organization, name: <A>}}}}}",
			"sheets: {s: {columns: {A: {refer: s}}, instances: {o: {$type: Organization, name: <A>}}}}",
		},
		contextual: true,
	},
	"./schemas/mapping.schema.json": {
		read: func(_ *testing.T, text string) error {
			_, err := mapfile.Read(source.NewFile("m.yaml", text))
			return err
		},
		files: []string{"rules/builtin/mappings/*.yaml", "testdata/released/*/mapping.yaml"},
		sound: []string{"{version: '1', entities: {A: {attributes: {b: [a.b, {path: a.c, join: ''}]}}}}"},
		faulty: []string{
			"entities: {A: a}", "{version: 2, entities: {A: a}}", "{version: 1, entities: {}}",
			"{version: 1, entities: {A: {path: a}}}", "{version: 1, entities: {A: {attributes: {b: {to: c}}}}}",
		},
	},
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// contributed compiles the schemas that package.json names, by their url.
func contributed(t *testing.T) map[string]*jsonschema.Schema {
	var manifest struct {
		Contributes struct{ YAMLValidation []struct{ URL string } }
	}
	if err := json.Unmarshal([]byte(readFile(t, "vscode/package.json")), &manifest); err != nil {
		t.Fatal(err)
	}
	schemas := map[string]*jsonschema.Schema{}
	for _, entry := range manifest.Contributes.YAMLValidation {
		schemas[entry.URL] = jsonschema.NewCompiler().MustCompile(filepath.Join("vscode", entry.URL))
	}
	if got, want := slices.Sorted(maps.Keys(schemas)), slices.Sorted(maps.Keys(formats)); !slices.Equal(got, want) {
		t.Fatalf("the extension contributes %v, want %v", got, want)
	}
	return schemas
}

// validate takes each document on its own, as editors do.
func validate(schema *jsonschema.Schema, text string) error {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document any
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = schema.Validate(document)
		}
		if err != nil {
			return err
		}
	}
}

func TestSchemasGiveTheReadersVerdicts(t *testing.T) {
	for url, schema := range contributed(t) {
		format := formats[url]
		for _, pattern := range format.files {
			names, _ := filepath.Glob(filepath.Join("..", pattern))
			if len(names) == 0 {
				t.Errorf("%s matches no file", pattern)
			}
			for _, name := range names {
				if err := validate(schema, readFile(t, name)); err != nil {
					t.Errorf("%s: %v", name, err)
				}
			}
		}
		for _, text := range slices.Concat(format.sound, format.faulty) {
			isFaulty := slices.Contains(format.faulty, text)
			if bySchema, byReader := validate(schema, text), format.read(t, text); (bySchema != nil) != isFaulty || (byReader != nil) != isFaulty {
				t.Errorf("%q: the schema says %v, and the reader %v", text, bySchema, byReader)
			}
		}
	}
}

// A reader answers a word that is like none it knows with a list of all that it does. So the test
// puts such a word at each place of a schema, as a key and as a value, and needs no list of its own.
const stranger = "zzzzzzzzzzzzzzzzzzzzzzzz"

// prober compares a schema with its reader.
type prober struct {
	t    *testing.T
	url  string
	read func(*testing.T, string) error
}

func TestSchemasHaveTheReadersKeysAndChoices(t *testing.T) {
	for url, schema := range contributed(t) {
		if !formats[url].contextual {
			prober{t, url, formats[url].read}.probe([]*jsonschema.Schema{schema}, func(value any) any { return value }, true)
		}
	}
}

// forms returns the schemas, with all that they refer to or combine.
func forms(schemas ...*jsonschema.Schema) []*jsonschema.Schema {
	var all []*jsonschema.Schema
	for _, s := range schemas {
		if s != nil {
			all = slices.Concat(all, []*jsonschema.Schema{s}, forms(s.Ref), forms(s.AllOf...), forms(s.AnyOf...), forms(s.OneOf...))
		}
	}
	return all
}

func (p prober) expect(document any, words []string) {
	text, err := json.Marshal(document)
	if err != nil {
		p.t.Fatal(err)
	}
	var known []string
	err = p.read(p.t, string(text))
	if _, list, found := strings.Cut(fmt.Sprint(err), stranger+`"; expected one of `); found {
		known = strings.Split(list, ", ")
	}
	slices.Sort(known)
	slices.Sort(words)
	if !slices.Equal(known, words) {
		p.t.Errorf("%s: in place of the z's in %s\nthe schema has %v\nthe reader has %v (%v)", filepath.Join("editors/vscode", p.url), text, words, known, err)
	}
}

// probe compares one place, and all below it. within makes a whole document of a value for the place.
func (p prober) probe(schemas []*jsonschema.Schema, within func(any) any, mayBeList bool) {
	var (
		keys, choices []string
		elements      []*jsonschema.Schema
	)
	for _, form := range forms(schemas...) {
		for key, property := range form.Properties {
			keys = append(keys, key)
			p.probeMember(form, key, property, within)
			if !slices.ContainsFunc(forms(property), func(s *jsonschema.Schema) bool { return s.Description != "" }) {
				p.t.Errorf("%s has no description", property.Location)
			}
		}
		if member, isSchema := form.AdditionalProperties.(*jsonschema.Schema); isSchema {
			p.probeMember(form, "a", member, within)
		} else if len(form.Properties) > 0 && form.AdditionalProperties != false {
			p.t.Errorf("%s admits unknown keys", form.Location)
		}
		if element, isSchema := form.Items.(*jsonschema.Schema); isSchema {
			elements = append(elements, element)
		}
		choices = append(choices, wordsOf(form.Enum)...)
	}
	p.expect(within(object{stranger: 1}), keys)
	p.expect(within(stranger), choices)
	// Even where the schema has no list, the reader may have gained one.
	if mayBeList {
		p.probe(elements, func(value any) any { return within([]any{value}) }, false)
	}
}

// probeMember gives the keys that the parent requires their first example. Of a choice of keys it takes the first.
func (p prober) probeMember(parent *jsonschema.Schema, key string, member *jsonschema.Schema, within func(any) any) {
	siblings := object{}
	required := parent.Required
	if len(parent.AnyOf) > 0 && !slices.ContainsFunc(parent.AnyOf, func(s *jsonschema.Schema) bool { return slices.Contains(s.Required, key) }) {
		required = slices.Concat(required, parent.AnyOf[0].Required)
	}
	for _, name := range required {
		sibling := forms(parent.Properties[name])
		at := slices.IndexFunc(sibling, func(s *jsonschema.Schema) bool { return len(s.Examples) > 0 })
		if at < 0 {
			p.t.Fatalf("%s is required, so it needs an example", sibling[0].Location)
		}
		siblings[name] = sibling[at].Examples[0]
	}
	p.probe([]*jsonschema.Schema{member}, func(value any) any {
		whole := maps.Clone(siblings)
		whole[key] = value
		return within(whole)
	}, true)
}

// wordsOf leaves out null, and a choice among numbers, which readers do not list.
func wordsOf(enum *jsonschema.Enum) []string {
	if enum == nil {
		return nil
	}
	var words []string
	for _, value := range enum.Values {
		switch value := value.(type) {
		case string:
			words = append(words, value)
		case json.Number:
			return nil
		}
	}
	return words
}
