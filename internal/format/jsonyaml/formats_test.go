package jsonyaml_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/loader"
)

func subjects(findings []checker.Finding, withNames bool) []string {
	var lines []string
	for _, f := range findings {
		if !withNames {
			f.Instance = ""
		}
		lines = append(lines, strings.Join([]string{f.Rule, f.Instance, f.Entity, f.Attribute}, " "))
	}
	slices.Sort(lines)
	return lines
}

func TestCasesAgreeAcrossFormats(t *testing.T) {
	paths, err := filepath.Glob(testkit.Root(t, "testdata", "cases", "arm", "*.p21"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases (%v)", err)
	}
	for _, path := range paths {
		want := subjects(check(t, declared, loader.File(path)), false)
		for _, extension := range []string{".json", ".yaml"} {
			twin := strings.TrimSuffix(path, ".p21") + extension
			if got := subjects(check(t, declared, loader.File(twin)), false); !slices.Equal(got, want) {
				t.Errorf("%s: got %q, but Part 21 gives %q", twin, got, want)
			}
		}
	}
}

// spelt is one value in Part 21, JSON and YAML.
type spelt [3]string

func same(text string) spelt { return spelt{text, text, text} }

func oneOf(values ...spelt) *rapid.Generator[spelt] { return rapid.SampledFrom(values) }

var (
	references = rapid.Custom(func(t *rapid.T) spelt {
		name := "#" + strconv.Itoa(rapid.IntRange(1, 9).Draw(t, "target"))
		return spelt{name, `{"$ref": "` + name + `"}`, "{$ref: '" + name + "'}"}
	})
	lists = rapid.Custom(func(t *rapid.T) spelt {
		var parts [3][]string
		for _, element := range rapid.SliceOfN(references, 0, 3).Draw(t, "elements") {
			for format := range parts {
				parts[format] = append(parts[format], element[format])
			}
		}
		return spelt{"(" + strings.Join(parts[0], ",") + ")", "[" + strings.Join(parts[1], ", ") + "]", "[" + strings.Join(parts[2], ", ") + "]"}
	})
	integers = oneOf(same("0"), same("7"), same("-3"), same("2.5"), spelt{"'7'", `"7"`, "'7'"})
	texts    = oneOf(spelt{`'Zo\X\EB'`, `"Zo\u00eb"`, "Zoë"}, spelt{"'it''s long'", `"it's long"`, "it's long"}, spelt{"'1.10'", `"1.10"`, "1.10"})
	measures = oneOf(spelt{"METRES(2.5)", `{"$type": "metres", "$value": 2.5}`, "{$type: metres, $value: 2.5}"},
		spelt{"COLOUR(.RED.)", `{"$type": "colour", "$value": "red"}`, "{$type: colour, $value: red}"})
)

type attribute struct {
	name   string
	values *rapid.Generator[spelt]
}

var entities = []struct {
	name       string
	attributes []attribute
}{
	{"mark", []attribute{{"n", integers}}},
	{"pair", []attribute{{"a", references}, {"b", references}}},
	{"box", []attribute{{"marks", lists}}},
	{"note", []attribute{{"text", texts}}},
	{"gauge", []attribute{{"shown", rapid.OneOf(measures, references)}}},
	{"lamp", []attribute{
		{"shade", oneOf(spelt{".RED.", `"Red"`, "red"}, spelt{".BLUE.", `"blue"`, "blue"})},
		{"lit", oneOf(spelt{".T.", "true", "true"}, spelt{".U.", `"unknown"`, "unknown"})},
		{"watts", oneOf(same("1.5"))},
	}},
	{"key", nil},
	{"ring", []attribute{{"holds", references}, {"size", integers}}},
	{"heavy", []attribute{{"weight", integers}}},
	{"unheard_of", []attribute{{"holds", references}}},
}

func TestRandomPopulationsAgreeAcrossFormats(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		var records, objects, blocks []string
		for i := range rapid.IntRange(1, 8).Draw(r, "count") {
			name := fmt.Sprintf("#%d", i+1-rapid.SampledFrom([]int{0, 0, 0, 0, 0, 0, min(i, 1)}).Draw(r, "repeat"))
			entity := rapid.SampledFrom(entities).Draw(r, "entity")
			var parameters []string
			object, block := fmt.Sprintf(`%q: {"$type": %q`, name, entity.name), fmt.Sprintf("%q:\n    $type: %s", name, entity.name)
			for _, a := range entity.attributes {
				value := rapid.OneOf(a.values, a.values, a.values, oneOf(spelt{"$", "null", "~"}, spelt{"$", "", ""})).Draw(r, a.name)
				parameters = append(parameters, value[0])
				if value[1] != "" {
					object, block = object+fmt.Sprintf(", %q: %s", a.name, value[1]), block+"\n    "+a.name+": "+value[2]
				}
			}
			records = append(records, fmt.Sprintf("%s=%s(%s);\n", name, strings.ToUpper(entity.name), strings.Join(parameters, ",")))
			objects, blocks = append(objects, object+"}"), append(blocks, block)
		}
		part21 := "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('SHOP'));ENDSEC;DATA;\n" +
			strings.Join(records, "") + "ENDSEC;END-ISO-10303-21;"
		want := subjects(check(t, chosen, file("a.stp", part21)), true)
		for name, text := range map[string]string{"a.json": `{"instances": {` + strings.Join(objects, ",\n") + "}}", "a.yaml": instances(blocks...)} {
			if got := subjects(check(t, chosen, file(name, text)), true); !slices.Equal(got, want) {
				r.Fatalf("%s\ngives %q, but\n%s\ngives %q", text, got, part21, want)
			}
		}
	})
}

