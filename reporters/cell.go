package reporters

import (
	"fmt"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
)

// hasLines reports whether a place's line and column mean something to an editor or a pull request.
func hasLines(at checker.Location) bool { return !source.NamedWorkbook(at.File) }

// position starts a line about a place: "a.stp:5:1", "work.csv:5:20: work!D5" or "records.xlsx: work!D5".
func position(at checker.Location) string {
	text := at.File
	if hasLines(at) {
		text += fmt.Sprintf(":%d:%d", at.Line, at.Column)
	}
	if at.Cell != "" {
		text += ": " + at.Cell
	}
	return text
}

// inCell starts a message in a report whose locations have no room for a cell.
func inCell(at checker.Location, message string) string {
	if at.Cell == "" {
		return message
	}
	return at.Cell + ": " + message
}

// splitCell cuts at the last "!", since a sheet's name may have one too.
func splitCell(cell string) (sheet, address string) {
	at := strings.LastIndexByte(cell, '!')
	return cell[:max(at, 0)], cell[at+1:]
}
