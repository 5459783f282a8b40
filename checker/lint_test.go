package checker_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

func lintSchemas(t *testing.T, options rules.Options, files ...checker.SchemaFile) *checker.Result {
	t.Helper()
	set, err := rules.Load(options)
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.LintSchemas(t.Context(), set, checker.Options{}, files...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func schemaFilesAt(t *testing.T, root string) (files []checker.SchemaFile) {
	t.Helper()
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".exp" {
			return err
		}
		data, err := os.ReadFile(path)
		files = append(files, checker.SchemaFile{Name: path, Data: data})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func expectLint(t *testing.T, findings []checker.Finding, want ...string) {
	t.Helper()
	var got []string
	for _, f := range findings {
		got = append(got, fmt.Sprintf("%s:%d:%d %s %s", filepath.Base(f.File), f.Line, f.Column, f.Rule, f.Message))
	}
	matches := func(line, pattern string) bool {
		prefix, part, _ := strings.Cut(pattern, "...")
		return strings.HasPrefix(line, prefix) && strings.Contains(line, part)
	}
	if !slices.EqualFunc(got, want, matches) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestLintSchemasResolvesImports(t *testing.T) {
	const user = "SCHEMA user;\nUSE FROM base;\nENTITY e SUBTYPE OF (b); END_ENTITY; END_SCHEMA;"
	base := func(body string) string { return "SCHEMA base;\n" + body + " END_SCHEMA;" }
	const sound, faulty = "ENTITY b; END_ENTITY;", "ENTITY b; x : gone; END_ENTITY;"
	type files = map[string]string
	for name, c := range map[string]struct {
		linted, path files
		want         []string
	}{
		"missing":            {linted: files{"u.exp": user}, want: []string{"u.exp:2:10 missing-schema the imported schema base is missing"}},
		"linted before path": {linted: files{"u.exp": user, "b.exp": base(sound)}, path: files{"b.exp": base("")}},
		"on the path":        {linted: files{"u.exp": user}, path: files{"b.exp": base("ENTITY b; WHERE 'X.Y' IN TYPEOF(SELF); END_ENTITY;")}},
		"built in":           {linted: files{"u.exp": "SCHEMA u; USE FROM Activity_as_realized_arm; END_SCHEMA;"}},
		"partly built in": {
			linted: files{"u.exp": "SCHEMA u; USE FROM State_observed_arm; ENTITY e; x : State_assertion; END_ENTITY; END_SCHEMA;"},
			want:   []string{"u.exp:1:54 undefined-name ...built-in modules, which may be partial"},
		},
		"each finding once": {
			linted: files{"u.exp": user, "v.exp": strings.Replace(user, "user", "other", 1), "b.exp": base(faulty)},
			want:   []string{"b.exp:2:15 undefined-name"},
		},
		"one syntax error hides nothing else": {
			linted: files{"u.exp": user, "b.exp": base("ENTITY"), "c.exp": "SCHEMA c; TYPE t = u; END_TYPE; END_SCHEMA;"},
			want:   []string{"b.exp:2:8 syntax", "c.exp:1:20 undefined-name"},
		},
		"missing behind a linted import": {
			linted: files{"u.exp": user, "b.exp": base("USE FROM deep;")}, want: []string{"b.exp:2:10 missing-schema ...deep"},
		},
		"missing behind the path": {
			linted: files{"u.exp": user}, path: files{"b.exp": base("USE FROM deep;")}, want: []string{"u.exp:2:10 missing-schema ...deep"},
		},
		"unparsable on the path": {
			linted: files{"u.exp": user}, path: files{"b.exp": base("ENTITY")}, want: []string{"u.exp:2:10 missing-schema ...b.exp:2:8"},
		},
		"faulty on the path": {
			linted: files{"u.exp": user}, path: files{"b.exp": base(faulty)}, want: []string{"u.exp:1:8 missing-schema ...b.exp:2:15"},
		},
		"editions stand alone": {linted: files{"b1.exp": base(sound), "b2.exp": base(faulty)}, want: []string{"b2.exp:2:15 undefined-name"}},
		"editions are ambiguous": {
			linted: files{"u.exp": user, "b1.exp": base(sound), "b2.exp": base(sound)}, want: []string{"u.exp:2:10 missing-schema ...b1.exp, b2.exp"},
		},
		"the own folder wins": {linted: files{"new/u.exp": user, "new/b.exp": base(sound), "old/b.exp": base("")}},
		"an importer gives the context": {linted: files{
			"b.exp": base("ENTITY b; WHERE 'USER.E' IN TYPEOF(SELF); END_ENTITY;"), "u.exp": user,
		}},
	} {
		t.Run(name, func(t *testing.T) {
			disk := fstest.MapFS{}
			for name, text := range c.path {
				disk[name] = &fstest.MapFile{Data: []byte(text)}
			}
			var linted []checker.SchemaFile
			for _, name := range slices.Sorted(maps.Keys(c.linted)) {
				linted = append(linted, checker.SchemaFile{Name: name, Data: []byte(c.linted[name])})
			}
			expectLint(t, lintSchemas(t, rules.Options{FS: disk, SchemaPaths: []string{"."}}, linted...).Findings, c.want...)
		})
	}
}

func TestLintSchemasOffersAFix(t *testing.T) {
	text := "\ufeffSCHEMA s;\r\nENTITY e; WHERE 'E' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;"
	result := lintSchemas(t, rules.Options{}, checker.SchemaFile{Name: "s.exp", Data: []byte(text)})
	expectLint(t, result.Findings, "s.exp:2:17 dead-rule")
	if fix := result.Findings[0].Fixes[0]; fix.Text != "'S.E'" || fix.Column != 17 || fix.EndColumn != 20 {
		t.Errorf("got %+v", fix)
	}
	if want := (checker.Summary{Files: 1, Entities: 1, Warnings: 1}); result.Summary != want {
		t.Errorf("got %+v, want %+v", result.Summary, want)
	}
}

func TestLintSchemasStopsWithItsContext(t *testing.T) {
	set, err := rules.Load(rules.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := checker.LintSchemas(ctx, set, checker.Options{}, checker.SchemaFile{Name: "s.exp"}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBuiltinModulesLintClean(t *testing.T) {
	result := lintSchemas(t, rules.Options{}, schemaFilesAt(t, testkit.Root(t, "rules", "builtin", "arm"))...)
	expectLint(t, result.Findings, "activity_as_realized_arm.exp:...dead-rule Activity_happening.WR1")
}

func TestLintPublishedAP239(t *testing.T) {
	for path, want := range map[string][]string{
		"long/ap239_arm_lf.exp": {
			"ap239_arm_lf.exp:1810:14 dead-rule Activity_happening.WR1 ...wrong qualifier",
			"ap239_arm_lf.exp:4853:66 dead-rule part_view_definition_constraint.WR1 ...wrong qualifier",
		},
		"ap239-modules": {"10303-1259-arm-activity_as_realized.exp:21:13 dead-rule Activity_happening.WR1"},
	} {
		result := lintSchemas(t, rules.Options{}, schemaFilesAt(t, testkit.Shared(t, "schemas", path))...)
		expectLint(t, result.Findings, want...)
		if result.Summary.Entities != 459 {
			t.Errorf("%s: got %d entities, want 459", path, result.Summary.Entities)
		}
	}
}

func TestPublishedSchemasParse(t *testing.T) {
	result := lintSchemas(t, rules.Options{}, schemaFilesAt(t, testkit.Shared(t, "schemas", "iso"))...)
	syntax := slices.DeleteFunc(result.Findings, func(f checker.Finding) bool { return f.Rule != "syntax" })
	// A string there opens with two apostrophes.
	expectLint(t, syntax, "10303-0439-mim-ap239_product_life_cycle_support.exp:21:86 syntax")
}
