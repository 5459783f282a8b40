package jsonyaml_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/loader"
)

// instances puts lines under the top-level key.
func instances(lines ...string) string { return "instances:\n  " + strings.Join(lines, "\n  ") + "\n" }

func TestInstances(t *testing.T) {
	run(t, chosen, "a.yaml", []example{
		{"letter case", instances("a: {$Type: MARK, N: 1, $comment: fine}"), nil},
		{"left out", instances("«a»:", "  $type: mark"), want("missing-attribute@a")},
		{"null", instances("a: {$type: mark, n: «~»}", "b:", "  $type: mark", "  «n»:"), want("missing-attribute@a", "missing-attribute@b")},
		{"misspelt attribute", instances("k: {$type: key}", "r: {$type: ring, «hlods»: k}"), want(`unknown-attribute@r did you mean "holds"`)},
		{"shortened attribute", instances("a: {$type: link, «tar»: m}", "m: {$type: mark, n: 1}"), want(`unknown-attribute@a did you mean "target"`)},
		{"lengthened attribute", instances("a: {$type: note, «bodyText»: x}"), want(`unknown-attribute@a did you mean "text"`)},
		{"unknown attribute", instances("a: {$type: mark, n: 1, «colour»: red}"), want("unknown-attribute@a it takes n")},
		{"unknown reserved key", instances("a: {$type: mark, n: 1, «$ingore»: x}"), want(`unknown-attribute@a "$ignore"`)},
		{"repeated by case", instances("a: {$type: mark, n: 0, «N»: 2}"), want("syntax@a n is given twice")},
		{"repeated by old name", instances("a: {$type: heavy, weight: 1, «mass»: 2}", "b: {$type: heavy, weight: 1}"), want("syntax@a twice")},
		{"repeated type", instances("a: {$type: mark, n: 1, «$type»: mark}"), want("syntax@a twice")},
		{"repeated name", instances("a: {$type: mark, n: 1}", "«a»: {$type: mark, n: 0}"), want("duplicate-id@a")},
		{"no type", instances("«a»: {type: ring, holds: k}", "k: {$type: key}", "l: {$type: link, target: a}"), want(`unknown-entity@a "$type"`)},
		{"unknown entity", instances(`a: {$type: «"rign"», holds: k}`, "k: {$type: key}"), want(`unknown-entity@a "ring"`)},
		{"empty type", instances("a: {$type: «[]»}"), want("unknown-entity@a a list")},
		{"no object", instances("a: «3»", "l: {$type: link, target: a}"), want("syntax@a")},
		{"derived", instances("k: {$type: key, teeth: «3», rings: «[r]»}", "r: {$type: ring, holds: k}", "f: {$type: feather, weight: «1»}"),
			want("derived-attribute@k derives", "derived-attribute@k INVERSE", "derived-attribute@f")},
		{"one name twice", instances("a: {$type: [sold, made], sold.code: 1, MADE.code: x}", "b: {$type: [sold, made], «code»: 1}"),
			want("unknown-attribute@b made.code or sold.code")},
		{"part twice", instances("a: {$type: [sold, «Sold»], code: 1}"), want("syntax@a twice")},
		{"inline", instances("b: {$type: box, marks: [{$type: mark, n: 1}, «{$type: mark, n: 0}»]}"), want("where/mark.positive@b.marks[1]")},
		{"inline block", instances("l:", "  $type: link", "  target:", "    «$type»: mark"), want("missing-attribute@l.target")},
		{"inline with a name", instances("p: {$type: link, spare: m, target: {$id: «m», $type: mark, n: 0}}"), want("where/mark.positive@m")},
		{"path is no name", instances("l: {$type: link, target: {$type: mark, n: 1}, spare: «l.target»}"), want("dangling-reference@l")},
		{"list", instances("- {$id: «m», $type: mark, n: 0}", "- «{$type: mark}»", "- {$type: link, target: m}"),
			want("where/mark.positive@m", "missing-attribute@instances[1]")},
		{"misspelt id", instances("- {«id»: m, $type: mark, n: 1}", "- {$type: link, target: m}"), want(`unknown-attribute@instances[0] "$id"`)},
		{"two names", instances("a: {$id: «b», $type: mark, n: 1}", "c: {$id: c, $type: link, target: b}"), want("syntax@a")},
		{"indented too far", instances("a:", "  $type: link", "  target: m", "  «m»: {$type: mark, n: 1}"), want("unknown-attribute@a")},
		{"typed", instances("a: {$type: gauge, shown: {$type: «metre», $value: 1}}", "b: {$type: gauge, shown: {$type: metres, «value»: 1}}",
			"c: {$type: gauge, shown: {$type: «metres»}}", "d: {$type: gauge, shown: {$type: metres, $value: «x»}}"),
			want(`select-membership@a "metres"`, `unknown-attribute@b "$value"`, "missing-attribute@c", "type-mismatch@d")},
		{"references", instances("a: {$type: link, target: {$ref: «nowhere»}}", "b: {$type: ring, holds: «{ref: k}»}", "k: {$type: key}",
			"c: {$type: link, target: {$ref: «[]»}}", "d: {$type: ring, holds: {$ref: k, «size»: 1}}"),
			want("dangling-reference@a", `type-mismatch@b "$ref"`, "type-mismatch@c", "unknown-attribute@d")},
		{"unquoted number", instances(`"#1": {$type: key}`, "a:", "  $type: ring", "  holds: «#1»", "  size: «#2»", "b:", "  $type: box", "  marks:", "    - «#3»"),
			want(`missing-attribute@a write "#1"`, `nonstandard@a write "#2"`, `missing-attribute@b write "#3"`)},
	})
}

