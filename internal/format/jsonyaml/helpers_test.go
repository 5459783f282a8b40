package jsonyaml_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const shop = `SCHEMA shop;
TYPE metres = REAL; END_TYPE;
TYPE colour = ENUMERATION OF (red, green); END_TYPE;
TYPE reading = SELECT (metres, mark); END_TYPE;
ENTITY mark; n : INTEGER; WHERE positive : n > 0; END_ENTITY;
ENTITY link; target : mark; spare : OPTIONAL mark; END_ENTITY;
ENTITY pair; a, b : mark; WHERE apart : a :<>: b; END_ENTITY;
ENTITY box; marks : LIST [1:?] OF mark; END_ENTITY;
ENTITY note; text : STRING(5); END_ENTITY;
ENTITY gauge; shown : reading; END_ENTITY;
ENTITY signpost; text : STRING; height : OPTIONAL REAL; END_ENTITY;
ENTITY lamp; shade : colour; lit : BOOLEAN; watts : OPTIONAL REAL; END_ENTITY;
ENTITY key; DERIVE teeth : INTEGER := 3; INVERSE rings : SET [1:?] OF ring FOR holds; END_ENTITY;
ENTITY ring; holds : key; size : OPTIONAL INTEGER; END_ENTITY;
ENTITY thing; weight : OPTIONAL INTEGER; END_ENTITY;
ENTITY sold SUBTYPE OF (thing); code : INTEGER; END_ENTITY;
ENTITY made SUBTYPE OF (thing); code : STRING; END_ENTITY;
ENTITY heavy SUBTYPE OF (thing); SELF\thing.weight RENAMED mass : INTEGER; END_ENTITY;
ENTITY feather SUBTYPE OF (thing); DERIVE SELF\thing.weight : INTEGER := 0; END_ENTITY;
END_SCHEMA;`

var schemaFiles = fstest.MapFS{
	"shop.exp": {Data: []byte(shop)},
	"yard.exp": {Data: []byte("SCHEMA yard; ENTITY tree; age : INTEGER; END_ENTITY; END_SCHEMA;")},
	"park.exp": {Data: []byte("SCHEMA park; ENTITY gate; END_ENTITY; RULE open FOR (gate); WHERE wr1 : SIZEOF(gate) > 0; END_RULE; END_SCHEMA;")},
}

var (
	// chosen checks everything against shop, and declared lets the data choose.
	chosen = sync.OnceValues(func() (*rules.Set, error) {
		return rules.Load(rules.Options{FS: schemaFiles, Schemas: []string{"shop.exp"}})
	})
	declared = sync.OnceValues(func() (*rules.Set, error) {
		return rules.Load(rules.Options{FS: schemaFiles, SchemaPaths: []string{"shop.exp", "yard.exp", "park.exp"}})
	})
)

type ruleSet = func() (*rules.Set, error)

func file(name, text string) loader.Source { return loader.Bytes(name, []byte(text)) }

func load(tb testing.TB, from ruleSet, sources ...loader.Source) (*loader.Population, error) {
	tb.Helper()
	set, err := from()
	if err != nil {
		tb.Fatal(err)
	}
	return loader.Load(tb.Context(), set, loader.Options{}, sources...)
}

func check(tb testing.TB, from ruleSet, sources ...loader.Source) []checker.Finding {
	tb.Helper()
	pop, err := load(tb, from, sources...)
	if err != nil {
		tb.Fatal(err)
	}
	result, err := checker.Check(tb.Context(), pop, checker.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return result.Findings
}

// example is a file whose findings' ranges stand between « and ». Each of want is
// "rule@instance", and after a space a part of the message.
type example struct {
	name, text string
	want       []string
}

func run(t *testing.T, from ruleSet, fileName string, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			for _, lineEnd := range []string{"\n", "\r\n"} {
				marked := strings.ReplaceAll(e.text, "\n", lineEnd)
				text := strings.NewReplacer("«", "", "»", "").Replace(marked)
				findings := check(t, from, file(fileName, text))
				var got []string
				for _, f := range findings {
					got = append(got, fmt.Sprintf("%s@%s %s", f.Rule, f.Instance, f.Message))
				}
				matches := slices.EqualFunc(got, e.want, func(got, want string) bool {
					subject, part, _ := strings.Cut(want, " ")
					return strings.HasPrefix(got, subject+" ") && strings.Contains(got, part)
				})
				if remarked := markRanges(text, findings); !matches || remarked != marked {
					t.Fatalf("got %q\n%s\nwant %q\n%s", got, remarked, e.want, marked)
				}
			}
		})
	}
}

func markRanges(text string, findings []checker.Finding) string {
	var out strings.Builder
	line, column := 1, 1
	for _, r := range text + "\x00" {
		for _, f := range findings {
			if f.Line == line && f.Column == column {
				out.WriteString("«")
			}
			if f.EndLine == line && f.EndColumn == column {
				out.WriteString("»")
			}
		}
		out.WriteRune(r)
		column++
		if r == '\n' {
			line, column = line+1, 1
		}
	}
	return strings.TrimSuffix(out.String(), "\x00")
}

func want(findings ...string) []string { return findings }
