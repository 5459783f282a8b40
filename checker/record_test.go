package checker

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
)

const recordSchema = `SCHEMA s;
ENTITY pipe; label : STRING; run : LIST [0:?] OF REAL; bore : REAL; note : OPTIONAL STRING; WHERE open : bore > 0.0; END_ENTITY;
ENTITY bend; part : pipe; WHERE wide : part.bore > 2.0; END_ENTITY;
ENTITY cone; low, high : REAL; WHERE rises : low < high; END_ENTITY;
END_SCHEMA;`

func shownRecord(e Excerpt) string { return e.Before + "«" + e.Marked + "»" + e.After }

func TestRecordShowsTheValueAtFault(t *testing.T) {
	set, long := schemaSet(t, recordSchema), strings.Repeat("é", 100)
	for data, want := range map[string]string{
		fixture.Part21("#1=PIPE('a',\r\n  (1.,2.),\r\n  -3.,\r\n  'b');"):                                   "#1=PIPE('a',\n  (1.,2.),\n  «-3.»,\n  'b');",
		fixture.Part21("#1=PIPE('" + long + "',(),-3.,$);"):                                                 "#1=PIPE('" + long + "',(),«-3.»,$);",
		fixture.Part21("#1=CONE(2.,\n1.);"):                                                                 "#1=CONE(«2.,\n1.»);",
		fixture.Part21("#1=PIPE('a',\n(1.,\n'x'),3.,$);"):                                                   "#1=PIPE('a',\n(1.,\n«'x'»),3.,$);",
		fixture.Part21("#1=CONE(1.,\n2.,\n3.);\n#2=CONE(1.,2.);"):                                           "#1=CONE(1.,\n2.,\n3.);",
		"instances:\n  a:\n    $type: cone\n    high: 1\n    low: 2\n  b: {$type: cone, low: 1, high: 2}\n": "  a:\n    $type: cone\n    high: «1\n    low: 2»",
	} {
		pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.Bytes("data", []byte(data)))
		if err != nil {
			t.Fatal(err)
		}
		findings := findingsOf(t, pop, Options{})
		if len(findings) != 1 {
			t.Fatalf("%s gives %+v", data, findings)
		}
		got := shownRecord(findings[0].Record)
		if !strings.Contains(want, "«") {
			got = strings.NewReplacer("«", "", "»", "").Replace(got)
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRecordOfTheCulprit(t *testing.T) {
	data := fixture.Part21("#1=BEND(#2);\n#2=PIPE('a',(" + strings.Repeat("0.,\n", 10_000) + "0.),\n1.,$);")
	got := shownRecord(findingsOf(t, loadText(t, schemaSet(t, recordSchema), data), Options{})[0].Related[0].Record)
	if !strings.HasPrefix(got, "#2=PIPE('a',(0.,") || !strings.HasSuffix(got, "0.),\n«1.»,$);") || len(got) > 400 {
		t.Errorf("got %q", got)
	}
}
