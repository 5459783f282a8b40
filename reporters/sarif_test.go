package reporters_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/owenrumney/go-sarif/v2/sarif"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/reporters"
)

func sarifRun(t *testing.T, result *checker.Result, options reporters.Options) *sarif.Run {
	t.Helper()
	log, err := sarif.FromString(render(t, reporters.SARIF, result, options))
	if err != nil || len(log.Runs) != 1 {
		t.Fatalf("want one run (%v)", err)
	}
	return log.Runs[0]
}

func expect[V comparable](t *testing.T, what string, got, want V) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func richResult() (*checker.Result, reporters.Options) {
	f := finding("where/pipe.wr1", checker.Error, "cad/a b.stp", 7)
	f.Message, f.EndLine, f.Excerpt.Marked = `x[1](2) is not in {0} \`, 9000, "(#1,"
	f.Related = []checker.Related{
		{Location: at("builtin:piping.exp", 3, 5), Message: "declared here"},
		{Location: at("cad/a b.stp", 2, 5), Message: "first [used] here"},
	}
	result := resultOf(f, f, finding("nonstandard", checker.Warning, "/elsewhere/é.stp", 1))
	result.Rules = []checker.Rule{{
		ID: f.Rule, Severity: checker.Error, Summary: strings.Repeat("{é} ", 400), Help: "See ![x](y) <b>", Source: "a <> '```'", Language: "express",
	}}
	return result, reporters.Options{Version: "1.2.3", Failures: []reporters.Failure{{File: "b.stp", Message: "b.stp: unknown schema"}}}
}

