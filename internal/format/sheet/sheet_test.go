package sheet_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const shop = `SCHEMA shop;
TYPE grade = ENUMERATION OF (as_new, worn); END_TYPE;
ENTITY tool; name : STRING; weight : OPTIONAL REAL; count : OPTIONAL INTEGER; bought : OPTIONAL STRING; lent : OPTIONAL BOOLEAN;
  state : OPTIONAL grade; tags : OPTIONAL LIST OF STRING; spare : OPTIONAL tool; END_ENTITY;
ENTITY kit; name : STRING; tools : LIST [2:?] OF tool; END_ENTITY;
ENTITY loan; of_tool : tool; hour : OPTIONAL INTEGER; zone : OPTIONAL INTEGER; END_ENTITY;
END_SCHEMA;`

// usedRule needs every tool to be used, so it shows what a faulty reference blocks.
const usedRule = "rules: [{id: used, for: tool, assert: \"size(self.usedIn('loan.of_tool')) > 0\"}]"

type files = map[string]string

func load(t *testing.T, layout string, sheets files) *loader.Population {
	t.Helper()
	options := rules.Options{Schemas: []string{"shop.exp"}, Layout: "l.yaml", FS: fstest.MapFS{
		"shop.exp": {Data: []byte(shop)}, "l.yaml": {Data: []byte(layout)}, "used.yaml": {Data: []byte(usedRule)},
	}}
	if strings.Contains(layout, "# with the rule") {
		options.Rules = []string{"used.yaml"}
	}
	set, err := rules.Load(options)
	if err != nil {
		t.Fatal(err)
	}
	var sources []loader.Source
	for _, name := range slices.Sorted(maps.Keys(sheets)) {
		sources = append(sources, loader.Bytes(name, []byte(sheets[name])))
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, sources...)
	if err != nil {
		t.Fatal(err)
	}
	return pop
}

// outcome gives the findings, or else the instances.
func outcome(t *testing.T, layout string, sheets files) string {
	t.Helper()
	loaded := load(t, layout, sheets)
	result, err := checker.Check(t.Context(), loaded, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, f := range result.Findings {
		lines = append(lines, fmt.Sprintf("%s %s: %s", f.Cell, f.Rule, f.Message))
	}
	pop := (*engine.Population)(loaded).Data()
	for id := 0; len(result.Findings) == 0 && id < len(pop.Instances); id++ {
		lines = append(lines, pop.Names[id]+"="+spell(pop, pop.Slots(population.ID(id))))
	}
	return strings.Join(lines, "\n")
}

func spell(pop *population.Population, cells []population.Cell) string {
	var words []string
	for _, c := range cells {
		switch c.Kind() {
		case population.Absent:
		case population.Reference:
			words = append(words, pop.Names[c.Target()])
		case population.Aggregate:
			words = append(words, "("+spell(pop, pop.Elements(c))+")")
		default:
			described := strings.SplitN(pop.Describe(c), " ", 3)
			words = append(words, strings.Trim(described[2], `"`))
		}
	}
	return strings.Join(words, " ")
}

func expect(t *testing.T, what, got, want string) {
	t.Helper()
	// A want that ends in ... is the start of the last line.
	if start, isStart := strings.CutSuffix(want, "..."); got != want && (!isStart || !strings.HasPrefix(got, start) || strings.Contains(got[len(start):], "\n")) {
		t.Errorf("%s: got\n%s\nwant\n%s", what, got, want)
	}
}

// cells reads one column of values, and gives what they have become.
func cells(t *testing.T, settings, attribute string, values ...string) string {
	t.Helper()
	layout := settings + "\nsheets: {s: {instances: {t: {$type: tool, name: <N>, " + attribute + ": <V>}}, columns: {V: " +
		map[string]string{"bought": "date"}[attribute] + "}}}"
	return strings.ReplaceAll(outcome(t, layout, files{"s.csv": "N;V\nn;" + strings.Join(values, "\nn;")}), "s=n ", "")
}

func TestDates(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-03-28": {
			"2024-03-28", "2024/3/28", "20240328", "28.03.2024", "28.3.24", "3/28/2024", "28-Mar-24", "March 28, 2024", "28th of March 2024", "Thu, 28 Mar 2024",
			"28. März 2024", "28 mars 2024", "2024年3月28日", "2024-03-28 00:00:00", "3/28/2024 12:00 AM", "2024-03-27 24:00",
		},
		"2024-03-28T13:05:00": {"2024-03-28 13:05", "2024-03-28T13:05:00Z", "3/28/24 1:05 PM", "28.03.2024, 13:05 Uhr", "28/03/2024 13h05", "2024-03-28T13:05+01:00"},
		"2024-02-01":          {"01.02.2024"},
		"2024-05-05":          {"05/05/2024"},
		"2068-12-31":          {"31/12/68"},
	} {
		for _, text := range spellings {
			expect(t, text, cells(t, "", "bought", text), want)
		}
	}
	for text, want := range map[string]string{
		"2026-02-30": "but the calendar", "2024-03-28 25:00": "but the calendar", "13/13/2024": "but the calendar", "3/28/2024 13:05 PM": "but the calendar",
		"24-03-15": "in which the year may be first or last", "2024-12-31 08:00-09:30": "but the calendar",
		"March 2024": "which is not a date", "soon": "which is not a date", "28 jui 2024": "which is not a date", "45379": "which is a spreadsheet's count of days",
	} {
		expect(t, text, cells(t, "", "bought", text), fmt.Sprintf("s!B2 type-mismatch: V is %q, %s...", text, want))
	}
}

