package lsp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func documentOf(path string) object { return object{"textDocument": object{"uri": lsptest.URI(path)}} }

type symbol struct {
	Name, ContainerName   string
	Kind                  int
	Range, SelectionRange lsptest.Range
	Location              lsptest.Location
	Children              []symbol
}

func TestSymbolsAreNestedOnlyOnRequest(t *testing.T) {
	e := newEditor(t, never, nil)
	e.Initialize(object{"textDocument": object{"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true}}})
	bore := lsptest.Call[[]symbol](e.Client, "textDocument/documentSymbol", documentOf(e.open("s.exp", pipes)))[0].Children[0].Children[1]
	equal(t, "attribute", fmt.Sprintf("%d %s | %s", bore.Kind, bore.SelectionRange.In(pipes), bore.Range.In(pipes)), "8 bore | bore : REAL;")
	zoe := lsptest.Call[[]symbol](e.Client, "textDocument/documentSymbol", documentOf(e.open("a.yaml", team)))[0]
	equal(t, "instance", zoe.Name+" | "+zoe.SelectionRange.In(team), "zoë😀 Person | zoë😀")
	equal(t, "other YAML", string(e.Answer(e.Ask("textDocument/documentSymbol", documentOf(e.open("b.yaml", "a: b")))).Result), "null")

	e = startEditor(t, never, nil)
	bore = lsptest.Call[[]symbol](e.Client, "textDocument/documentSymbol", documentOf(e.open("s.exp", pipes)))[3]
	equal(t, "flat", bore.ContainerName+" | "+bore.Location.Range.In(pipes), "Pipe | bore : REAL;")
}

func TestInlayHints(t *testing.T) {
	text := fixture.Part21("#1=PIPE('',1.0,$);\n#2=PIPE('😀',2.0,#1);")
	e := startEditor(t, never, map[string]string{".steplint.yaml": "schema: s.exp", "s.exp": pipes})
	params := documentOf(e.open("a.stp", text))
	params["range"] = lsptest.RangeOf(text, "#2=PIPE('😀',2.0,#1);")
	type hint struct {
		Label    string
		Position lsptest.Position
	}
	equal(t, "hints", fmt.Sprint(lsptest.Call[[]hint](e.Client, "textDocument/inlayHint", params)), "[{label: {8 8}} {bore: {8 13}} {next: {8 17}}]")
}

func TestHoverAndDefinitionFollowAnImport(t *testing.T) {
	const text = "SCHEMA T; USE FROM S; (* 😀 *) ENTITY Bend SUBTYPE OF (Pipe); WHERE wide : bore > 1; END_ENTITY; END_SCHEMA;"
	e := startEditor(t, never, map[string]string{".steplint.yaml": "schema-path: s.exp", "s.exp": pipes})
	at := lsptest.At(e.open("t.exp", text), lsptest.RangeOf(text, "bore").Start)
	hover := lsptest.Call[hoverResult](e.Client, "textDocument/hover", at)
	equal(t, "hover", hover.Range.In(text)+" "+hover.Contents.Value, "bore ```text\nPipe.bore : REAL\n```")

	edited := "\n" + strings.Replace(pipes, "label", "name", 1)
	imported := e.open("s.exp", edited)
	found := lsptest.Call[[]lsptest.Location](e.Client, "textDocument/definition", at)[0]
	equal(t, "definition", found.URI+" "+found.Range.In(edited), lsptest.URI(imported)+" bore")
}

func TestRenameAcrossAGroup(t *testing.T) {
	const other = `{"instances": {"é😀": {"$type": "Person_in_organization", "concerned_person": "zoë😀"}}}`
	e := newEditor(t, never, map[string]string{".steplint.yaml": "groups: [{files: [a.yaml, b.json]}]", "b.json": other})
	offered := e.Initialize(object{
		"textDocument": object{"rename": object{"prepareSupport": true}}, "workspace": object{"workspaceEdit": object{"documentChanges": true}},
	})
	equal(t, "capability", fmt.Sprint(offered["renameProvider"]), "map[prepareProvider:true]")
	params := lsptest.At(e.open("a.yaml", team), lsptest.RangeOf(team, "zoë😀").Start)
	type prepared struct {
		Range       lsptest.Range
		Placeholder string
	}
	equal(t, "prepared", lsptest.Call[prepared](e.Client, "textDocument/prepareRename", params), prepared{lsptest.RangeOf(team, "zoë😀"), "zoë😀"})

	params["newName"] = "ada"
	changes := lsptest.Call[struct {
		DocumentChanges []struct {
			TextDocument struct{ Version *int }
			Edits        []lsptest.Edit
		}
	}](e.Client, "textDocument/rename", params).DocumentChanges
	equal(t, "version of the open file", *changes[0].TextDocument.Version, 1)
	equal(t, "edits in it", len(changes[0].Edits), 2)
	equal(t, "version of the file on disk", changes[1].TextDocument.Version, nil)
	equal(t, "edit in it", changes[1].Edits[0], lsptest.Edit{Range: lsptest.RangeOf(other, `"zoë😀"`), NewText: `"ada"`})

	params["newName"] = "airline"
	equal(t, "a name that is taken", errorCode(e.Answer(e.Ask("textDocument/rename", params))), -32803)
	e.save(".steplint.yaml", "groups: [")
	params["newName"] = "ada"
	equal(t, "under a faulty configuration", errorCode(e.Answer(e.Ask("textDocument/rename", params))), -32803)
}
