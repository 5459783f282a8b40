package convert_test

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

var wholeCorpus = flag.Bool("corpus", false, "convert every file of the corpus and every mistyped value, not only a sample")

// malformed matches the refusals of files that cannot be read in full.
var malformed = regexp.MustCompile(`\[(syntax|duplicate-id|unknown-entity|unknown-attribute|attribute-count|derived-attribute)\]`)

// pastXML matches the refusals of sound files that hold more than Part 28 has a place for.
var pastXML = regexp.MustCompile(`give one with --date|XML names one schema|names of data sections|has no place for|has no element for`)

// inexpressible lists the well-formed files that have a faulty value which some format cannot hold.
var inexpressible = []string{
	"ifc/fail-derived-as-nil.ifc", "ifc/fail-nil-as-derived.ifc", // * for an explicit attribute
	"wild/ExpansionCard_SelfTapping.stp", "wild/ExpansionCard_ThreadedInsert.stp", // the same
	"ifc/fail-header-wrong-type-list.ifc", "input/number-for-text.json", // a number for a string
	"xml/ifc4-ref-with-content.ifcxml",                                           // a reference with content, which is not read
	"ifc-rules/fail-blt001-scenario01-operation_type_single_swing_door_type.ifc", // an item for a boolean
	"silent/derived-contradicted.xml",                                            // a value that is not the derived one
	"slips/decimal-comma-list.stp", "slips/grouped-list.stp",                     // numbers that commas have split
}

func TestCorpusSurvivesEveryFormat(t *testing.T) {
	var sets memo.Fallible[string, *rules.Set]
	seen, converted, refused := map[string]bool{}, 0, 0
	for _, row := range testkit.SharedCases(t) {
		if seen[row.Path] || !row.IsQuick() && !*wholeCorpus {
			continue
		}
		seen[row.Path] = true
		options := rules.Options{Schemas: row.Schemas, SchemaPaths: row.SchemaPaths}
		set, err := sets.Get(fmt.Sprint(options), func() (*rules.Set, error) { return rules.Load(options) })
		if err != nil {
			t.Fatal(err)
		}
		t.Run(row.Name, func(t *testing.T) {
			pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.File(row.Path))
			if err != nil {
				t.Fatal(err)
			}
			switch err := roundTrip(t, set, pop); {
			case err == nil && !slices.Contains(inexpressible, row.Name):
				converted++
				if _, err := travel(t, set, pop, toXML); err != nil && !pastXML.MatchString(err.Error()) && !inside(pop).Flawed {
					t.Error(err)
				}
			case err != nil && (malformed.MatchString(err.Error()) || slices.Contains(inexpressible, row.Name)):
				refused++
				t.Log(err)
			default:
				t.Errorf("unexpected outcome: %v", err)
			}
		})
	}
	t.Logf("%d files converted, %d refused", converted, refused)
}
