package lsp

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

type object = lsptest.Object

const (
	often = 5 * time.Millisecond
	never = time.Hour

	pipes = "SCHEMA S;\nENTITY Pipe;\n  label : STRING;\n  bore : REAL;\n  next : OPTIONAL Pipe;\nWHERE\n  open : bore > 0.0;\nEND_ENTITY;\nEND_SCHEMA;\n"
	// team has one finding: the reference is misspelt.
	team = "instances:\n  zoë😀: {$type: Person, last_name: 😀é}\n  airline: {$type: Organization, name: Air}\n" +
		"  job: {$type: Person_in_organization, role: 😀é😀, concerned_person: zoë😀, containing_organization: airlin}\n"
)

var literals = object{"codeActionLiteralSupport": object{"codeActionKind": object{"valueSet": []string{"quickfix"}}}}

var closedPipe = fixture.Part21("#1=PIPE('a',0.0,$);")

// editor is a client with a server and a folder of its own, whose name needs escaping in a URI.
type editor struct {
	*lsptest.Client
	t      *testing.T
	dir    string
	server *server
	input  io.Closer
	ended  chan error
}

func newEditor(t *testing.T, poll time.Duration, files map[string]string) *editor {
	t.Helper()
	return newEditorWith(t, Options{CacheDir: t.TempDir(), Poll: poll}, files)
}

func newEditorWith(t *testing.T, options Options, files map[string]string) *editor {
	t.Helper()
	e := &editor{t: t, dir: filepath.Join(t.TempDir(), "my 100% é #1 (a+b)"), ended: make(chan error, 1)}
	for name, text := range files {
		e.save(name, text)
	}
	fromClient, toServer := io.Pipe()
	fromServer, toClient := io.Pipe()
	e.server = newServer(options)
	e.Client, e.input = lsptest.New(t, fromServer, toServer), toServer
	go func() {
		e.ended <- e.server.serve(t.Context(), fromClient, toClient)
		close(e.ended)
		_ = toClient.Close()
	}()
	t.Cleanup(func() {
		_ = toServer.Close()
		<-e.ended
	})
	return e
}

func startEditor(t *testing.T, poll time.Duration, files map[string]string) *editor {
	t.Helper()
	e := newEditor(t, poll, files)
	e.Initialize(object{"textDocument": object{"hover": object{"contentFormat": []string{"markdown"}}, "codeAction": literals}})
	return e
}

func (e *editor) path(name string) string { return filepath.Join(e.dir, filepath.FromSlash(name)) }

// save replaces a file in one step, as editors do.
func (e *editor) save(name, text string) {
	e.t.Helper()
	draft := filepath.Join(filepath.Dir(e.path(name)), ".draft")
	for _, err := range []error{os.MkdirAll(filepath.Dir(draft), 0o755), os.WriteFile(draft, []byte(text), 0o644), os.Rename(draft, e.path(name))} {
		if err != nil {
			e.t.Fatal(err)
		}
	}
}

// open returns the file's path.
func (e *editor) open(name, text string) string {
	e.Open(e.path(name), text)
	return e.path(name)
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}
