package checker

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func parsedBaseline(t *testing.T, path string, content []byte) *Baseline {
	t.Helper()
	baseline, err := ParseBaseline(path, content)
	if err != nil {
		t.Fatal(err)
	}
	return baseline
}

func updated(t *testing.T, baseline *Baseline, result *Result, gone func(string) bool) []byte {
	t.Helper()
	content, err := baseline.Updated(result, gone)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// resultWith has one error in a file for each fingerprint.
func resultWith(file string, fingerprints ...string) *Result {
	result := &Result{Files: []string{file}, Rules: []Rule{{ID: "width"}}, Summary: Summary{Errors: len(fingerprints)}}
	for i, fingerprint := range fingerprints {
		result.Findings = append(result.Findings, Finding{Rule: "width", Severity: Error, Fingerprint: fingerprint, Location: Location{File: file, Line: i + 1}})
	}
	return result
}

// The fixture was written by the first release. If this fails, users' baselines have gone stale:
// mend the code, not the fixture.
func TestVersion1BaselineStillHolds(t *testing.T) {
	const dir = "testdata/baseline-v1"
	content, err := os.ReadFile(dir + "/baseline.json")
	if err != nil {
		t.Fatal(err)
	}
	set, err := rules.Load(rules.Options{Schemas: []string{dir + "/s.exp"}})
	if err != nil {
		t.Fatal(err)
	}
	var results []*Result
	for _, name := range []string{"data.stp", "data.yaml"} {
		pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.File(filepath.Join(dir, name)))
		if err != nil {
			t.Fatal(err)
		}
		result, err := Check(t.Context(), pop, Options{})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, result)
	}
	baseline, result := parsedBaseline(t, dir+"/baseline.json", content), Merge(results...)
	if left := baseline.Filter(result); len(left.Findings) > 0 || left.Summary.Baselined == 0 {
		t.Errorf("new findings: %v", left.Findings)
	}
	if again := updated(t, baseline, result, nil); string(again) != string(content) {
		t.Errorf("rewritten as\n%s", again)
	}
}

func TestBaselineCountsEqualFindings(t *testing.T) {
	content := updated(t, parsedBaseline(t, "ci/known.json", nil), resultWith("a.stp", "x", "x", "y"), nil)
	baseline := parsedBaseline(t, "ci/known.json", content)
	result := Merge(resultWith("./a.stp", "x", "x", "x", "z"), resultWith("b.stp", "y"))
	left := baseline.Filter(result)
	if len(left.Findings) != 3 || left.Findings[0].Line != 3 || left.Summary != (Summary{Errors: 3, Baselined: 2}) || len(result.Findings) != 5 {
		t.Errorf("left %+v", left)
	}
	if none := baseline.Filter(resultWith("a.stp", "y")); len(none.Rules) != 0 || !strings.Contains(string(content), `"../a.stp"`) {
		t.Errorf("rules %v, content %s", none.Rules, content)
	}
}

func TestBaselineKeepsOtherFiles(t *testing.T) {
	all := Merge(resultWith("fixed.stp", "x"), resultWith("other.stp", "y"), resultWith("gone.stp", "z"))
	baseline := parsedBaseline(t, "known.json", updated(t, parsedBaseline(t, "known.json", nil), all, nil))
	got := updated(t, baseline, resultWith("fixed.stp"), func(path string) bool { return filepath.Base(path) == "gone.stp" })
	if want := `{"version":1,"files":{"other.stp":{"width":{"y":1}}}}`; strings.Join(strings.Fields(string(got)), "") != want {
		t.Errorf("got %s", got)
	}
}

func TestFaultyBaselines(t *testing.T) {
	for content, want := range map[string]string{
		`{"version": 2, "entries": []}`:                        "b.json:1:1: this baseline has version 2, and this steplint reads version 1",
		`{"version": 1, "findings": []}`:                       `b.json:1:16: not a valid baseline: unexpected value at "/findings"`,
		`{"version": 1, "files": {"a": {"width": {"x": -1}}}}`: `b.json:1:47: not a valid baseline: unexpected value at "/files/a/width/x"`,
		"{\n<<<<<<< ours\n":                                    "b.json:2:1: not a valid baseline: it has merge-conflict markers",
		`{"version": 1, "files": {"a": {}, "a": {}}}`:          "b.json:1:35: not a valid baseline: duplicate",
		`{"version": 1, "files": {`:                            "b.json:1:26: not a valid baseline: unexpected EOF",
		`{}`:                                                   "b.json:1:1: this is not a baseline",
	} {
		if _, err := ParseBaseline("b.json", []byte(content)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}
