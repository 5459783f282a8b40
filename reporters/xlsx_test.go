package reporters_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

const findingsTab = "steplint findings"

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func inCell(file, cell, message string, severity checker.Severity) checker.Finding {
	f := finding("cel/licensed", severity, file, 5)
	f.Cell, f.Message, f.Impact = cell, message, checker.Degrades
	return f
}

func save(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// records has a date, a formula, merged cells, comments and a print area.
func records(t *testing.T) []byte {
	t.Helper()
	const tab = "Ann's work!"
	f := excelize.NewFile()
	date := must(f.NewStyle(&excelize.Style{CustomNumFmt: new("dd.mm.yyyy"), Font: &excelize.Font{Bold: true}}))
	if err := errors.Join(f.SetSheetName("Sheet1", tab), f.SetCellInt(tab, "B2", 45658), f.SetCellStyle(tab, "B2", "B2", date),
		f.SetCellFormula(tab, "C2", "B2+1"), f.MergeCell(tab, "A3", "A5"),
		f.AddComment(tab, excelize.Comment{Cell: "B2", Author: "Ann", Text: "Ask Bo."}), f.AddComment(tab, excelize.Comment{Cell: "D9", Author: "Ann", Text: "Done."}),
		f.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: "$A$1:$C$9", Scope: tab})); err != nil {
		t.Fatal(err)
	}
	return must(f.WriteToBuffer()).Bytes()
}

// renamed gives the parts of comments the names that some other programs use.
func renamed(book []byte) []byte {
	names := strings.NewReplacer("../comments1.xml", "/xl/comments/comment1.xml", "xl/comments1.xml", "xl/comments/comment1.xml",
		"../drawings/vmlDrawing1", "/xl/drawings/commentsDrawing1", "vmlDrawing1", "commentsDrawing1")
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range must(zip.NewReader(bytes.NewReader(book), int64(len(book)))).File {
		must(io.WriteString(must(w.Create(names.Replace(part.Name))), names.Replace(string(must(io.ReadAll(must(part.Open())))))))
	}
	must(0, w.Close())
	return out.Bytes()
}

func giveBack(t *testing.T, options reporters.Options, files []string, findings ...checker.Finding) (*excelize.File, []byte) {
	t.Helper()
	result := resultOf(findings...)
	result.Files = files
	written := render(t, reporters.XLSX, result, options)
	expect(t, "the same bytes on a second run", render(t, reporters.XLSX, result, options) == written, true)
	return must(excelize.OpenReader(strings.NewReader(written))), []byte(written)
}

func commentsOf(book *excelize.File, tab string) string {
	var all []string
	for _, comment := range must(book.GetComments(tab)) {
		all = append(all, comment.Cell+" "+comment.Text)
	}
	return strings.Join(all, "|")
}

func fillOf(book *excelize.File, tab, cell string) string {
	return strings.Join(must(book.GetStyle(must(book.GetCellStyle(tab, cell)))).Fill.Color, "")
}

func linkOf(book *excelize.File, cell string) string {
	_, target, _ := book.GetCellHyperLink(findingsTab, cell)
	return target
}

func TestXLSXMarksACopy(t *testing.T) {
	const tab = "Ann's work!"
	for _, original := range [][]byte{records(t), renamed(records(t))} {
		path := save(t, "records.xlsx", original)
		book, written := giveBack(t, reporters.Options{}, []string{path},
			inCell(path, tab+"!B2", "=1+1", checker.Error), inCell(path, tab+"!A4", "odd", checker.Warning), inCell(path, "", "no tab is called parts", checker.Error))
		expect(t, "the original", bytes.Equal(must(os.ReadFile(path)), original), true)
		expect(t, "tabs", strings.Join(book.GetSheetList(), "|"), findingsTab+"|"+tab)
		expect(t, "active tab", book.GetActiveSheetIndex(), 0)
		expect(t, "verdict", must(book.GetCellValue(findingsTab, "A1")), "Failed, with 2 errors")
		expect(t, "links", linkOf(book, "A5")+" "+linkOf(book, "A6")+" "+linkOf(book, "A7"), "'Ann''s work!'!B2 'Ann''s work!'!A3 ")
		expect(t, "a message", must(book.GetCellValue(findingsTab, "D5"))+must(book.GetCellFormula(findingsTab, "D5")), "=1+1")
		expect(t, "a finding without a cell", must(book.GetCellValue(findingsTab, "D7")), "no tab is called parts")
		expect(t, "comments", commentsOf(book, tab), "A3 steplint:\nwarning: odd [cel/licensed]|B2 Ask Bo.\n\nsteplint:\nerror: =1+1 [cel/licensed]|D9 Done.")
		expect(t, "colours", fillOf(book, tab, "B2")+" "+fillOf(book, tab, "A3")+" "+fillOf(book, tab, "C2"), "F8CBC6 FCE8B2 ")
		expect(t, "the date", must(book.GetCellValue(tab, "B2")), "01.01.2025")
		expect(t, "the formula", must(book.GetCellFormula(tab, "C2")), "B2+1")
		expect(t, "the tab of the print area", book.GetDefinedName()[0].Scope, tab)

		// The user mends the copy, and checks that.
		path = save(t, "mended.xlsx", written)
		book, _ = giveBack(t, reporters.Options{}, []string{path})
		expect(t, "tabs again", strings.Join(book.GetSheetList(), "|"), findingsTab+"|"+tab)
		expect(t, "verdict again", must(book.GetCellValue(findingsTab, "A1")), "Passed")
		expect(t, "comments again", commentsOf(book, tab), "B2 Ask Bo.|D9 Done.")
		expect(t, "colours again", fillOf(book, tab, "B2")+fillOf(book, tab, "A3"), "")
		expect(t, "the print area again", book.GetDefinedName()[0].Scope, tab)
	}
}

