package jsonyaml_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

// In these tests a malformed ring r is the only user of key k, and z is faulty and comes last:
// k must not seem unused, r must not seem absent, and z must still be checked.

func TestJSONRecovery(t *testing.T) {
	around := func(r string) string {
		return "{\n  \"instances\": {\n    \"k\": {\"$type\": \"key\"},\n    " + r +
			"\n    «\"z\"»: {\"$type\": \"mark\", \"$comment\": \"r\"}\n  },\n  \"schema\": \"shop\"\n}\n"
	}
	resumes := func(part string) []string { return want("syntax@r "+part, "missing-attribute@z") }
	run(t, declared, "a.json", []example{
		{"bare word", around(`"r": {"$type": "ring", "holds": "k", "size": «NaN»},`), resumes("")},
		{"inner comma", around(`"r": {"$type": "ring" «"»holds": "k"},`), resumes("")},
		{"single quotes", around(`"r": {"$type": "ring", "holds": «'»k'},`), resumes("double quotes")},
		{"open string", around(`"r": {"$type": "ring", "holds": "k},«»`), resumes("not closed")},
		{"backslash", around(`"r": {"$type": "ring", "holds": "k", "$comment": "C:«\dir»"},`), resumes("backslash")},
		{"open brace", around(`"r": {"$type": "ring", "holds": "k"«,»`), resumes("closing bracket")},
		{"extra brace", around(`"r": {"$type": "ring", "holds": "k"}«}»,`), resumes("closes the instances")},
		{"bare key", around(`«r»: {"$type": "ring", "holds": "k"},`), resumes("double quotes")},
		{"no colon", around(`"r" «{»"$type": "ring", "holds": "k"},`), resumes(`":"`)},
		{"block", around("\"r\": {\n      \"$type\": \"ring\"\n      «\"»holds\": \"k\"\n    },"), resumes("")},
		{"open block", around("\"r\": {\n      \"$type\": \"ring\",\n      \"holds\": \"k«\"»"), resumes("closing bracket")},
		{"outer comma", around(`"r": {"$type": "ring", "holds": "k"«}»`), want(`syntax@ ","`, "missing-attribute@z")},
		{"comments and commas", around("«//» a ring\n    \"r\": {\"$type\": \"ring\", /* \" */ \"holds\": \"k\"«,»},"),
			want("nonstandard@ (2 times", "nonstandard@ comma", "missing-attribute@z")},
		{"list", "{\"schema\": \"shop\", \"instances\": [\n{\"$id\": \"m\", \"$type\": \"mark\", \"n\": «x»},\n" +
			"{\"$id\": «\"l\"», \"$type\": \"link\", \"spare\": \"m\"}\n]}", want("syntax@m", "missing-attribute@l")},
		{"minified", `{"schema":"shop","instances":{"m":{"$type":"mark","n":«x»},«"l"»:{"$type":"link","spare":"m"}}}`, want("syntax@m", "missing-attribute@l")},
		{"minified and lost", `{"schema":"shop","instances":{«"l"»:{"$type":"link","spare":"m"},"a":{"n:1},"«m»":{"$type":"mark"}}}`,
			want("missing-attribute@l", "syntax@a")},
		{"schema lost", `{"instances":{"l":{"$type":"link"},"a":{"n:1}},"«schema»":"shop"}`, want("syntax@")},
		{"cut short", `{"schema":"shop","instances":{"k":{"$type":"key"},«"l"»:{"$type":"link","spare":"m"},"a":{"$ty«»`,
			want("missing-attribute@l", "syntax@a cut short")},
		{"last brace", `«{»"schema":"shop","instances":{"l":{"$type":"link","target":«"m"»}}`, want("syntax@ never closed", "dangling-reference@l")},
		{"lines", `{"schema":"shop","instances":{"m":{"$type" «"»mark"}}}` + "\n" + `{"instances":{«"l"»:{"$type":"link","spare":"m"}}}`,
			want("syntax@m", "missing-attribute@l")},
		{"lost to a global rule", `{"schema":"park","instances":{"g":{"$type" «"»gate"}}}`, want("syntax@g")},
		{"not lost to a global rule", `{"schema":«"park"»,"instances":{"g":{"$type" «"»tree"}}}`, want("global/open.wr1@", "syntax@g")},
		{"text after", `{"schema":"shop","instances":{«"m"»:{"$type":"mark"}}}«}»`, want("missing-attribute@m", "syntax@")},
		{"list in braces", "{\"instances\": {\n«{»\"$id\": \"a\"},\n«{»\"$id\": \"b\"}\n}}", want("syntax@ key", "syntax@ key")},
		{"not JSON", "«instances»:\n  a: 1", want("syntax@")},
	})
}

