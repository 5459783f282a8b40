package checks

import (
	"sync"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/lint"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

const (
	// maxMessage is the length past which a message gets no further way to mend the rule.
	maxMessage = 200
	// maxTrail is how many instances on the way to a culprit become related places.
	maxTrail = 6
)

// remarkOn puts off looking for strings that name nothing until the rule is violated.
func remarkOn(rule *schema.Rule) func() string {
	return sync.OnceValue(func() string { return lint.Remark(rule) })
}

// violation completes the finding of a violated rule with its cause.
func (w *Worker) violation(finding diag.Finding, subject string, rule *schema.Rule, remark string, why func() eval.Cause) diag.Finding {
	cause, plain := w.traces.trace(finding.Instance, why), subject+" violates "+rule.Name
	finding.Message, finding.Trail, finding.Reads = plain, cause.Trail, cause.Reads
	fits := func(more string) bool { return utf8.RuneCountInString(finding.Message+more) <= maxMessage }
	for i, fact := range cause.Facts {
		switch {
		case i == 0 && !fits(": "+fact):
			finding.Message += ": " + cause.Brief
		case i == 0 && cause.When != "" && fits(": "+fact+" when "+cause.When):
			finding.Message += ": " + fact + " when " + cause.When
		case i == 0:
			finding.Message += ": " + fact
		case fits("; or: " + fact):
			finding.Message += "; or: " + fact
		}
	}
	declared := finding.Related
	finding.Related = nil
	for i, id := range cause.Trail {
		role := "by way of "
		if i == len(cause.Trail)-1 {
			role = "the cause is at "
		}
		if id != finding.Instance && i >= len(cause.Trail)-maxTrail {
			finding = finding.WithNote(w.Pop.Place(w.Pop.Instances[id].Pos), role+w.Pop.Label(id))
		}
	}
	if at := cause.Position; at != nil && !sameLine(at.Place, rule.Place()) {
		finding = finding.WithNote(at.Place, "decided here, in "+at.In)
	}
	if cause.Facts != nil {
		w.traces.note(finding, addition{len(finding.Message) - len(plain), len(finding.Related)})
	}
	finding.Related = append(finding.Related, declared...)
	if remark != "" {
		finding = finding.WithNote(rule.Place(), "the schema may be at fault: "+remark)
	}
	return finding
}

func sameLine(a, b source.Place) bool {
	return a.File.Name == b.File.Name && a.File.Position(a.Span.Start).Line == b.File.Position(b.Span.Start).Line
}