func TestXLSXRebuildsCSVFilesAsText(t *testing.T) {
	work := save(t, "work.csv", []byte("Jobs, 2025\n\nJob;Serial;Note\nJ1;004420;=SUM(A1)\nJ2;1,5;\"\xcf\xf3\xf1\xea\"\n"))
	other := save(t, "work.csv", []byte("Job\nJ3\n"))
	book, _ := giveBack(t, reporters.Options{Encodings: map[string]string{work: "windows-1251"}}, []string{work, other},
		inCell(work, "work!B4", "unknown", checker.Error), inCell(other, "work!A2", "again", checker.Error))
	expect(t, "tabs", strings.Join(book.GetSheetList(), "|"), findingsTab+"|work|work (2)")
	expect(t, "rows", fmt.Sprint(must(book.GetRows("work"))), "[[Jobs, 2025] [] [Job Serial Note] [J1 004420 =SUM(A1)] [J2 1,5 Пуск]]")
	expect(t, "formula", must(book.GetCellFormula("work", "C4")), "")
	expect(t, "links", linkOf(book, "A5")+" "+linkOf(book, "A6"), "'work'!B4 'work (2)'!A2")
	expect(t, "comment", commentsOf(book, "work"), "B4 steplint:\nerror: unknown [cel/licensed]")
	expect(t, "colour", fillOf(book, "work", "B4"), "F8CBC6")
}

func TestXLSXSaysWhatItLeavesOut(t *testing.T) {
	path := save(t, "work.csv", []byte("Job\n"))
	findings := make([]checker.Finding, 10_001)
	for i := range findings {
		findings[i] = inCell(path, fmt.Sprint("work!A", i+2), "wrong", checker.Error)
	}
	var notices []string
	result := resultOf(findings...)
	result.Files = []string{path}
	render(t, reporters.XLSX, result, reporters.Options{Notice: func(message string) { notices = append(notices, message) }})
	expect(t, "notices", strings.Join(notices, "; "), "in the xlsx report, only 10,000 of 10,001 findings are listed; in the xlsx report, only 2,000 of 10,000 faulty cells are marked")
}

func TestEveryReportNamesTheCell(t *testing.T) {
	csv, workbook := resultOf(inCell("work.csv", "work!D5", "wrong", checker.Error)), resultOf(inCell("a.xlsx", "work!D5", "wrong", checker.Error))
	for format, wanted := range map[string][2]string{
		"text":     {"work.csv:5:1: work!D5: error: wrong", "a.xlsx: work!D5: error: wrong"},
		"markdown": {"work.csv:5:1: work!D5: error: wrong", "a.xlsx: work!D5: error: wrong"},
		"junit":    {`file="work.csv" line="5">`, `file="a.xlsx">`},
		"github":   {"::error file=work.csv,line=5,", "::error file=a.xlsx,title=cel/licensed::a.xlsx: work!D5: wrong"},
		"gitlab":   {`"lines":{"begin":5}`, `"lines":{"begin":1}`},
		"sarif":    {`"region":{"startLine":5,`, `"region":{"startLine":1}},"logicalLocations":[{"fullyQualifiedName":"work!D5"`},
		"json":     {`"cell":"work!D5"`, `"cell":"work!D5"`},
		"html":     {"<bdi>work.csv</bdi>, <bdi>work!D5</bdi>", "<bdi>a.xlsx</bdi>, <bdi>work!D5</bdi>"},
	} {
		for i, result := range []*checker.Result{csv, workbook} {
			got := render(t, all[format], result, reporters.Options{})
			expectInOrder(t, got, wanted[i])
			expectInOrder(t, got, "work!D5")
		}
	}
}
