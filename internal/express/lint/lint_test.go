package lint_test

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/lint"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/schematest"
)

func findingsIn(t *testing.T, file *source.File) []diag.Finding {
	t.Helper()
	report, err := lint.Lint(t.Context(), []*source.File{file}, func(string) (*express.Schema, error) { return nil, nil })
	if err != nil {
		t.Fatal(err)
	}
	return report.Findings
}

func TestCases(t *testing.T) {
	for _, file := range schematest.Cases(t, "testdata") {
		t.Run(file.Name, func(t *testing.T) {
			findings := findingsIn(t, file)
			for i, f := range findings {
				rule, _ := lookUp(f.Rule)
				findings[i].Severity = cmp.Or(f.Severity, rule.Severity)
			}
			schematest.Check(t, file, findings)
		})
	}
}

// Each schema would take minutes or gigabytes if the work grew faster than its text.
func TestHostileSchemas(t *testing.T) {
	repeat := schematest.Repeat
	in := func(declarations ...string) string {
		return "SCHEMA s; " + strings.Join(declarations, " ") + " END_SCHEMA;"
	}
	const n = 10_000
	for _, c := range []struct{ name, text, want string }{
		{"chain of types", in("TYPE t0 = REAL; END_TYPE;", repeat(n, "TYPE t%d = t%d; END_TYPE;")), "limit of 500 types"},
		{"cycle of types", in("TYPE t0 = t10000; END_TYPE;", repeat(n, "TYPE t%d = t%d; END_TYPE;")), "limit of 500 types"},
		{"chain of extensions", in("TYPE t0 = EXTENSIBLE SELECT; END_TYPE;", repeat(n, "TYPE t%d = EXTENSIBLE SELECT BASED_ON t%d; END_TYPE;")), "limit of 500 types"},
		{"chain of selects", in("ENTITY t0; x : t10000; END_ENTITY; ENTITY e SUBTYPE OF (t0); SELF\\t0.x : e; END_ENTITY;", repeat(n, "TYPE t%d = SELECT (t%d); END_TYPE;")), ""},
		{"chain of supertypes", in("ENTITY e0; END_ENTITY;", repeat(n, "ENTITY e%d SUBTYPE OF (e%d); END_ENTITY;")), "limit of 500 supertypes"},
		{"chain of subtypes", in("ENTITY e10000; END_ENTITY;", repeat(n, "ENTITY e%[2]d SUBTYPE OF (e%[1]d); END_ENTITY;")), "limit of 500 supertypes"},
		{"chain of constants", in("CONSTANT c0 : STRING := 'S.E';", repeat(n, "c%d : STRING := c%[2]d + c%[2]d;"), "END_CONSTANT; ENTITY e; WHERE c10000 IN TYPEOF(SELF); END_ENTITY;"), ""},
		{"chain of calls", in("FUNCTION f0(x : STRING) : LOGICAL; RETURN (x IN TYPEOF(1)); END_FUNCTION;", repeat(n, "FUNCTION f%d(x : STRING) : LOGICAL; RETURN (f%d(x)); END_FUNCTION;")), ""},
		{"chain of imports", "SCHEMA s0; END_SCHEMA;" + repeat(n, "SCHEMA s%d; USE FROM s%d; ENTITY e%[1]d; END_ENTITY; END_SCHEMA;"), "limit of 50000000 steps"},
		{"chain of named imports", "SCHEMA s0; ENTITY e; END_ENTITY; END_SCHEMA;" + repeat(n, "SCHEMA s%d; USE FROM s%d (e); END_SCHEMA;"), ""},
		{"many types", in(repeat(100_001, "TYPE t%[1]d = REAL; END_TYPE;")), "limit of 100000 entities and defined types"},
		{"many attributes", in("ENTITY e;", repeat(n, "a%[1]d : REAL;"), "END_ENTITY;"), "limit of 1000 attributes"},
		{"many rules", in("ENTITY e; WHERE", repeat(n, "w%[1]d : TRUE;"), "END_ENTITY;"), ""},
		{"many undefined names", in(repeat(n, "ENTITY e%[1]d; a : missing%[1]d; END_ENTITY;")), "undefined type"},
		{"many dead strings", in(repeat(n, "ENTITY e%[1]d; WHERE 'S.F%[1]d' IN TYPEOF(SELF); END_ENTITY;")), "names no declared type"},
		{"huge enumeration", in("TYPE t = ENUMERATION OF (", repeat(10*n, "i%[1]d,"), "last); END_TYPE; ENTITY e; WHERE", repeat(n, "t.last <> i%[1]d;"), "END_ENTITY;"), ""},
		{"wide extensions", in("TYPE t = EXTENSIBLE ENUMERATION OF (", repeat(n, "i%[1]d,"), "last); END_TYPE;", repeat(n, "TYPE t%[1]d = ENUMERATION BASED_ON t; END_TYPE;")), "limit of 50000000 steps"},
		{"long paths", in("ENTITY e; a : e; WHERE", strings.Repeat("EXISTS(a"+strings.Repeat(".a", 4900)+");", 10), "END_ENTITY;"), ""},
		{"doubling variables", in("FUNCTION f : LOGICAL; LOCAL v0 : SET OF STRING := ['S.X'];", repeat(15, "v%d : SET OF STRING := [v%[2]d, v%[2]d, v%[2]d, v%[2]d, v%[2]d, v%[2]d];"), "END_LOCAL; RETURN (v15 <= TYPEOF(1)); END_FUNCTION;"), "limit of"},
	} {
		t.Run(c.name, func(t *testing.T) {
			findings := findingsIn(t, source.NewFile("t.exp", c.text))
			if c.want == "" && len(findings) > 0 {
				t.Errorf("unexpected: %s", findings[0].Message)
			}
			if c.want != "" && !slices.ContainsFunc(findings, func(f diag.Finding) bool { return strings.Contains(f.Message, c.want) }) {
				t.Errorf("none of %d findings says %q", len(findings), c.want)
			}
		})
	}
}

// FuzzParse parses, compiles and lints. A panic in Lint comes back as its error.
func FuzzParse(f *testing.F) {
	err := filepath.WalkDir(testkit.Root(f), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".exp" {
			return err
		}
		data, err := os.ReadFile(path)
		for _, text := range regexp.MustCompile(`(?m)^--- .*`).Split(string(data), -1) {
			f.Add(text)
		}
		return err
	})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, finding := range findingsIn(t, source.NewFile("t.exp", text)) {
			span := finding.Place.Span
			if _, known := lookUp(finding.Rule); !known || finding.Message == "" || span.Start > span.End || int(span.End) > len(text) {
				t.Errorf("malformed finding %+v", finding)
			}
		}
	})
}

func lookUp(id string) (diag.Rule, bool) {
	for _, rule := range slices.Concat(diag.Catalogue, diag.SchemaCatalogue) {
		if rule.ID == id {
			return rule, true
		}
	}
	return diag.Rule{}, false
}
