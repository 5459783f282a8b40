package reporters

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

const (
	// These keep the workbook quick to write and to open.
	maxWorkbookRows, maxMarkedCells = 10_000, 2_000
	// firstFindingRow follows the verdict, the scope, an empty row and the titles.
	firstFindingRow = 5
	// textFormat is the built-in number format under which nothing that is typed becomes a formula.
	textFormat = 49
)

// XLSX writes a copy of the workbook that was checked, with each faulty cell coloured and commented,
// and a first tab of findings that link to their cells. CSV files become tabs. It reads the files
// again, so its error may also be about one of those. It changes none of them.
func XLSX(w io.Writer, result *checker.Result, options Options) (err error) {
	book, err := openCopy(result, options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	findings := foldDefects(result).Findings
	order := byUrgency(findings)
	listed := byImpact(findings, order[:min(len(order), maxWorkbookRows)])
	v := newVerdict(result, options)
	remarks := slices.Concat([]string{v.Scope}, v.Gaps, v.Hidden)
	if len(v.Disabled) > 0 {
		remarks = append(remarks, "Disabled: "+strings.Join(v.Disabled, ", ")+".")
	}
	cut := func(count, of int, what string) {
		if count < of {
			remarks = append(remarks, fmt.Sprintf("Only %s of %s %s.", grouped(count), grouped(of), what))
			options.notify("in the xlsx report, " + strings.ToLower(strings.TrimSuffix(remarks[len(remarks)-1], ".")))
		}
	}
	cut(len(listed), len(findings), "findings are listed")
	rules, rows := rulesByID(result), make([]findingRow, 0, len(options.Failures)+len(listed))
	for _, failure := range options.Failures {
		rows = append(rows, findingRow{Finding: &checker.Finding{Severity: checker.Error, Message: oneLine(failure.Message), Location: checker.Location{File: failure.File}}})
	}
	for _, i := range listed {
		f := &findings[i]
		rows = append(rows, findingRow{f, book.locate(f.Location), oneLine(helpFor(f, rules[f.Rule]))})
	}
	marked, faulty := book.mark(rows)
	cut(marked, faulty, "faulty cells are marked")
	book.addFindings(v.Headline, strings.Join(remarks, " "), rows)
	if book.err != nil {
		return fmt.Errorf("cannot make the workbook: %w", book.err)
	}
	return book.Write(w)
}

// findingRow is a row of the tab of findings.
type findingRow struct {
	*checker.Finding
	// cell is zero if the copy has none for the finding.
	cell cellRef
	help string
}

type cellRef struct{ tab, address string }

// addFindings makes the first tab.
func (b *workbook) addFindings(headline, scope string, rows []findingRow) {
	const tab = table.ReportTab
	b.addTab(tab)
	b.moveFirst(tab)
	top := &excelize.Alignment{Vertical: "top", WrapText: true}
	plain := b.newStyle(&excelize.Style{NumFmt: textFormat, Alignment: top})
	link := b.newStyle(&excelize.Style{NumFmt: textFormat, Alignment: top, Font: &excelize.Font{Color: "1F5FBF", Underline: "single"}})
	title := b.newStyle(&excelize.Style{Font: &excelize.Font{Bold: true}, Border: []excelize.Border{{Type: "bottom", Color: "586373", Style: 1}}})
	b.setRow(tab, 1, b.newStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Size: 14}}), headline)
	b.setRow(tab, 2, 0, source.Printable(scope))
	b.setRow(tab, firstFindingRow-1, title, "Cell", "Impact", "Severity", "What is wrong", "Help", "Rule", "File")
	for i, width := range []float64{16, 10, 10, 70, 50, 30, 24} {
		column := string(rune('A' + i))
		b.check(b.SetColWidth(tab, column, column, width))
	}
	for i, row := range rows {
		place := row.Cell
		if place == "" && row.Line > 0 && hasLines(row.Location) {
			place = fmt.Sprint("line ", row.Line)
		}
		texts := []string{place, string(row.Impact), string(row.Severity), row.Message, row.help, row.Rule, row.File}
		for k := range texts {
			texts[k] = source.Printable(source.Clip(texts[k], maxPageText))
		}
		b.setRow(tab, firstFindingRow+i, plain, texts...)
		if at := fmt.Sprint("A", firstFindingRow+i); row.cell != (cellRef{}) {
			b.check(b.SetCellHyperLink(tab, at, "'"+strings.ReplaceAll(row.cell.tab, "'", "''")+"'!"+row.cell.address, "Location"))
			b.check(b.SetCellStyle(tab, at, at, link))
		}
	}
	b.check(b.SetPanes(tab, &excelize.Panes{Freeze: true, YSplit: firstFindingRow - 1, TopLeftCell: fmt.Sprint("A", firstFindingRow), ActivePane: "bottomLeft"}))
	if len(rows) > 0 {
		b.check(b.AutoFilter(tab, fmt.Sprintf("A%d:G%d", firstFindingRow-1, firstFindingRow-1+len(rows)), nil))
	}
}

// mark colours and comments the first cells of the rows, and counts those and all.
func (b *workbook) mark(rows []findingRow) (marked, faulty int) {
	var cells []cellRef
	found := map[cellRef][]findingRow{}
	for _, row := range rows {
		if row.cell == (cellRef{}) {
			continue
		}
		if found[row.cell] == nil {
			cells = append(cells, row.cell)
		}
		found[row.cell] = append(found[row.cell], row)
	}
	marked = min(len(cells), maxMarkedCells)
	for _, cell := range cells[:marked] {
		fill, lines := warningFill, []string{}
		for i, row := range found[cell] {
			if isError(row.Finding) {
				fill = errorFill
			}
			if i < maxRelated {
				lines = append(lines, source.Printable(source.Clip(strings.TrimSpace(fmt.Sprintf("%s: %s [%s] %s", row.Severity, row.Message, row.Rule, row.help)), maxSummaryWidth)))
			}
		}
		if rest := len(found[cell]) - len(lines); rest > 0 {
			lines = append(lines, "and "+counted(rest, "more finding"))
		}
		b.setFill(cell, fill)
		own := b.comments[cell]
		b.comments[cell] = excelize.Comment{Author: cmp.Or(own.Author, "steplint"), Text: strings.TrimSpace(commentText(own) + "\n\n" + commentMark + strings.Join(lines, "\n"))}
	}
	b.writeComments()
	return marked, len(cells)
}
