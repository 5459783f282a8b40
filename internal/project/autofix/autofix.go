// Package autofix makes the fixes that have one right answer, in memory. The caller writes the files.
package autofix

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"os"
	"slices"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
)

// maxRounds bounds how often data is checked again. One fix can reveal the next, as a misspelt
// entity hides its attributes, and only so many findings of a check get a suggestion.
const maxRounds = 50

// Change is what fixing makes of one file.
type Change struct {
	File          string
	Before, After []byte
	Fixes         int
}

// Outcome is what can be fixed in a target.
type Outcome struct {
	Changes []*Change
	// Refusals say why a file keeps findings that have a fix.
	Refusals []string
}

// Edits returns the edits of all certain fixes in a file, in the order of the text, and how many
// fixes those are. A fix that overlaps an earlier one is left out.
func Edits(findings []checker.Finding, file string) (edits []checker.Fix, fixes int) {
	var chosen []checker.Fix
	for i := range findings {
		if at := slices.IndexFunc(findings[i].Fixes, func(fix checker.Fix) bool { return fix.Certain && fix.File == file }); at >= 0 {
			chosen = append(chosen, findings[i].Fixes[at])
		}
	}
	slices.SortStableFunc(chosen, func(a, b checker.Fix) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	for _, fix := range chosen {
		if last := len(edits) - 1; last >= 0 && (cmp.Or(fix.Line-edits[last].EndLine, fix.Column-edits[last].EndColumn) < 0 || fix.Location == edits[last].Location) {
			continue
		}
		for edit := &fix; edit != nil; edit = edit.Next {
			edits = append(edits, *edit)
		}
		fixes++
	}
	return edits, fixes
}

// Fix checks a target, makes its fixes and checks it again, until none is left.
func Fix(ctx context.Context, target *project.Target) (Outcome, error) {
	f := fixer{target: target, changes: map[string]*Change{}, refused: map[string]string{}}
	state, err := f.check(ctx, nil)
	for round := 0; err == nil && round < maxRounds; round++ {
		drafts := f.draft(state)
		if len(drafts) == 0 {
			break
		}
		var next checked
		if next, err = f.check(ctx, drafts); err != nil {
			break
		}
		if f.accept(drafts, state, next) {
			state = next
		}
	}
	var outcome Outcome
	for _, name := range target.Files {
		if change := f.changes[name]; change != nil {
			outcome.Changes = append(outcome.Changes, change)
		}
		if reason := f.refused[name]; reason != "" {
			outcome.Refusals = append(outcome.Refusals, name+" is not fixed: "+reason)
		}
	}
	return outcome, err
}

type fixer struct {
	target *project.Target
	// changes and refused are by file.
	changes map[string]*Change
	refused map[string]string
}

// checked is a state of the target: its findings, and the text that they are about.
type checked struct {
	findings []checker.Finding
	texts    map[string]*source.File
}

func (f *fixer) check(ctx context.Context, drafts map[string]*Change) (checked, error) {
	pop, err := f.target.LoadFrom(ctx, func(name string) source.Input {
		if change := cmp.Or(drafts[name], f.changes[name]); change != nil {
			return source.BytesInput(name, bytes.Clone(change.After))
		}
		return source.FileInput(name)
	})
	if err != nil {
		return checked{}, err
	}
	result, err := f.target.Check(ctx, pop, checker.Options{})
	if err != nil {
		return checked{}, err
	}
	state := checked{result.Findings, map[string]*source.File{}}
	for _, file := range pop.Data().Files {
		state.texts[file.Name] = file.File
	}
	return state, nil
}

// draft makes one round of fixes, and returns the files that it changes.
func (f *fixer) draft(state checked) map[string]*Change {
	drafts := map[string]*Change{}
	for _, name := range f.target.Files {
		edits, fixes := Edits(state.findings, name)
		if fixes == 0 || f.refused[name] != "" {
			continue
		}
		draft, err := f.latest(name)
		if err == nil {
			draft.After, err = rewrite(draft.After, state.texts[name], edits, f.target.Settings.Encoding)
		}
		if err != nil {
			f.refused[name] = err.Error()
			continue
		}
		draft.Fixes += fixes
		drafts[name] = &draft
	}
	return drafts
}

func (f *fixer) latest(name string) (Change, error) {
	if change := f.changes[name]; change != nil {
		return *change, nil
	}
	// A pipe cannot be read a second time.
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return Change{}, errNotText
	}
	content, err := os.ReadFile(name)
	return Change{File: name, Before: content, After: content}, source.WithoutPath(err)
}

// accept keeps the drafts unless one of them has made its file harder to read.
func (f *fixer) accept(drafts map[string]*Change, before, after checked) bool {
	sound := true
	for name := range drafts {
		if after.syntaxErrors(name) > before.syntaxErrors(name) {
			f.refused[name], sound = "its fixes would give it a syntax error", false
		}
	}
	if sound {
		maps.Copy(f.changes, drafts)
	}
	return sound
}

func (c checked) syntaxErrors(file string) (count int) {
	for i := range c.findings {
		if c.findings[i].Rule == diag.Syntax && c.findings[i].File == file {
			count++
		}
	}
	return count
}
