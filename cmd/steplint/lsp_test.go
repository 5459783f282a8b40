package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func writeFile(tb testing.TB, path, text string) {
	tb.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
}

func part21Of(records string) string {
	return strings.Replace(fixture.Part21(records), "'S'", "'PERSON_ORGANIZATION_ARM'", 1)
}

// startServer runs the real program. The function that it returns shuts it down.
func startServer(tb testing.TB, flags ...string) (*lsptest.Client, func() *os.ProcessState) {
	tb.Helper()
	server := exec.CommandContext(tb.Context(), "steplint", append([]string{"lsp"}, flags...)...)
	server.Env, server.Stderr = append(os.Environ(), "XDG_CACHE_HOME="+tb.TempDir()), os.Stderr
	stdin, errIn := server.StdinPipe()
	stdout, errOut := server.StdoutPipe()
	if err := errors.Join(errIn, errOut, server.Start()); err != nil {
		tb.Fatal(err)
	}
	client := lsptest.New(tb, stdout, stdin)
	client.Initialize(nil)
	return client, func() *os.ProcessState {
		client.Answer(client.Ask("shutdown", nil))
		client.Notify("exit", nil)
		if err := server.Wait(); err != nil {
			tb.Error(err)
		}
		return server.ProcessState
	}
}

func TestServerFindsAPublishedEditionInTheCache(t *testing.T) {
	cache := t.TempDir()
	writeFile(t, filepath.Join(cache, "ifc4.exp"), readFile(t, testkit.Shared(t, "schemas", "editions", "ifc4.exp")))
	t.Setenv("STEPLINT_CACHE", cache)
	client, stop := startServer(t)
	defer stop()
	path := filepath.Join(t.TempDir(), "a.ifc")
	client.Open(path, strings.Replace(fixture.Part21("#1=IFCCARTESIANPOINT('a');"), "'S'", "'IFC4'", 1))
	if got := client.Checked(path).Codes(); got != "type-mismatch" {
		t.Errorf("got %s", got)
	}
}

func TestServerExitStatus(t *testing.T) {
	frame := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	initialize := frame(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`)
	shutdown, exit := frame(`{"jsonrpc":"2.0","id":"a","method":"shutdown"}`), frame(`{"jsonrpc":"2.0","method":"exit"}`)
	for input, want := range map[string]int{initialize + shutdown + exit: 0, initialize + shutdown: 0, initialize + exit: 1, "": 1, initialize[:30]: 1} {
		server := exec.CommandContext(t.Context(), "steplint", "lsp", "--stdio")
		server.Stdin = strings.NewReader(input)
		output, err := server.CombinedOutput()
		if status := exitCode(t, err); status != want || want == 0 && !strings.HasSuffix(string(output), frame(`{"jsonrpc":"2.0","id":"a","result":null}`)) {
			t.Errorf("%q gave status %d and %q", input, status, output)
		}
	}
}

// editorText is a file as an editor shows it. It is false for one that an editor would not show as text.
func editorText(t *testing.T, path string) (string, bool) {
	file, _, err := source.Decode(path, []byte(readFile(t, path)), nil)
	return file.Text, err == nil && !strings.Contains(file.Text, "\x00") && len(file.Text) < 1<<16
}

// reported returns the command line's findings by file, in the words of shown.
func reported(t *testing.T, arguments ...string) map[string][]string {
	output, err := execute(t, append(arguments, "--format", "json")...)
	var report struct {
		Findings []struct {
			Rule, Severity, Message, File    string
			Line, Column, EndLine, EndColumn int
			Related                          []struct{ Message string }
		}
	}
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatal(err)
	}
	if err == nil {
		t.Fatalf("%v finds nothing to compare", arguments)
	}
	byFile := map[string][]string{}
	for _, f := range report.Findings {
		path := filepath.FromSlash(f.File)
		byFile[path] = append(byFile[path], fmt.Sprintln(f.Rule, f.Severity, f.Line, f.Column, f.EndLine, f.EndColumn, source.Printable(f.Message), len(f.Related)))
	}
	return byFile
}

func shown(text string, diagnostics []lsptest.Diagnostic) []string {
	var lines []string
	file := source.NewFile("", text)
	for _, d := range diagnostics {
		start, end := file.Position(uint32(d.Range.Start.Offset(text))), file.Position(uint32(d.Range.End.Offset(text)))
		severity := map[int]string{1: "error", 2: "warning"}[d.Severity]
		// Further lines give the owner, the explanation and the rule.
		if message, _, _ := strings.Cut(d.Message, "\n"); d.Code != "" {
			lines = append(lines, fmt.Sprintln(d.Code, severity, start.Line, start.Column, end.Line, end.Column, source.Printable(message), len(d.RelatedInformation)))
		}
	}
	return lines
}

func TestDiagnosticsAreTheFindingsOfTheCommandLine(t *testing.T) {
	t.Parallel()
	cases, project := testkit.Root(t, "testdata", "cases"), t.TempDir()
	if err := os.CopyFS(project, os.DirFS(testkit.Root(t, "testdata", "project"))); err != nil {
		t.Fatal(err)
	}
	// The project's findings are in its baseline. These are new.
	for name, change := range map[string][2]string{"cad/brake-lines.stp": {"'left',6.0", "'',-1.0"}, "data/fleet/people.json": {`"mechanic"`, `"fitter"`}} {
		path := filepath.Join(project, name)
		writeFile(t, path, strings.Replace(readFile(t, path), change[0], change[1], 1))
	}
	writeFile(t, filepath.Join(project, "faulty.exp"), "SCHEMA f; USE FROM Person_organization_arm; (* 😀 *) ENTITY e; a : Persno; END_ENTITY; END_SCHEMA;")
	for _, test := range []struct {
		command, pattern string
		flags            []string
	}{
		{"check", project + "/cad/*", nil},
		{"check", project + "/data/*/[ptw]*", nil},
		{"schema lint", project + "/*.exp", nil},
		{"check", cases + "/arm/*.[jsy][sta]*", nil},
		{"check", cases + "/mim/*.p21", []string{"--arm", "--rules", filepath.Join(cases, "mim", "lifted-content.rules.yaml")}},
		{"check", cases + "/input/*.[jsy][sta]*", []string{"--schema", filepath.Join(cases, "input", "input.exp")}},
	} {
		files, _ := filepath.Glob(test.pattern)
		want := reported(t, slices.Concat(strings.Fields(test.command), test.flags, files)...)
		client, stop := startServer(t, test.flags...)
		compared := 0
		for _, path := range files {
			text, isText := editorText(t, path)
			if !isText {
				continue
			}
			client.Open(path, text)
			// This is answered once the file has been checked, or has been left alone.
			client.Answer(client.Ask("textDocument/codeAction", lsptest.Object{"textDocument": lsptest.Object{"uri": lsptest.URI(path)}}))
			published, isChecked := client.Shown[lsptest.URI(path)]
			if got := shown(text, published.Diagnostics); isChecked && !slices.Equal(got, want[path]) {
				t.Errorf("%s:\n%s\nwant\n%s", path, got, want[path])
			} else if !isChecked && (len(want[path]) != 1 || !strings.HasPrefix(want[path][0], "syntax")) {
				t.Errorf("%s is left alone, but has\n%s", path, want[path])
			}
			compared += len(published.Diagnostics)
			client.Close(path)
		}
		stop()
		if compared == 0 {
			t.Errorf("%s has no diagnostic to compare", test.pattern)
		}
	}
}
