package docs_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/steplint/steplint/internal/testkit"
)

const commandPackage = "./cmd/steplint"

// shownCache stands for the test's own cache in the output that a tutorial shows.
const shownCache = "~/.cache/steplint/schemas"

// A terminal is a reader's folder and shell.
type terminal struct {
	program, dir, cache, mirror string
	status                      int
}

func newTerminal(t *testing.T, program, dir string) *terminal {
	t.Helper()
	// While a mirror is set it is the only source, so nothing is ever downloaded.
	return &terminal{program: program, dir: dir, cache: t.TempDir(), mirror: t.TempDir()}
}

func (term *terminal) steplint(t *testing.T, args ...string) string {
	t.Helper()
	if slices.Contains(args, "--fetch") {
		term.mirror = testkit.Shared(t, "schemas", "editions")
	}
	command := exec.CommandContext(t.Context(), term.program, args...)
	command.Dir = term.dir
	command.Env = []string{"STEPLINT_CACHE=" + term.cache, "STEPLINT_SCHEMA_MIRROR=" + term.mirror}
	output, err := command.CombinedOutput()
	var exit *exec.ExitError
	if err != nil && !errors.As(err, &exit) {
		t.Fatal(err)
	}
	term.status = command.ProcessState.ExitCode()
	return filepath.ToSlash(strings.ReplaceAll(string(output), term.cache, shownCache))
}

// run knows the few commands that the tutorials use, so that the test needs no shell.
func (term *terminal) run(t *testing.T, line string) string {
	t.Helper()
	words, status := strings.Fields(line), term.status
	term.status = 0
	switch {
	case line == "echo $?":
		return strconv.Itoa(status) + "\n"
	case words[0] == "steplint":
		return term.steplint(t, words[1:]...)
	case words[0] == "cat" && len(words) == 2:
		return read(t, filepath.Join(term.dir, words[1]))
	case words[0] == "mkdir":
		for _, name := range words[1:] {
			if err := os.Mkdir(filepath.Join(term.dir, name), 0o700); err != nil {
				t.Fatal(err)
			}
		}
	default:
		t.Fatalf("the test cannot run %q", line)
	}
	return ""
}

var (
	prompt = regexp.MustCompile(`(?m)^\$ `)
	report = regexp.MustCompile(`--report \w+=(\S+)`)
)

// shows reports whether shown is the whole output. A line of "..." stands for any lines, and
// "..." within a line for any text there.
func shows(shown, output string) bool {
	pattern := ""
	for line := range strings.Lines(shown) {
		if line == "...\n" {
			pattern += `(?:.*\n)*`
		} else {
			pattern += strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*")
		}
	}
	return regexp.MustCompile(`\A` + pattern + `\z`).MatchString(output)
}

// replay runs each command of a console block. One that fails must be followed by "echo $?".
func (term *terminal) replay(t *testing.T, session string) {
	t.Helper()
	steps := prompt.Split(session, -1)
	if steps[0] != "" {
		t.Fatalf("no command prints %q", steps[0])
	}
	for i := 1; i < len(steps); i++ {
		line, shown, _ := strings.Cut(steps[i], "\n")
		output := term.run(t, line)
		if !shows(shown, output) {
			t.Errorf("$ %s\nThe page shows:\n%s\nThe output is:\n%s", line, shown, output)
		}
		if term.status != 0 && (i+1 == len(steps) || !strings.HasPrefix(steps[i+1], "echo $?\n")) {
			t.Errorf("$ %s\nThe page does not show the exit status %d", line, term.status)
		}
		for _, match := range report.FindAllStringSubmatch(line, -1) {
			if read(t, filepath.Join(term.dir, match[1])) == "" {
				t.Errorf("$ %s\nThe report is empty", line)
			}
		}
	}
}

// patched applies a diff of one hunk, whose old lines must be in the text once.
func patched(t *testing.T, text, diff string) string {
	t.Helper()
	before, after := "\n", "\n"
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	text = "\n" + text
	if strings.Count(text, before) != 1 {
		t.Fatalf("these lines are not in the file exactly once:%s", before)
	}
	return strings.Replace(text, before, after, 1)[1:]
}

// enter types into a workbook's cells, as lines such as "work!D5  0023" say.
func enter(t *testing.T, path, cells string) {
	t.Helper()
	book, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(cells) {
		sheet, rest, _ := strings.Cut(line, "!")
		cell, text, _ := strings.Cut(rest, " ")
		err = errors.Join(err, book.SetCellStr(sheet, cell, strings.TrimSpace(text)))
	}
	if err := errors.Join(err, book.Save(), book.Close()); err != nil {
		t.Fatal(err)
	}
}

