package table_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
	"github.com/steplint/steplint/internal/testkit/property"
)

// listing gives the header and the rows below it, each with its number.
func listing(t *table.Table) string {
	var rows []string
	for row := t.Header; row < t.Rows(); row++ {
		var cells []string
		for column := range t.Width(row) {
			cells = append(cells, t.Text(row, column))
		}
		rows = append(rows, fmt.Sprint(t.Number(row), ":", strings.Join(cells, "|")))
	}
	return strings.Join(rows, " ")
}

func TestCSVAsPeopleSaveIt(t *testing.T) {
	for text, want := range map[string]string{
		"Part no,Name\nP-1,Bolt":                              "1:Part no|Name 2:P-1|Bolt",
		"Parts, as of May\r\n\r\nPART_NO;name\r\nP-1;1,5\r\n": "3:PART_NO|name 4:P-1|1,5",
		"sep=|\nPart no|Name\n|\n\nP-1":                       "1:Part no|Name 4:P-1",
		"Part no\tName\n\t\"a\r\n\"\"b\"\"\"\nP-2\t\n":        "1:Part no|Name 2:|a\n\"b\" 3:P-2|",
		"Part no , \"Name\"\n\u00a0P-1 , 6\" bolt \n":         "1:Part no|Name 2:P-1|6\" bolt",
		"Part no,Name\n=\"007\",\"=\"\"08\"\"\"":              "1:Part no|Name 2:007|08",
		"Name\nBolt, long\n":                                  "1:Name 2:Bolt, long",
		"Part no,Name\nP-1,\"Bolt\nP-2,Nut\n":                 `a.csv:2:5: this cell opens with a double quote, but does not end with one; inside it, write each " as ""`,
	} {
		read, err := table.ReadCSV(source.NewFile("a.csv", text), table.Titles{"partno": true, "name": true})
		got := listing(read)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCellsAreWhatWasWritten(t *testing.T) {
	cell := rapid.Map(rapid.StringOf(rapid.RuneFrom([]rune("a\",;\t|\né "))), strings.TrimSpace)
	property.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOf(rapid.SliceOfN(cell, 1, 4)).Draw(t, "rows")
		var text strings.Builder
		out := csv.NewWriter(&text)
		out.Comma, out.UseCRLF = rapid.SampledFrom([]rune(",;\t|")).Draw(t, "separator"), rapid.Bool().Draw(t, "CRLF")
		rows = slices.Insert(rows, 0, []string{"x", "y"})
		if err := out.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		var want []string
		for i, row := range rows {
			if strings.Join(row, "") != "" {
				want = append(want, fmt.Sprint(i+1, ":", strings.Join(row, "|")))
			}
		}
		read, err := table.ReadCSV(source.NewFile("a.csv", text.String()), table.Titles{"x": true, "y": true})
		if err != nil || listing(read) != strings.Join(want, " ") {
			t.Fatalf("%q: got %q, %v", text.String(), listing(read), err)
		}
	})
}
