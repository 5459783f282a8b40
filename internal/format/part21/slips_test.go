package part21_test

import (
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const slipSchema = `SCHEMA s;
TYPE metres = REAL; END_TYPE;
TYPE reading = SELECT (metres); END_TYPE;
ENTITY station; name : STRING; height : REAL; END_ENTITY;
ENTITY tally; n : INTEGER; END_ENTITY;
ENTITY spot; coordinates : LIST [1:3] OF REAL; END_ENTITY;
ENTITY mesh; points : LIST OF ARRAY [1:2] OF REAL; END_ENTITY;
ENTITY sight; shown : reading; END_ENTITY;
END_SCHEMA;`

// slipsIn checks a whole file, and spells its findings as "rule: message".
func slipsIn(t *testing.T, text string) (lines []string) {
	t.Helper()
	set, err := rules.Load(rules.Options{FS: fstest.MapFS{"s.exp": {Data: []byte(slipSchema)}}, Schemas: []string{"s.exp"}})
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.Bytes("a.stp", []byte(text)))
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range result.Findings {
		if f.Rule != "header" {
			lines = append(lines, f.Rule+": "+f.Message)
		}
	}
	return lines
}

func TestSlipsHaveTheirCauseNamed(t *testing.T) {
	const nan, infinite = ` is not a number: .* undefined \(NaN\)`, ` is not a number: .* infinite`
	// Each pattern is for all the findings, so one that ends in $ forbids a hint.
	for record, want := range map[string]string{
		`STATION('n',12,5)`:                       `^attribute-count: .*"12,5" looks like a decimal comma, `,
		`STATION('n',-1,25.E-03)`:                 `^attribute-count: .*"-1,25.E-03" looks like a decimal comma`,
		`STATION('n',1,250)`:                      `^attribute-count: .*decimal comma or a thousands separator`,
		`STATION('n',1,E-07)`:                     `^syntax: .*"1,E-07" looks like a decimal comma`,
		`STATION('n',12.5,5.)`:                    `^attribute-count: .*found 3$`,
		`STATION('n',12, 5)`:                      `^attribute-count: .*found 3$`,
		`TALLY(12,5)`:                             `^attribute-count: .*found 2$`,
		`SIGHT(METRES(25,4))`:                     `^syntax: .*"25,4" looks like a decimal comma`,
		`SPOT((12,5,0,25,7,75))`:                  `^aggregate-size: .*"12,5" looks like a decimal comma`,
		`MESH(((0.,1.),(0,5,1,5)))`:               `^aggregate-size: .*"0,5" looks like a decimal comma`,
		`SPOT((412,630.25,6,120,884.5,2.75))`:     `^aggregate-size: .*"412,630.25" look like thousands separators`,
		`SPOT((412.,630.25,6.,2.75))`:             `^aggregate-size: .*at most 3$`,
		`SPOT((1,250.5,30.))`:                     `^nonstandard: an integer stands for a REAL`,
		`SIGHT(METRES(nan.))`:                     `^syntax: "nan."` + nan,
		`SPOT((-nan(ind).,0.))`:                   `^syntax: "-nan\(ind\)."` + nan,
		`SPOT((NaN))`:                             `^syntax: "NaN"` + nan,
		`SPOT((-1.#IND00000000000E+000))`:         `^syntax: .*` + nan,
		`SPOT((1.#QNAN))`:                         `^syntax: .*` + nan,
		`SPOT((1.#INF))`:                          `^syntax: "1.#INF"` + infinite,
		`SPOT((-Infinity,INF.))`:                  `^syntax: "-Infinity"` + infinite,
		`SPOT((INFO))`:                            `^syntax: expected a parameter, found "INFO"$`,
		`STATION('Tromsø',1.);#2=STATION('Å',1.)`: `^nonstandard: .*outside ASCII.*2 times`,
		`STATION('a',1.) /* ø */`:                 `^$`,
		`STATION('\X2\00f8\X0\',1.)`:              `^nonstandard: .*lower-case hexadecimal`,
		`STATION('\X\f8',1.)`:                     `^nonstandard: .*lower-case hexadecimal`,
		`STATION('\X2\00F8\X0\a\S\x\X\F8b',1.)`:   `^$`,
		`MECHANICAL_CONTEXT()`:                    `^unknown-entity: no entity "MECHANICAL_CONTEXT" in s$`,
	} {
		got := slipsIn(t, strings.Replace(fixture.Part21("#1="+record+";"), "'4;1'", "'2;1'", 1))
		if len(got) > 1 || !regexp.MustCompile(want).MatchString(strings.Join(got, "")) {
			t.Errorf("%s: got %q, want %s", record, got, want)
		}
	}
}

func TestEdition3AllowsUTF8(t *testing.T) {
	if got := slipsIn(t, fixture.Part21("#1=STATION('Tromsø',1.);")); got != nil {
		t.Errorf("got %q", got)
	}
}

func TestDraftIsNamedForItsEntities(t *testing.T) {
	for name, isDraft := range map[string]bool{
		"AUTOMOTIVE_DESIGN_CC2": true, "AP214_DIS": true, "AUTOMOTIVE_DESIGN { 1 2 10303 214 0 1 1 1 }": true,
		"AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }": false, "S": false,
	} {
		got := slipsIn(t, strings.Replace(fixture.Part21("#1=MECHANICAL_CONTEXT();#2=STATON('a',1.);"), "'S'", "'"+name+"'", 1))
		if len(got) != 2 || strings.Contains(got[0], "draft") != isDraft || strings.Contains(got[1], "draft") {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