// follow does what a code block tells the reader to do. "console" holds commands with their output,
// "diff file=NAME" changes a file, "cells file=NAME" a workbook, and "LANGUAGE file=NAME" is a whole file. No other block may
// appear, since nothing would keep it true.
func (term *terminal) follow(t *testing.T, info, text string) {
	t.Helper()
	language, name, isFile := strings.Cut(info, " file=")
	path := filepath.Join(term.dir, name)
	switch {
	case info == "console":
		term.replay(t, text)
		return
	case !isFile:
		t.Fatalf("the test cannot follow a ```%s block", info)
	case language == "cells":
		enter(t, path, text)
		return
	case language == "diff":
		text = patched(t, read(t, path), text)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// followTutorial goes through a page section by section. Without ../shared it stops at the first
// section that fetches a schema.
func followTutorial(t *testing.T, program, page string) {
	t.Helper()
	term, markdown := newTerminal(t, program, t.TempDir()), read(t, page)
	if !strings.Contains(markdown, "```console\n$ steplint ") {
		t.Fatal("the page runs no command")
	}
	for _, section := range strings.Split(markdown, "\n## ") {
		heading, _, _ := strings.Cut(section, "\n")
		blocks, finished := fence.FindAllStringSubmatch(section, -1), false
		if len(blocks) == 0 {
			continue
		}
		t.Run(strings.TrimPrefix(heading, "# "), func(t *testing.T) {
			for _, match := range blocks {
				term.follow(t, match[1], match[2])
			}
			finished = true
		})
		if !finished {
			return
		}
	}
}

func checkProgramme(t *testing.T, program string, flags ...string) {
	t.Helper()
	dir := t.TempDir()
	// Reading the files here also tells go test's cache that the result depends on them.
	if err := os.CopyFS(dir, os.DirFS("../examples/programme")); err != nil {
		t.Fatal(err)
	}
	term := newTerminal(t, program, dir)
	expect := func(line string, status int, shown string) {
		t.Helper()
		output := term.steplint(t, append(strings.Fields(line), flags...)...)
		if term.status != status || !shows(shown, output) {
			t.Errorf("%s: want status %d and\n%s\ngot status %d and\n%s", line, status, shown, term.status, output)
		}
	}
	const clean = "Checked 51 instances in 5 files: 0 errors, 0 warnings, 0 rules not evaluated....\n"
	expect("rules test", 0, "...\n4 rules, 9 examples, 0 failed\n")
	expect("check --now 2025-03-04", 0, clean)
	expect("check --now 2999-01-01", 0, clean)
	expect("check --now 2025-03-03", 1, "...[cel/not-in-the-future]\n...\n")

	// Each fault is one that only the table, the reference data or a rule of the project can reveal.
	for _, fault := range []struct{ file, right, wrong, rule string }{
		{"rules/workshops.csv", "Services,approved", "Services,suspended", "approved-workshop"},
		{"data/people.yaml", "year_component: 2026", "year_component: 2024", "qualified-on-the-day"},
		{"data/tasks.yaml", "status_name: approved", "status_name: withdrawn", "ordered-task-is-approved"},
		{"data/work.yaml", "day_component: 4", "day_component: 2", "recommended/actual-ends-after-start"},
		{"classes.ttl", ":Wear_inspection", ":Wear_check", "recommended/class-is-defined"},
	} {
		original := read(t, filepath.Join(dir, fault.file))
		term.follow(t, "text file="+fault.file, strings.Replace(original, fault.right, fault.wrong, 1))
		expect("check --now 2025-03-04", 1, "...[cel/"+fault.rule+"]\n...\n")
		term.follow(t, "text file="+fault.file, original)
	}
}

// Linking costs more than all the commands, so they share one program without debugging data.
func TestCommandsOfTheManual(t *testing.T) {
	t.Parallel()
	program := filepath.Join(t.TempDir(), "steplint.exe") // Windows needs the extension, and others do not mind it
	output, err := goCommand(t, "..", "build", "-ldflags=-s -w", "-o", program, commandPackage)
	if err != nil {
		t.Fatal(err, output)
	}
	t.Run("README", func(t *testing.T) { checkReadme(t, program) })
	for _, page := range []string{"tutorial-plcs.md", "tutorial-cad.md"} {
		t.Run(page, func(t *testing.T) { followTutorial(t, program, page) })
	}
	t.Run("sheets.md", func(t *testing.T) {
		term := newTerminal(t, program, t.TempDir())
		opening, _, _ := strings.Cut(read(t, "sheets.md"), "\n## ")
		for _, match := range fence.FindAllStringSubmatch(opening, -1) {
			term.follow(t, match[1], match[2])
		}
	})
	t.Run("programme under the built-in modules", func(t *testing.T) { checkProgramme(t, program) })
	t.Run("programme under the long form", func(t *testing.T) {
		checkProgramme(t, program, "--schema", testkit.Shared(t, "schemas", "long", "ap239_arm_lf.exp"))
	})
}
