package main

import (
	"bufio"
	"encoding/csv"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/engine"
)

var queryFormats = map[string]func(io.Writer, *engine.QueryResult) error{"table": writeQueryTable, "csv": writeQueryCSV, "json": writeQueryJSON}

// queryLines returns the titles and then each row, as spell writes them.
func queryLines(result *engine.QueryResult, spell func(text string, isNumber bool) string) [][]string {
	lines := make([][]string, 1+len(result.Rows))
	for _, title := range result.Titles {
		lines[0] = append(lines[0], spell(title, false))
	}
	for i, row := range result.Rows {
		for _, cell := range row {
			lines[i+1] = append(lines[i+1], spell(cell.String(), cell.Kind == cel.RowNumber))
		}
	}
	return lines
}

func writeQueryTable(w io.Writer, result *engine.QueryResult) error {
	// A longer cell is written whole, but does not widen the other rows.
	const widest = 60
	lines := queryLines(result, func(text string, _ bool) string { return escape.Line(text) })
	widths := make([]int, len(result.Titles))
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], min(escape.Width(cell), widest))
		}
	}
	out := bufio.NewWriter(w)
	for _, line := range lines {
		for i, cell := range line {
			line[i] += strings.Repeat(" ", max(widths[i]-escape.Width(cell), 0))
		}
		escape.WriteLines(out, strings.TrimRight(strings.Join(line, "  "), " "))
	}
	escape.WriteLines(out, diag.Count(len(result.Rows), "row"))
	return out.Flush()
}

// writeQueryCSV puts an apostrophe before text that a spreadsheet would take for a formula.
func writeQueryCSV(w io.Writer, result *engine.QueryResult) error {
	return csv.NewWriter(w).WriteAll(queryLines(result, func(text string, isNumber bool) string {
		if start := strings.TrimLeft(text, " \t\r\n"); !isNumber && start != "" && strings.Contains("=+-@", start[:1]) {
			return "'" + text
		}
		return text
	}))
}

func writeQueryJSON(w io.Writer, result *engine.QueryResult) error {
	encoder := jsontext.NewEncoder(w, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	var err error
	write := func(token jsontext.Token) {
		if err == nil {
			err = encoder.WriteToken(token)
		}
	}
	var writeCell func(cel.Cell)
	writeCell = func(cell cel.Cell) {
		switch {
		case cell.Elements != nil:
			write(jsontext.BeginArray)
			for _, element := range cell.Elements {
				writeCell(element)
			}
			write(jsontext.EndArray)
		case cell.Kind == cel.RowString:
			write(jsontext.String(cell.Text))
		case cell.Kind == cel.RowNull:
			write(jsontext.Null)
		case err == nil:
			err = encoder.WriteValue(jsontext.Value(cell.Text))
		}
	}
	write(jsontext.BeginArray)
	for _, row := range result.Rows {
		write(jsontext.BeginObject)
		for i, cell := range row {
			write(jsontext.String(result.Titles[i]))
			writeCell(cell)
		}
		write(jsontext.EndObject)
	}
	write(jsontext.EndArray)
	return err
}