func TestYAMLScalars(t *testing.T) {
	run(t, chosen, "a.yaml", []example{
		{"plain takes the type", instances("a: {$type: note, text: 007}", "b: {$type: note, text: true}", "c: {$type: mark, n: 0x10}"), nil},
		{"strings stay strings", instances(`a: {$type: mark, n: «"1"»}`, "b: {$type: mark, n: !!str «1»}", `c: {$type: mark, n: !!int "1"}`),
			want("type-mismatch@a", "type-mismatch@b")},
		{"beyond ASCII", instances("é😀: {$comment: ø😀, $type: note, text: «ééé😀ééé»}"), want("width@é😀")},
		{"line separator", instances("a: {$comment: \"x\u2028   y\", $type: mark, n: «z»}", "«b»: {$type: mark}"), want("type-mismatch@a", "missing-attribute@b")},
		{"quotes", instances(`a: {$type: mark, n: «'it''s'»}`, `b: {$type: mark, n: &x «"\"é\""»}`), want("type-mismatch@a it's", "type-mismatch@b")},
		{"several lines", instances("a:", "  $type: mark", "  n: «one", "    two» # end", "b:", "  $type: mark", "  n: «>-", "    one", "    two»", "c: {$type: mark, n: 1}"),
			want("type-mismatch@a one two", "type-mismatch@b one two")},
		{"lists", instances("a: {$type: mark, n: «[1, [2], # ]", "  ]»}", "b:", "  $type: mark", "  n:", "    «- 1", "    - 2»"), want("type-mismatch@a", "type-mismatch@b")},
		{"tag", instances("a: {$type: note, text: «!include» x}"), want("syntax@a !include")},
	})
}

func TestJSONValues(t *testing.T) {
	run(t, chosen, "a.json", []example{
		{"ranges", `{"instances": {"é😀": {"$type": "lamp", "shade": «"r\u00e9d"», "lit": «[1, "]"]», "watts": «true»}, «"b"»: {"$type": "mark"}}}`,
			want("enumeration@é😀 réd", "type-mismatch@é😀", "type-mismatch@é😀", "missing-attribute@b")},
		{"numbers", `{"instances": {"a": {"$type": "mark", "n": «1.5e0»}, "b": {"$type": "mark", "n": «1e999»}, "c": {"$type": "mark", "n": «"1"»}}}`,
			want("type-mismatch@a 1.5", "syntax@b too large", "type-mismatch@c")},
		{"escaped keys", `{"instances": {"\u0061": {"\u0024type": "mark", "n": 1}, "l": {"$type": "link", "target": "a", "spare": null}}}`, nil},
		{"null", `{"instances": [{"$id": 7, "$type": "mark", "n": «null»}]}`, want("missing-attribute@7")},
		{"no merge keys", `{"instances": {"a": {"$type": "mark", "n": 1, «"<<"»: {}}}}`, want("unknown-attribute@a")},
	})
}

