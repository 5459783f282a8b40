package part21_test

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit/fixture"
)

func TestDamagedEscapes(t *testing.T) {
	model := fixture.Model(t, schemaText)
	for written, want := range map[string]string{
		`\X2\0414`:                 `«\X2\» this \X2\ escape is not closed`,
		`ab\X2\`:                   `«\X2\» this \X2\ escape is not closed`,
		`\X2\04 text`:              `«\X2\» this \X2\ escape is not closed`,
		`a \X2\5f62text`:           `«\X2\» this \X2\ escape is not closed`,
		`\X2\5F62\X0`:              `«\X2\» this \X2\ escape is not closed`,
		`\X2\5F62\X2\0430\X0\`:     `«\X2\» this \X2\ escape is not closed`,
		`\X4\0001F600`:             `«\X4\» this \X4\ escape is not closed`,
		`C:\temp\a\X2\04140430`:    `«\X2\» this \X2\ escape is not closed`,
		`C:\temp\a\X2\041\X0\`:     `«\X2\» this \X2\ escape has 3 digits, but each character takes 4`,
		`\X2\00e400\X0\`:           `«\X2\» this \X2\ escape has 6 digits`,
		`\X4\F600\X0\`:             `«\X4\» this \X4\ escape has 4 digits, but each character takes 8`,
		`\X2\00G4\X0\`:             `«\X2\» this \X2\ escape holds "G"`,
		`\X2\0414 0430\X0\`:        `«\X2\» this \X2\ escape holds " "`,
		`\X2\d83d\X0\`:             `«\X2\» this \X2\ escape has the lone surrogate D83D`,
		`\X2\DE00D83D\X0\`:         `«\X2\» this \X2\ escape has the lone surrogate DE00`,
		`\X4\0000DC00\X0\`:         `«\X4\» this \X4\ escape has the lone surrogate DC00`,
		`\X4\00110000\X0\`:         `«\X4\» this \X4\ escape has 00110000, which is no Unicode character`,
		`\X4\FFFFFFFF\X0\`:         `«\X4\» this \X4\ escape has FFFFFFFF, which is no Unicode character`,
		"''a\\X\r\n2\\00\nE\\X0\\": "«\\X\r\n2\\» this \\X2\\ escape has 3 digits",
	} {
		pop := fixture.Population(t, model, fixture.Part21("#1=NOTE('"+written+"');\n#2=NOTE('next');"))
		if got := findings(pop); !startWith(got, []string{"08 syntax #1 " + want}) || len(contents(pop)) != 2 {
			t.Errorf("%q has findings %q, want %q", written, got, want)
		} else if !pop.Slots(0)[0].Faulty() || !pop.Flawed {
			t.Errorf("rules may read %q", written)
		}
	}
}

func TestDamagedRecords(t *testing.T) {
	model := fixture.Model(t, schemaText)
	const (
		grouped = `syntax - «#1,000» "#1,000" is not an instance name: its commas look like thousands separators; write #1000, here and in references`
		scope   = "08 syntax #1 «&» &SCOPE structures, which edition 3 withdrew, cannot be read; export the file without them"
		hint    = " look like thousands separators, which Part 21 does not have"
	)
	for name, c := range map[string]struct {
		data     string
		want     []string
		readable int
	}{
		"one skipped":   {"#1=MARK(?);\n#2=MARK(2);", []string{`08 syntax #1 «?» expected a parameter, found "?"`}, 1},
		"three skipped": {"#1=NOTE('it's');\n2=NOTE('a);b'); /* c(); */ 3=MARK(\n3);\n#4=MARK(4);", []string{`08 syntax #1 «s» expected "," or ")", found "s" (3 records skipped, from this one on)`}, 1},
		"grouped names": {
			"#1=MARK(1);\n#1,000=MARK(1);\n#2=LINK(#1000);\n#1,001 = MARK(1);#1,000,000=MARK(1);",
			[]string{"09 " + grouped + " (3 records skipped in this file)"}, 2,
		},
		"grouped name declares nothing": {
			"#1,000=MARK(1);#1,001=MARK(1);\n#2=LINK(#1);",
			[]string{"08 " + grouped + " (2 records skipped in this file)", "09 dangling-reference #2 «#1» target refers to #1, which is not in the file"}, 1,
		},
		"grouped name between faults": {
			"#1=MARK(?);\n#1,000=MARK(1);\nMARK(2);",
			[]string{`08 syntax #1 «?» expected a parameter, found "?"`, "09 " + grouped, `10 syntax - «MARK» expected an instance such as "#1=...", found "MARK"`}, 0,
		},
		"grouped by points": {
			"#1=MARK(1);\n#1.000=MARK(1);\n#1 001=MARK(1);\n#1'002=MARK(1);",
			[]string{`09 syntax - «#1.000» "#1.000" is not an instance name: the marks between its digits look like thousands separators; write #1000, here and in references (3 records skipped in this file)`}, 1,
		},
		"grouped reference": {"#1=LINK(#1,234);", []string{`08 attribute-count #1 «LINK» link takes 1 parameter (target), found 2; the commas in "#1,234"` + hint}, 0},
		"grouped real":      {"#1=AMOUNT(-1,234,567.5);", []string{`08 attribute-count #1 «AMOUNT» amount takes 1 parameter (x), found 3; the commas in "-1,234,567.5"` + hint}, 0},
		"plain surplus":     {"#1=AMOUNT(1.,2345);", []string{"08 attribute-count #1 «AMOUNT» amount takes 1 parameter (x), found 2"}, 0},
		"zero":              {"#00=MARK(1);\n#1=LINK(#0);", []string{"08 nonstandard - «#00=MARK» an instance is named #0, but names start at #1"}, 2},
		"scope":             {"#1=&SCOPE #2=MARK(1); ENDSCOPE /#2/ MARK(2);\n#3=LINK(#1);", []string{scope}, 2},
		"nested scopes": {
			"#1=&SCOPE\n#2= &SCOPE\n#3=MARK(1);\nENDSCOPE LINK(#3);\nENDSCOPE\nMARK(2);\n#4=&SCOPE ENDSCOPE (BIG_MARK()MARK(1));",
			[]string{scope + " (3 records skipped in this file)"}, 1,
		},
		"end of no scope": {"ENDSCOPE MARK(1);", []string{`08 syntax - «ENDSCOPE» expected an instance such as "#1=...", found "ENDSCOPE"`}, 0},
	} {
		pop := fixture.Population(t, model, fixture.Part21(c.data))
		if got := findings(pop); strings.Join(got, "\n") != strings.Join(c.want, "\n") || len(contents(pop)) != c.readable {
			t.Errorf("%s: %d readable, findings %q; want %d, %q", name, len(contents(pop)), got, c.readable, c.want)
		}
	}
}