func TestYAMLRecovery(t *testing.T) {
	around := func(r ...string) string {
		return "# shop\nschema: shop\n" + instances("k: &k {$type: key}", strings.Join(r, "\n  "), "«z»:", "  $type: mark")
	}
	resumes := func(part string) []string { return want("syntax@r "+part, "missing-attribute@z") }
	run(t, declared, "a.yaml", []example{
		{"colon in a value", around("r:", "  $type: ring", "  holds: k", "  $comment: é«:» b"), resumes("quote")},
		{"open brace", around("r: «{»$type: ring, holds: k"), resumes("never closed")},
		{"open string", around("r:", "  $type: ring", "  holds: «\"»k"), resumes("never closed")},
		{"no colon", around("r:", "  $type: ring", "  «holds» k"), resumes(`":"`)},
		{"no-break space", around("r:", "  $type: ring", "  «holds»:\u00a0k"), resumes("no-break")},
		{"attribute's indentation", around("r:", "    $type: ring", "  «holds»: k"), resumes("indentation")},
		{"reserved character", around("r:", "  $type: ring", "  holds: «@k»", "  $comment: k"), resumes("needs quotes")},
		{"control character", around("r: {$type: ring, holds: k, $comment: «\x01»}"), resumes("control")},
		{"one tab", around("r:", "  $type: ring\n«»\tholds: k"), resumes("tab")},
		{"unquoted number", around("r: {$type: ring, holds: k, size: [«#1», #2]}"), resumes(`write "#1"`)},
		{"unread alias", "schema: shop\n" + instances("k: &x {$type: key}", "r: «{»$type: ring, holds: *x"), want("syntax@r")},
		{"alias across pieces", around("q: {$type: ring, holds: *k}", "r: &r «{»$type: mark", "l: {$type: link, target: *r, spare: r}"), resumes("")},
		{"instance's indentation", "schema: shop\ninstances:\n  k: {$type: key}\n «r»: {$type: ring, holds: k}\n  «z»: {$type: mark}\n",
			want("syntax@ indented less", "missing-attribute@z")},
		{"tabs throughout", "schema: shop\ninstances:\n«»\t«z»:\n\t\t$type: mark\n", want("nonstandard@ tabs", "missing-attribute@z")},
		{"list", "schema: shop\ninstances:\n- $id: m\n  $type: mark\n  n: «[»1\n- $id: «l»\n  $type: link\n  spare: m\n", want("syntax@m", "missing-attribute@l")},
		{"schema unreadable", "schema: «[»shop\n" + instances("m: {$type: mark}"), want("syntax@ never closed")},
		{"next document", "{instances: {m: «{»$type: mark\n---\nschema: shop\n" + instances("«l»: {$type: link, spare: m}"), want("syntax@", "missing-attribute@l")},
		{"template", around("r: {$type: ring, holds: k, size: {«{ size }»}}"), want("syntax@ a key is a name", "missing-attribute@z")},
	})
}

func TestEveryInstanceMalformed(t *testing.T) {
	const count = 3000
	for name, layout := range map[string][3]string{
		"lines.json":    {"{\"instances\": {\n", "  \"m%d\": {\"$type\": \"mark\", \"n\": 1,\n", "}}"},
		"minified.json": {`{"instances":{`, `"m%d":{"$type":"mark","n":x},`, `"z":{"$type":"mark","n":1}}}`},
		"a.yaml":        {"instances:\n", "  m%d: {$type: mark, n: \"1}\n", ""},
	} {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, layout[1], i)
		}
		faulted := map[string]bool{}
		for _, f := range check(t, chosen, file(name, layout[0]+text.String()+layout[2])) {
			if f.Rule == "syntax" {
				faulted[f.Instance] = true
			}
		}
		if len(faulted) != count {
			t.Errorf("%s: %d instances have a syntax finding, want %d", name, len(faulted), count)
		}
	}
}

