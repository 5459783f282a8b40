package reporters

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// workbook is the copy that XLSX writes. It keeps the first error of its many steps.
type workbook struct {
	*excelize.File
	err error
	// original is the workbook that was copied, if any. blankTab is the tab that a new one starts with.
	original, blankTab string
	// tabs holds the tab of each CSV file.
	tabs map[string]string
	// comments are those still to be written, and fixedComments those that cannot be replaced.
	comments      map[cellRef]excelize.Comment
	fixedComments map[cellRef]bool
	fills         map[fillOn]int
	merged        map[string][]excelize.MergeCell
}

func (b *workbook) check(err error) { b.err = cmp.Or(b.err, err) }

// openCopy copies the workbook with the first finding, or else the first, and adds the CSV files.
func openCopy(result *checker.Result, options Options) (*workbook, error) {
	b := &workbook{
		tabs: map[string]string{}, comments: map[cellRef]excelize.Comment{}, fixedComments: map[cellRef]bool{},
		fills: map[fillOn]int{}, merged: map[string][]excelize.MergeCell{},
	}
	unread := unreadFiles(result.Findings)
	readable := slices.DeleteFunc(slices.Clone(result.Files), func(file string) bool {
		return source.NamedWorkbook(file) && slices.ContainsFunc(unread, func(f Failure) bool { return f.File == file })
	})
	books := slices.DeleteFunc(slices.Clone(readable), func(file string) bool { return !source.NamedWorkbook(file) })
	if len(books) == 0 {
		b.File = excelize.NewFile()
		b.blankTab = b.GetSheetName(0)
	} else {
		b.original = books[0]
		if at := slices.IndexFunc(result.Findings, func(f checker.Finding) bool { return slices.Contains(books, f.File) }); at >= 0 {
			b.original = result.Findings[at].File
		}
		if len(books) > 1 {
			options.notify("the xlsx report is a copy of " + b.original + " alone; check the other workbooks one at a time to get theirs")
		}
		var err error
		// With both limits equal, excelize writes no temporary file.
		if b.File, err = excelize.OpenFile(b.original, excelize.Options{UnzipSizeLimit: source.MaxSize, UnzipXMLSizeLimit: source.MaxSize}); err != nil {
			return nil, fmt.Errorf("%s: %w", b.original, source.WithoutPath(err))
		}
		b.removeEarlierReport()
	}
	for _, file := range readable {
		if source.NamedCSV(file) {
			b.addCSV(file, options.Encodings[file])
		}
	}
	return b, nil
}

// addCSV keeps each cell in its place, and as text.
func (b *workbook) addCSV(file, codePage string) {
	sheet, err := readCSV(file, codePage)
	if err != nil {
		return // the check has said why, and its findings are listed all the same
	}
	tab := b.freeTabName(sheet.Name)
	b.addTab(tab)
	b.tabs[file] = tab
	var widths []int
	asText := b.newStyle(&excelize.Style{NumFmt: textFormat})
	for row := range sheet.Rows() {
		texts := make([]string, min(sheet.Width(row), excelize.MaxColumns))
		widths = append(widths, make([]int, max(len(texts)-len(widths), 0))...)
		for column := range texts {
			texts[column] = sheet.Text(row, column)
			if row >= sheet.Header {
				widths[column] = max(widths[column], len(texts[column]))
			}
		}
		b.setRow(tab, sheet.Number(row), asText, texts...)
	}
	const narrowest, widest, columnsSized = 8, 50, 100
	for i, width := range widths[:min(len(widths), columnsSized)] {
		column, _ := excelize.ColumnNumberToName(i + 1) // it is within the limit
		b.check(b.SetColWidth(tab, column, column, float64(min(max(width+2, narrowest), widest))))
	}
}

func readCSV(file, codePage string) (*table.Table, error) {
	var legacy encoding.Encoding
	if codePage != "" {
		legacy, _ = source.LookupEncoding(codePage) // the file has been read with it
	}
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	text, _, err := source.Decode(file, content, legacy)
	if err != nil {
		return nil, err
	}
	// With everything between any separators for a title, the separator wins that gives the widest row.
	const start = 4 << 10
	titles := table.Titles{}
	for title := range strings.FieldsFuncSeq(source.Clip(text.Text, start), func(r rune) bool { return strings.ContainsRune(",;|\t\r\n", r) }) {
		titles[table.FoldTitle(title)] = true
	}
	return table.ReadCSV(text, titles)
}

// freeTabName keeps to what Excel allows, and adds a number to a name that is taken.
func (b *workbook) freeTabName(name string) string {
	const maxLength = 31
	name = strings.Map(func(r rune) rune {
		if r < ' ' || r > 0xFFFF || strings.ContainsRune(`:\/?*[]'`, r) {
			return '_'
		}
		return r
	}, cmp.Or(name, "sheet"))
	taken := append(slices.DeleteFunc(b.GetSheetList(), func(tab string) bool { return tab == b.blankTab }), table.ReportTab)
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n) {
		letters := []rune(name)
		tab := string(letters[:min(len(letters), maxLength-len(suffix))]) + suffix
		if !slices.ContainsFunc(taken, func(other string) bool { return strings.EqualFold(other, tab) }) {
			return tab
		}
	}
}

func (b *workbook) addTab(name string) {
	if b.blankTab != "" {
		b.check(b.SetSheetName(b.blankTab, name))
		b.blankTab = ""
		return
	}
	_, err := b.NewSheet(name)
	b.check(err)
}

// moveFirst takes the last tab.
func (b *workbook) moveFirst(tab string) {
	b.check(b.MoveSheet(tab, b.GetSheetName(0)))
	b.SetActiveSheet(0)
	// Print areas and filters know their tab by its position, and excelize does not move them along.
	if names := b.WorkBook.DefinedNames; names != nil {
		for _, name := range names.DefinedName {
			if name.LocalSheetID != nil {
				*name.LocalSheetID++
			}
		}
	}
}

// locate returns the copy's cell for a place. Of merged cells, only the first can be seen.
func (b *workbook) locate(at checker.Location) cellRef {
	tab, address := splitCell(at.Cell)
	if at.File != b.original {
		tab = b.tabs[at.File]
	}
	column, row, err := excelize.CellNameToCoordinates(address)
	index, _ := b.GetSheetIndex(tab) // a name that no tab can have gives -1 too
	if err != nil || index < 0 {
		return cellRef{}
	}
	tab = b.GetSheetName(index)
	if _, known := b.merged[tab]; !known {
		b.merged[tab], err = b.GetMergeCells(tab, true)
		b.check(err)
	}
	for _, area := range b.merged[tab] {
		left, top, _ := excelize.CellNameToCoordinates(area.GetStartAxis())
		right, bottom, _ := excelize.CellNameToCoordinates(area.GetEndAxis())
		if left <= column && column <= right && top <= row && row <= bottom {
			address = area.GetStartAxis()
		}
	}
	return cellRef{tab, address}
}

func (b *workbook) newStyle(style *excelize.Style) int {
	id, err := b.NewStyle(style)
	b.check(err)
	return id
}

// setRow writes strings, which are never formulas, whatever they start with.
func (b *workbook) setRow(tab string, row, style int, texts ...string) {
	for i, text := range texts {
		address, err := excelize.CoordinatesToCellName(i+1, row)
		b.check(err)
		if text != "" {
			b.check(b.SetCellStr(tab, address, text))
		}
		b.check(b.SetCellStyle(tab, address, address, style))
	}
}
