// Package docs_test runs the examples of the manual.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

var fence = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")

// block returns the first code block whose opening line says info.
func block(t *testing.T, markdown, info string) string {
	t.Helper()
	for _, match := range fence.FindAllStringSubmatch(markdown, -1) {
		if match[1] == info {
			return match[2]
		}
	}
	t.Fatalf("no ```%s block", info)
	return ""
}

// example makes a whole file of a block in checks.md.
func example(language, text string) loader.Source {
	whole := strings.Replace(fixture.Part21(text), "'S'", "'PLANT'", 1)
	switch language {
	case "yaml":
		return loader.Bytes("example.yaml", []byte("instances:\n  "+text))
	case "header":
		whole = regexp.MustCompile(`FILE_NAME.*\n`).ReplaceAllLiteralString(strings.Replace(whole, text, "", 1), text)
	case "mim":
		whole = strings.Replace(whole, "'PLANT'", "'QUALIFICATIONS_MIM'", 1)
	}
	return loader.Bytes("example.stp", []byte(whole))
}

func findingsOf(t *testing.T, options rules.Options, source loader.Source) []checker.Finding {
	t.Helper()
	set, err := rules.Load(options)
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, source)
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Findings
}

func TestEachCheckHasAWrongAndARightExample(t *testing.T) {
	page := read(t, "checks.md")
	files := fstest.MapFS{"plant.exp": {Data: []byte(block(t, page, "express"))}, "team.yaml": {Data: []byte(block(t, page, "yaml rules"))}}
	undocumented := []string{"where/", "unique/", "global/", "cel/"}
	for _, rule := range checks.Rules() {
		// The tests of package checks have the examples of the receiver's checks, which need whole solids.
		if !slices.Contains(diag.SchemaCatalogue, rule) && !strings.Contains(read(t, "impact.md"), "| `"+rule.ID+"` |") {
			undocumented = append(undocumented, rule.ID)
		}
	}
	for _, section := range strings.Split(page, "\n### `")[1:] {
		heading, _, _ := strings.Cut(section, "\n")
		id := regexp.MustCompile(`^[a-z-]+/?`).FindString(heading)
		undocumented = slices.DeleteFunc(undocumented, func(other string) bool { return other == id })
		language := regexp.MustCompile("```(\\w+) wrong").FindStringSubmatch(section)[1]
		options := rules.Options{FS: files, Schemas: []string{"plant.exp"}}
		switch id {
		case "cel/":
			options.Rules = []string{"team.yaml"}
		case diag.Mapping:
			options = rules.Options{ARM: true}
		}
		wrong := findingsOf(t, options, example(language, block(t, section, language+" wrong")))
		if len(wrong) != 1 || !strings.HasPrefix(wrong[0].Rule, id) || (wrong[0].Severity == checker.Warning) != strings.Contains(heading, "(warning)") {
			t.Errorf("%s: the wrong example gives %+v", id, wrong)
		}
		if right := findingsOf(t, options, example(language, block(t, section, language+" right"))); len(right) > 0 {
			t.Errorf("%s: the right example gives %+v", id, right)
		}
	}
	if len(undocumented) > 0 {
		t.Errorf("no section for %v", undocumented)
	}
}

func goCommand(t *testing.T, dir string, args ...string) (string, error) {
	t.Helper()
	testkit.DependOnSources(t)
	command := exec.Command("go", args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	return string(output), err
}

func expectLines(t *testing.T, shown, output string) {
	t.Helper()
	for line := range strings.Lines(shown) {
		if !strings.Contains(output, line) {
			t.Errorf("the README shows %q, which is not in:\n%s", line, output)
		}
	}
}

func checkReadme(t *testing.T, program string) {
	t.Helper()
	readme := read(t, "../README.md")
	term := newTerminal(t, program, t.TempDir())
	var commands []string
	for line := range strings.Lines(block(t, readme, "sh")) {
		if command, _, _ := strings.Cut(line, "#"); strings.HasPrefix(command, "steplint ") {
			if commands = append(commands, command); term.run(t, command) == "" || term.status != 0 {
				t.Errorf("%s exits with %d", command, term.status)
			}
		}
	}
	enter(t, filepath.Join(term.dir, "fleet", "records.xlsx"), "licences!D2 2025-06-29\nwork!C4 4420")
	output := term.run(t, commands[len(commands)-1])
	if term.status != 1 {
		t.Errorf("the command exits with %d", term.status)
	}
	expectLines(t, block(t, readme, "text"), output)
}

// The example is built in a module of its own, which can reach nothing internal.
func TestLibraryExample(t *testing.T) {
	t.Parallel()
	page, module, checkout := read(t, "library.md"), t.TempDir(), testkit.Root(t)
	_, requirements, _ := strings.Cut(read(t, "../go.mod"), "\n")
	for name, text := range map[string]string{
		"main.go": block(t, page, "go"),
		"go.sum":  read(t, "../go.sum"),
		"go.mod":  "module example.com/user\n" + requirements + "require github.com/steplint/steplint v0.0.0\n",
	} {
		if err := os.WriteFile(filepath.Join(module, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if output, err := goCommand(t, module, "mod", "edit", "-replace", "github.com/steplint/steplint="+checkout); err != nil {
		t.Fatal(err, output)
	}
	output, err := goCommand(t, module, "run", ".", filepath.Join(checkout, "examples", "brakes.yaml"))
	if err != nil || !strings.Contains(output, "[aggregate-size]") || !strings.Contains(output, "[cel/recommended/") {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob("*.md")
	if err != nil {
		t.Fatal(err)
	}
	link, punctuation := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`), regexp.MustCompile(`[^\w\n #-]`)
	for _, page := range append(pages, "../README.md") {
		for _, match := range link.FindAllStringSubmatch(fence.ReplaceAllString(read(t, page), ""), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" && !strings.Contains(strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(read(t, target), "")), " ", "-"), "#-"+match[2]+"\n") {
				t.Errorf("%s: no heading for %s", page, match[0])
			}
		}
		if name := filepath.Base(page); name != "README.md" && !strings.Contains(read(t, "../README.md"), "(docs/"+name+")") {
			t.Errorf("the README does not list %s", name)
		}
	}
}