func TestAColumnDecidesBetweenDayAndMonth(t *testing.T) {
	expect(t, "a later cell", cells(t, "", "bought", "01/02/2024", "13/02/2024"), "2024-02-01\n2024-02-13")
	expect(t, "the other way", cells(t, "", "bought", "01/02/2024", "02/13/2024"), "2024-01-02\n2024-02-13")
	expect(t, "the layout", cells(t, "dates: month-first", "bought", "01/02/2024"), "2024-01-02")
	expect(t, "against the layout", cells(t, "dates: month-first", "bought", "13/02/2024"), `s!B2 type-mismatch: V is "13/02/2024", but the layout says "dates: month-first"`)
	expect(t, "nothing", cells(t, "", "bought", "01/02/2024", "03/04/2024", "2024-12-31"),
		`s!B2 type-mismatch: V is "01/02/2024", which may be 1 February or 2 January, and no other cell shows whether the day or the month comes first; write "dates: day-first"...`)
	expect(t, "both", cells(t, "", "bought", "13/02/2024", "02/13/2024", "01/02/2024"),
		`s!B3 type-mismatch: V is "02/13/2024", but the dates above it are written with the day first; write all of a column in one way`)
	const two = "sheets: {s: {columns: {A: date, B: date}, instances: {t: {$type: tool, name: <A>, bought: <B>}}}}"
	expect(t, "another column", outcome(t, two, files{"s.csv": "A,B\n1/2/2024,12/31/2024"}), "s=2024-01-02 2024-12-31")
}

func TestNumbers(t *testing.T) {
	for _, text := range []string{"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1\u00a0234,5", "1'234.5", "+1.2345E3", "123450 %", "１２３４.５"} {
		expect(t, text, cells(t, "", "weight", text), "1234.5")
	}
	for _, text := range []string{"12 kg", "1,23,4", "1 2", "NaN", "inf", "0x10", "1_000", "1e999", "-"} {
		expect(t, text, cells(t, "", "weight", text), fmt.Sprintf("s!B2 type-mismatch: V is %q, which is not a number...", text))
	}
	expect(t, "a comma elsewhere", cells(t, "", "weight", "1.200", "0,125"), "1200.0\n0.125")
	expect(t, "a point elsewhere", cells(t, "", "weight", "1.200", "2.5"), "1.2\n2.5")
	expect(t, "the layout", cells(t, "decimal: comma", "weight", "1,200"), "1.2")
	expect(t, "nothing", cells(t, "", "weight", "1,200"), `s!B2 type-mismatch: V is "1,200", which may be 1200 or 1.2, and no other cell shows which is the decimal mark...`)
	expect(t, "whole", cells(t, "", "count", "6,0"), "6")
	expect(t, "not whole", cells(t, "", "count", "6,5"), `s!B2 type-mismatch: V is "6,5", but takes a whole number`)
}

