package lsp

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/editor/lsp/lsptest"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func TestDiagnosticsFollowTyping(t *testing.T) {
	json := `{"instances": {"😀": {"$type": "Person_in_organization", "role": "é😀", "containing_organization": {"$type": "Organization", "name": ""},` +
		"\n" + `"concerned_person": {"$type": "Person", "first_name": "😀", "last_name": 12}}}}`
	tests := []struct{ name, text, rule, wrong, right string }{
		{"a.yaml", team, "dangling-reference", "airlin", "airline"},
		{"a.json", json, "type-mismatch", "12", `"12"`},
		{"a.stp", fixture.Part21("#1=PIPE('😀é',1.0,#77);"), "dangling-reference", "#77", "#1"},
	}
	for _, test := range tests {
		for _, text := range []string{test.text, strings.ReplaceAll(test.text, "\n", "\r\n"), "\ufeff" + strings.ReplaceAll(test.text, "\n", "\r")} {
			e := startEditor(t, never, map[string]string{".steplint.yaml": "schema-path: s.exp\nseverity: {nonstandard: off}", "s.exp": pipes})
			path := e.open(test.name, text)
			d := e.Await(path, test.rule).Diagnostics[0]
			equal(t, "range", d.Range, lsptest.RangeOf(text, test.wrong))
			equal(t, "kind", fmt.Sprint(d.Source, d.Severity, len(d.RelatedInformation)), "steplint1 1")
			e.Edit(path, lsptest.Edit{Range: d.Range, NewText: test.right})
			equal(t, "mended", e.Checked(path).Codes(), "")
			e.Replace(path, text)
			e.Await(path, test.rule)
			e.Close(path)
			e.Await(path, "")
		}
	}
}

func TestNegotiatedUTF8(t *testing.T) {
	e := newEditor(t, never, nil)
	equal(t, "encoding", e.Initialize(object{"general": object{"positionEncodings": []string{"utf-32", "utf-8", "utf-16"}}})["positionEncoding"], "utf-8")
	got := e.Await(e.open("a.yaml", team), "dangling-reference").Diagnostics[0].Range.Start
	equal(t, "start", got, lsptest.Position{Line: 3, Character: strings.Index(strings.Split(team, "\n")[3], "airlin")})
}

func TestNoVersionIsPublishedOverALaterOne(t *testing.T) {
	e := startEditor(t, often, nil)
	path := e.open("a.yaml", team)
	const last = 200
	// Version N has N blank lines at the top, so its diagnostic tells which text it is of.
	for version := 2; version <= last; version++ {
		e.Replace(path, strings.Repeat("\n", version-1)+team)
		if version%20 == 0 {
			e.Checked(path)
		}
	}
	latest := 0
	for _, m := range e.Log {
		if m.Method == "textDocument/publishDiagnostics" {
			p := lsptest.Decode[lsptest.Published](t, m.Params)
			if *p.Version <= latest || p.Diagnostics[0].Range.Start.Line != *p.Version+2 {
				t.Fatalf("after version %d came %+v", latest, p)
			}
			latest = *p.Version
		}
	}
	equal(t, "last version", latest, last)
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	e := startEditor(t, never, map[string]string{".steplint.yaml": "exclude: [drafts]"})
	e.open("a.json", `{"name": "app", "dependencies": {`)
	e.open("b.yaml", "on: push\njobs: [")
	e.open("c.yaml", "rules:\n  - id: no-eval\n    pattern: assert(...)\n")
	e.open("drafts/d.yaml", team)
	e.open(".hidden/d.yaml", team)
	e.open("node_modules/d.yaml", team)
	e.open("drafts/e.exp", "SCHEMA")
	e.open("drafts/f.yaml", "rules: [{id: a, for: Persn, assert: 'true'}]")
	path := e.open("z.yaml", team)
	e.Await(path, "dangling-reference")
	for _, name := range []string{"drafts/e.exp", "drafts/f.yaml", ".hidden/d.yaml", "node_modules/d.yaml"} {
		// The answer waits for any check of the file.
		e.Answer(e.Ask("textDocument/codeAction", object{"textDocument": object{"uri": lsptest.URI(e.path(name))}}))
	}
	e.Replace(path, "on: push\n")
	e.Await(path, "")
	equal(t, "files with diagnostics", len(e.Shown), 1)
	equal(t, "completion", string(e.Answer(e.Ask("textDocument/completion", lsptest.At(path, lsptest.Position{Line: 1}))).Result), "null")
}