func TestAliases(t *testing.T) {
	run(t, chosen, "a.yaml", []example{
		{"same instance", instances("m: &m {$type: mark, n: 1}", "«p»: {$type: pair, a: m, b: *m}"), want("where/pair.apart@p")},
		{"same inline instance", instances("«p»: {$type: pair, a: &m {$type: mark, n: 1}, b: *m}"), want("where/pair.apart@p")},
		{"copy under a new name", instances("m: &m {$type: mark, n: 1}", "o: *m", "p: {$type: pair, a: m, b: o}"), nil},
		{"scalar", instances("a: {$type: note, text: &x word}", "b: {$type: mark, n: «*x»}"), want("type-mismatch@b word")},
		{"merge", "templates:\n  - &zero {$type: mark, N: 0}\n  - &one {n: 1}\n" +
			instances("a: {<<: *zero, n: 2}", "b: {<<: [*one, *zero]}", "«c»: {<<: [*zero, *one]}"), want("where/mark.positive@c")},
		{"merge leaves the name", instances("- &a {$id: a, $type: mark, n: 1}", "- {<<: *a}"), nil},
		{"merge of instances", "more: &more {a: {$type: mark, n: 0}, b: {$type: mark, n: 1}}\n" +
			instances("<<: *more", "a: {$type: link, target: b}"), nil},
		{"merge of a scalar", instances("a: {<<: «3», $type: mark}"), want("syntax@ merges")},
		{"cycle", instances("a: &a {$type: link, target: «*a»}", "b: &b {<<: «*b»}"), want("syntax@a inside", "syntax@ inside")},
		{"unknown anchor", instances("a: {$type: link, target: «*m»}", "«b»: {$type: mark}"), want("syntax@a no anchor &m", "missing-attribute@b")},
	})
}

func TestTopLevel(t *testing.T) {
	const a = "instances: {a: {$type: mark, n: 1}}\n"
	run(t, declared, "a.yaml", []example{
		{"allowed keys", "$schema: x\n$comment: y\nschema: shop\n" + a, nil},
		{"empty", "instances: {}", nil},
		{"unknown key", "schema: shop\n«extra»: 1\n" + a, want("syntax@ unknown top-level key")},
		{"misspelt schema", "«schemas»: shop\n" + a, want(`syntax@ did you mean "schema"`)},
		{"misspelt instances", "schema: shop\n«instance»: {«a»: {$type: mark}}", want(`syntax@ "instances"`, "missing-attribute@a")},
		{"no instances", "«schema»: shop\n", want("syntax@ not a population")},
		{"instances twice", "schema: shop\n" + a + "«instances»: {l: {$type: link, target: a}}", want("syntax@ twice")},
		{"null instances", "schema: shop\n«instances»:\n  #1: {$type: mark}", want(`syntax@ write "#1"`)},
		{"nameless", "schema: shop\ninstances:\n  «$type»: mark\n  n: 1", want("syntax@ needs a name")},
		{"schema's shape", "schema: «{name: shop}»\n" + a, want("syntax@ schema takes")},
		{"no schemas", "schema: «[]»\n" + a, want("syntax@ schema takes")},
		{"something else", "«kind»: Pod\nspec: {}\n---\nkind: Service\n", want("syntax@ not a population")},
		{"other instances", "«init»: {}\ninstances: [{host: a}, {host: b}]", want("syntax@ not a population")},
		{"a list", "«- 1»", want("syntax@ found a list")},
		{"comments", "«»# nothing\n", want("syntax@ only comments")},
		{"documents", "%YAML 1.1\n---\nschema: shop\n" + a + "...\n%YAML 1.1\n---\nschema: yard\n" +
			instances("l: {$type: link, target: a}", "«t»: {$type: tree}") + "---\n", want("missing-attribute@t")},
	})
	run(t, declared, "a.json", []example{
		{"lines", `{"schema": "shop", "instances": {"l": {"$type": "link", "target": "a"}}}` + "\n" + `{"instances": {«"a"»: {"$type": "mark"}}}`,
			want("missing-attribute@a")},
	})
	run(t, chosen, "a.yaml", []example{{"overridden", "schema: [shop, «yard»]\n" + a, want("header@ yard")}})
}

