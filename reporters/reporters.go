// Package reporters translates a checker.Result into report formats.
//
// Every reporter has the same signature, gives the same bytes for the same input, and escapes
// the text that comes from data. Its error is the writer's, except for XLSX.
package reporters

import (
	"iter"
	"strings"
	"time"

	"github.com/steplint/steplint/checker"
)

// Options holds what a report says beyond the result. The zero value is ready to use.
type Options struct {
	// Failures are the files that could not be checked.
	Failures []Failure
	// Color lets Text use ANSI colours.
	Color bool
	// FailOnWarning says that warnings fail the run, so that JUnit, HTML and Markdown show them as failures.
	FailOnWarning bool
	// FailOnImpact, if set, says that a finding fails the run by its impact and not by its severity:
	// if that is this one, or worse.
	FailOnImpact checker.Impact
	// NeverFail says that no finding fails the run.
	NeverFail bool
	// Now is the time of the run, whose date HTML shows. The zero value shows none.
	Now time.Time
	// Root is the repository's root folder, to which SARIF, GitHub and GitLab make paths relative.
	// Empty means the working directory.
	Root string
	// Version is the program's version, for SARIF and HTML.
	Version string
	// Encodings names the code page of each CSV file that marks none, for XLSX, which reads those again.
	Encodings map[string]string
	// Notice, if set, is told when a report has to leave findings out.
	Notice func(message string)
}

func (o Options) notify(message string) {
	if o.Notice != nil {
		o.Notice(message)
	}
}

// Fails reports whether a finding fails the run. With the zero value, errors do.
func (o Options) Fails(f *checker.Finding) bool {
	switch {
	case o.NeverFail:
		return false
	case o.FailOnImpact != "":
		return impactRank(f.Impact) <= impactRank(o.FailOnImpact)
	}
	return o.FailOnWarning || isError(f)
}

// Failure says why a file could not be checked.
type Failure struct {
	File string
	// Message is complete: it names the file at fault, which may be a schema or a rule file.
	Message string
}

func isError(f *checker.Finding) bool { return f.Severity == checker.Error }

func rulesByID(result *checker.Result) map[string]checker.Rule {
	rules := map[string]checker.Rule{}
	for _, rule := range result.Rules {
		rules[rule.ID] = rule
	}
	return rules
}

// helpFor is a finding's explanation, or else the help that the author of a CEL or Go rule wrote.
func helpFor(f *checker.Finding, rule checker.Rule) string {
	kind, name, _ := strings.Cut(rule.ID, "/")
	// A CEL rule without help has its message there, or else a sentence that only names it.
	isStandIn := strings.Contains(f.Message, rule.Help) || strings.HasSuffix(rule.Help, " must satisfy the rule "+name+".")
	if f.Explanation != "" || kind != "cel" && kind != "go" || isStandIn {
		return f.Explanation
	}
	return rule.Help
}

// byFile yields each run of findings that are in one file.
func byFile(findings []checker.Finding) iter.Seq2[string, []checker.Finding] {
	return func(yield func(string, []checker.Finding) bool) {
		for start, end := 0, 0; start < len(findings); start = end {
			for end < len(findings) && findings[end].File == findings[start].File {
				end++
			}
			if !yield(findings[start].File, findings[start:end]) {
				return
			}
		}
	}
}
