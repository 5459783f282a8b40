package lsp

import (
	"os"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

type hoverResult struct {
	Contents struct{ Kind, Value string }
	Range    lsptest.Range
}

func TestHoverKeepsTextOutOfMarkdown(t *testing.T) {
	text := strings.Replace(team, "last_name: 😀é", "last_name: \"a\n    ```\n    ![x](y) \x1b\"", 1)
	e := startEditor(t, never, nil)
	got := lsptest.Call[hoverResult](e.Client, "textDocument/hover", lsptest.At(e.open("a.yaml", text), lsptest.RangeOf(text, "zoë😀").End))
	equal(t, "range", got.Range, lsptest.RangeOf(text, "zoë😀"))
	equal(t, "value", got.Contents.Value, "```text\nPerson_in_organization.concerned_person : Person\n```\n\n"+
		"````text\nzoë😀 (Person)\nzoë😀: {$type: Person, last_name: \"a\n  ```\n  ![x](y) \\x1b\"}\n````")
}

func TestHoverInPlainTextUnderAFaultyRuleFile(t *testing.T) {
	e := newEditor(t, never, map[string]string{".steplint.yaml": "schema: s.exp\nrules: r.yaml", "s.exp": pipes, "r.yaml": "["})
	e.Initialize(nil)
	got := lsptest.Call[hoverResult](e.Client, "textDocument/hover", lsptest.At(e.open("a.stp", closedPipe), lsptest.RangeOf(closedPipe, "0.0").Start))
	equal(t, "contents", got.Contents.Kind+" "+got.Contents.Value, "plaintext Pipe.bore : REAL\nparameter 2 of 3 in PIPE")
}

func TestDefinitionInABuiltinSchema(t *testing.T) {
	e := startEditor(t, never, nil)
	got := lsptest.Call[[]lsptest.Location](e.Client, "textDocument/definition", lsptest.At(e.open("a.yaml", team), lsptest.RangeOf(team, "role").Start))
	path := uri.MustParse(got[0].URI).FsPath()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "marked", got[0].Range.In(string(text)), "role")
	if info, _ := os.Stat(path); info.Mode().Perm()&0o222 != 0 || !strings.HasPrefix(path, e.server.options.CacheDir) {
		t.Errorf("%s has mode %v", path, info.Mode())
	}
}

func TestNavigationAndCompletionAcrossAGroup(t *testing.T) {
	const other = "\ufeff{\"instances\": {\"é😀\": {\"$type\": \"Person\"}, \"airlin\": {\"$type\": \"Organization\", \"name\": \"\"}}}"
	e := startEditor(t, never, map[string]string{".steplint.yaml": "groups: [{files: [a.yaml, b.json]}]", "b.json": other})
	path := e.open("a.yaml", team)
	at := lsptest.RangeOf(team, "airlin")
	// An editor that opens a file on disk does not show its byte-order mark.
	declared := lsptest.RangeOf(strings.TrimPrefix(other, "\ufeff"), "airlin")
	definition := lsptest.Call[[]lsptest.Location](e.Client, "textDocument/definition", lsptest.At(path, at.Start))
	equal(t, "file", uri.MustParse(definition[0].URI).FsPath(), e.path("b.json"))
	equal(t, "definition", definition[0].Range, declared)

	references := lsptest.Call[[]lsptest.Location](e.Client, "textDocument/references", lsptest.At(e.open("b.json", other), lsptest.RangeOf(other, "airlin").Start))
	equal(t, "references", [2]lsptest.Location(references), [2]lsptest.Location{
		{URI: lsptest.URI(e.path("b.json")), Range: lsptest.RangeOf(other, "airlin")}, {URI: lsptest.URI(path), Range: at},
	})

	list := lsptest.Call[struct {
		Items []struct{ TextEdit lsptest.Edit }
	}](e.Client, "textDocument/completion", lsptest.At(path, at.End))
	equal(t, "completions", len(list.Items), 2)
	equal(t, "first", list.Items[0].TextEdit, lsptest.Edit{Range: at, NewText: "airline"})
}

type action struct {
	Title, Kind string
	Edit        struct {
		Changes         map[string][]lsptest.Edit
		DocumentChanges []struct {
			TextDocument struct{ Version int }
			Edits        []lsptest.Edit
		}
	}
}

func (e *editor) actions(path string, at lsptest.Range) []action {
	return lsptest.Call[[]action](e.Client, "textDocument/codeAction", object{"textDocument": object{"uri": lsptest.URI(path)}, "range": at, "context": object{"diagnostics": []object{}}})
}

func TestEachQuickFixMendsItsFinding(t *testing.T) {
	for _, test := range []struct{ name, text, titles string }{
		{"a.stp", fixture.Part21("/* 😀 */ #1=PIEP('a',1.0,$);"), "Change to PIPE; Suppress unknown-entity at #1"},
		{"a.stp", fixture.Part21("#1=PIPE('😀',1.0);"), "Add missing attribute: next; Suppress attribute-count at #1"},
		{"a.stp", fixture.Part21("#1=PIPE('😀',1.0,$)"), `Add ";"`},
		{"a.yaml", team, "Change to airline; Suppress dangling-reference at job"},
		{"a.yaml", "instances:\r\n  😀:\r\n    $type: Activity_method\r\n", "Add missing attributes: name, purpose; Suppress missing-attribute at 😀"},
		{"a.json", `{"instances": {"😀": {"$type": "Person", "last_naem": "é"}}}`, "Change to last_name; Suppress unknown-attribute at 😀"},
		{"a.json", "\ufeff" + `{"instances": [{"$comment": "😀", "$type": "Person"}]}`, "Add missing attribute: last_name; Suppress missing-attribute at instances[0]"},
		{"a.exp", strings.Replace(pipes, "OPTIONAL Pipe", "(* 😀 *) Piep", 1), "Change to Pipe"},
	} {
		e := startEditor(t, never, map[string]string{".steplint.yaml": "schema-path: s.exp", "s.exp": pipes})
		path := e.open(test.name, test.text)
		var titles []string
		for _, a := range e.actions(path, e.Checked(path).Diagnostics[0].Range) {
			titles = append(titles, a.Title)
			e.Replace(path, test.text)
			e.Edit(path, a.Edit.Changes[lsptest.URI(path)]...)
			equal(t, "after "+a.Title, e.Checked(path).Codes(), "")
		}
		equal(t, test.text, strings.Join(titles, "; "), test.titles)
	}
}

func TestQuickFixesAreForTheLatestVersion(t *testing.T) {
	e := newEditor(t, never, nil)
	e.Initialize(object{"workspace": object{"workspaceEdit": object{"documentChanges": true}}, "textDocument": object{"codeAction": literals}})
	path := e.open("a.yaml", team)
	e.Replace(path, "\n"+team)
	lineStart := lsptest.Position{Line: 4}
	change := e.actions(path, lsptest.Range{Start: lineStart, End: lineStart})[0].Edit.DocumentChanges[0]
	equal(t, "version", change.TextDocument.Version, 2)
	equal(t, "edit", change.Edits[0], lsptest.Edit{Range: lsptest.RangeOf("\n"+team, "airlin"), NewText: "airline"})
	equal(t, "actions on a sound line", len(e.actions(path, lsptest.Range{})), 0)
	equal(t, "actions in another kind of file", len(e.actions(e.open("b.yaml", "a: b"), lsptest.Range{})), 0)
}
