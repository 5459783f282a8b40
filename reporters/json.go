// Package reporters translates a checker.Result into report formats.
package reporters

import (
	"bufio"
	"encoding/json"
	"io"

	"github.com/steplint/steplint/checker"
)

const jsonVersion = 1

type jsonFinding struct {
	Rule      string           `json:"rule"`
	Severity  checker.Severity `json:"severity"`
	Message   string           `json:"message"`
	File      string           `json:"file"`
	Line      int              `json:"line"`
	Column    int              `json:"column"`
	EndLine   int              `json:"endLine"`
	EndColumn int              `json:"endColumn"`
	Instance  string           `json:"instance,omitempty"`
	Entity    string           `json:"entity,omitempty"`
	Attribute string           `json:"attribute,omitempty"`
	Related   []jsonRelated    `json:"related,omitempty"`
}

type jsonRelated struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

type jsonSummary struct {
	Files        int `json:"files"`
	Instances    int `json:"instances"`
	Errors       int `json:"errors"`
	Warnings     int `json:"warnings"`
	NotEvaluated int `json:"notEvaluated"`
	Entities     int `json:"entities,omitempty"`
}

// JSON writes every finding, one to a line, and the summary.
func JSON(w io.Writer, result *checker.Result) error {
	report := struct {
		Version  int           `json:"version"`
		Findings []jsonFinding `json:"findings"`
		Summary  jsonSummary   `json:"summary"`
	}{Version: jsonVersion, Findings: []jsonFinding{}, Summary: jsonSummary(result.Summary)}
	for _, f := range result.Findings {
		entry := jsonFinding{
			Rule: f.Rule, Severity: f.Severity, Message: f.Message, File: f.File, Line: f.Line, Column: f.Column,
			EndLine: f.EndLine, EndColumn: f.EndColumn, Instance: f.Instance, Entity: f.Entity, Attribute: f.Attribute,
		}
		for _, r := range f.Related {
			entry.Related = append(entry.Related, jsonRelated{File: r.File, Line: r.Line, Column: r.Column, Message: r.Message})
		}
		report.Findings = append(report.Findings, entry)
	}
	out := bufio.NewWriter(w)
	if err := json.NewEncoder(out).Encode(report); err != nil {
		return err
	}
	return out.Flush()
}