func TestGroups(t *testing.T) {
	first := file("a.yaml", "schema: shop\n"+instances("l: {$type: link, target: m, spare: t}", "twice: {$type: mark, n: 1}"))
	second := file("b.json", `{"schema": "yard", "instances": {"t": {"$type": "tree", "age": 1},`+"\n"+
		`"m": {"$type": "mark", "n": "\u00e9"}, "twice": {"$type": "mark", "n": 1}}}`)
	var got []string
	for _, f := range check(t, declared, first, second) {
		got = append(got, fmt.Sprintf("%s:%d:%d-%d %s", f.File, f.Line, f.Column, f.EndColumn, f.Rule))
	}
	if want := want("a.yaml:3:38-39 type-mismatch", "b.json:2:29-37 type-mismatch", "b.json:2:40-47 duplicate-id"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	_, err := load(t, declared, first, file("c.yaml", "schema: [shop, moon]\ninstances: {}"))
	if err == nil || !strings.HasPrefix(err.Error(), "c.yaml:1:16: ") {
		t.Errorf("an unknown schema gave %v", err)
	}

	builtin := []loader.Source{
		file("a.yaml", "schema: Class_arm\ninstances: {}"),
		file("b.yaml", instances("p: {$type: Person, last_name: Berg}")),
	}
	if findings := check(t, declared, builtin...); len(findings) > 0 {
		t.Errorf("a file with no schema lost the built-in modules: %v", findings)
	}
}

func TestFixesKeepQuotes(t *testing.T) {
	const text = `{"instances": {"a": {"$type": "lamp", "shdae": "red", "lit": true}, "b": {"$type": "nots"}}}`
	fixed := text
	for _, f := range slices.Backward(check(t, chosen, file("a.json", text))) {
		fix := f.Fixes[0]
		fixed = fixed[:fix.Column-1] + fix.Text + fixed[fix.EndColumn-1:]
	}
	if want := strings.NewReplacer("shdae", "shade", "nots", "note").Replace(text); fixed != want {
		t.Errorf("got %s, want %s", fixed, want)
	}
}

func TestFixesEscapeNames(t *testing.T) {
	for _, test := range []struct{ file, name, written, want string }{
		{"a.json", `"saw 12\""`, `"saw 12"`, `"saw 12\""`},
		{"a.json", `"a\\tools"`, `"a/tools"`, `"a\\tools"`},
		{"a.json", `"chisel"`, `"chi\u0073l"`, `"chisel"`},
		{"a.json", `"saw, big"`, `{"$ref": "saw big"}`, `{"$ref": "saw, big"}`},
		{"a.yaml", `"bob's"`, `'bobs'`, `"bob's"`},
		{"a.yaml", `"saw, big"`, `saw big`, `"saw, big"`},
		{"a.yaml", `"saw #1"`, `saw 1`, `"saw #1"`},
		{"a.yaml", `"null"`, `nul`, `"null"`},
		{"a.yaml", `chisel`, `&tool chisl`, `&tool chisel`},
		{"a.yaml", `"saw, big"`, `&tool saw big`, `&tool "saw, big"`},
	} {
		with := func(target string) string {
			return `{"instances": {` + test.name + `: {"$type": "mark", "n": 1}, "l": {"$type": "link", "target": ` + target + `}}}`
		}
		text := with(test.written)
		for _, fix := range check(t, chosen, file(test.file, text))[0].Fixes {
			text = text[:fix.Column-1] + fix.Text + text[fix.EndColumn-1:]
			if left := check(t, chosen, file(test.file, text)); len(left) > 0 {
				t.Errorf("%s still has %v", text, left)
			}
		}
		if text != with(test.want) {
			t.Errorf("got %s, want %s", text, with(test.want))
		}
	}
	block := instances(`"saw, big": {$type: mark, n: 1}`, "l:", "  $type: link", "  target: >-", "    saw big")
	if f := check(t, chosen, file("a.yaml", block))[0]; len(f.Fixes) > 0 || !strings.Contains(f.Message, "did you mean") {
		t.Errorf("a block got %v", f)
	}
}
