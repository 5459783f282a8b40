package checker

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/rules"
)

const pipingSchema = `SCHEMA s;
TYPE time_stamp = INTEGER; END_TYPE;
ENTITY calendar_date; day : INTEGER; WHERE real_day : day < 32; END_ENTITY;
ENTITY joint; height : REAL; END_ENTITY;
ENTITY pipe;
  label : STRING; bore : REAL; ends : SET [1:2] OF joint; route : LIST OF joint;
  made : OPTIONAL calendar_date; saved : OPTIONAL time_stamp;
UNIQUE one : label;
WHERE open : bore > 0.0;
END_ENTITY;
RULE low FOR (joint); WHERE wr1 : SIZEOF(QUERY(j <* joint | j.height > 2.0)) = 0; END_RULE;
END_SCHEMA;`

func identities(findings []Finding) []string {
	var found []string
	for _, f := range findings {
		found = append(found, f.Rule+" "+f.Fingerprint)
	}
	slices.Sort(found)
	return found
}

var (
	instanceNumber = regexp.MustCompile(`#\d+`)
	recordStart    = regexp.MustCompile(`(?m)^#\d+\s*=`)
)

// reexport gives every instance of a Part 21 file another number and another place.
func reexport(text string, seed uint64) string {
	random, starts := rand.New(rand.NewPCG(seed, 0)), recordStart.FindAllStringIndex(text, -1)
	end := strings.LastIndex(text, "ENDSEC;")
	records, tail := make([]string, len(starts)), text[end:]
	for i, start := range slices.Backward(starts) {
		records[i], end = text[start[0]:end], start[0]
	}
	random.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
	numbers, offset := map[string]string{}, random.IntN(1_000_000)
	return text[:end] + instanceNumber.ReplaceAllStringFunc(strings.Join(records, "\n"), func(old string) string {
		if numbers[old] == "" {
			numbers[old] = fmt.Sprint("#", offset+7*len(numbers))
		}
		return numbers[old]
	}) + tail
}

func TestFingerprintsSurviveARealReexport(t *testing.T) {
	set, err := rules.Load(rules.Options{Schemas: []string{testkit.Shared(t, "schemas", "long", "ap214e3.exp")}})
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(testkit.Shared(t, "corpus", "ap214", "io1-cm-214.stp"))
	if err != nil {
		t.Fatal(err)
	}
	before := identities(findingsOf(t, loadText(t, set, string(text)), Options{}))
	after := identities(findingsOf(t, loadText(t, set, reexport(string(text), 1)), Options{}))
	if len(before) == 0 || !slices.Equal(before, after) {
		t.Errorf("before: %v\nafter:  %v", before, after)
	}
}

func TestFingerprintsSurviveAnyReexport(t *testing.T) {
	set := schemaSet(t, pipingSchema)
	property.Check(t, func(r *rapid.T) {
		small := func(limit int) int { return rapid.IntRange(0, limit).Draw(r, "value") }
		records := []string{"#99=PIPE('always',0.,(#1),(),$,$);"}
		for id := 1; id <= 4; id++ {
			records = append(records, fmt.Sprintf("#%d=JOINT(%d.);", id, small(3)))
		}
		for id := range 1 + small(8) {
			// Among these are twins, dangling and wrongly typed references, and unreadable records.
			entity := rapid.SampledFrom([]string{"PIPE", "PIPE", "PIPE", "PYPE", "PIPE(", "JOINT"}).Draw(r, "entity")
			records = append(records, fmt.Sprintf("#%d=%s('%d',%d.,(#%d,#%d),(#%d),$,$);", 6+id, entity, small(3), small(1), 1+small(6), 1+small(6), 1+small(6)))
		}
		text := fixture.Part21(strings.Join(records, "\n"))
		before := identities(findingsOf(t, loadText(t, set, text), Options{}))
		after := identities(findingsOf(t, loadText(t, set, reexport(text, rapid.Uint64().Draw(r, "seed"))), Options{}))
		if !slices.Equal(before, after) {
			r.Fatalf("%s\nbefore: %v\nafter:  %v", text, before, after)
		}
	})
}

func TestWhatAFingerprintDependsOn(t *testing.T) {
	const data = `#1=JOINT(0.); #2=JOINT(1.); #3=CALENDAR_DATE(5); #5=JOINT(1.5); #6=CALENDAR_DATE(40);
#4=PIPE('p #4 2024-02-29T09:30:00',0.,(#1,#2),(#2,#1),#3,1700);`
	set := schemaSet(t, pipingSchema)
	original := identities(findingsOf(t, loadText(t, set, fixture.Part21(data)), Options{}))
	for _, test := range []struct {
		what, from, to string
		same           bool
	}{
		{"order in a set", "(#1,#2)", "(#2,#1)", true},
		{"spelling of a number", "JOINT(1.)", "JOINT(10.E-1)", true},
		{"date of export", "DATE(5)", "DATE(6)", true},
		{"time stamp", "1700", "1800", true},
		{"time and number in a name", "#4 2024-02-29T09:30:00", "#77 2025-01-01T10:00:00", true},
		{"unrelated instance", "JOINT(1.5)", "JOINT(1.6)", true},
		{"order in a list", "(#2,#1)", "(#1,#2)", false},
		{"own value", "'p ", "'q ", false},
		{"referenced value", "JOINT(1.)", "JOINT(0.5)", false},
		{"date at fault", "DATE(40)", "DATE(41)", false},
	} {
		changed := identities(findingsOf(t, loadText(t, set, fixture.Part21(strings.Replace(data, test.from, test.to, 1))), Options{}))
		if len(changed) != 2 || slices.Equal(original, changed) != test.same {
			t.Errorf("%s: %v became %v", test.what, original, changed)
		}
	}
}