// Losing any one mark of punctuation is one mistake.
func TestLostPunctuationGivesOneFinding(t *testing.T) {
	for name, marks := range map[string]string{"clean.json": `[{}\[\]":,]`, "clean.yaml": `[{}\[\]:]`} {
		data, err := os.ReadFile(testkit.Root(t, "testdata", "cases", "arm", name))
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		for _, at := range regexp.MustCompile(marks).FindAllStringIndex(text, -1) {
			pop, err := load(t, declared, file(name, text[:at[0]]+text[at[1]:]))
			if err != nil {
				continue // the mistake has changed the schema's name
			}
			result, err := checker.Check(t.Context(), pop, checker.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if len(result.Findings) > 1 {
				t.Errorf("%s without the last of %q: %q", name, text[max(at[0]-30, 0):at[1]], subjects(result.Findings, true))
			}
		}
	}
}

func TestEditedTextIsStillChecked(t *testing.T) {
	samples := map[string]string{
		"a.json": "{\"schema\": \"shop\",\n \"instances\": {\n  \"a\": {\"$type\": [\"mark\"], \"n\": 1}, // steplint-ignore x: y\n" +
			"  \"b\": {\n   \"$type\": \"box\", \"marks\": [{\"$ref\": \"a\"}, {\"$type\": \"mark\"}]\n  }\n }\n}\n{\"instances\": [\n{\"$id\": 1, \"$ignore\": \"é\"}\n]}",
		"a.yaml": "x: &x {n: 1}\ninstances:\n  # steplint-ignore x: y\n  a: &a\n    <<: *x\n    $type: mark\n    $comment: |\n      é\n" +
			"  b: {$type: box, marks: [*a, {$type: 'mark'}]}\n---\ninstances:\n- $id: c\n  $type: gauge\n  shown: {$type: metres, $value: 1}\n",
	}
	insertions := append(strings.Split("{}[]\"':,#\\\n\t -?!|é\u2028\ufeff", ""), "", "", "", "*a ", "&a ", "<<: ", "- ", "? ", ": ", "!!str ", "!x ", "/*", "\n---\n", "\n...\n", "#1", "\r\n")
	property.Check(t, func(r *rapid.T) {
		for _, name := range []string{"a.json", "a.yaml"} {
			text := []rune(samples[name])
			for range rapid.IntRange(1, 4).Draw(r, "edits") {
				at := int(rapid.Uint32().Draw(r, "at") * 2654435761 % uint32(len(text)+1))
				end := min(at+rapid.SampledFrom([]int{0, 0, 1, 1, 2, 5, 20, 500}).Draw(r, "length"), len(text))
				text = slices.Replace(text, at, end, []rune(rapid.SampledFrom(insertions).Draw(r, "insertion"))...)
			}
			pop, err := load(t, chosen, file(name, string(text)))
			if err == nil {
				_, err = checker.Check(t.Context(), pop, checker.Options{})
			}
			if err != nil {
				r.Fatalf("%q: %v", string(text), err)
			}
		}
	})
}
