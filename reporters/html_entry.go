package reporters

import (
	"path"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/express/schema"
)

// entry is a finding as the HTML report has it.
type entry struct {
	*checker.Finding
	// Weight counts the findings that it stands for: more than one where a schema's defect is folded.
	Weight int
	// Part is the owner, or says why there is none. It is empty if the entry stands for several findings.
	Part string
	// Keys are set once it is known which entries are listed.
	Keys filterKeys
	// Consequences are the listed findings that only follow from this one, and Caused is their weight.
	Consequences []*entry
	Caused       int
	// Explained is set if the head of its section gives its explanation.
	Explained bool
	// root is its cause, if it has one.
	root   *entry
	listed bool
}

// filterKeys are what the page's script filters by: positions in the page's lists, or -1.
type filterKeys struct{ Section, File, Rule, Severity, Impact, Part int }

// newEntries folds the schema's defects, links consequences to their causes, and chooses what is listed.
func newEntries(result *checker.Result) []entry {
	repeats := countDefects(result.Findings)
	findings := foldDefects(result).Findings
	entries, ofFinding := make([]entry, len(findings)), map[*checker.Finding]*entry{}
	for i := range findings {
		f := &findings[i]
		entries[i], ofFinding[f] = entry{Finding: f, Weight: max(repeats[defectOf(f)], 1)}, &entries[i]
		if entries[i].Weight == 1 {
			entries[i].Part = partOf(f, result.Inputs[f.File])
		}
	}
	for _, ofFile := range byFile(findings) {
		causes := causesIn(ofFile)
		for i := range ofFile {
			ofFinding[&ofFile[i]].root = ofFinding[causes.of(&ofFile[i])]
		}
	}
	chooseListed(findings, entries)
	return entries
}

// partOf tells the reader of a model where to look, even if that is in no part.
func partOf(f *checker.Finding, input checker.Input) string {
	switch {
	case f.Owner != "" || !input.Shapes:
		return f.Owner
	case f.Instance == "":
		return "the file as a whole"
	}
	return "in no part that could be found"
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

// quote is source text as the page shows it. Line is that of its start, or zero if that is not known.
type quote struct {
	checker.Excerpt
	Line int
}

// quoteOf prefers the whole record, since the value at fault may lie beyond the finding's own line.
func quoteOf(line, record checker.Excerpt, number int) quote {
	switch {
	case record == checker.Excerpt{}:
		return quote{line, number}
	case strings.Contains(record.Before, "\n"):
		number = 0
	}
	return quote{record, number}
}
