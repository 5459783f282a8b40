package starter_test

import (
	"os"
	"testing"

	"github.com/steplint/steplint/internal/project/starter"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
	"github.com/steplint/steplint/internal/testkit"
)

func TestTheWorkbookHasEveryCellOfTheExample(t *testing.T) {
	files, err := starter.Files(os.DirFS(testkit.Root(t, "examples", "fleet")))
	if err != nil || files[".steplint.yaml"] == nil || files["records/work.csv"] != nil {
		t.Fatalf("got %d files, %v", len(files), err)
	}
	book, err := table.ReadWorkbook(t.Context(), starter.Workbook, files[starter.Workbook], source.DefaultSizeLimit)
	sheets, listErr := os.ReadDir(testkit.Root(t, "examples", "fleet", "records"))
	if err != nil || listErr != nil || len(book.Grid.(table.Book)) != len(sheets) {
		t.Fatal(err, listErr, sheets)
	}
	for _, tab := range book.Grid.(table.Book) {
		text, err := os.ReadFile(testkit.Root(t, "examples", "fleet", "records", tab.Name+".csv"))
		want, readErr := table.ReadCSV(source.NewFile("a.csv", string(text)), nil)
		if err != nil || readErr != nil || want.Rows() != tab.Rows() {
			t.Fatal(tab.Name, err, readErr)
		}
		for row := range want.Rows() {
			for column := range want.Width(row) {
				if got := tab.Text(row, column); got != want.Text(row, column) {
					t.Errorf("%s is %q, want %q", tab.Cell(row, column), got, want.Text(row, column))
				}
			}
		}
	}
}
