package part21_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/property"
)

const schemaText = `SCHEMA s;
TYPE metres = REAL; END_TYPE;
TYPE side = ENUMERATION OF (left_side, right_side); END_TYPE;
TYPE reading = SELECT (metres, mark); END_TYPE;
ENTITY mark; n : INTEGER; END_ENTITY;
ENTITY big_mark SUBTYPE OF (mark); END_ENTITY;
ENTITY bigger_mark SUBTYPE OF (big_mark); END_ENTITY;
ENTITY red_mark SUBTYPE OF (mark); shade : INTEGER; END_ENTITY;
ENTITY note; text : STRING; END_ENTITY;
ENTITY amount; x : NUMBER; END_ENTITY;
ENTITY blob; bits : BINARY; END_ENTITY;
ENTITY link; target : mark; END_ENTITY;
ENTITY mixture; s : STRING; b : BINARY; e : side; l : LOGICAL; r : LIST OF reading; o : OPTIONAL REAL; END_ENTITY;
ENTITY cartesian_point; END_ENTITY;
END_SCHEMA;`

func spell(pop *population.Population, cells []population.Cell) string {
	var parts []string
	for _, c := range cells {
		switch c.Kind() {
		case population.Aggregate:
			parts = append(parts, spell(pop, pop.Elements(c)))
		case population.Typed:
			parts = append(parts, pop.Describe(c)+spell(pop, []population.Cell{*pop.Inner(c)}))
		case population.String, population.Binary:
			parts = append(parts, strconv.Quote(pop.TextOf(c)))
		default:
			parts = append(parts, pop.Describe(c))
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// contents spells every readable instance.
func contents(pop *population.Population) []string {
	var lines []string
	for id := range population.ID(len(pop.Instances)) {
		if pop.Instances[id].Readable() {
			lines = append(lines, pop.Label(id)+spell(pop, pop.Slots(id)))
		}
	}
	return lines
}

// findings spells each as "line rule instance «marked text» message".
func findings(pop *population.Population) []string {
	var lines []string
	for _, f := range pop.Findings {
		instance := "-"
		if f.Instance != diag.NoInstance {
			instance = pop.Name(f.Instance)
		}
		lines = append(lines, fmt.Sprintf("%02d %s %s «%s» %s", f.Place.File.Position(f.Place.Span.Start).Line, f.Rule, instance, f.Place.Text(), f.Message))
	}
	slices.Sort(lines)
	return lines
}

func startWith(got, want []string) bool { return slices.EqualFunc(got, want, strings.HasPrefix) }

func TestStrings(t *testing.T) {
	model := fixture.Model(t, schemaText)
	for _, c := range []struct {
		written, want string
		nonstandard   bool
	}{
		{`it''s`, "it's", false},
		{`''`, "'", false},
		{`a\\b`, `a\b`, false},
		{`\S\D\S\'\S\\`, "Ä§Ü", false},
		{`\S\',\S\')`, "§,§)", false},
		{`\PE\\S\0\PA\\S\0`, "А°", false},
		{`\X\E4\X\0A`, "ä\n", false},
		{`\X2\03B103B2\X0\`, "αβ", false},
		{`\X2\D83DDE00\X0\`, "😀", false},
		{`\X4\0001F600\X0\`, "😀", false},
		{`\X2\00E4\X0\S\X2\00E4\X0\`, "äSä", false},
		{`one\N\two`, "onetwo", false},
		{"\\X\r\n2\\00\nE4\\X0\\'\n'", "ä'", false},
		{"ä; /* #1=x */", "ä; /* #1=x */", false},
		{`C:\temp\`, `C:\temp\`, true},
		{`C:\PARTS\S\`, `C:\PARTS\S\`, true},
		{`C:\X2\part.stp`, `C:\X2\part.stp`, true},
		{`C:\X2\2024\a.stp`, `C:\X2\2024\a.stp`, true},
		{`C:\cars\X4\0001`, `C:\cars\X4\0001`, true},
		{`D:\cad\X4\20240229\a.stp`, `D:\cad\X4\20240229\a.stp`, true},
		{`C:\cars\X2\`, `C:\cars\X2\`, true},
		{`models\X2\facade.stp`, `models\X2\facade.stp`, true},
		{`models\X4\2024\a.stp`, `models\X4\2024\a.stp`, true},
		{`a\X2\\X0\b`, "ab", true},
		{`\X4\\X0\`, "", true},
		{`\X2\00e4d83dde00\X0\`, "ä😀", true},
		{`\\X2\\00E`, `\X2\00E`, false},
	} {
		pop := fixture.Population(t, model, fixture.Part21("#1=NOTE('"+c.written+"');\n#2=NOTE('next');"))
		want := []string{"#1 (note)(" + strconv.Quote(c.want) + ")", `#2 (note)("next")`}
		if got := contents(pop); !slices.Equal(got, want) {
			t.Errorf("%q reads as %q, want %q", c.written, got, want)
		}
		if got := findings(pop); (len(got) == 1 && strings.Contains(got[0], diag.Nonstandard)) != c.nonstandard || len(got) > 1 {
			t.Errorf("%q has findings %q", c.written, got)
		}
	}
}

func TestNumbersAreCorrectlyRounded(t *testing.T) {
	model := fixture.Model(t, schemaText)
	property.Check(t, func(rt *rapid.T) {
		written := rapid.SliceOfN(rapid.StringMatching(`[+-]?[0-9]{1,20}\.[0-9]{0,20}(E[+-]?[0-9]{1,2})?`), 50, 50).Draw(rt, "reals")
		written = append(written, rapid.SliceOfN(rapid.StringMatching(`-?(0\.0{0,9}[0-9]{17,20}|[0-9]{3}\.[0-9]{14,17})(E-0[0-9])?`), 50, 50).Draw(rt, "long")...)
		// These lie halfway between two values, or just beside that.
		written = append(written, "9007199254740993.0", "9007199254740993.001", "9007199254740995.00", "4503599627370496.500", "4503599627370497.499", "-0.0000000000000000000000000")
		var text strings.Builder
		for i, real := range written {
			fmt.Fprintf(&text, "#%d=AMOUNT(%s);", i+1, real)
		}
		pop := fixture.Population(t, model, fixture.Part21(text.String()))
		for i, real := range written {
			want, _ := strconv.ParseFloat(real, 64)
			if got := pop.Slots(population.ID(i))[0]; got.Data != math.Float64bits(want) || len(pop.Findings) > 0 {
				rt.Fatalf("%s reads as %v with %v", real, got.Float(), findings(pop))
			}
		}
	})
}

func TestFaultsAndRecovery(t *testing.T) {
	model := fixture.Model(t, schemaText)
	for name, c := range map[string]struct {
		data     string
		want     []string
		readable int
	}{
		"bad token":           {"#1=MARK(1 2);\n#2=LINK(#1);", []string{`08 syntax #1 «2» expected "," or ")"`}, 1},
		"two on a line":       {"#1=MARK(,);#2=MARK(2);", []string{"08 syntax #1 «,» expected a parameter"}, 1},
		"unclosed string":     {"#1=NOTE('a);\n#2=NOTE('b');\n#3=NOTE('c');", []string{"08 syntax #1 «'a);» this string runs on"}, 2},
		"lone apostrophe":     {"#1=NOTE('it's');\n#2=NOTE('b');", []string{"08 syntax #1 «s»"}, 1},
		"unclosed bracket":    {"#1=MARK(1\n#2=MARK(2);", []string{"08 syntax #1 «» expected"}, 1},
		"missing semicolon":   {"#1=MARK(1)\n#2=LINK(#1);", []string{`08 syntax #1 «)» the record does not end with ";"`}, 2},
		"missing equals":      {"#1 MARK(1);\n#2=LINK(#1);", []string{`08 syntax #1 «MARK» expected "="`}, 1},
		"missing name":        {"MARK(1);\nMARK(2);\n#3=MARK(3);", []string{"08 syntax - «MARK» expected an instance"}, 1},
		"commented out after": {"#1=MARK(?);\n/*\n#2=MARK(2);\n*/\n#3=MARK(3);", []string{"08 syntax #1 «?»"}, 1},
		"unclosed comment":    {"#1=MARK(1);\n/* x\n#2=MARK(2);", []string{"09 syntax - «/» this comment is never closed"}, 2},
		"windows NaN":         {"#1=AMOUNT(1.#QNAN);", []string{`08 syntax #1 «1.#QNAN» "1.#QNAN" is not a number`}, 0},
		"overflow":            {"#1=AMOUNT(1.E999);", []string{"08 syntax #1 «1.E999» \"1.E999\" is too large"}, 0},
		"huge name":           {"#99999999999999999999=MARK(1);", []string{"08 syntax - «#99999999999999999999» the instance number is too large"}, 0},
		"64-bit name":         {"#18446744073709551615=MARK(1);#1=LINK(#18446744073709551615);", nil, 2},
		"leading zeros":       {"#007=MARK(1);#1=LINK(#7);", nil, 2},
		"bad binary":          {`#1=BLOB("4F");`, []string{`08 syntax #1 «"4F"» double quotes hold a binary`}, 0},
		"too deep":            {"#1=MARK(" + strings.Repeat("(", 5000) + ");", []string{"08 syntax #1 «(» nesting limit of 256"}, 0},
		"duplicate":           {"#1=NOTE('');\n#1=MARK(1);\n#2=LINK(#1);", []string{"09 duplicate-id #1 «#1=MARK»"}, 2},
		"unknown entity":      {"#1=MAKR(1);\n#2=LINK(#1);\n#3=MARK(1);", []string{`08 unknown-entity #1 «MAKR» no entity "MAKR" in s; did you mean "MARK"?`}, 2},
		"type as entity":      {"#1=METRES(1.);", []string{"08 unknown-entity #1 «METRES» metres is a defined type"}, 0},
		"short names":         {"#1=CRTPNT();\n#2=CRTPNT();\n#3=MRK(1);", []string{"08 unknown-entity - «CRTPNT» the file uses short entity names (CRTPNT, perhaps for CARTESIAN_POINT)"}, 0},
		"user-defined":        {"#1=!MINE(1,#2);\n#2=MARK(1);", []string{"08 nonstandard - «#1» an instance is of a user-defined entity"}, 1},
		"count":               {"#1=RED_MARK(1);\n#2=LINK(#1);", []string{"08 attribute-count #1 «RED_MARK» red_mark takes 2 parameters (n, shade), found 1"}, 1},
		"complex count":       {"#1=(MARK(1)RED_MARK(1,2));", []string{"08 attribute-count #1 «RED_MARK» red_mark takes 1 parameter (shade), found 2"}, 0},
		"complex lacks part":  {"#1=(BIG_MARK()RED_MARK(1));", []string{"08 attribute-count #1 «#1» the complex instance lacks the part MARK(...)"}, 0},
		"complex twice":       {"#1=(MARK(1)MARK(1));", []string{"08 syntax #1 «MARK» mark appears twice"}, 0},
		"complex unsorted":    {"#1=(RED_MARK(2)MARK(1));", []string{"08 nonstandard - «#1» the parts of a complex instance are not in alphabetical order"}, 1},
		"complex lacks empty": {"#1=(BIGGER_MARK()MARK(1));", []string{"08 nonstandard - «#1» a complex instance leaves out a supertype"}, 1},
		"counted once":        {"#1=AMOUNT(1E3);\n#2=AMOUNT(2E3);", []string{"08 nonstandard - «1E3» a real has no decimal point (2 times in this file)"}, 2},
		"no leading digit":    {"#1=AMOUNT(.5);", []string{"08 nonstandard - «.5» a real has no digit before"}, 1},
		"outside a section":   {"ENDSEC;\n#1=MARK(1);\nDATA;", []string{"09 syntax - «#1=MARK» this instance is outside a section"}, 1},
		"section in section":  {"DATA;", []string{"08 syntax - «DATA» DATA is out of place"}, 0},
	} {
		pop := fixture.Population(t, model, fixture.Part21(c.data))
		if got := findings(pop); !startWith(got, c.want) || len(contents(pop)) != c.readable {
			t.Errorf("%s: %d readable, findings %q; want %d, %q", name, len(contents(pop)), got, c.readable, c.want)
		}
	}
}

func TestEndOfFile(t *testing.T) {
	model, whole := fixture.Model(t, schemaText), fixture.Part21("#1=MARK(1);\n#2=NOTE('abc');")
	for cut := strings.Index(whole, "DATA;"); cut < len(whole)-1; cut++ {
		pop := fixture.Population(t, model, whole[:cut])
		if got := findings(pop); len(got) == 0 || !strings.Contains(got[0], diag.Syntax) {
			t.Errorf("a file cut after %q has findings %q", whole[cut-10:cut], got)
		}
	}
	if got := findings(fixture.Population(t, model, whole+whole)); len(got) == 0 {
		t.Error("a second file after the end passes in silence")
	}
}

const editionThree = `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'4;2');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('S'));
SCHEMA_POPULATION((('other.stp',$,$)));
SECTION_LANGUAGE('one','eng');
!MY_HEADER('anything');
ENDSEC;
ANCHOR;
<first> = #1 {note:'a;b'} {list:(1,2.,$)};
<uuid-1;2> = <other.stp#x>;
ENDSEC;
REFERENCE;
#50 = <other.stp#mark>;
@60 = <https://example.org/values.stp#pi>;
ENDSEC;
DATA('one',('S'));
#1=MIXTURE('Grüße \X2\00E4\X0\ ''x''',"1F0",.LEFT_SIDE.,.U.,(METRES(-12.5E-3),#20,#50),$);
ENDSEC;
DATA('two',('S'));
#20=(BIG_MARK()MARK(123456)RED_MARK(-7)); /* a comment */
#21=AMOUNT(@60);
#22=AMOUNT(@PI);
ENDSEC;
END-ISO-10303-21;
SIGNATURE
MIIG/*+9w0BBwKg==
ENDSEC;
`

var editionThreeContents = []string{
	`#1 (mixture)("Grüße ä 'x'", "1110000", the item left_side, the logical UNKNOWN, ` +
		`(a value of type metres(the real -0.0125), #20 (big_mark+red_mark), a value in another file), no value)`,
	"#20 (big_mark+red_mark)(the integer 123456, the integer -7)",
	"#21 (amount)(a value in another file)",
	"#22 (amount)(a value in another file)",
}

func TestEditionThree(t *testing.T) {
	pop := fixture.Population(t, fixture.Model(t, schemaText), editionThree)
	if err := binder.Bind(t.Context(), pop.Header); err != nil {
		t.Fatal(err)
	}
	if got := contents(pop); !slices.Equal(got, editionThreeContents) || pop.Count() != 4 {
		t.Errorf("read %d instances: %q", pop.Count(), got)
	}
	if got := append(findings(pop), findings(pop.Header)...); len(got) > 0 {
		t.Errorf("findings: %q", got)
	}
}

func TestLineBreaksAnywhere(t *testing.T) {
	model := fixture.Model(t, schemaText)
	property.Check(t, func(rt *rapid.T) {
		var wrapped strings.Builder
		width, lineEnd := rapid.IntRange(1, 40).Draw(rt, "width"), rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(rt, "line end")
		for i, r := range []rune(strings.ReplaceAll(editionThree, ";\n", ";")) {
			wrapped.WriteRune(r)
			if i%width == width-1 {
				wrapped.WriteString(lineEnd)
			}
		}
		pop := fixture.Population(t, model, wrapped.String())
		if got := contents(pop); !slices.Equal(got, editionThreeContents) || len(pop.Findings)+len(pop.Header.Findings) > 0 {
			rt.Fatalf("read %q with %q and %q", got, findings(pop), findings(pop.Header))
		}
	})
}

func TestHeaderNamesSchemas(t *testing.T) {
	for written, want := range map[string][]string{
		"FILE_SCHEMA(('A { 1 0 }', 'B'));": {"A { 1 0 }", "B"},
		"FILE_SCHEMA('A');":                {"A"},
		"file_schema(('A'),);":             {"A"},
		"FILE_\nSCHEMA(('A\nB'));":         {"AB"},
		"FILE_SCHEMA((''));":               nil,
		"/* FILE_SCHEMA(('A')); */":        nil,
	} {
		text := strings.Replace(fixture.Part21(""), "FILE_SCHEMA(('S'));", written, 1)
		if got := part21.ReadHeader(part21.NewFile(source.NewFile("f", text))).Schemas; !slices.Equal(got, want) {
			t.Errorf("%s names %q, want %q", written, got, want)
		}
	}
}

func TestSuppressionsFindTheirInstance(t *testing.T) {
	text := strings.Replace(fixture.Part21(`/* steplint-ignore above: r */
#1=MARK(1); /* steplint-ignore beside: r */
#2=MARK(/* steplint-ignore inside, where/ -- why: not */ 2);
/* steplint-ignore before: r */ #3=MARK(3); /* steplint-ignore between: r */ #4=MARK(4);`),
		"HEADER;", "HEADER; /* steplint-ignore file */", 1)
	var got []string
	for _, s := range fixture.Population(t, fixture.Model(t, schemaText), text).Suppressions {
		got = append(got, fmt.Sprint(int32(s.Instance), s.Rules, s.Reason))
	}
	want := []string{"-1 [file]", "0 [above]r", "0 [beside]r", "1 [inside where/]why: not", "2 [before]r", "3 [between]r"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// readInStretches reads and binds a text. In one stretch it does so plainly, without any quick way.
func readInStretches(t *testing.T, model *schema.Model, text string, size int) (read []string) {
	t.Helper()
	plain, bind := size == len(text), binder.Bind
	if plain {
		bind = binder.BindPlainly
	}
	pop, err := part21.ReadInStretches(t.Context(), part21.ReadHeader(part21.NewFile(source.NewFile("f", text))), model, size, plain)
	if err == nil && !pop.Abandoned {
		err = bind(t.Context(), pop)
	}
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(contents(pop), findings(pop), findings(pop.Header), []string{fmt.Sprint(len(pop.Suppressions))})
}

func TestStretchesReadLikeOnePiece(t *testing.T) {
	model := fixture.Model(t, schemaText)
	records := []string{
		"MARK(1);", "LINK(#1);", "LINK(#3);", "NOTE('a;\n#2=MARK(2);\n');", "NOTE('open);", "MARK(1)", "MARK((1,(2,", "MAKR(1);",
		"MARK(1); /*;\n#4=MARK(4);\n*/", "(BIG_MARK()MARK(1));", "MARK(1);\nENDSEC;\nDATA;", "MARK(1);\n#8;#9;#10;", "AMOUNT(1E1);",
		`NOTE('\X2\00E');`, "MARK(1);\n#1,000=MARK(1);", "&SCOPE\n#90=MARK(1);\nENDSCOPE MARK(2);", "MARK(?);\nMARK(2);",
	}
	property.Check(t, func(rt *rapid.T) {
		var data strings.Builder
		for i, record := range rapid.SliceOfN(rapid.SampledFrom(records), 1, 30).Draw(rt, "records") {
			fmt.Fprintf(&data, "#%d=%s\n", i+1+rapid.SampledFrom([]int{0, 0, 0, 0, 0, 0, 1, -1}).Draw(rt, "gap"), record)
		}
		text := fixture.Part21(data.String())
		whole, pieces := readInStretches(t, model, text, len(text)), readInStretches(t, model, text, rapid.IntRange(1, 60).Draw(rt, "size"))
		if !slices.Equal(whole, pieces) {
			rt.Fatalf("%s\nin one piece: %q\nin stretches: %q", text, whole, pieces)
		}
	})
}

// The quick way needs a second record of an entity, and must leave every slip to the reader for all records.
func TestUsualRecordsReadLikeAllOthers(t *testing.T) {
	model := fixture.Model(t, schemaText)
	records := []string{
		"#1=MARK(-12);", "#2 = LINK ( #1 ) ;", "#3=AMOUNT(-1.25E-003);", "#4=AMOUNT(0.1234567890123456789);", "#5=NOTE('a b');", "#6=(BIG_MARK()MARK(1));",
		`#7=MIXTURE('',"0F",.LEFT_SIDE.,.U.,(),$);`, "#8=MIXTURE('x',$,.RIGHT_SIDE.,.T.,(METRES(2.),#1,METRES(1.E+400)),*);",
		"#123456789=MIXTURE('x',$,.LEFT_SIDE.,.F.,((#1,#123456789),METRES((1.5)),#6),3.);", "#10=MARK(123456789012345678);", "#11=BIG_MARK(1);",
	}
	slips := []string{"", " ", "\r\n", "\t", ",", "(", ")", "'", "''", ".", "#", "0", "e", "E", "_", ";", "\\", "/**/", "é", "\x00"}
	property.Check(t, func(rt *rapid.T) {
		var data strings.Builder
		for _, record := range rapid.SliceOfN(rapid.SampledFrom(records), 1, 8).Draw(rt, "records") {
			at := rapid.IntRange(0, len(record)-1).Draw(rt, "at")
			slipped := record[:at] + rapid.SampledFrom(slips).Draw(rt, "slip") + record[at+rapid.IntRange(0, 1).Draw(rt, "lost"):]
			data.WriteString(strings.Replace(record, "#", "#9", 1) + "\n" + slipped + "\n")
		}
		text := fixture.Part21(data.String())
		if plain, quick := readInStretches(t, model, text, len(text)), readInStretches(t, model, text, len(text)+1); !slices.Equal(plain, quick) {
			rt.Fatalf("%s\nplainly: %q\nquickly: %q", text, plain, quick)
		}
	})
}

func FuzzRead(f *testing.F) {
	seeds, err := filepath.Glob(testkit.Root(f, "testdata", "cases", "input", "*.stp"))
	if err != nil || len(seeds) == 0 {
		f.Fatal("no seeds", err)
	}
	for _, seed := range seeds {
		data, err := os.ReadFile(seed)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Add([]byte(editionThree))
	model := fixture.Model(f, schemaText)
	f.Fuzz(func(t *testing.T, data []byte) {
		file, _, err := source.Decode("f", slices.Clone(data), nil)
		if err != nil {
			return
		}
		whole, pieces := readInStretches(t, model, file.Text, len(file.Text)), readInStretches(t, model, file.Text, 8)
		if !slices.Equal(whole, pieces) {
			t.Fatalf("in one piece: %q\nin stretches: %q", whole, pieces)
		}
	})
}
