package reporters_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/reporters"
)

type reporter func(io.Writer, *checker.Result, reporters.Options) error

var all = map[string]reporter{
	"text": reporters.Text, "json": reporters.JSON, "sarif": reporters.SARIF, "github": reporters.GitHub, "junit": reporters.JUnit,
	"html": reporters.HTML, "gitlab": reporters.GitLab, "markdown": reporters.Markdown,
}

type fataler interface{ Fatal(...any) }

func render(t fataler, report reporter, result *checker.Result, options reporters.Options) string {
	var out bytes.Buffer
	if err := report(&out, result, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func at(file string, line, endColumn int) checker.Location {
	return checker.Location{File: file, Line: line, Column: 1, EndLine: line, EndColumn: endColumn}
}

func finding(rule string, severity checker.Severity, file string, line int) checker.Finding {
	return checker.Finding{Rule: rule, Severity: severity, Message: "wrong", Location: at(file, line, 2), Fingerprint: "00ff"}
}

func resultOf(findings ...checker.Finding) *checker.Result {
	return &checker.Result{Findings: findings, Summary: checker.Summary{Files: 1}}
}

func TestTextMarksThePlace(t *testing.T) {
	for name, test := range map[string]struct {
		excerpt    checker.Excerpt
		line, mark string
	}{
		"plain":     {checker.Excerpt{Before: "a: ", Marked: "bc", After: " d"}, "a: bc d", "   ^^"},
		"tab":       {checker.Excerpt{Before: "\ta: ", Marked: "b"}, "    a: b", "       ^"},
		"wide":      {checker.Excerpt{Before: "名前: ", Marked: "歯車"}, "名前: 歯車", "      ^^^^"},
		"combining": {checker.Excerpt{Before: "e\u0301 ", Marked: "x"}, "e\u0301 x", "  ^"},
		"control":   {checker.Excerpt{Before: "\x1b ", Marked: "x"}, `\x1b x`, "     ^"},
		"at end":    {checker.Excerpt{Before: "ab"}, "ab", "  ^"},
	} {
		f := finding("syntax", checker.Error, "a.stp", 12)
		f.Excerpt = test.excerpt
		want := "a.stp:12:1: error: wrong [syntax]\n  12 | " + test.line + "\n     | " + test.mark + "\n\n"
		if got := render(t, reporters.Text, resultOf(f), reporters.Options{}); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestTextShowsTwentyPerRuleAndFile(t *testing.T) {
	var findings []checker.Finding
	for line := range 23 {
		findings = append(findings, finding("width", checker.Error, "a.stp", line+1))
	}
	findings = append(findings, finding("syntax", checker.Error, "a.stp", 30), finding("width", checker.Error, "b.stp", 1))
	got := render(t, reporters.Text, resultOf(findings...), reporters.Options{})
	for text, count := range map[string]int{"wrong [width]": 21, "a.stp:30:1": 1, "b.stp:1:1": 1, "a.stp: 3 more findings not shown": 1, "\x1b": 0} {
		if strings.Count(got, text) != count {
			t.Errorf("want %q %d times in\n%s", text, count, got)
		}
	}
}

func TestTextColoursOnRequest(t *testing.T) {
	got := render(t, reporters.Text, resultOf(finding("width", checker.Error, "a.stp", 1)), reporters.Options{Color: true})
	if !strings.Contains(got, "\x1b[1;31merror:\x1b[0m") {
		t.Errorf("no colour in %q", got)
	}
}

func TestGitHubEscapes(t *testing.T) {
	f := finding("cel/a", checker.Warning, "a,b:c%.yaml", 3)
	f.Message = "100%0A\n::stop"
	got := render(t, reporters.GitHub, resultOf(f), reporters.Options{})
	want := `::warning file=a%2Cb%3Ac%25.yaml,line=3,endLine=3,col=1,endColumn=2,title=cel/a::a,b:c%25.yaml:3:1: 100%250A\n::stop [cel/a]` + "\n"
	if !strings.HasPrefix(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func awkwardText() *rapid.Generator[string] {
	pieces := []string{"::error::", "##[error]", "##", "[", "#", "##vso[", "\n", "\r", " ", "\x1b[2J", "\x00", "\u009b", "\u202e", "\u2028", "\u200b", "\xff", `\`, `"`, "<a>", "]]>", "%0A", "é"}
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 6), func(parts []string) string { return strings.Join(parts, "") })
}

func TestUserTextStaysText(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		text := func() string { return awkwardText().Draw(t, "text") }
		f := checker.Finding{
			Rule: text(), Severity: checker.Error, Message: text(), Location: at(text(), 1, 2), Instance: text(),
			Excerpt: checker.Excerpt{Before: text(), Marked: text(), After: text()},
			Related: []checker.Related{{Location: at(text(), 1, 2), Message: text()}},
			Record:  checker.Excerpt{Before: text(), Marked: text(), After: text()}, Owner: text(), Impact: checker.Breaks,
		}
		result := resultOf(slices.Repeat([]checker.Finding{f}, 21)...)
		result.Rules = []checker.Rule{{ID: f.Rule, Summary: text(), Help: text(), Source: text()}}
		result.Inputs = map[string]checker.Input{f.File: {Exporter: text(), Unit: text(), Disabled: []string{text()}}}
		options := reporters.Options{Failures: []reporters.Failure{{File: text(), Message: text()}}}
		for format, report := range all {
			got, commands := render(t, report, result, options), 0
			isControl := func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }
			if strings.ContainsFunc(got, isControl) || strings.Contains(got, "##[") || strings.Contains(got, "##vso[") {
				t.Fatalf("%s lets a control character or log command through: %q", format, got)
			}
			for line := range strings.Lines(got) {
				if strings.HasPrefix(strings.TrimLeft(line, " \u200b"), "::") {
					commands++
				}
			}
			if want := map[string]int{"github": 23}[format]; commands != want {
				t.Fatalf("%s has %d workflow commands, want %d: %q", format, commands, want, got)
			}
		}
		var report struct{ Findings []struct{ Message string } }
		if err := json.Unmarshal([]byte(render(t, reporters.JSON, result, options)), &report); err != nil {
			t.Fatal(err)
		}
		if want := string([]rune(f.Message)); report.Findings[0].Message != want {
			t.Fatalf("JSON changes %q to %q", want, report.Findings[0].Message)
		}
		if err := errors.Join(xml.Unmarshal([]byte(render(t, reporters.JUnit, result, options)), new(struct{})),
			json.Unmarshal([]byte(render(t, reporters.SARIF, result, options)), new(struct{}))); err != nil {
			t.Fatal(err)
		}
	})
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailedWritesAreReturned(t *testing.T) {
	for format, report := range all {
		if err := report(fullDisk{}, resultOf(), reporters.Options{}); !errors.Is(err, errFull) {
			t.Errorf("%s returns %v", format, err)
		}
	}
}

func BenchmarkReporters(b *testing.B) {
	findings := make([]checker.Finding, 100_000)
	for i := range findings {
		findings[i] = finding(fmt.Sprint("where/e.wr", i%50), checker.Error, "a.stp", i+1)
	}
	for format, report := range all {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				render(b, report, resultOf(findings...), reporters.Options{})
			}
		})
	}
}

func TestTextGivesARulesHelpOnce(t *testing.T) {
	for _, test := range []struct {
		rule checker.Rule
		want int
	}{
		{checker.Rule{ID: "cel/dated", Help: "Planning needs\nthe date."}, 1},
		{checker.Rule{ID: "go/dated", Help: "Planning needs the date."}, 1},
		{checker.Rule{ID: "cel/dated", Help: "wrong"}, 0},
		{checker.Rule{ID: "cel/dated", Help: "Each instance of Activity must satisfy the rule dated."}, 0},
		{checker.Rule{ID: "where/e.wr1", Help: "Schema S declares this rule."}, 0},
	} {
		result := resultOf(repeated(2, test.rule.ID, checker.Error, "a.yaml")...)
		result.Rules = []checker.Rule{test.rule}
		got := render(t, reporters.Text, result, reporters.Options{})
		expect(t, test.rule.Help, strings.Count(got, "= help: "), test.want)
		expect(t, test.rule.Help, strings.Count(got, "= help: Planning needs the date.\n"), test.want)
	}
}
