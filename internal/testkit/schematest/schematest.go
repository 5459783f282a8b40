// Package schematest runs test cases that are EXPRESS text with their expectations in remarks.
package schematest

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// Cases returns the cases of testdata/*.exp. A line "--- TITLE" starts one. Each is a file named
// after its title, with the line numbers of the file that it comes from.
func Cases(tb testing.TB, dir string) []*source.File {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*.exp"))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no cases in %s (%v)", dir, err)
	}
	var cases []*source.File
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		line := 0
		for _, chunk := range strings.Split("\n"+string(data), "\n--- ")[1:] {
			title, text, _ := strings.Cut(chunk, "\n")
			cases = append(cases, source.NewFile(filepath.Base(path)+" "+title, strings.Repeat("\n", line+1)+text))
			line += strings.Count(chunk, "\n") + 1
		}
	}
	return cases
}

// Compile takes the first schema of a file as the root, and finds imports among the others.
func Compile(tb testing.TB, file *source.File) *schema.Model {
	tb.Helper()
	schemas, err := express.Parse(file)
	if err != nil {
		tb.Fatal(err)
	}
	byName := map[string]*express.Schema{}
	for _, s := range schemas {
		byName[s.Name.Key] = s
	}
	model, err := schema.Compile(schemas[:1], func(key string) (*express.Schema, error) { return byName[key], nil })
	if err != nil {
		tb.Fatal(err)
	}
	return model
}

var wantPattern = regexp.MustCompile("\\(\\* want (\\w+ [a-z-]+) `([^`]*)` (.*?) \\*\\)")

// Check compares findings with the file's remarks (* want LEVEL RULE `TEXT` PART *). A finding
// must start on the remark's line, mark exactly TEXT, and have PART in its message. Its
// Severity is the LEVEL. Missing and surplus findings both fail.
func Check(tb testing.TB, file *source.File, findings []diag.Finding) {
	tb.Helper()
	findings = slices.Clone(findings)
	for i, line := range strings.Split(file.Text, "\n") {
		for _, want := range wantPattern.FindAllStringSubmatch(line, -1) {
			at := slices.IndexFunc(findings, func(f diag.Finding) bool {
				return file.Position(f.Place.Span.Start).Line == i+1 && kind(f) == want[1] &&
					f.Place.Text() == want[2] && strings.Contains(f.Message, want[3])
			})
			if at < 0 {
				tb.Errorf("line %d: no finding for %s", i+1, want[0])
				continue
			}
			findings = slices.Delete(findings, at, at+1)
		}
	}
	for _, f := range findings {
		tb.Errorf("%s: unexpected %s `%s` %s", f.Place, kind(f), f.Place.Text(), f.Message)
	}
}

func kind(f diag.Finding) string { return fmt.Sprintf("%s %s", f.Severity, f.Rule) }

// Repeat joins format's result for 1 to n. Its operands are the number and the one before it.
func Repeat(n int, format string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, format, i, i-1)
	}
	return text.String()
}
