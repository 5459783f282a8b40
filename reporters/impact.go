package reporters

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
)

// impacts is in order of impactRank.
var impacts = []checker.Impact{checker.Breaks, checker.Degrades, checker.Formal}

// impactRank is lowest for the worst. An impact that is not known never counts as formal.
func impactRank(impact checker.Impact) int {
	switch impact {
	case checker.Breaks:
		return 0
	case checker.Formal:
		return 2
	}
	return 1
}

func worseImpactFirst(a, b *checker.Finding) int { return impactRank(a.Impact) - impactRank(b.Impact) }

// impactNote ends a line about a finding. A finding about a schema has no impact.
func impactNote(f *checker.Finding) string {
	if f.Impact == "" {
		return ""
	}
	return " (impact: " + string(f.Impact) + ")"
}

// tally counts findings.
type tally struct {
	Errors, Warnings         int
	Breaks, Degrades, Formal int
	// Failing counts those that fail the run.
	Failing int
}

func (t tally) Total() int { return t.Errors + t.Warnings }

func (t *tally) add(f *checker.Finding, times int, options Options) {
	if isError(f) {
		t.Errors += times
	} else {
		t.Warnings += times
	}
	switch f.Impact {
	case checker.Breaks:
		t.Breaks += times
	case checker.Degrades:
		t.Degrades += times
	case checker.Formal:
		t.Formal += times
	}
	if options.Fails(f) {
		t.Failing += times
	}
}

// answer completes a sentence whose subject is a file: can its receiver use it?
func (v *fileVerdict) answer() string {
	var said string
	switch hasShapes := v.Input.Shapes; {
	case v.Unchecked:
		return "could not be checked."
	case v.Unread:
		return "cannot be read to its end, so a receiver gets only part of it, or nothing."
	case v.Breaks > 0 && hasShapes:
		said = "is likely to import wrongly: " + agreeing(v.Breaks, "breaks", "break") + " its geometry or structure"
	case v.Breaks > 0:
		said = "cannot be used as it is: " + agreeing(v.Breaks, "leaves", "leave") + " a record lost or unusable"
	case v.Degrades > 0 && hasShapes:
		said = "should import, but " + counted(v.Degrades, "finding") + " may cost details such as colours, names or properties"
	case v.Degrades > 0:
		said = "can be read, but " + agreeing(v.Degrades, "says", "say") + " that some of its data is wrong or missing"
	case v.Total() > 0 && v.Formal == v.Total():
		said = "should reach a receiver with nothing lost: its " + agreeing(v.Formal, "is", "are") + " only formal"
	case v.Total() > 0:
		said = "has " + counted(v.Total(), "finding")
	default:
		said = "has no findings"
	}
	if v.Input.NoShape {
		said = "holds no shape at all, and " + said
	}
	if v.mayHide {
		said += " (hidden findings aside)"
	}
	if v.Breaks == 0 && slices.ContainsFunc(v.Input.Disabled, func(id string) bool { return strings.HasPrefix(id, "receiver/") }) {
		said += ", as far as can be told with checks under receiver/ turned off"
	}
	if v.Partial {
		said += "; it was only partly checked"
	}
	return said + "."
}

func agreeing(findings int, singular, plural string) string {
	if findings == 1 {
		plural = singular
	}
	return fmt.Sprint(counted(findings, "finding"), " ", plural)
}
