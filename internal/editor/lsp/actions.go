package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/project/autofix"
	"github.com/steplint/steplint/internal/source"
)

// maxFixedFindings is how many findings of a selection get quick fixes.
const maxFixedFindings = 50

const fixAllKind = protocol.CodeActionKindSourceFixAll + ".steplint"

// actionParams leaves out the diagnostics that a client sends along: they may be of an earlier
// version, or another server's.
type actionParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Range        protocol.Range                  `json:"range"`
	Context      struct {
		Only []protocol.CodeActionKind `json:"only"`
	} `json:"context"`
}

func (s *server) codeActions(raw []byte) (answer, error) {
	params, err := decode[actionParams](raw)
	if err != nil {
		return nil, err
	}
	text, only := s.session.Buffer(pathOf(params.TextDocument.URI)), params.Context.Only
	return func(ctx context.Context) (any, error) {
		actions := []protocol.CodeAction{}
		if text != nil && (len(only) == 0 || isAskedFor(protocol.CodeActionKindQuickFix, only)) {
			actions = s.quickFixes(ctx, text, params.Range)
		}
		// An action on the whole file would only clutter the menu at the cursor.
		if text != nil && isAskedFor(fixAllKind, only) {
			actions = append(actions, s.fixAll(ctx, text)...)
		}
		if !s.client.actionLiterals {
			return s.asCommands(text, actions), nil
		}
		return actions, nil
	}, nil
}

// isAskedFor knows that kinds form a tree, in which "source" covers "source.fixAll".
func isAskedFor(kind protocol.CodeActionKind, only []protocol.CodeActionKind) bool {
	return slices.ContainsFunc(only, func(asked protocol.CodeActionKind) bool {
		return asked == "" || strings.HasPrefix(string(kind)+".", string(asked)+".")
	})
}

// fixAll makes the fixes of "check --fix" that the buffer's present findings have.
func (s *server) fixAll(ctx context.Context, text *session.Text) []protocol.CodeAction {
	report, found := s.session.Report(ctx, text)
	if !found || len(report.Findings) == 0 {
		return nil
	}
	fixes, count := autofix.Edits(report.Findings, report.Findings[0].File)
	if count == 0 {
		return nil
	}
	edits, positions := make([]protocol.TextEdit, len(fixes)), s.client.units.mapper(report.Text)
	for i, fix := range fixes {
		edits[i] = protocol.TextEdit{Range: positions.location(fix.Location), NewText: fix.Text}
	}
	return []protocol.CodeAction{{Title: "Fix " + diag.Count(count, "finding"), Kind: new(fixAllKind), Edit: s.workspaceEdit(fileEdits{text, edits})}}
}

func (s *server) quickFixes(ctx context.Context, text *session.Text, selection protocol.Range) []protocol.CodeAction {
	list := actionList{actions: []protocol.CodeAction{}, text: text}
	report, found := s.session.Report(ctx, text)
	if !found {
		return list.actions
	}
	list.translator = s.newTranslator(report)
	findings := list.within(report.Findings, selection)
	if len(findings) == 0 {
		return list.actions
	}
	further := make([][]diag.Fix, len(findings))
	if subject, isPopulation := s.session.Subject(ctx, text); isPopulation {
		further = subject.Fixes(findings)
	}
	for _, finding := range findings {
		for _, fix := range finding.Fixes {
			var edits []protocol.TextEdit
			for edit := &fix; edit != nil; edit = edit.Next {
				edits = append(edits, protocol.TextEdit{Range: list.location(edit.Location), NewText: edit.Text})
			}
			if fix.File == finding.File {
				list.add(finding, fix.Title, true, edits...)
			}
		}
	}
	for _, suppressions := range []bool{false, true} {
		for i, finding := range findings {
			for _, fix := range further[i] {
				if fix.Suppresses == suppressions {
					list.add(finding, fix.Title, false, list.edits(fix)...)
				}
			}
		}
	}
	return list.actions
}

// actionList gathers the quick fixes for one version of a buffer.
type actionList struct {
	*translator
	text    *session.Text
	actions []protocol.CodeAction
	// made holds the edits of each action.
	made [][]protocol.TextEdit
}

// within returns the findings that a selection touches, or failing that those on its lines:
// in a terminal editor the cursor is seldom on the very word.
func (l *actionList) within(findings []checker.Finding, selection protocol.Range) []checker.Finding {
	var touched, beside []checker.Finding
	for _, finding := range findings {
		if finding.Rule == "" || finding.EndLine-1 < int(selection.Start.Line) || finding.Line-1 > int(selection.End.Line) {
			continue
		}
		if at := l.location(finding.Location); isBefore(at.End, selection.Start) || isBefore(selection.End, at.Start) {
			beside = append(beside, finding)
		} else {
			touched = append(touched, finding)
		}
	}
	if len(touched) == 0 {
		touched = beside
	}
	return touched[:min(len(touched), maxFixedFindings)]
}

func (l *actionList) edits(fix diag.Fix) []protocol.TextEdit {
	edits := make([]protocol.TextEdit, len(fix.Edits))
	for i, edit := range fix.Edits {
		edits[i] = protocol.TextEdit{Range: l.span(edit.Place.Span), NewText: edit.Text}
	}
	return edits
}

// add lists an action once, however many findings it mends.
func (l *actionList) add(finding checker.Finding, title string, preferred bool, edits ...protocol.TextEdit) {
	if at := slices.IndexFunc(l.made, func(made []protocol.TextEdit) bool { return slices.Equal(made, edits) }); at >= 0 {
		l.actions[at].Diagnostics = append(l.actions[at].Diagnostics, l.diagnostic(finding))
		return
	}
	l.made, l.actions = append(l.made, edits), append(l.actions, protocol.CodeAction{
		Title: source.Printable(title), Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: &preferred,
		Diagnostics: []protocol.Diagnostic{l.diagnostic(finding)}, Edit: l.workspaceEdit(fileEdits{l.text, edits}),
	})
}