func TestOtherCells(t *testing.T) {
	expect(t, "booleans", cells(t, "", "lent", "Yes", "FALSE"), "TRUE\nFALSE")
	expect(t, "no boolean", cells(t, "", "lent", "perhaps"), `s!B2 type-mismatch: V is "perhaps", but takes yes or no`)
	expect(t, "an item", cells(t, "", "state", "As new"), "as_new")
	expect(t, "no item", cells(t, "", "state", "warn"), `s!B2 enumeration: state takes grade (as_new, worn), found the item warn; did you mean "worn"?`)
	for _, text := range []string{"#N/A", "#DIV/0!", "#REF!", "#NAME?", "#WERT!", "#NV", "Err:502", "#####"} {
		expect(t, text, cells(t, "", "bought", text), "s!B2 type-mismatch: V holds the error "+text+" in place of a value")
	}
}

const tools = `
sheets:
  tools:
    key: Name
    instances: {tool: {$type: tool, name: <Name>}}
  uses:
    columns: {Tool: {refers: tools}}
    instances: {use: {$type: loan, of_tool: <Tool>, hour: <Hour>}}
# with the rule`

func TestOneFaultyKeyIsOneFinding(t *testing.T) {
	for name, test := range map[string]struct{ tools, uses, want string }{
		"case and spacing": {"Big  saw", " BIG SAW ,1", "tools.Big  saw=Big  saw\nuses.Big  saw=tools.Big  saw 1"},
		"unused":           {"saw\ndrill", "saw,1", "tools!A3 cel/used: ..."},
		"misspelt":         {"saw\ndrill", "saw,1\ndril,2", `uses!A3 dangling-reference: Tool is "dril", but no row of tools has that Name; did you mean "drill"?`},
		"like none":        {"saw\ndrill", "hammer,2", `uses!A2 dangling-reference: Tool is "hammer", but no row of tools has that Name`},
		"a tie":            {"T1\nT2", "T3,1", `uses!A2 dangling-reference: Tool is "T3", but no row of tools has that Name; did you mean "T1" or "T2"?`},
		"zeros":            {"0042", "42,1", `uses!A2 dangling-reference: Tool is "42", but no row of tools has that Name; did you mean "0042"? A spreadsheet drops...`},
		"empty":            {"saw", ",1", "uses!A2 missing-attribute: Tool is empty, but this row needs a value there"},
		"repeated":         {"saw\nSaw", "saw,1", `tools!A3 duplicate-id: Name "Saw" is already the key of row 2`},
		"unreadable":       {"#REF!", "saw,1", "tools!A2 type-mismatch: Name holds the error #REF! in place of a value"},
		"shifted cells":    {"saw", "saw,1,5", `uses!C2 syntax: this row has more cells than the header; put a cell that holds "," in double quotes`},
	} {
		got := outcome(t, tools, files{"tools.csv": "Name\n" + test.tools, "uses.csv": "Tool,Hour\n" + test.uses})
		expect(t, name, got, test.want)
	}
}

func TestAMisspeltKeyBlocksOnlyTheRowsThatItMayMean(t *testing.T) {
	got := strings.Split(outcome(t, tools, files{"tools.csv": "Name\nsaw\ndrill", "uses.csv": "Tool,Hour\ndril,2"}), "\n")
	if len(got) != 2 || !strings.HasPrefix(got[0], "tools!A2 cel/used") || !strings.HasPrefix(got[1], "uses!A2 dangling-reference") {
		t.Errorf("got %q", got)
	}
}

func TestAFaultyConditionBlocksRules(t *testing.T) {
	layout := strings.Replace(tools, "hour: <Hour>", "$unless: <Hour>", 1)
	got := outcome(t, layout, files{"tools.csv": "Name\nsaw", "uses.csv": "Tool,Hour\nsaw,#N/A"})
	expect(t, "an error in $unless", got, "uses!B2 type-mismatch: Hour holds the error #N/A in place of a value")
}

