package checker

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit/fixture"
)

// As written these rules are quadratic, and would pass the step limit.
func TestRulesOverLargeExtentsAreDecided(t *testing.T) {
	set := schemaSet(t, `SCHEMA s;
ENTITY spot; at : LIST OF REAL; tag : OPTIONAL INTEGER; END_ENTITY;
RULE spots FOR (spot);
WHERE
  differ : VALUE_UNIQUE(spot);
  certain : VALUE_UNIQUE(spot) <> UNKNOWN;
  tags : SIZEOF(QUERY(a <* spot | SIZEOF(QUERY(b <* spot | b.tag = a.tag)) > 1)) < 1;
END_RULE;
END_SCHEMA;`)
	var spots strings.Builder
	for i := 1; i <= 10_000; i++ {
		fmt.Fprintf(&spots, "#%d=SPOT((%d.,0.),$);\n", i, i)
	}
	for last, want := range map[string][]string{
		"#20000=SPOT((0.,1.),$);":                        nil,
		"#20000=SPOT((1.,0.),$);":                        {"global/spots.certain"},
		"#20000=SPOT((0.,1.),7);#20001=SPOT((0.,1.),7);": {"global/spots.differ", "global/spots.tags"},
	} {
		var got []string
		for _, finding := range findingsOf(t, loadText(t, set, fixture.Part21(spots.String()+last)), Options{}) {
			got = append(got, finding.Rule)
		}
		if !slices.Equal(got, want) {
			t.Errorf("with %s: got %v, want %v", last, got, want)
		}
	}
}
