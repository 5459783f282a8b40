package reporters_test

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

func TestSARIFRepeatsOnlyExplanationsThatTheHelpLacks(t *testing.T) {
	at := checker.Location{File: "a.stp", Line: 1, Column: 1, EndLine: 1, EndColumn: 2}
	result := &checker.Result{
		Rules: []checker.Rule{{ID: "where/a.b", Help: "Usual.\n\nMore."}},
		Findings: []checker.Finding{
			{Rule: "where/a.b", Severity: checker.Error, Location: at, Message: "first", Explanation: "Usual.", Owner: "part [x](1)"},
			{Rule: "where/a.b", Severity: checker.Error, Location: at, Message: "second", Explanation: "Usual. Computed."},
		},
	}
	var log strings.Builder
	if err := reporters.SARIF(&log, result, reporters.Options{}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`"first\nIn part \\[x\\](1)"`, `"second\nUsual. Computed."`} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("no %s in %s", want, &log)
		}
	}
}
