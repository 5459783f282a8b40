package reporters

import (
	"path"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/express/schema"
)

// entry is a finding as the HTML report has it.
type entry struct {
	*checker.Finding
	// Weight counts the findings that it stands for: more than one where a schema's defect is folded.
	Weight int
	// Owner is empty if it stands for several findings, whose owners may differ.
	Owner string
	// Keys are set once it is known which entries are listed.
	Keys filterKeys
	// Consequences are the listed findings that only follow from this one. Caused counts all that
	// do, and CausedLeftOut those that are not listed.
	Consequences          []*entry
	Caused, CausedLeftOut int
	// Explained is set if the head of its section gives its explanation.
	Explained bool
	// root is its cause, if it has one.
	root   *entry
	listed bool
}

// filterKeys are what the page's script filters by: positions in the page's lists, or -1.
type filterKeys struct {
	File, Rule, Owner int
	Severity          checker.Severity
}

// newEntries folds the schema's defects, links consequences to their causes, and chooses what is listed.
func newEntries(result *checker.Result) []entry {
	repeats := countDefects(result.Findings)
	findings := foldDefects(result).Findings
	entries := make([]entry, len(findings))
	for i := range findings {
		f := &findings[i]
		entries[i] = entry{Finding: f, Weight: max(repeats[defectOf(f)], 1)}
		if entries[i].Weight == 1 {
			entries[i].Owner = f.Owner
		}
	}
	linkCauses(entries)
	chooseListed(findings, entries)
	return entries
}

// linkCauses sets each entry's root. One whose cause is absent, as when a baseline hides that, has none.
// The checker names as a cause only a finding that has no cause itself.
func linkCauses(entries []entry) {
	type identity struct{ file, fingerprint string }
	first := map[identity]*entry{}
	for i := range slices.Backward(entries) {
		e := &entries[i]
		if e.Fingerprint != "" && e.Cause == "" {
			first[identity{e.File, e.Fingerprint}] = e
		}
	}
	for i := range entries {
		e := &entries[i]
		e.root = first[identity{e.File, e.Cause}]
	}
}

// step is a related place, as one of the way from a finding to its culprit.
type step struct {
	checker.Related
	// Elsewhere names the file, if it is not the finding's. Passed counts the places left out before this one.
	Elsewhere string
	Passed    int
}

// Path keeps both ends of a long way, since the last places name the culprit.
func (e *entry) Path() []step {
	var steps []step
	passed := max(len(e.Related)-maxRelated, 0)
	for i := range len(e.Related) - passed {
		s := step{Related: e.Related[i]}
		if i >= maxRelated/2 {
			s.Related = e.Related[i+passed]
		}
		if i == maxRelated/2 {
			s.Passed = passed
		}
		if s.File != e.File {
			// The sender's folders mean nothing to the reader.
			s.Elsewhere = path.Base(strings.TrimPrefix(s.File, schema.BuiltinPrefix))
		}
		steps = append(steps, s)
	}
	return steps
}

func (e *entry) IsConsequence() bool { return e.root != nil }