func TestLimits(t *testing.T) {
	deep := strings.Repeat("[", 100_000)
	laughs, chain, merges := "x:\n- &a0 [1, 1]\n", "x:\n- &a0 [1]\n", "x:\n- &a0 {n: 1}\n"
	for i := 1; i <= 300; i++ {
		if i <= 40 {
			laughs += fmt.Sprintf("- &a%d [*a%d, *a%[2]d]\n", i, i-1)
		}
		chain += fmt.Sprintf("- &a%d [*a%d]\n", i, i-1)
		merges += fmt.Sprintf("- &a%d {<<: *a%d}\n", i, i-1)
	}
	for _, c := range []struct{ name, text, want string }{
		{"deep.json", `{"instances": ` + deep, "deep.json:1:272: nesting limit of 256"},
		{"deep.yaml", "instances: " + deep, "nesting limit of 256"},
		{"block.yaml", strings.Repeat("- ", 100_000), "nesting limit of 256"},
		{"chain.yaml", chain + instances("b: {$type: box, marks: *a300}"), "nesting limit of 256"},
		{"merges.yaml", merges + instances("m: {$type: mark, <<: *a300}"), "nesting limit of 256"},
		{"laughs.yaml", laughs + instances("b: {$type: box, marks: *a40}"), "alias expansion limit"},
		{"unused.yaml", laughs + instances("b: {$type: box, other: *a40}"), "alias expansion limit"},
		{"ignore.yaml", laughs + "$ignore: *a40\ninstances: {}", "alias expansion limit"},
	} {
		_, err := load(t, chosen, file(c.name, c.text))
		if _, hasPlace := errors.AsType[*source.Error](err); !hasPlace || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want a position and %q", c.name, err, c.want)
		}
	}
}

func TestParseStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	text := source.NewFile("a", `{"instances": [`+strings.Repeat("1, ", 10_000)+"1]}")
	for _, notation := range []jsonyaml.Notation{jsonyaml.JSON, jsonyaml.YAML} {
		if _, err := notation.Open(ctx, text, format.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", notation.Name(), err)
		}
	}
}

// A check that is turned off is blamed only for the rules that its own faults stop.
func TestCutIsTheCauseOfMissingUsers(t *testing.T) {
	pop, err := load(t, chosen, file("a.json", `{"instances": {"k": {"$type": "key"}, "x": {"$type": "nonesuch"}, `))
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{Severities: map[string]checker.Severity{"unknown-entity": checker.Off}})
	if err != nil {
		t.Fatal(err)
	}
	if result.Summary.Blocked != 1 || len(result.Findings) != 1 || result.Findings[0].Rule != "syntax" {
		t.Errorf("got %d blocked and %+v", result.Summary.Blocked, result.Findings)
	}
}

func TestYAMLThatStopsInMidLineIsCutShort(t *testing.T) {
	const start = "instances:\n  k:\n    $type: key\n    "
	for ending, isCut := range map[string]bool{
		"na": true, "name: 'half": true, "name: [a, b": true,
		"na\n": false, "name: 'half\n": false, "name: a: b": false, "name: 'half\n  l:\n    $type: key": false,
	} {
		pop, err := load(t, chosen, file("a.yaml", start+ending))
		if err != nil {
			t.Fatal(err)
		}
		result, err := checker.Check(t.Context(), pop, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		at := slices.IndexFunc(result.Findings, func(f checker.Finding) bool { return f.Rule == "syntax" })
		if at < 0 || result.Findings[at].Fatal != isCut || strings.Contains(result.Findings[at].Message, "cut short") != isCut {
			t.Errorf("%q gives %+v", ending, result.Findings)
		}
	}
}
