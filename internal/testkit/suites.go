package testkit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Case is one row of a suite's cases.tsv.
type Case struct {
	// Suite is the folder as testdata/suites.txt has it, and Name is FOLDER/FILE.
	Suite, Name, Path string
	// Schemas holds the row's --schema, and SchemaPaths its --schema-path.
	Schemas, SchemaPaths []string
	Expected             []string
}

// IsLarge reports whether the case's file takes a test long.
func (c Case) IsLarge() bool {
	info, err := os.Stat(c.Path)
	return err == nil && info.Size() > 50_000
}

// IsQuick holds for the cases that go test takes by default. CI takes all.
func (c Case) IsQuick() bool {
	return !c.IsLarge() && c.Suite != "corpus/ifc-rules" && c.Suite != "corpus/wild"
}

// SharedCases returns the rows of the finished suites, or skips the test as Shared does.
func SharedCases(tb testing.TB) []Case {
	tb.Helper()
	var cases []Case
	for _, suite := range rows(tb, Root(tb, "testdata", "suites.txt")) {
		dir := Shared(tb, suite)
		for _, row := range rows(tb, filepath.Join(dir, "cases.tsv")) {
			columns := strings.Split(row, "\t")
			cases = append(cases, Case{
				Suite: suite, Name: filepath.Base(dir) + "/" + columns[0], Path: filepath.Join(dir, columns[0]),
				Schemas: pathsAfter(tb, "--schema", columns[1], dir), SchemaPaths: pathsAfter(tb, "--schema-path", columns[1], dir),
				Expected: strings.Fields(columns[2]),
			})
		}
	}
	return cases
}

func rows(tb testing.TB, path string) []string {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return slices.DeleteFunc(strings.Split(string(text), "\n"), func(row string) bool { return row == "" || row[0] == '#' })
}

// pathsAfter returns the values of a flag, with those that are paths made absolute.
func pathsAfter(tb testing.TB, flag, arguments, dir string) []string {
	tb.Helper()
	var values []string
	words := strings.Fields(arguments)
	for i := 1; i < len(words); i++ {
		switch value := words[i]; {
		case words[i-1] != flag:
		case strings.HasPrefix(value, "$SHARED"):
			values = append(values, Shared(tb, strings.TrimPrefix(value, "$SHARED")))
		case strings.ContainsAny(value, "./"):
			values = append(values, filepath.Join(dir, value))
		default:
			values = append(values, value)
		}
	}
	return values
}
