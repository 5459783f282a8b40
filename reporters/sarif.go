package reporters

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/owenrumney/go-sarif/v2/sarif"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

const (
	sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
	homePage    = "https://github.com/steplint/steplint"
	sourceRoot  = "%SRCROOT%"
	// maxRelated keeps a message readable, and a result far below GitHub's 1,000 locations.
	maxRelated = 10
)

// SARIF writes a SARIF 2.1.0 log with one run, for GitHub code scanning. If the findings would
// pass GitHub's limits, it keeps some of every rule and then the worst first, and says how many it cut.
// The run is successful only if every file could be checked and read to its end, and no CEL rule failed as it ran.
func SARIF(w io.Writer, result *checker.Result, options Options) error {
	result = foldDefects(result)
	log := sarifLog{result: result, options: options, repository: newRepository(options.Root), occurrences: occurrences(result.Findings)}
	ranking := byImportance(result.Findings)
	for count := min(len(ranking), maxResults); ; {
		var encoded bytes.Buffer
		writeJSON(&encoded, "", log.build(slices.Sorted(slices.Values(ranking[:count]))))
		if fewer := resultsThatFit(encoded.Bytes(), count); fewer < count {
			count = fewer
			continue
		}
		if count < len(ranking) {
			options.notify(cutNotice(count, len(ranking)))
		}
		_, err := w.Write(append(encoded.Bytes(), '\n'))
		return err
	}
}

type sarifLog struct {
	result      *checker.Result
	options     Options
	repository  *repository
	occurrences []int
}

// occurrences numbers the findings of a file that share a fingerprint, so that each is an alert of its own.
func occurrences(all []checker.Finding) []int {
	numbers := make([]int, 0, len(all))
	for _, findings := range byFile(all) {
		seen := map[string]int{}
		for i := range findings {
			seen[findings[i].Fingerprint]++
			numbers = append(numbers, seen[findings[i].Fingerprint])
		}
	}
	return numbers
}

// build makes the log of the findings at these indexes.
func (l *sarifLog) build(kept []int) *sarif.Report {
	driver := &sarif.ToolComponent{Name: "steplint", InformationURI: new(homePage), Rules: []*sarif.ReportingDescriptor{}}
	if l.options.Version != "" {
		driver.Version = &l.options.Version
	}
	run := &sarif.Run{
		Tool: sarif.Tool{Driver: driver}, ColumnKind: "unicodeCodePoints",
		// With no URI for the root, the log is the same wherever the checkout is.
		OriginalUriBaseIDs: map[string]*sarif.ArtifactLocation{sourceRoot: {Description: sarif.NewTextMessage("The root of the repository.")}},
		Invocations:        []*sarif.Invocation{l.invocation(len(kept))}, Results: make([]*sarif.Result, len(kept)),
	}
	described := rulesByID(l.result)
	indexes := map[string]uint{}
	for i, at := range kept {
		f := &l.result.Findings[at]
		index, known := indexes[f.Rule]
		if !known {
			rule := described[f.Rule]
			rule.ID = f.Rule
			index, driver.Rules = uint(len(driver.Rules)), append(driver.Rules, sarifRule(rule))
			indexes[f.Rule] = index
		}
		run.Results[i] = l.finding(f, described[f.Rule], l.occurrences[at])
		run.Results[i].RuleIndex = &index
	}
	return &sarif.Report{Version: string(sarif.Version210), Schema: sarifSchema, Runs: []*sarif.Run{run}}
}

func (l *sarifLog) invocation(kept int) *sarif.Invocation {
	var notifications []*sarif.Notification
	// A consumer takes a result that is absent from a successful run for one that was mended.
	failures := slices.Concat(l.options.Failures, unreadFiles(l.result.Findings))
	for _, failure := range failures {
		notifications = append(notifications, &sarif.Notification{
			Level: "error", Message: sarif.NewTextMessage(messageText(oneLine(failure.Message))),
			Locations: []*sarif.Location{{PhysicalLocation: &sarif.PhysicalLocation{ArtifactLocation: l.artifact(failure.File)}}},
		})
	}
	ruleFailed := slices.ContainsFunc(l.result.Findings, isFailedUserRule)
	if notice := incompleteNotice(l.result.Summary); notice != "" {
		notification := &sarif.Notification{Level: "warning", Message: sarif.NewTextMessage(notice)}
		if ruleFailed {
			notification.Level = "error"
		}
		notifications = append(notifications, notification)
	}
	if total := len(l.result.Findings); kept < total {
		notifications = append(notifications, &sarif.Notification{Level: "warning", Message: sarif.NewTextMessage(cutNotice(kept, total))})
	}
	return &sarif.Invocation{ExecutionSuccessful: new(len(failures) == 0 && !ruleFailed), ToolExecutionNotifications: notifications}
}

