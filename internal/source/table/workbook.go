package table

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

const saveAsWorkbook = "open it, and save it as an Excel workbook (.xlsx) or each sheet as CSV"

// ReadWorkbook renders all tabs as one text in the manner of CSV, whose Grid is their Book. So a
// cell has a place like any other value. It returns nil if data is no packed file at all.
// Neither the unpacked workbook nor the text may have more than limit bytes.
func ReadWorkbook(ctx context.Context, name string, data []byte, limit int64) (*source.File, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, fmt.Errorf("%s: this workbook is in the old .xls format, or has a password; %s, with no password", name, saveAsWorkbook)
	case !bytes.HasPrefix(data, []byte("PK")):
		return nil, nil
	}
	w := &workbook{ctx: ctx, limit: limit, file: source.NewFile(name, ""), formats: map[int]*numberFormat{}}
	if err := w.read(data); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if w.file.Text = w.text.String(); len(w.tables) > 0 {
		w.file.Grid = w.tables
	}
	return w.file, nil
}

// workbook is one reading. The library gives the package, the strings and the number formats.
// Its reader of rows hides the type and formula of a cell, and its access by name takes memory
// for every cell that is left out, so the cells themselves are scanned here.
type workbook struct {
	*excelize.File
	ctx   context.Context
	limit int64
	file  *source.File

	text    strings.Builder
	tables  Book
	formats map[int]*numberFormat
	// scratch is where numbers are formatted.
	scratch *excelize.File
}

func (w *workbook) tooLarge() error {
	return fmt.Errorf("size limit of %d bytes for an unpacked workbook passed; raise it with --max-size", w.limit)
}

func (w *workbook) read(data []byte) (err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	// Unpacking fails for a member that is larger than it says.
	size := 0.0
	for _, member := range archive.File {
		if size += float64(member.UncompressedSize64); member.Name == "content.xml" || strings.HasSuffix(member.Name, "/workbook.bin") || strings.HasSuffix(member.Name, ".iwa") {
			return errors.New("this spreadsheet is in a format such as .ods, which is not read; " + saveAsWorkbook)
		}
	}
	if size > float64(w.limit) {
		return w.tooLarge()
	}
	// With both limits equal, the library writes no temporary file.
	w.File, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: w.limit, UnzipXMLSizeLimit: w.limit})
	if err != nil {
		return fmt.Errorf("this is no Excel workbook, or a damaged one (%w); %s", err, saveAsWorkbook)
	}
	defer func() { err = errors.Join(err, w.Close()) }()
	if len(w.GetSheetList()) == 0 {
		return errors.New("this is no Excel workbook; " + saveAsWorkbook)
	}
	parts := w.sheetParts()
	for _, tab := range w.WorkBook.Sheets.Sheet {
		if err := w.readTab(tab.Name, parts[tab.ID]); err != nil {
			return fmt.Errorf("tab %s: %w", source.Quote(tab.Name), err)
		}
	}
	return nil
}

func (w *workbook) part(name string) []byte {
	content, _ := w.Pkg.Load(name)
	data, _ := content.([]byte)
	return data
}

// sheetParts gives the XML of each tab, by the id of its relationship.
func (w *workbook) sheetParts() map[string][]byte {
	var listed struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	_ = xml.Unmarshal(w.part("xl/_rels/workbook.xml.rels"), &listed) // a tab that this fails to find says so
	parts := map[string][]byte{}
	for _, r := range listed.Relationship {
		target := strings.ReplaceAll(r.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = "/xl/" + target
		}
		parts[r.ID] = w.part(path.Clean(target)[1:])
	}
	return parts
}

func (w *workbook) sharedString(tab, index string) (string, error) {
	if w.SharedStrings == nil {
		// Asking for a row has the library read the strings.
		if rows, err := w.Rows(tab); err == nil && rows.Next() {
			_, _ = rows.Columns() // what counts is below
		}
	}
	at, err := strconv.Atoi(strings.TrimSpace(index))
	if err != nil || w.SharedStrings == nil || at < 0 || at >= len(w.SharedStrings.SI) {
		return "", errors.New("a cell names a text that the workbook lacks")
	}
	return w.SharedStrings.SI[at].String(), nil
}

// numberFormat is how the numbers of one style are shown.
type numberFormat struct {
	isDate, isTime bool
	// style is that of the scratch workbook, or zero for a plain number.
	style int
	shown map[float64]string
}

var (
	// notFormat matches the parts of a number format that are no placeholders.
	notFormat = memo.Regexp(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|am/pm)`)
	// The ids of built-in formats that have a date, and those with only a time (ECMA-376, 18.8.30).
	builtinDates = []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 77, 81}
	builtinTimes = []int{18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56, 75, 76, 78, 79, 80}
)

func (w *workbook) format(styleID int) *numberFormat {
	f := w.formats[styleID]
	if f != nil {
		return f
	}
	f = &numberFormat{shown: map[float64]string{}}
	w.formats[styleID] = f
	style, err := w.GetStyle(styleID)
	if err != nil || style.NumFmt == 0 && style.CustomNumFmt == nil {
		return f
	}
	f.isDate, f.isTime = slices.Contains(builtinDates, style.NumFmt), slices.Contains(builtinTimes, style.NumFmt)
	if style.CustomNumFmt != nil {
		code := strings.ToLower(notFormat().ReplaceAllString(*style.CustomNumFmt, ""))
		f.isDate, f.isTime = strings.ContainsAny(code, "yd"), strings.ContainsAny(code, "hms")
	}
	if w.scratch == nil {
		w.scratch = excelize.NewFile()
	}
	f.style, _ = w.scratch.NewStyle(&excelize.Style{NumFmt: style.NumFmt, CustomNumFmt: style.CustomNumFmt}) // without it, numbers are plain
	return f
}

// number returns a number as its cell shows it, and a date in ISO 8601.
func (w *workbook) number(value float64, styleID int) (text string, isNumber bool) {
	f := w.format(styleID)
	if f.isDate {
		if text, isDate := SerialDate(value, w.from1904()); isDate {
			return text, false
		}
	}
	text, known := f.shown[value]
	if !known && f.style != 0 {
		const sheet, cell = "Sheet1", "A1"
		if errors.Join(w.scratch.SetCellFloat(sheet, cell, value, -1, 64), w.scratch.SetCellStyle(sheet, cell, cell, f.style)) == nil {
			text, _ = w.scratch.GetCellValue(sheet, cell) // without it, the number is plain
			f.shown[value] = text
		}
	}
	if strings.TrimSpace(text) == "" {
		text = strconv.FormatFloat(value, 'f', -1, 64)
	}
	// Twelve hours are stored as 0.5, which nobody means by the cell.
	return text, !f.isTime
}

func (w *workbook) from1904() bool {
	return w.WorkBook.WorkbookPr != nil && w.WorkBook.WorkbookPr.Date1904
}

// SerialDate gives the date that a spreadsheet's number stands for, in ISO 8601 and to the second.
func SerialDate(serial float64, from1904 bool) (text string, isDate bool) {
	const year10000, secondsInDay = 2_958_466, 24 * 60 * 60
	days := math.Floor(serial)
	day, err := excelize.ExcelDateToTime(days, from1904)
	if err != nil || serial < 1 || serial >= year10000 {
		return "", false
	}
	text = day.Add(time.Duration(math.Round((serial-days)*secondsInDay)) * time.Second).Format(time.DateTime)
	return strings.TrimSuffix(strings.TrimSuffix(text, ":00"), " 00:00"), true
}
