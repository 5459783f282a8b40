package lsp

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
)

func TestQuickFixesAreCommandsWithoutLiteralSupport(t *testing.T) {
	e := newEditor(t, never, nil)
	offered := e.Initialize(object{"workspace": object{"applyEdit": true}})
	equal(t, "code actions", offered["codeActionProvider"], true)
	path := e.open("a.yaml", team)
	params := documentOf(path)
	params["range"] = lsptest.RangeOf(team, "airlin")
	command := lsptest.Call[[]object](e.Client, "textDocument/codeAction", params)[0]
	equal(t, "title", command["title"], "Change to airline")
	equal(t, "command", command["command"], offered["executeCommandProvider"].(object)["commands"].([]any)[0])

	equal(t, "execution", errorCode(e.Answer(e.Ask("workspace/executeCommand", command))), 0)
	sent := e.Log[slices.IndexFunc(e.Log, func(m lsptest.Message) bool { return m.Method == "workspace/applyEdit" })]
	e.Edit(path, lsptest.Decode[action](t, sent.Params).Edit.Changes[lsptest.URI(path)]...)
	equal(t, "findings", e.Checked(path).Codes(), "")
	equal(t, "a second execution", errorCode(e.Answer(e.Ask("workspace/executeCommand", command))), -32803)
	equal(t, "another command", errorCode(e.Answer(e.Ask("workspace/executeCommand", object{"command": "other"}))), -32602)
}

func TestNoQuickFixesForAClientThatCannotApplyThem(t *testing.T) {
	e := newEditor(t, never, nil)
	equal(t, "code actions", e.Initialize(nil)["codeActionProvider"], nil)
	equal(t, "actions", len(e.actions(e.open("a.yaml", team), lsptest.RangeOf(team, "airlin"))), 0)
}

const standInVariable = "STEPLINT_TEST_STAND_IN"

// TestMain lets the test binary stand in for an editor's process, which lives until its input ends.
func TestMain(m *testing.M) {
	if os.Getenv(standInVariable) != "" {
		_, _ = io.Copy(io.Discard, os.Stdin)
		return
	}
	m.Run()
}

func startProcess(t *testing.T) (id int, end func()) {
	t.Helper()
	process := exec.CommandContext(t.Context(), os.Args[0])
	process.Env = append(os.Environ(), standInVariable+"=1")
	input, err := process.StdinPipe()
	if err := errors.Join(err, process.Start()); err != nil {
		t.Fatal(err)
	}
	return process.Process.Pid, func() {
		if err := errors.Join(input.Close(), process.Wait()); err != nil {
			t.Fatal(err)
		}
	}
}

func TestServerEndsWithTheEditorsProcess(t *testing.T) {
	id, end := startProcess(t)
	e := newEditor(t, often, nil)
	lsptest.Call[object](e.Client, "initialize", object{"processId": id})
	e.Await(e.open("a.yaml", team), "dangling-reference")
	end()
	equal(t, "end", <-e.ended, ErrNoShutdown)
}

func TestServerIgnoresAProcessThatItNeverSaw(t *testing.T) {
	id, end := startProcess(t)
	end()
	e := newEditor(t, often, nil)
	lsptest.Call[object](e.Client, "initialize", object{"processId": id})
	e.Await(e.open("a.yaml", team), "dangling-reference")
	equal(t, "watch", e.server.clientExited, nil)
}

func TestJSONLinesAreChecked(t *testing.T) {
	e := startEditor(t, never, nil)
	e.Await(e.open("a.jsonl", `{"instances": []}`+"\n"+`{"instances": [{"$type": "Person"}]}`+"\n"), "missing-attribute")
}

// A client that declares no valueSet knows only the kinds from 1 to 18.
func TestKindsAreThoseThatEveryClientKnows(t *testing.T) {
	for kind, sent := range completionKinds {
		if sent < 1 || sent > 18 {
			t.Errorf("a completion of kind %v is sent as %d", kind, sent)
		}
	}
	for kind, sent := range symbolKinds {
		if sent < 1 || sent > 18 {
			t.Errorf("a symbol of kind %v is sent as %d", kind, sent)
		}
	}
}

func TestFixAllMakesOnlyCertainFixes(t *testing.T) {
	e := startEditor(t, never, nil)
	path := e.open("a.yaml", strings.NewReplacer("last_name", "last_nme", "airlin}", "airlnie}").Replace(team)+
		"  other: {$type: Person_in_organization, role: r, concerned_person: zoë😀, containing_organization: airl1ne}\n")
	e.Await(path, "unknown-attribute dangling-reference dangling-reference")
	for _, only := range []string{"source.fixAll.steplint", "source.fixAll", "source"} {
		params := documentOf(path)
		params["range"], params["context"] = lsptest.Range{}, object{"only": []string{only}}
		actions := lsptest.Call[[]action](e.Client, "textDocument/codeAction", params)
		equal(t, only, len(actions), 1)
		if only == "source" {
			e.Edit(path, actions[0].Edit.Changes[lsptest.URI(path)]...)
		}
	}
	equal(t, "findings", e.Checked(path).Codes(), "dangling-reference")
}