func TestFindingSheetsAndColumns(t *testing.T) {
	const clean = "tools.saw=saw\nuses.saw=tools.saw 1"
	for name, test := range map[string]struct {
		files
		want string
	}{
		"dressed up":            {files{"Tools.CSV": "Our tools\n\n,NAME \n,saw\n,", "uses.tsv": "Note\thour\tTOOL\nx\t1\tsaw\nNote\thour\tTOOL\nonly a note"}, clean},
		"as it is exported":     {files{"shop - tools.csv": "Name\nsaw", "Sheet2.csv": "Tool,Hour\nsaw,1"}, clean},
		"totals":                {files{"tools.csv": "Name\nsaw", "uses.csv": "Tool,Hour\nsaw,1\nsaw,2\nTotal:,3"}, "uses!A4 nonstandard: the last row is taken for the sheet's totals, and is not checked"},
		"no totals":             {files{"tools.csv": "Name\nsaw\nTotal", "uses.csv": "Tool,Hour\nsaw,1\nTotal,2"}, "tools.saw=saw\ntools.Total=Total\nuses.saw=tools.saw 1\nuses.Total=tools.Total 2"},
		"a title like a column": {files{"tools.csv": "Name\nName,Note\nsaw,x", "uses.csv": "Tool,Hour\nsaw,1"}, clean},
		"another sign":          {files{"tools.csv": "Name\n", "uses.csv": "Tool,Hour -\n"}, `uses!A1 syntax: the sheet uses has no column "Hour"`},
		"a sheet missing":       {files{"tools.csv": "Name\nsaw"}, "tools!A1 syntax: the sheet uses is missing or empty..."},
		"a column misspelt":     {files{"tools.csv": "Name\nsaw", "uses.csv": "Tool,Huor\n"}, `uses!B1 syntax: the sheet uses has no column "Hour"; is "Huor" meant to be it?`},
		"a column twice":        {files{"tools.csv": "Name,name\n", "uses.csv": "Tool,Hour\n"}, `tools!B1 syntax: two columns are called "Name"`},
		"a sheet twice":         {files{"a/tools.csv": "Name\n", "b/tools.csv": "Name\n", "uses.csv": "Tool,Hour\n"}, "tools!A1 syntax: the sheet tools is also in a/tools.csv..."},
		"one more": {
			files{"tools.csv": "Name\n", "uses.csv": "Tool,Hour\n", "uses 2025.csv": "Tool,Hour\nsaw,1"},
			`uses 2025!A1 nonstandard: "uses 2025" has the columns of the sheet uses, but the layout does not name it, so it is not checked`,
		},
		"Windows-1252": {files{"tools.csv": "Name\nS\xe4ge", "uses.csv": "Tool,Hour\nSa\u0308ge,1"}, "tools.Säge=Säge\nuses.Säge=tools.Säge 1"},
		"Windows-1251": {files{"tools.csv": "Name\n\xcf\xe8\xeb\xe0", "uses.csv": "Tool,Hour\nÏèëà,1"}, "tools!A2 nonstandard: the file is not UTF-8..."},
	} {
		expect(t, name, outcome(t, tools, test.files), test.want)
	}
}

