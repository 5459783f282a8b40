// Package testkit holds what the tests of several packages share.
package testkit

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Root returns a path inside the checkout.
func Root(tb testing.TB, elements ...string) string {
	tb.Helper()
	dir, err := os.Getwd()
	for err == nil {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return filepath.Join(append([]string{dir}, elements...)...)
		}
		if filepath.Dir(dir) == dir {
			break
		}
		dir = filepath.Dir(dir)
	}
	tb.Fatalf("no go.mod above the working directory (%v)", err)
	return ""
}

// Shared returns a path in the folder of third-party schemas and files that lies beside the
// checkout. It skips the test if that folder is absent.
func Shared(tb testing.TB, elements ...string) string {
	tb.Helper()
	shared := filepath.Join(Root(tb), "..", "shared")
	if _, err := os.Stat(filepath.Join(shared, "schemas")); err != nil {
		tb.Skip("needs the third-party schemas and corpus in ../shared")
	}
	return filepath.Join(append([]string{shared}, elements...)...)
}

// DependOnSources keeps go test from reusing the result of a test that runs the go command, once
// the checkout has changed. Its cache knows only the files that the test itself has looked at.
func DependOnSources(tb testing.TB) {
	tb.Helper()
	for _, folder := range []string{"checker", "cmd", "internal", "loader", "reporters", "rules"} {
		// Listing a folder records the size and time of each file in it.
		if err := filepath.WalkDir(Root(tb, folder), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			tb.Fatal(err)
		}
	}
}

func init() {
	// No test may see the user's cache, or reach the catalogue's addresses. A script's copy of the
	// test binary has another name, and keeps what the script has set.
	if strings.Contains(filepath.Base(os.Args[0]), ".test") {
		for _, variable := range []string{"STEPLINT_CACHE", "STEPLINT_SCHEMA_MIRROR"} {
			if err := os.Setenv(variable, filepath.Join(os.DevNull, "absent")); err != nil {
				panic(err)
			}
		}
	}
}

// SkipIfShort is for a test that uses up a whole limit, which takes minutes under the race detector.
func SkipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it uses up a limit")
	}
}
