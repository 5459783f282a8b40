package lsp

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
)

const (
	pipeLayout = `version: 1
schema: s
sheets:
  valves:
    key: Tag
    instances:
      valve: {$type: Valve, tag: <Tag>}
  pipes:
    columns:
      Valve: {refers: valves}
    instances:
      pipe: {$type: Pipe, label: <Label>, bore: <Bore>, valve: <Valve>}
`
	pipeSheet  = "Label;Bore;Valve\r\nZoë😀;2,5;inlet\r\nb;3;inlte\r\n"
	valveSheet = "Tag\ninlet\n"
)

func sheetEditor(t *testing.T) *editor {
	t.Helper()
	return startEditor(t, never, map[string]string{
		".steplint.yaml": "schema: s.exp\nlayout: layout.yaml\n", "layout.yaml": pipeLayout,
		"s.exp":             "SCHEMA s; ENTITY Valve; tag : STRING; END_ENTITY; ENTITY Pipe; label : STRING; bore : REAL; valve : Valve; WHERE open : bore > 0.0; END_ENTITY; END_SCHEMA;",
		"records/pipes.csv": pipeSheet, "records/valves.csv": valveSheet,
	})
}

func TestASheetIsCheckedWithItsFolder(t *testing.T) {
	e := sheetEditor(t)
	pipes := e.open("records/pipes.csv", pipeSheet)
	equal(t, "marked", e.Await(pipes, "dangling-reference").Diagnostics[0].Range.In(pipeSheet), "inlte")

	// Unsaved text of another sheet counts.
	valves := e.open("records/valves.csv", valveSheet+"inlte\n")
	e.Await(pipes, "")
	e.Replace(valves, valveSheet)
	e.Await(pipes, "dangling-reference")

	closed := strings.NewReplacer("2,5", "0", "inlte", "inlet").Replace(pipeSheet)
	e.Replace(pipes, closed)
	equal(t, "line", e.Await(pipes, "where/pipe.open").Diagnostics[0].Range.Start.Line, 1)
}

func TestASheetFollowsItsLayout(t *testing.T) {
	e := sheetEditor(t)
	pipes := e.open("records/pipes.csv", pipeSheet)
	e.Await(pipes, "dangling-reference")
	layout := e.open("layout.yaml", strings.Replace(pipeLayout, "Valve,", "Valev,", 1))
	e.Await(pipes, "!")
	equal(t, "the layout's fault", strings.Contains(e.Await(layout, "!").Diagnostics[0].Message, `did you mean "Valve"`), true)
	e.Replace(layout, pipeLayout)
	e.Await(pipes, "dangling-reference")
}

// No feature may fail on a sheet, or offer an edit in the notation of another format.
func TestASheetGetsNoForeignEdits(t *testing.T) {
	e := sheetEditor(t)
	pipes := e.open("records/pipes.csv", pipeSheet)
	e.Await(pipes, "dangling-reference")
	at := lsptest.RangeOf(pipeSheet, "inlte")
	for _, offered := range e.actions(pipes, at) {
		equal(t, "action", offered.Title, "Change to inlet")
	}
	for _, method := range []string{"hover", "definition", "references", "completion", "documentSymbol"} {
		equal(t, method, errorCode(e.Answer(e.Ask("textDocument/"+method, lsptest.At(pipes, at.Start)))), 0)
	}
}