func TestSARIFMatchesTheOfficialSchema(t *testing.T) {
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(testkit.Shared(t, "spec", "sarif-schema-2.1.0.json"))
	if err != nil {
		t.Fatal(err)
	}
	rich, options := richResult()
	for _, log := range []string{render(t, reporters.SARIF, rich, options), render(t, reporters.SARIF, &checker.Result{}, reporters.Options{})} {
		document, err := jsonschema.UnmarshalJSON(strings.NewReader(log))
		if err == nil {
			err = schema.Validate(document)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestSARIFShowsWellOnGitHub(t *testing.T) {
	result, options := richResult()
	run := sarifRun(t, result, options)
	first, rule := run.Results[0], run.Tool.Driver.Rules[0]
	region := first.Locations[0].PhysicalLocation.Region

	expect(t, "columnKind", fmt.Sprint(run.ColumnKind), "unicodeCodePoints")
	expect(t, "message", *first.Message.Text, `x\[1\](2) is not in {{0}} \\`+"\ndeclared here (builtin:piping.exp:3)\n"+`[first \[used\] here](1)`)
	expect(t, "related locations", len(first.RelatedLocations), 1)
	expect(t, "related id", *first.RelatedLocations[0].Id, 1)
	expect(t, "region", [4]int{*region.StartLine, *region.StartColumn, *region.EndLine, *region.EndColumn}, [4]int{7, 1, 7, 5})
	for i, want := range []string{"00ff:1", "00ff:2", "00ff:1"} {
		expect(t, "fingerprint", fmt.Sprint(run.Results[i].PartialFingerprints["primaryLocationLineHash"]), want)
		expect(t, "rule at ruleIndex", run.Tool.Driver.Rules[*run.Results[i].RuleIndex].ID, *run.Results[i].RuleID)
	}
	for _, text := range []string{*rule.ShortDescription.Text, *rule.FullDescription.Text} {
		expect(t, "description within limit", utf8.RuneCountInString(text) <= 1024 && len(text) > 500, true)
	}
	expect(t, "help escaped", strings.HasSuffix(*rule.Help.Markdown, `See \!\[x\](y) \<b\>`+"\n\n````express\na <> '```'\n````"), true)
	expect(t, "executionSuccessful", *run.Invocations[0].ExecutionSuccessful, false)
	expect(t, "notification", *run.Invocations[0].ToolExecutionNotifications[0].Message.Text, "b.stp: unknown schema")
}

func TestSARIFSaysASummaryOnce(t *testing.T) {
	result, options := richResult()
	result.Rules = []checker.Rule{{ID: result.Findings[0].Rule, Summary: "It matters.", Help: "It\nmatters. Mend it."}}
	rule := sarifRun(t, result, options).Tool.Driver.Rules[0]
	expect(t, "description", *rule.FullDescription.Text, "It matters. Mend it.")
	expect(t, "help", *rule.Help.Text, "It\nmatters. Mend it.")
}

func TestSARIFURIs(t *testing.T) {
	root := t.TempDir()
	if err := os.Mkdir(filepath.Join(root, "sub"), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(root, "sub"))
	uris := map[string]string{
		"a b#1?.stp": "sub/a%20b%231%3F.stp", "../é%.stp": "%C3%A9%25.stp", filepath.Join(root, "x+y.stp"): "x%2By.stp", "./c.stp": "sub/c.stp",
		"../../a b.stp": "../a%20b.stp",
	}
	if os.WriteFile("target.stp", nil, 0o666) == nil && os.Symlink("target.stp", "link.stp") == nil {
		uris["link.stp"] = "sub/target.stp"
	}
	uriOf := func(file string) string {
		run := sarifRun(t, resultOf(finding("width", checker.Error, file, 1)), reporters.Options{Root: root})
		return *run.Results[0].Locations[0].PhysicalLocation.ArtifactLocation.URI
	}
	for file, want := range uris {
		expect(t, "URI of "+file, uriOf(file), want)
	}
}

func TestSARIFKeepsErrorsAndEveryRule(t *testing.T) {
	findings := slices.Concat(
		slices.Repeat([]checker.Finding{finding("common-warning", checker.Warning, "a.stp", 1)}, 500),
		slices.Repeat([]checker.Finding{finding("common-error", checker.Error, "a.stp", 2)}, 26_000),
		slices.Repeat([]checker.Finding{finding("rare-error", checker.Error, "a.stp", 3)}, 40),
		[]checker.Finding{finding("rare-warning", checker.Warning, "a.stp", 4)})
	var notice string
	// A whole sarif.Run of this size is slow to decode.
	var log struct {
		Runs [1]struct {
			Results     []struct{ RuleID string }
			Invocations [1]struct {
				ToolExecutionNotifications [1]struct{ Message struct{ Text string } }
			}
		}
	}
	text := render(t, reporters.SARIF, resultOf(findings...), reporters.Options{Notice: func(message string) { notice = message }})
	err := json.Unmarshal([]byte(text), &log)
	if err != nil {
		t.Fatal(err)
	}
	run, counts := log.Runs[0], map[string]int{}
	for _, result := range run.Results {
		counts[result.RuleID]++
	}
	expect(t, "results", fmt.Sprint(counts), "map[common-error:24948 common-warning:10 rare-error:40 rare-warning:1]")
	expect(t, "notice counts the cut", strings.HasPrefix(notice, "1542 of 26541 findings"), true)
	expect(t, "notification", run.Invocations[0].ToolExecutionNotifications[0].Message.Text, notice)
}

func TestSARIFStaysBelowTenMegabytes(t *testing.T) {
	testkit.SkipIfShort(t)
	random, noise := rand.NewChaCha8([32]byte{}), make([]byte, 30_000)
	findings := make([]checker.Finding, 340) // 10.2 MB of noise
	for i := range findings {
		_, _ = random.Read(noise)
		findings[i] = finding("width", checker.Error, "a.stp", i+1)
		findings[i].Message = base64.StdEncoding.EncodeToString(noise)
	}
	var packed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // noise packs no better at a higher level
	noticed := false
	if err := reporters.SARIF(compressor, resultOf(findings...), reporters.Options{Notice: func(string) { noticed = true }}); err != nil || compressor.Close() != nil {
		t.Fatal(err)
	}
	if size := packed.Len(); size >= 10_000_000 || size < 8_000_000 || !noticed {
		t.Errorf("%d bytes gzipped; notice given: %v", size, noticed)
	}
}
