// Package starter makes the files of a new project: the fleet example, with its sheets as one workbook.
package starter

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io/fs"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// Example is set by package examples, which alone can embed its folder.
var Example fs.FS

const (
	// Workbook is the name of the file that holds the records.
	Workbook = "records.xlsx"

	sheetsFolder = "records"
)

// tabs puts the sheets that others refer to first.
var tabs = []string{"parts", "items", "tasks", "steps", "people", "licences", "experience", "work"}

// Files returns the content of each file, by its path with forward slashes.
func Files(example fs.FS) (map[string][]byte, error) {
	files := map[string][]byte{}
	err := fs.WalkDir(example, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && path.Dir(name) != sheetsFolder {
			files[name], err = fs.ReadFile(example, name)
		}
		return err
	})
	if err == nil {
		files[Workbook], err = workbook(example)
	}
	return files, err
}

func workbook(example fs.FS) ([]byte, error) {
	book := excelize.NewFile()
	err := book.SetSheetName(book.GetSheetName(0), tabs[0])
	for _, tab := range tabs {
		text, readErr := fs.ReadFile(example, path.Join(sheetsFolder, tab+".csv"))
		rows, parseErr := csv.NewReader(bytes.NewReader(text)).ReadAll()
		_, addErr := book.NewSheet(tab)
		if err = errors.Join(err, readErr, parseErr, addErr); err == nil {
			err = fill(book, tab, rows)
		}
	}
	var saved bytes.Buffer
	err = errors.Join(err, book.Write(&saved), book.Close())
	return saved.Bytes(), err
}

// fill gives each column the format of its first cell, so that new rows keep their leading zeros too.
func fill(book *excelize.File, tab string, rows [][]string) error {
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	for column, title := range rows[0] {
		name, _ := excelize.ColumnNumberToName(column + 1) // there are only a few
		format, width := formatOf(rows[1][column]), len(title)
		style, styleErr := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		err = errors.Join(err, styleErr, book.SetColStyle(tab, name, style), book.SetCellStr(tab, name+"1", title))
		for i, row := range rows[1:] {
			cell, text := name+strconv.Itoa(i+2), row[column]
			width = max(width, len(text))
			if number, isNumber := numberIn(text, format); isNumber {
				err = errors.Join(err, book.SetCellFloat(tab, cell, number, -1, 64))
			} else if text != "" {
				err = errors.Join(err, book.SetCellStr(tab, cell, text))
			}
		}
		err = errors.Join(err, book.SetColWidth(tab, name, name, float64(width+3)))
	}
	return errors.Join(err, book.SetRowStyle(tab, 1, 1, bold), book.SetPanes(tab, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}

const textFormat, numberFormat = "@", "General"

// dateFormats gives Go's layout for each of a spreadsheet's formats.
var dateFormats = map[string]string{"yyyy-mm-dd": time.DateOnly, "yyyy-mm-dd hh:mm": "2006-01-02 15:04"}

func formatOf(text string) string {
	for format := range dateFormats {
		if _, isDate := numberIn(text, format); isDate {
			return format
		}
	}
	if _, isNumber := numberIn(text, numberFormat); isNumber && !strings.HasPrefix(text, "0") {
		return numberFormat
	}
	return textFormat
}

// numberIn returns what a spreadsheet stores for a number or a date.
func numberIn(text, format string) (float64, bool) {
	if layout, isDate := dateFormats[format]; isDate {
		at, err := time.Parse(layout, text)
		return at.Sub(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)).Hours() / 24, err == nil
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil && format == numberFormat
}