func TestCapKeepsErrors(t *testing.T) {
	e := startEditor(t, never, map[string]string{".steplint.yaml": "schema: s.exp\nseverity: {where/: warning}", "s.exp": pipes})
	var records strings.Builder
	for i := range session.MaxFindings + 24 {
		fmt.Fprintf(&records, "#%d=PIPE('a',0.0,$);\n", i+2)
	}
	got := e.Checked(e.open("a.stp", fixture.Part21(records.String()+"#1=PIPES();"))).Diagnostics
	equal(t, "count", len(got), session.MaxFindings+1)
	equal(t, "last finding", got[len(got)-2].Code, "unknown-entity")
	equal(t, "notice", got[len(got)-1].Message, "25 of this file's 1025 findings are not shown; the command line reports all")
}

// Each input changes in each way that it can, and back again.
func TestChangedInputsCheckAgain(t *testing.T) {
	const rule = "rules:\n  - {id: short, for: Pipe, assert: 'size(self.label) < %d'}\n"
	const config = "schema-path: schemas\nrules: rules\nbaseline: known.json\ngroups: [{files: data}]\n"
	files := map[string]string{
		".steplint.yaml": config, "schemas/s.exp": pipes, "rules/r.yaml": fmt.Sprintf(rule, 9), "known.json": emptyBaseline,
		"data/b.yaml": "schema: S\ninstances: {b: {$type: Pipe, label: b, bore: 1}}",
	}
	changes := []struct{ name, text, codes string }{
		{"schemas/s.exp", strings.Replace(pipes, "0.0", "1.5", 1), "where/pipe.open"},
		{"rules/r.yaml", fmt.Sprintf(rule, 3), "cel/short"},
		{"rules/new.yaml", strings.Replace(fmt.Sprintf(rule, 3), "short", "tiny", 1), "cel/tiny"},
		{".steplint.yaml", strings.Replace(config, "groups", "overrides", 1), "dangling-reference"},
		{"data/.steplint.yaml", "schema: ../schemas/s.exp", "dangling-reference"},
		{"known.json", "{", "!"},
		{"data/b.yaml", strings.Replace(files["data/b.yaml"], "{b:", "{other:", 1), "dangling-reference"},
		{"data/0.yaml", "schema: S\ninstances: {a: {$type: Pipe, label: b, bore: 1}}", "duplicate-id"},
	}
	for _, way := range []string{"typed", "watched", "polled"} {
		t.Run(way, func(t *testing.T) {
			poll := never
			if way == "polled" {
				poll = often
			}
			e := startEditor(t, poll, files)
			path := e.open("data/a.yaml", "schema: S\ninstances: {a: {$type: Pipe, label: long, bore: 1, next: b}}")
			e.Await(path, "")
			announce := func() {
				if way == "watched" {
					e.Notify("workspace/didChangeWatchedFiles", object{"changes": []object{}})
				}
			}
			for _, change := range changes {
				if way == "typed" {
					e.open(change.name, change.text)
				} else {
					e.save(change.name, change.text)
				}
				announce()
				e.Await(path, change.codes)
				if original, existed := files[change.name]; way == "typed" {
					e.Close(e.path(change.name))
				} else if existed {
					e.save(change.name, original)
				} else if err := os.Remove(e.path(change.name)); err != nil {
					t.Fatal(err)
				}
				announce()
				e.Await(path, "")
			}
		})
	}
}

func TestChangedMappingChecksAgain(t *testing.T) {
	const mapping = "version: 1\narm: Person_organization_assignment_arm\nmim: Steplint_plcs_mim\nentities:\n" +
		"  Person:\n    mim: person\n    replace: true\n    attributes:\n      last_name: person.last_name\n"
	e := startEditor(t, never, map[string]string{".steplint.yaml": "arm: true\nmappings: m.yaml", "m.yaml": mapping})
	data := e.open("a.stp", strings.Replace(fixture.Part21("#1=PERSON('p','Berg',$,$,$,$);"), "'S'", "'STEPLINT_PLCS_MIM'", 1))
	e.Await(data, "")
	path := e.open("m.yaml", strings.Replace(mapping, "person.last", "person.first", 1))
	e.Await(data, "missing-attribute")
	e.Replace(path, strings.Replace(mapping, "entities", "entity", 1))
	equal(t, "line of the fault", e.Await(path, "!").Diagnostics[0].Range.Start.Line, 3)
	e.Await(data, "!")
}

