package session

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// MaxFindings bounds a report. Editors slow down under more, and nobody reads them.
const MaxFindings = 1000

// Report is what a check found in one file. If the check could not run, one finding without a
// Rule says why.
type Report struct {
	Text     *Text
	Findings []checker.Finding
	// Rules describes the rules of the findings, by id.
	Rules map[string]checker.Rule
	// Cut counts the findings that are left out. Warnings go first.
	Cut int
	// Texts holds the files that related places are in, by the name that they give. It lacks any that is unreadable.
	Texts map[string]*Text
}

// reports runs a job, and returns a report for each of its files that can be read.
func (s *Session) reports(j *job) map[string]Report {
	var result *checker.Result
	err := guarded(func() (err error) {
		result, err = j.check(j.ctx)
		return err
	})
	result = cmp.Or(result, &checker.Result{})
	described := map[string]checker.Rule{}
	for _, rule := range result.Rules {
		described[rule.ID] = rule
	}
	byPath, pathOf := map[string][]checker.Finding{}, &memo.Map[string, string]{}
	for _, finding := range result.Findings {
		path := pathOf.Get(finding.File, func() string { return paths.Abs(finding.File) })
		byPath[path] = append(byPath[path], finding)
	}
	reports, texts := map[string]Report{}, map[string]*Text{}
	for _, path := range j.files {
		found := byPath[path]
		if err != nil && j.open[path] != nil {
			found = []checker.Finding{failure(path, err)}
		}
		if j.ctx.Err() != nil || len(found) == 0 && j.open[path] == nil {
			continue
		}
		report := Report{Text: s.textOf(j.ctx, j.open, path, j.legacy), Findings: worst(found), Rules: described, Texts: texts}
		report.Cut = len(found) - len(report.Findings)
		for _, finding := range report.Findings {
			for _, related := range finding.Related {
				if _, known := texts[related.File]; !known {
					texts[related.File] = s.relatedText(j, related.File)
				}
			}
		}
		if report.Text != nil {
			reports[path] = report
		}
	}
	return reports
}

func (s *Session) relatedText(j *job, name string) *Text {
	if slices.Contains(j.files, paths.Abs(name)) {
		return s.textOf(j.ctx, j.open, name, j.legacy)
	}
	return s.textOf(j.ctx, s.buffers(), name, nil)
}

// worst keeps MaxFindings in their order: the first errors, and the first warnings if there is room.
func worst(findings []checker.Finding) []checker.Finding {
	if len(findings) <= MaxFindings {
		return findings
	}
	room := map[checker.Severity]int{checker.Warning: MaxFindings}
	for _, finding := range findings {
		if finding.Severity == checker.Error && room[checker.Warning] > 0 {
			room[checker.Error]++
			room[checker.Warning]--
		}
	}
	kept := make([]checker.Finding, 0, MaxFindings)
	for _, finding := range findings {
		room[finding.Severity]--
		if room[finding.Severity] >= 0 {
			kept = append(kept, finding)
		}
	}
	return kept
}

// failure is at the fault if that is in the file, and otherwise on its first line.
func failure(path string, err error) checker.Finding {
	finding := checker.Finding{
		Severity: checker.Error, Message: "this file cannot be checked: " + err.Error(),
		Location: checker.Location{File: path, Line: 1, Column: 1, EndLine: 1, EndColumn: 200},
	}
	fault, placed := errors.AsType[*source.Error](err)
	if !placed {
		return finding
	}
	file := fault.Place.File
	start, end := file.Position(fault.Place.Span.Start), file.Position(fault.Place.Span.End)
	at := checker.Location{File: file.Name, Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column}
	if paths.Abs(file.Name) == path {
		finding.Location, finding.Message = at, fault.Message
	} else {
		finding.Related = []checker.Related{{Location: at, Message: fault.Message}}
	}
	return finding
}

// textOf returns a buffer, a built-in file or a file on disk, or else nil.
func (s *Session) textOf(ctx context.Context, open buffers, name string, legacy encoding.Encoding) *Text {
	if strings.HasPrefix(name, schema.BuiltinPrefix) {
		if file := project.Builtin().File(name); file != nil {
			return &Text{File: file}
		}
		return nil
	}
	if buffer := open[paths.Abs(name)]; buffer != nil {
		return buffer
	}
	return s.disk.read(ctx, paths.Abs(name), legacy)
}
