package loader_test

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/loader"
)

func TestDamagedPart21(t *testing.T) {
	set := builtin(t)
	const checked = "syntax type-mismatch@#1"
	edit := func(old, with string) string { return strings.Replace(part21, old, with, 1) }
	for _, c := range []struct{ text, want, says string }{
		{edit("NAME('',", "NAME('D'Arcy',"), checked, `expected "," or ")"`},
		{edit("NAME('',", "NAME('open,"), checked, ""},
		{edit("NAME('','',(''),(''),'','',''", "NAME('a b"), checked, "apostrophe"},
		{edit("NAME('',", `NAME('\X2\041\X0\',`), checked, "3 digits"},
		{edit("NAME('',", `NAME('C:\X2\a.stp',`), "nonstandard type-mismatch@#1", "lone backslash"},
		{edit("'2;1');", "'2;1')"), checked, `does not end with ";"`},
		{edit("HEADER;\n", ""), checked, `expected "HEADER;"`},
		{edit("HEADER;", "HEADR;"), checked, `expected "HEADER;"`},
		{edit("HEADER;", "HEADER"), checked, `expected "HEADER;"`},
		{edit("ENDSEC;\n", ""), checked, `does not end with "ENDSEC;"`},
		{edit("ENDSEC;", "ENDSEC"), checked, `does not end with ";"`},
		{edit("ENDSEC;", "ENDSC;"), checked, ""},
		{edit("_arm'", "_arm"), checked, ""},
		{edit("'Person_organization_arm'", `"Person_organization_arm"`), checked, "single quotes"},
		{edit("'Person_organization_arm'", "'Pers"), "syntax", "the data is not checked"},
		{edit("FILE_SCHEMA", "FILE SCHEMA"), "syntax", "the data is not checked"},
		{part21[:strings.Index(part21, "2;1")], "syntax", "ends inside its header"},
		{"ISO-10303-21;\n", "syntax", "ends inside its header"},
		{edit("NAME('','',(''),", "NAME('','','Ada',"), "header type-mismatch@#1", "author"},
		{edit("NAME('',''", "NAME('','31/12/2024'"), "header type-mismatch@#1", `in FILE_NAME, time_stamp is "31/12/2024"`},
		{edit("NAME('',''", "NAME('',' '"), "type-mismatch@#1", ""},
		{edit("NAME('',''", "NAME('','"+strings.Repeat("9", 300)+"'"), "header type-mismatch@#1", "256"},
		{edit("(),$,$,$", "$,(#1,000),$,$"), "type-mismatch@#1 type-mismatch@#1", `the commas in "#1,000" look like thousands separators`},
		{edit("(),$,$,$", `(),('\X2\041'),$,$`), "type-mismatch@#1 syntax@#1", "not closed"},
		{"#dummy\n", "syntax", "not a Part 21 file"},
		{"Dear Ada,\nsee item #1 = the pump; thanks.\n#2 is late.\n", "syntax", "not a Part 21 file"},
		{"%PDF-1.4\n1 0 obj <</Name /A#20B>>\n", "syntax", "a PDF document"},
		{"solid part #1\n facet normal 0 0 1\n", "syntax", "an STL mesh"},
		{strings.Repeat(" ", 72) + "S      1\n", "syntax", "an IGES file"},
		{string(zipped(t, "picture", "a.png", "b.png")), "syntax", "holds no Part 21 file"},
	} {
		got, said := findings(t, set, loader.Options{}, loader.Bytes("a.stp", []byte(c.text))), ""
		for _, f := range got {
			said += f.Message + "\n"
		}
		if summarise(got) != c.want || !strings.Contains(said, c.says) {
			t.Errorf("%q: got %q, want %q and %q in\n%s", c.text, summarise(got), c.want, c.says, said)
		}
	}
}