const emptyBaseline = `{"version": 1, "files": {}}`

func TestWatchersAreRegistered(t *testing.T) {
	e := newEditor(t, never, nil)
	e.Initialize(object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}})
	if m := e.Next(); m.Method != "client/registerCapability" || m.ID == nil || !strings.Contains(string(m.Params), `{"globPattern":"**/.steplint.{yaml,yml}"}`) {
		t.Errorf("got %s %s", m.Method, m.Params)
	}
}

func TestClosedFilesOfAGroup(t *testing.T) {
	first, second, _ := strings.Cut(strings.Replace(team, "airlin}", "airline}", 1), "  job")
	e := startEditor(t, never, map[string]string{".steplint.yaml": "groups: [{files: '*.yaml'}]", "b.yaml": "instances:\n  job" + second})
	path := e.open("a.yaml", strings.Replace(first, "airline", "carrier", 1))
	e.Await(path, "")
	shown := e.Await(e.path("b.yaml"), "dangling-reference")
	equal(t, "marked", shown.Diagnostics[0].Range.In("instances:\n  job"+second), "airline")
	e.Close(path)
	e.Await(e.path("b.yaml"), "")
}

func TestFailuresAreDiagnostics(t *testing.T) {
	e := startEditor(t, never, nil)
	data := e.open("a.stp", closedPipe)
	d := e.Await(data, "!").Diagnostics[0]
	if !strings.HasPrefix(d.Message, `unknown schema "S"`) || d.Range.Start.Line != 4 {
		t.Errorf("got %+v", d)
	}
	config := e.open(".steplint.yaml", "# é\nschemas: s.exp\n")
	equal(t, "marked", e.Await(config, "!").Diagnostics[0].Range, lsptest.RangeOf("# é\nschemas", "schemas"))
	for len(e.Await(data, "!").Diagnostics[0].RelatedInformation) == 0 {
		e.Next()
	}
	equal(t, "cause", e.Await(data, "!").Diagnostics[0].RelatedInformation[0].Location.URI, lsptest.URI(config))
	schema := e.open("s.exp", strings.Replace(pipes, "REAL", "Span", 1))
	e.Replace(config, "schema: s.exp\n")
	equal(t, "schema", e.Await(schema, "undefined-name").Diagnostics[0].Range.Start, lsptest.Position{Line: 3, Character: 9})
	e.Replace(schema, pipes)
	e.Await(schema, "")
	e.Await(config, "")
	e.Await(data, "where/pipe.open")
}

func TestMissingBaselineIsMarkedInTheConfiguration(t *testing.T) {
	const text = "baseline: known.json\n"
	e := startEditor(t, often, nil)
	config := e.open(".steplint.yaml", text)
	equal(t, "marked", e.Await(config, "!").Diagnostics[0].Range.In(text), "known.json")
	e.save("known.json", emptyBaseline)
	e.Await(config, "")
}

func TestSchemasTakeTheConfiguredSeverities(t *testing.T) {
	undefined := strings.Replace(pipes, "REAL", "Span", 1)
	for _, test := range []struct{ config, text, want string }{
		{"", undefined, "undefined-name 1"},
		{"severity: {undefined-name: warning, where/: off}", undefined, "undefined-name 2"},
		{"overrides: [{files: s.exp, severity: {undefined-name: off}}]", undefined, ""},
		{"severity: {syntax: off}", "SCHEMA", "syntax 1"},
	} {
		e, got := startEditor(t, never, map[string]string{".steplint.yaml": test.config}), ""
		for _, d := range e.Checked(e.open("s.exp", test.text)).Diagnostics {
			got += fmt.Sprint(d.Code, " ", d.Severity)
		}
		equal(t, test.config, got, test.want)
	}
}