func TestWhatRowsMake(t *testing.T) {
	for name, test := range map[string]struct{ sheet, csv, want string }{
		"if and unless": {
			"instances: {a: {$type: tool, $if: <B>, name: <A> with <B>}, b: {$type: tool, $unless: <B>, name: <<<A>>}}", "A,B\n1,2\n3,", "s=1 with 2\ns.b=<3>",
		},
		"in place": {
			"{key: A, instances: {a: {$type: tool, name: <A>, spare: {$type: tool, name: <B>}}}}", "A,B\n1,2\n3,", "s.1=1 s.1.a.spare\ns.1.a.spare=2\ns.3=3",
		},
		"shared": {
			"instances: {a: {$type: loan, of_tool: {$type: tool, $shared: true, name: <A>}}}", "A\nx\nx", "s=tool.x\ntool.x=x\ns=tool.x",
		},
		"a later row, and a cycle": {
			"{key: A, columns: {B: {refers: s}}, instances: {a: {$type: tool, name: <A>, spare: <B>}}}", "A,B\n1,2\n2,1", "s.1=1 s.2\ns.2=2 s.1",
		},
		"columns": {
			"{columns: {A: {fill-down: true, case: upper}, B: {split: /}, C: {values: {N: as_new}}, D: {optional: true}, E: {also: F}}," +
				" instances: {a: {$type: tool, name: <A><D>, tags: <B>, state: <C>, count: <E>}}}",
			"A,B,C,F\nx,p / q,n,1\n,,,2", "s=X 1 as_new (p q)\ns=X 2",
		},
		"an unknown choice": {"{columns: {A: {values: {new: n, old: o}}}, instances: {a: {$type: tool, name: <A>}}}", "A\nolt", `s!A2 enumeration: A is "olt", but takes one of new, old; did you mean "old"?`},
		"computed": {
			"{key: K, columns: {G: number, K: {compute: \"row.A + '-' + row.G\"}, W: {compute: 'double(row.G) / 1000'}}, instances: {a: {$type: tool, name: <K>, weight: <W>}}}",
			"A;G\nx;1234,0", "s.x-1234=x-1234 1.234",
		},
		"not computed": {"{columns: {W: {compute: 1 / int(row.A)}}, instances: {a: {$type: tool, name: n, weight: <W>}}}", "A\n0", "s!A2 type-mismatch: W cannot be computed for this row..."},
		"parts of a date": {
			"instances: {a: {$type: loan, of_tool: {$type: tool, name: <A>.year <A>.zone_sense}, hour: <A>.hour, zone: <A>.zone_hours}}",
			"A\n2024-03-28 13:05 -05:00", "s=s.a.of_tool 13 5\ns.a.of_tool=2024 behind",
		},
		"grouped and ordered": {
			"{key: A, instances: {a: {$type: tool, name: <A>}, k: {$type: kit, $per: <K>, name: <K>, tools: {$all: a, $order: <A>}}}}",
			"A,K\nt10,x\nt9,X", "s.t10=t10\ns.x.k=x (s.t9 s.t10)\ns.t9=t9",
		},
		"too few rows": {
			"instances: {a: {$type: tool, name: <A>}, k: {$type: kit, $per: <K>, name: <K>, tools: {$all: a}}}", "A,K\n1,x", `s!B2 aggregate-size: K "x" is in only 1 row of s, but needs at least 2...`,
		},
		"a group that a faulty cell may belong to": {
			"instances: {a: {$type: tool, name: <A>}, k: {$type: kit, $per: <K>, name: k, tools: {$all: a}}}", "A,K\n1,x\n2,#N/A", "s!B3 type-mismatch: K holds the error #N/A in place of a value",
		},
		"unwrapped": {
			"{key: A, instances: {a: {$type: tool, name: <A>}, k: {$type: kit, $per: <K>, $unwrap: true, name: <K>, tools: {$all: a}}}}", "A,K\n1,x", "s.1=1",
		},
		"a heading":                   {"instances: {a: {$type: tool, name: <B>, weight: <A>}}", "A,B\nMay 2024", `s!A2 missing-attribute: this row holds only "May 2024"; fill in the rest...`},
		"a fault that is filled down": {"{columns: {A: {fill-down: true}}, instances: {a: {$type: tool, name: <B>, weight: <A>}}}", "A,B\nx,1\n,2", `s!A2 type-mismatch: A is "x"...`},
		"rows that disagree":          {"instances: {a: {$type: tool, $per: <A>, name: <B>}}", "A,B\n1,x\n1,\n1,y", `s!B4 duplicate-id: B is "y", but row 2, which has the same A, has "x" there`},
		"conditions that are false": {
			"{columns: {A: boolean, C: {compute: \"double(row.B) > 1000.0\"}}, instances: {a: {$type: tool, $if: <A>, name: a}, b: {$type: tool, $if: <C>, name: <B>}}}",
			"A;B\nno;1.200\nno;0,5\nno;", "s.b=1200",
		},
		"an optional column misspelt": {"{columns: {Expiry: {optional: true}}, instances: {a: {$type: tool, name: <A>}}}", "A,Expiri\n1,2", `s!B1 nonstandard: the sheet s has no column "Expiry"; is "Expiri" meant to be it?`},
		"a number that was shortened": {"instances: {a: {$type: tool, name: <A>}}", "A\n1.23457E+11", "s!A2 type-mismatch: A is 1.23457E+11, a long number..."},
		"a short row":                 {"instances: {a: {$type: tool, name: <C>, weight: <A>}, b: {$type: tool, name: <C>}}", "A,B,C\n1", "s!C2 missing-attribute: C is empty, but this row needs a value there"},
	} {
		expect(t, name, outcome(t, "sheets:\n  s:\n    "+test.sheet, files{"s.csv": test.csv}), test.want)
	}
}
