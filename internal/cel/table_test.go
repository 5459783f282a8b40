package cel_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// withTable gives the rule and instance of each finding, or else the error.
func withTable(t *testing.T, name, table, assert, data string) string {
	t.Helper()
	files := fstest.MapFS{
		"s.exp": {Data: []byte(plantSchema)}, "lists/" + name: {Data: []byte(table)},
		"rules/r.yaml": {Data: []byte("tables: {t: ../lists/" + name + "}\n" + ruleFor("Part", assert))},
	}
	set, err := rules.Load(rules.Options{FS: files, Schemas: []string{"s.exp"}, Rules: []string{"rules"}})
	if err != nil {
		return err.Error()
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, part21("PLANT", data))
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, f := range result.Findings {
		found = append(found, f.Rule+f.Instance)
	}
	return strings.Join(found, " ")
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const assert = "size(tables.t) == 2 && tables.t.exists(r, r['part name'] == self.name && r.town == 'Troms\\u00f8, N')"
	for _, table := range [][2]string{
		{"t.csv", "part name,town\nbolt,\"Tromsø, N\"\nV1,\n"},
		{"t.CSV", "\ufeffpart name;town;\r\n bolt ;Tromsø, N;\r\n;;\r\nV1\r\n"},
		{"t.csv", "sep=|\n\npart name|town\nbolt|Troms\xf8, N\nV1|x"},
		{"t.csv", "Approved parts, May\n\nPart Name;TOWN\nbolt;Tromsø, N\nV1;\n"},
		{"t.tsv", "part name\ttown\nbolt\tTromsø, N\nV1\t\n"},
		{"t.json", `[{"part name": "bolt", "town": "Tromsø, N"}, {"town": [1, null]}]`},
		{"t.yaml", "- {part name: bolt, town: 'Tromsø, N'}\n- {part name: V1, town: }\n"},
	} {
		if got := withTable(t, table[0], table[1], assert, plantData); got != "cel/r#2 cel/r#3" {
			t.Errorf("%q: got %s", table, got)
		}
	}
}

func TestTableFaults(t *testing.T) {
	for _, c := range [][4]string{
		{"t.csv", "a,b\n1,2\n1,2,3\n", "true", "lists/t.csv:3:5: this row has more cells"},
		{"t.csv", "a,b\n1,\"2\n", "true", "lists/t.csv:2:3: this cell opens with a double quote"},
		{"t.csv", "a,a\n", "true", `lists/t.csv:1:3: two columns are called "a"`},
		{"t.csv", "\n", "true", "lists/t.csv:1:1: the table is empty"},
		{"t.json", "[{},\n 3]", "true", "lists/t.json:2:2: a table is a list of rows"},
		{"t.json", "[{}", "true", "lists/t.json:1:3: unexpected end"},
		{"t.yaml", "- a: {b: 1}", "true", "lists/t.yaml:1:6: a cell holds"},
		{"t.xlsx", "", "true", "rules/r.yaml:1:13: a table is a .csv"},
		{"t.csv", "code\n", "tables.t.all(r, r.cdoe != self.name)", `rules/r.yaml:6:25: the table t has no column "cdoe"; did you mean "code"?`},
		{"t.csv", "code\n", "size(tables.tt) > 0", `rules/r.yaml:6:19: no table "tt" is named under "tables:"; did you mean "t"?`},
		{"t.csv", "code\n", "tables.t.exists(r, r.code == size(self.name))", "rules/r.yaml:6:33: "},
		{"t.csv", "code\n", "tables.t.exists(r, r.code == self.nmae)", "rules/r.yaml:6:41: Part has no attribute"},
	} {
		expectLines(t, c[1]+c[2], withTable(t, c[0], c[1], c[2], plantData), c[3])
	}
}

// A list that is no table any more is searched row by row.
func TestLookupsAgreeWithSearches(t *testing.T) {
	const table = "- {a: bolt, n: 4, note: spare}\n- {a: P1, n: 2.0, note: spare}\n- {a: P1, n: 007, note: null}\n"
	for assert, want := range map[string]string{
		"TABLE.exists_one(r, self.name == r.a)":                            "cel/r#2 cel/r#3",
		"TABLE.exists(r, r.n == size(self.name))":                          "",
		"TABLE.exists(r, has(self.note) && r.note == self.note)":           "cel/r#1 cel/r#3",
		"TABLE.exists(r, r.note == self.note)":                             "not-evaluated#1 not-evaluated#3",
		"TABLE.exists(r, r.a == self.name || r.n == 2)":                    "",
		"TABLE.all(r, r.a != self.name || r.note != null)":                 "cel/r#2",
		"TABLE.all(r, !(self.is('Pump') && r.a == self.name))":             "cel/r#2",
		"TABLE.all(r, r.a == self.name || r.n == 4)":                       "cel/r#1 cel/r#3",
		"TABLE.filter(r, r.a == self.name).map(r, r.n) == [2, '007']":      "cel/r#1 cel/r#3",
		"self.name in TABLE.map(r, r.a) && TABLE.map(r, r.n)[0] == 4":      "cel/r#3",
		"TABLE.exists(r, TABLE.exists(s, s.n == r.n && s.a == self.name))": "cel/r#3",
	} {
		for _, rows := range []string{"tables.t", "(tables.t + [])"} {
			if got := withTable(t, "t.yaml", table, strings.ReplaceAll(assert, "TABLE", rows), plantData); got != want {
				t.Errorf("%s over %s: got %q, want %q", assert, rows, got, want)
			}
		}
	}
}

// A search of this table for each instance would pass the step limit.
func TestLookupsDoNotGrowWithTheTable(t *testing.T) {
	var table, data strings.Builder
	table.WriteString("code,kind\n")
	for i := range 30_000 {
		fmt.Fprintf(&table, "p%d,part\n", i)
	}
	for i := 29_000; i <= 30_000; i++ {
		fmt.Fprintf(&data, "#%d=PART('p%[1]d',$,());", i)
	}
	const assert = "self.name in tables.t.map(r, r.code) && tables.t.exists(r, r.kind == 'part' && r.code == self.name)"
	if got := withTable(t, "t.csv", table.String(), assert, data.String()); got != "cel/r#30000" {
		t.Errorf("got %.200s", got)
	}
}
