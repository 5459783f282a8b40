package lsp

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
)

func TestExplanationAndRuleInDiagnosticAndHover(t *testing.T) {
	schema := pipes + "(*\"s.pipe.open\" Water needs\n![room](x) \x1b. *)"
	e := startEditor(t, never, map[string]string{".steplint.yaml": "schema: s.exp", "s.exp": schema})
	path := e.open("a.stp", closedPipe)
	const words = "\nWater needs ![room](x) \\x1b.\nRule: bore > 0.0"
	d := e.Await(path, "where/pipe.open").Diagnostics[0]
	if !strings.HasSuffix(d.Message, words) {
		t.Errorf("the diagnostic says %q", d.Message)
	}
	hover := lsptest.Call[hoverResult](e.Client, "textDocument/hover", lsptest.At(path, d.Range.Start)).Contents.Value
	if !strings.HasPrefix(hover, "```text\nwhere/pipe.open"+words+"\n```\n\n") {
		t.Errorf("the hover says %q", hover)
	}
}
