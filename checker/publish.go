package checker

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Publish is for steplint's own command and server, which ask the engine themselves. Other
// programs call [Check]. It passes an error on.
func Publish(report *engine.Report, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	result := &Result{Files: report.Files, Findings: hugepages.ToFill[Finding](len(report.Findings)), Summary: Summary{
		Files: len(report.Files), NotEvaluated: report.NotEvaluated, Suppressed: report.Suppressed,
		Entities: report.Entities, Unmapped: len(report.Unmapped), Blocked: report.Blocked,
	}}
	if pop := report.Data; pop != nil {
		result.Summary.Instances, result.Editions = pop.Count(), map[string]string{}
		for _, file := range report.Files {
			if pop.Edition != "" {
				result.Editions[file] = pop.Edition
			}
		}
		for _, id := range report.Unmapped {
			result.Unmapped = append(result.Unmapped, Unmapped{locate(pop.Place(pop.Instances[id].Pos)), pop.Name(id), pop.ShapeOf(id).String()})
		}
	}
	err = parallel.Ranges(context.Background(), parallel.Workers(), len(report.Findings), checks.BatchSize, func(_, from, to int) {
		for i := from; i < to; i++ {
			result.Findings[i] = publish(&report.Findings[i])
		}
	})
	if err != nil {
		return nil, err
	}
	ofRule := map[string]int{}
	for i := range result.Findings {
		f := &result.Findings[i]
		if ofRule[f.Rule]++; ofRule[f.Rule] <= maxRecords {
			addRecords(f, &report.Findings[i])
		}
		result.Summary.count(f.Severity, 1)
		if f.Fatal {
			result.unread = report.Files
		}
	}
	result.Inputs = inputsOf(report, result.unread != nil)
	for _, r := range report.Rules {
		result.Rules = append(result.Rules, Rule{ID: r.ID, Severity: Severity(r.Severity), Summary: r.Summary, Help: r.Help, Source: r.Source, Language: r.Language})
	}
	for _, timing := range report.Timings {
		result.Timings = append(result.Timings, Timing(timing))
	}
	result.Timings = ranked(result.Timings)
	return result, nil
}

func inputsOf(report *engine.Report, unread bool) map[string]Input {
	if report.Data == nil {
		return nil
	}
	inputs := map[string]Input{}
	for _, file := range report.Data.Files {
		in := Input{Unread: unread, NotEvaluated: report.NotEvaluated, Blocked: report.Blocked, Rules: report.Ran, Disabled: report.Disabled}
		if c := report.Contents[file]; c != nil {
			in.Exporter, in.Unit, in.Shapes, in.Products, in.Solids, in.Faces = c.Exporter, c.Unit, c.Shapes, c.Products, c.Solids, c.Faces
			in.NoShape = c.NoShape && !unread
		}
		inputs[file.Name] = in
	}
	return inputs
}

func (s *Summary) count(severity Severity, n int) {
	if severity == Error {
		s.Errors += n
	} else {
		s.Warnings += n
	}
}

func locate(at source.Place) Location { return locateCell(at, at.Cell()) }

func locateCell(at source.Place, cell source.Cell) Location {
	start, end := at.File.Position(at.Span.Start), at.File.Position(at.Span.End)
	if cell.InWorkbook {
		start, end = source.Position{Line: cell.Row, Column: cell.Column}, source.Position{Line: cell.Row, Column: cell.Column + 1}
	}
	location := Location{File: at.File.Name, Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column}
	if cell.Row > 0 {
		location.Cell = cell.String()
	}
	return location
}

// culpritCell is the one cell that a rule about a whole instance has read, or else the finding's own place.
func culpritCell(e *engine.Finding) source.Place {
	if e.Instance == diag.NoInstance || e.Place != e.Pop.Place(e.Pop.Instances[e.Instance].Pos) || e.Cell != nil {
		return e.Place
	}
	var read []uint32
	for slot, value := range e.Pop.Slots(e.Instance) {
		isRead := slices.Contains(e.Reads, diag.Read{Instance: e.Instance, Slot: uint32(slot)})
		if isRead || e.Pop.ShapeOf(e.Instance).Slots[slot].Name == e.Attribute {
			read = append(read, value.Pos)
		}
	}
	if len(read) != 1 || e.Pop.FileAt(read[0]).File != e.Place.File {
		return e.Place
	}
	return e.Pop.Place(read[0])
}

// inSheetsWords says where a finding is as those who keep the sheet would.
func inSheetsWords(f *Finding, e *engine.Finding) {
	at := culpritCell(e)
	cell := at.Cell()
	if e.Cell != nil {
		cell = *e.Cell
	}
	f.Location = locateCell(at, cell)
	f.Excerpt.Before, f.Excerpt.Marked, f.Excerpt.After = at.Excerpt()
	var words []string
	if cell.Title != "" {
		words = append(words, "the column "+source.Quote(cell.Title))
	}
	if cell.Key != "" {
		words = append(words, "the row of "+cell.Key)
	}
	if f.Owner = strings.Join(words, ", "); cell.InWorkbook {
		f.Fixes = nil
	}
}

// publish copies what may be a part of the source, so that a result does not keep files in memory.
func publish(e *engine.Finding) Finding {
	f := Finding{
		Rule: e.Rule, Severity: Severity(e.Severity), Message: e.Message, Location: locate(e.Place), Attribute: strings.Clone(e.Attribute),
		Fingerprint: e.Fingerprint, Explanation: e.Explanation, Owner: e.Owner, Cause: e.Cause, Defect: e.Defect,
		Impact: Impact(e.Impact), Undecided: e.Undecided, Skipped: e.Skipped, Fatal: e.IsFatal(),
	}
	f.Excerpt.Before, f.Excerpt.Marked, f.Excerpt.After = e.Place.Excerpt()
	if e.Instance != diag.NoInstance {
		f.Instance = strings.Clone(e.Pop.Name(e.Instance))
		if shape := e.Pop.ShapeOf(e.Instance); shape != nil {
			f.Entity = shape.String()
		}
	}
	f.Related = slices.Grow(f.Related, len(e.Related)+len(e.Culprits))
	for _, note := range append(slices.Clip(e.Related), e.Culprits...) {
		related := Related{Location: locate(note.Place), Message: note.Message}
		if e.Pop != nil && slices.ContainsFunc(e.Pop.Files, func(file *population.File) bool { return file.File == note.Place.File }) {
			related.Excerpt.Before, related.Excerpt.Marked, related.Excerpt.After = note.Place.Excerpt()
		}
		f.Related = append(f.Related, related)
	}
	for _, fix := range e.Fixes {
		var next *Fix
		for _, edit := range slices.Backward(fix.Edits) {
			next = &Fix{Title: fix.Title, Location: locate(edit.Place), Text: edit.Text, Next: next, Certain: e.IsCertain(fix)}
		}
		f.Fixes = append(f.Fixes, *next)
	}
	if e.Place.File.Grid != nil {
		inSheetsWords(&f, e)
	}
	return f
}
