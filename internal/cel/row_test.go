package cel_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

func TestRowExpressions(t *testing.T) {
	row := map[string]string{"Part number": "brk-100", "Hours": "0.7", "Due": "2024-08-31", "Note": ""}
	kinds := map[cel.RowKind]string{cel.RowNull: "null", cel.RowString: "string", cel.RowNumber: "number", cel.RowBool: "bool"}
	for text, want := range map[string]string{
		`row['Part number'].upperAscii() + '/' + row.Hours + row.Hours`: "string BRK-100/0.70.7",
		`double(row.Hours) * 3`:                 "number 2.1",
		`size(row.Note)`:                        "number 0",
		`date(row.Due).addMonths(6)`:            "string 2025-02-28",
		`row.Note == ''`:                        "bool true",
		`row.Note == '' ? null : dyn(row.Note)`: "null ",
		`optional.ofNonZeroValue(row.Note)`:     "null ",
		`['a'].map(row, row + 'b')[0]`:          "string ab",
		`int(row.Hours)`:                        `int(row.Hours) fails, where row.Hours is "0.7"`,
		`1.0 / size(row.Note)`:                  "it gives no finite number",
		`size(lists.range(99999))`:              "CEL step limit of 10000 passed",
		`row.Hours * 2`:                         `l.yaml:2:12: "*" cannot be applied to (string, int)`,
		`row[row.Note]`:                         "l.yaml:2:2: name a column in quotes",
		`size(instances('Part'))`:               "l.yaml:2:16: a computed value can read only the cells",
		`now`:                                   "l.yaml:2:2: a computed value can read only the cells",
		`rwo.Note`:                              `l.yaml:2:2: unknown name "rwo"; did you mean "row"?`,
		`row.Note.split(',')`:                   "l.yaml:2:2: a computed value is a string",
	} {
		got, err := func() (string, error) {
			documents, err := yamlnode.Parse(source.NewFile("l.yaml", ">-\n "+text))
			if err != nil {
				return "", err
			}
			x, err := cel.CompileRow(documents[0])
			if err != nil {
				return "", err
			}
			var cells []string
			for _, column := range x.Columns {
				if cells = append(cells, row[column.Title]); column.Place.Text() != column.Title {
					t.Errorf("%s is placed at %q", column.Title, column.Place.Text())
				}
			}
			value, err := x.NewEvaluator(t.Context()).Eval(cells)
			return fmt.Sprint(kinds[value.Kind], " ", value.Text), err
		}()
		if err == nil && got != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %q and %v, want %s", text, got, err, want)
		}
	}
}