// unreadFiles gives the first reason for each file that could not be read to its end.
func unreadFiles(all []checker.Finding) []Failure {
	var unread []Failure
	for file, findings := range byFile(all) {
		at := slices.IndexFunc(findings, func(f checker.Finding) bool { return f.Fatal })
		if at >= 0 {
			unread = append(unread, Failure{File: file, Message: file + " could not be read to its end: " + findings[at].Message})
		}
	}
	return unread
}

func (l *sarifLog) finding(f *checker.Finding, rule checker.Rule, occurrence int) *sarif.Result {
	result := &sarif.Result{
		RuleID: &f.Rule, Level: new(string(f.Severity)),
		Locations: []*sarif.Location{{PhysicalLocation: l.physical(f.Location, f.Excerpt.Marked)}},
	}
	if f.Fingerprint != "" {
		result.PartialFingerprints = map[string]any{"primaryLocationLineHash": fmt.Sprintf("%s:%d", f.Fingerprint, occurrence)}
	}
	if f.Cell != "" {
		result.Locations[0].LogicalLocations = []*sarif.LogicalLocation{{FullyQualifiedName: &f.Cell, Kind: new("element")}}
	}
	text := messageText(inCell(f.Location, f.Message))
	if f.Impact != "" {
		result.Properties = sarif.Properties{"impact": f.Impact}
		text += "\nImpact: " + messageText(string(f.Impact))
	}
	if f.Owner != "" {
		text += "\n" + messageText("In "+f.Owner)
	}
	// The rule's help lacks a computed sentence, and is for one edition where files have several.
	if !strings.HasPrefix(rule.Help, f.Explanation) {
		text += "\n" + messageText(f.Explanation)
	}
	for _, related := range f.Related[:min(len(f.Related), maxRelated)] {
		related.Message = inCell(related.Location, related.Message)
		if isBuiltin(related.File) || !l.repository.locate(related.File).inside {
			// GitHub has no such file to link to.
			text += "\n" + messageText(fmt.Sprintf("%s (%s:%d)", related.Message, filepath.Base(related.File), related.Line))
			continue
		}
		id := uint(len(result.RelatedLocations) + 1)
		text += fmt.Sprintf("\n[%s](%d)", messageText(related.Message), id)
		result.RelatedLocations = append(result.RelatedLocations, &sarif.Location{
			Id: &id, PhysicalLocation: l.physical(related.Location, ""), Message: sarif.NewTextMessage(messageText(related.Message)),
		})
	}
	if rest := len(f.Related) - maxRelated; rest > 0 {
		text += "\nand " + diag.Count(rest, "more place")
	}
	result.Message.Text = &text
	for _, fix := range f.Fixes {
		if fix.Certain && hasLines(fix.Location) {
			result.Fixes = append(result.Fixes, l.fix(fix))
		}
	}
	return result
}

func (l *sarifLog) fix(fix checker.Fix) *sarif.Fix {
	change := &sarif.ArtifactChange{ArtifactLocation: *l.artifact(fix.File)}
	for edit := &fix; edit != nil; edit = edit.Next {
		change.Replacements = append(change.Replacements, &sarif.Replacement{DeletedRegion: *sarifRegion(edit.Location), InsertedContent: &sarif.ArtifactContent{Text: &edit.Text}})
	}
	return &sarif.Fix{Description: sarif.NewTextMessage(messageText(fix.Title)), ArtifactChanges: []*sarif.ArtifactChange{change}}
}

func (l *sarifLog) artifact(file string) *sarif.ArtifactLocation {
	path := l.repository.locate(file)
	location := &sarif.ArtifactLocation{URI: new(path.uri())}
	if !path.isAbsolute() {
		location.URIBaseId = new(sourceRoot)
	}
	return location
}

func (l *sarifLog) physical(at checker.Location, marked string) *sarif.PhysicalLocation {
	region := sarifRegion(smallRegion(at, marked))
	if !hasLines(at) {
		region = &sarif.Region{StartLine: new(1)} // GitHub demands a line even of a file that has none
	}
	return &sarif.PhysicalLocation{ArtifactLocation: l.artifact(at.File), Region: region}
}

func sarifRegion(at checker.Location) *sarif.Region {
	return &sarif.Region{StartLine: &at.Line, StartColumn: &at.Column, EndLine: &at.EndLine, EndColumn: &at.EndColumn}
}

// In a message, brackets make links and braces placeholders (SARIF 2.1.0, 3.11.5 and 3.11.6).
var messageSyntax = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func messageText(text string) string { return messageSyntax.Replace(source.Printable(text)) }

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