func TestRuleFiles(t *testing.T) {
	rule := func(entity, assert string) string {
		return "rules:\n  - id: a\n    for: " + entity + "\n    assert: \"'😀' != " + assert + "\"\n"
	}
	for _, test := range []struct{ config, text, marked string }{
		{"", rule("Person", "self.last_name"), ""},
		{"", rule("Person", "self.lats_name"), "lats_name"},
		{"", rule("Persn", "self.last_name"), "Persn"},
		{"rules: r.yaml", "rulse: []\n", "rulse"},
		{"rules: [other.yaml, r.yaml]", rule("Person", "self.last_name"), "a"},
		{"schema: s.exp", rule("Pipe", "self.lable"), "lable"},
		{"schema-path: s.exp", rule("Pipe", "self.label"), ""},
		{"schema-path: s.exp", rule("Pipe", "self.lable"), "lable"},
		{"overrides: [{files: cad, schema: s.exp, rules: r.yaml}]", rule("Person", "self.last_name"), "Person"},
	} {
		e := startEditor(t, never, map[string]string{".steplint.yaml": test.config, "s.exp": pipes, "other.yaml": rule("Person", "''")})
		marked := ""
		for _, d := range e.Checked(e.open("r.yaml", test.text)).Diagnostics {
			marked += d.Range.In(test.text)
		}
		equal(t, test.config+"\n"+test.text, marked, test.marked)
	}
}

// The editor sends UTF-8, and the findings are those of the file as it will be saved.
func TestEncodingOnDisk(t *testing.T) {
	text := fixture.Part21("#1=PIPE('é',0.0,#9);")
	for _, test := range []struct{ config, saved, codes string }{
		{"", text, "where/pipe.open dangling-reference"},
		{"", "\ufeff" + text, "nonstandard where/pipe.open dangling-reference"},
		{"", "\xff\xfeI\x00", "nonstandard where/pipe.open dangling-reference"},
		{"", "\xe9", "where/pipe.open nonstandard dangling-reference"},
		{"encoding: gb18030", text, "where/pipe.open dangling-reference"},
		{"encoding: windows-1252", text, "where/pipe.open dangling-reference"},
	} {
		e := startEditor(t, never, map[string]string{".steplint.yaml": "schema: s.exp\n" + test.config, "s.exp": pipes, "a.stp": test.saved})
		shown := e.Checked(e.open("a.stp", text))
		equal(t, "codes", shown.Codes(), test.codes)
		equal(t, "marked", shown.Diagnostics[len(shown.Diagnostics)-1].Range.In(text), "#9")
	}
}

// Under a configured code page, the command line reads each byte of unmarked UTF-8 in that code page.
func TestBuffersThatDoNotFitTheCodePage(t *testing.T) {
	const misread = "width dangling-reference"
	pipe := func(label string) string {
		return "instances:\n  inlet: {$type: Pipe, label: '" + label + "', bore: 1, next: frist}\n  first: {$type: Pipe, label: a, bore: 1}\n"
	}
	for _, test := range []struct{ encoding, saved, label, codes string }{
		{"windows-1252", pipe("éé"), "éé", misread},
		{"windows-1252", pipe(""), "日😀", misread},
		{"shift-jis", pipe("日本"), "日本", misread},
		{"windows-1252", pipe(""), "éé", "dangling-reference"},
		{"windows-1252", pipe("é"), "Ã©", "dangling-reference"},
		{"windows-1252", pipe("\xe9"), "é日", "dangling-reference"},
		{"windows-1252", "\ufeff" + pipe("éé"), "éé", "dangling-reference"},
	} {
		e := startEditor(t, never, map[string]string{
			".steplint.yaml": "schema: s.exp\nencoding: " + test.encoding, "s.exp": strings.Replace(pipes, "STRING", "STRING(2)", 1), "a.yaml": test.saved,
		})
		text := pipe(test.label)
		path := e.open("a.yaml", text)
		shown, at := e.Checked(path), lsptest.RangeOf(text, "frist")
		equal(t, test.saved+test.label, shown.Codes(), test.codes)
		equal(t, "marked", shown.Diagnostics[len(shown.Diagnostics)-1].Range, at)
		equal(t, "fix", e.actions(path, at)[0].Edit.Changes[lsptest.URI(path)][0], lsptest.Edit{Range: at, NewText: "first"})
	}
}
