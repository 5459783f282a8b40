package lsp

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
)

func errorCode(m lsptest.Message) int {
	if m.Error == nil {
		return 0
	}
	return m.Error.Code
}

func TestLifecycle(t *testing.T) {
	e := newEditor(t, never, nil)
	e.open("early.yaml", team)
	equal(t, "before initialize", errorCode(e.Answer(e.Ask("shutdown", nil))), -32002)
	equal(t, "encoding", e.Initialize(object{"general": []int{}, "workspace": "odd"})["positionEncoding"], "utf-16")
	equal(t, "second initialize", errorCode(e.Answer(e.Ask("initialize", object{}))), -32600)
	equal(t, "shutdown", string(e.Answer(e.Ask("shutdown", nil)).Result), "null")
	equal(t, "after shutdown", errorCode(e.Answer(e.Ask("textDocument/hover", nil))), -32600)
	e.Notify("exit", nil)
	equal(t, "end", <-e.ended, nil)
	equal(t, "files with diagnostics", len(e.Shown), 0)
}

func TestLeavingWithoutShutdown(t *testing.T) {
	for _, leave := range []func(*editor){func(e *editor) { e.Notify("exit", nil) }, func(e *editor) { _ = e.input.Close() }} {
		e := startEditor(t, never, nil)
		leave(e)
		if err := <-e.ended; !errors.Is(err, ErrNoShutdown) {
			t.Errorf("got %v", err)
		}
	}
}

func TestServerOutlivesBadMessages(t *testing.T) {
	e := newEditor(t, never, nil)
	e.server.requests["test/panicEarly"] = func([]byte) (answer, error) { panic("early") }
	e.server.requests["test/panicLate"] = func([]byte) (answer, error) {
		return func(context.Context) (any, error) { panic("late") }, nil
	}
	e.server.notifications["test/panic"] = func([]byte) error { panic("noticed") }
	e.Initialize(nil)
	for _, body := range []string{`{"jsonrpc":"2.0","id":`, "", "[]", "7", `{"jsonrpc":"2.0","id":{},"method":"a"}`, "\xff"} {
		e.Send(body)
		if m := e.Next(); errorCode(m) != -32700 && errorCode(m) != -32600 || string(m.ID) != "null" {
			t.Errorf("%q gave %+v", body, m)
		}
	}
	for _, raw := range []string{"Content-Type: text\r\n\r\n{}", "Content-Length: 99999999999999\r\n\r\n", "Content-Length: 3\r\n\r\n{\"a\":1}"} {
		e.Write(raw)
		equal(t, raw, errorCode(e.Next()), -32700)
	}
	equal(t, "unknown method", errorCode(e.Answer(e.Ask("textDocument/formatting", object{}))), -32601)
	equal(t, "bad parameters", errorCode(e.Answer(e.Ask("textDocument/hover", object{"position": "here"}))), -32602)
	equal(t, "early panic", errorCode(e.Answer(e.Ask("test/panicEarly", nil))), -32603)
	equal(t, "late panic", errorCode(e.Answer(e.Ask("test/panicLate", nil))), -32603)
	equal(t, "closed file", string(e.Answer(e.Ask("textDocument/hover", lsptest.At(e.path("a.stp"), lsptest.Position{}))).Result), "null")
	e.Notify("test/panic", nil)
	e.Notify("$/unknown", nil)
	e.Notify("textDocument/didOpen", object{"textDocument": 1})
	e.Replace(e.path("closed.yaml"), team)
	e.Await(e.open("a.yaml", team), "dangling-reference")
}

func TestCancelledRequest(t *testing.T) {
	e := newEditor(t, never, nil)
	e.server.requests["test/wait"] = func([]byte) (answer, error) {
		return func(ctx context.Context) (any, error) { return <-ctx.Done(), nil }, nil
	}
	e.Initialize(nil)
	id := e.Ask("test/wait", nil)
	e.Notify("$/cancelRequest", object{"id": id})
	equal(t, "code", errorCode(e.Answer(id)), -32800)
}

func TestPathsOfURIs(t *testing.T) {
	for written, want := range map[string]string{
		"file:///c%3A/my%20data/a.stp": `c:\my data\a.stp`, "file:///C:/%C3%A9/a%23b.stp": `c:\é\a#b.stp`, "file://host/share/a.stp": `\\host\share\a.stp`,
	} {
		equal(t, written, uri.FsPathFor(uri.MustParse(written), uri.PlatformWindows, false), want)
	}
	equal(t, "a Windows path", uri.FileFor(uri.PlatformWindows, `C:\my data\a.stp`), "file:///c%3A/my%20data/a.stp")
	path := filepath.Join(t.TempDir(), "a b%.stp")
	for _, written := range []string{lsptest.URI(path), strings.Replace(lsptest.URI(path), "file://", "file://localhost", 1)} {
		if got := pathOf(uri.MustParse(written)); !strings.EqualFold(got, path) {
			t.Errorf("%s gave %s", written, got)
		}
	}
	equal(t, "no file", pathOf(uri.MustParse("git:/a.stp?ref=HEAD")), "")
}
