package convert_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

var wholeCorpus = flag.Bool("corpus", false, "convert every file of the corpus and every mistyped value, not only a sample")

// malformed matches the refusals of files that cannot be read in full.
var malformed = regexp.MustCompile(`\[(syntax|duplicate-id|unknown-entity|unknown-attribute|attribute-count|derived-attribute)\]`)

// inexpressible lists the well-formed files that have a faulty value which some format cannot hold.
var inexpressible = []string{
	"ifc/fail-derived-as-nil.ifc", "ifc/fail-nil-as-derived.ifc", // * for an explicit attribute
	"ifc/fail-header-wrong-type-list.ifc", "input/number-for-text.json", // a number for a string
}

func TestCorpusSurvivesEveryFormat(t *testing.T) {
	const smallFile = 50_000
	shared := testkit.Shared(t)
	tables, err := filepath.Glob(filepath.Join(shared, "c*", "*", "cases.tsv"))
	if err != nil || len(tables) == 0 {
		t.Fatal("no corpus", err)
	}
	sets, seen, converted, refused := map[string]*rules.Set{}, map[string]bool{}, 0, 0
	for _, table := range tables {
		rows, err := os.ReadFile(table)
		if err != nil {
			t.Fatal(err)
		}
		for row := range strings.Lines(string(rows)) {
			fields := strings.Fields(row)
			path, schemas := filepath.Join(filepath.Dir(table), fields[0]), []string(nil)
			if fields[1] == "--schema" {
				schemas = []string{strings.Replace(fields[2], "$SHARED", shared, 1)}
				if !filepath.IsAbs(schemas[0]) {
					schemas[0] = filepath.Join(filepath.Dir(table), schemas[0])
				}
			}
			name, key := filepath.Base(filepath.Dir(table))+"/"+fields[0], strings.Join(schemas, "")
			if info, err := os.Stat(path); seen[path] || err == nil && info.Size() > smallFile && !*wholeCorpus {
				continue
			}
			if seen[path] = true; sets[key] == nil {
				if sets[key], err = rules.Load(rules.Options{Schemas: schemas}); err != nil {
					t.Fatal(err)
				}
			}
			t.Run(name, func(t *testing.T) {
				pop, err := loader.Load(t.Context(), sets[key], loader.Options{}, loader.File(path))
				if err != nil {
					t.Fatal(err)
				}
				switch err := roundTrip(t, sets[key], pop); {
				case err == nil && !slices.Contains(inexpressible, name):
					converted++
				case err != nil && (malformed.MatchString(err.Error()) || slices.Contains(inexpressible, name)):
					refused++
					t.Log(err)
				default:
					t.Errorf("unexpected outcome: %v", err)
				}
			})
		}
	}
	t.Logf("%d files converted, %d refused", converted, refused)
}
