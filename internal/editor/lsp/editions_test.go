package lsp

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"go.lsp.dev/uri"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/rules"
)

// editions have the same entities, so only attributes tell them apart.
var editions = []string{
	"SCHEMA s;\nENTITY pipe; width : REAL; END_ENTITY;\nEND_SCHEMA;\n",
	"SCHEMA s;\nENTITY pipe; bore : REAL; wall, rest : OPTIONAL REAL; END_ENTITY;\nEND_SCHEMA;\n",
}

type overlay struct {
	over  fstest.MapFS
	under fs.FS
}

func (o overlay) Open(name string) (fs.File, error) {
	if o.over[name] != nil {
		return o.over.Open(name)
	}
	return o.under.Open(name)
}

// editorWithCatalogue knows editions as s0 and s1, and has an empty cache.
func editorWithCatalogue(t *testing.T) (e *editor, fetch func()) {
	entries := "editions:\n"
	for i, text := range editions {
		digest := fmt.Sprintf("{size: %d, sha256: %x}", len(text), sha256.Sum256([]byte(text)))
		entries += fmt.Sprintf("- {id: s%d, title: T, schema: S, family: f, published: %s, lf: %[2]s, lines: 3}\n", i, digest)
	}
	builtin := engine.NewBuiltin(overlay{
		over: fstest.MapFS{"builtin/catalogue/editions.yaml": {Data: []byte(entries)}}, under: os.DirFS(testkit.Root(t, "rules")),
	})
	load := func(options rules.Options) (*engine.RuleSet, error) {
		return engine.NewRuleSet(builtin, engine.Options(options))
	}
	e = newEditorWith(t, Options{Poll: often, Project: project.Options{LoadRules: load}}, nil)
	t.Setenv(catalogue.CacheVariable, e.path("cache"))
	e.Initialize(nil)
	return e, func() {
		for i, text := range editions {
			e.save(fmt.Sprintf("cache/s%d.exp", i), text)
		}
	}
}

func TestServerFindsASchemaInTheCache(t *testing.T) {
	e, fetch := editorWithCatalogue(t)
	text := fixture.Part21("#1=PIPE('wide');")
	path := e.open("a.stp", text)
	e.Await(path, "!")
	fetch()
	e.Await(path, "type-mismatch")
	found := lsptest.Call[[]lsptest.Location](e.Client, "textDocument/definition", lsptest.At(path, lsptest.RangeOf(text, "PIPE").Start))
	equal(t, "file", uri.MustParse(found[0].URI).FsPath(), filepath.Join(os.Getenv(catalogue.CacheVariable), "s0.exp"))
}

func TestAssistanceTakesTheEditionOfTheCheck(t *testing.T) {
	e, fetch := editorWithCatalogue(t)
	fetch()
	hover := func(name, text string) string {
		path := e.open(name, text)
		e.Await(path, "")
		return lsptest.Call[hoverResult](e.Client, "textDocument/hover", lsptest.At(path, lsptest.RangeOf(text, "7.0").Start)).Contents.Value
	}
	equal(t, "by count", hover("a.stp", fixture.Part21("#1=PIPE(7.0,$,$);")), "pipe.bore : REAL\nparameter 1 of 3 in PIPE")
	equal(t, "after an edit", hover("a.stp", fixture.Part21("#1=PIPE(7.0);")), "pipe.width : REAL\nparameter 1 of 1 in PIPE")
	const document = "schema: S\ninstances:\n  p: {$type: pipe, bore: 7.0, }\n"
	equal(t, "by key", hover("a.yaml", document), "pipe.bore : REAL")
	list := lsptest.Call[struct{ Items []struct{ Label string } }](e.Client, "textDocument/completion", lsptest.At(e.path("a.yaml"), lsptest.RangeOf(document, "}").Start))
	equal(t, "completions", fmt.Sprint(list.Items[:2]), "[{wall} {rest}]")
}
