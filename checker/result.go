package checker

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/steplint/steplint/rules"
)

// Severity says how much a finding matters.
type Severity = rules.Severity

// The severities. Off is for Options.Severities only: no finding has it.
const (
	Error            = rules.Error
	Warning          = rules.Warning
	Off     Severity = "off"
)

// Impact says what someone who receives the data loses by a fault.
type Impact = rules.Impact

// The impacts, from the worst.
const (
	Breaks   = rules.Breaks
	Degrades = rules.Degrades
	Formal   = rules.Formal
)

// Location is a range of a file. Lines and columns count from 1, columns in Unicode code
// points, and the end is exclusive. A File that starts with "builtin:" is inside the program.
type Location struct {
	File               string
	Line, Column       int
	EndLine, EndColumn int
	// Cell is set in a spreadsheet, as in "work!D5". In a workbook, lines and columns are the cell's row and column.
	Cell string
}

// Finding is one broken rule. Its text comes partly from the data, unescaped.
type Finding struct {
	// Rule is a stable, lower-case id, such as "aggregate-size" or "where/pipe.wr1".
	Rule     string
	Severity Severity
	// Impact follows from the rule and from where the instance is. It is never empty.
	Impact  Impact
	Message string
	Location
	// Instance is "#12" in Part 21 and the instance's key elsewhere. It, Entity and Attribute are
	// empty where they do not apply.
	Instance, Entity, Attribute string
	// Fingerprint tells the finding from others in its file. It depends on neither lines, #ids,
	// the order of instances nor the message. Findings about equal instances share one.
	Fingerprint string
	Related     []Related
	Fixes       []Fix
	Excerpt     Excerpt
	// Record is the instance's text, over several lines if need be, with the values at fault marked
	// and long stretches left out. Only the first 2,000 findings of a rule in a population have it.
	Record Excerpt
	// Explanation says in plain words what the rule demands, and how that is usually mended.
	// Owner names the part or building element that the instance belongs to. Either may be empty.
	Explanation, Owner string
	// Cause is set if the finding only follows from another in its file. It is the Fingerprint of that one.
	Cause string
	// Defect is set if the data breaks a published rule that an erratum corrects, and keeps the
	// corrected one. It says what is wrong with the schema. Such a finding is a warning.
	Defect string
	// Undecided is the id of the rule that a not-evaluated finding is about.
	Undecided string
	// Skipped is set where a rule was given up: it counts the later instances that it was not tried on.
	Skipped int
	// Fatal is set if the finding says why its population could not be read to the end, so that
	// other findings may be missing.
	Fatal bool
}

// Related is another place that explains a finding, such as the rule in its schema.
type Related struct {
	Location
	Message string
	// Excerpt is set for a place in the data, and Record for an instance whose values are at fault.
	Excerpt, Record Excerpt
}

// Fix is a suggested edit: Text replaces what is at the Location.
type Fix struct {
	Title string
	Location
	Text string
	// Next, if set, is a later edit that must be made together with this one. All refer to the text as it was checked.
	Next *Fix
	// Certain is set if the fix is the one right answer, so that it may be made without asking.
	Certain bool
}

// Excerpt is the finding's source line, split around its range and clipped.
type Excerpt struct{ Before, Marked, After string }

// Rule describes a rule that has findings.
type Rule = rules.Rule

// Summary counts what was checked and found.
type Summary struct {
	Files, Instances int
	Errors, Warnings int
	// NotEvaluated counts the times that a rule could not be decided, even if the finding is hidden.
	// It includes the instances that were skipped once a rule was given up.
	NotEvaluated int
	// Suppressed and Baselined count the findings that suppressions and a Baseline hide.
	Suppressed, Baselined int
	// Entities counts the entities that linted schemas declare. It is zero for populations.
	Entities int
	// Unmapped counts the MIM instances that no mapping covers, where an ARM view was checked.
	Unmapped int
	// Blocked counts the times that a rule had no verdict because it needs something that another
	// finding is about, even if that finding is hidden.
	Blocked int
}

// Unmapped is a MIM instance that no mapping covers. Its fields are as in a Finding.
type Unmapped struct {
	Location
	Instance, Entity string
}

// Timing is the processor time that one rule or kind of check took, over all cores.
type Timing struct {
	Rule     string
	Duration time.Duration
	// Rescanned counts the elements of large aggregates that the rule tried again and again, because
	// no index could serve its condition. Such a rule takes quadratic time.
	Rescanned int64
}

// Input says what one file holds, and how far it was checked.
type Input struct {
	// Exporter is the program that the file's header names, and Unit the length units of its shapes. Either may be empty.
	Exporter, Unit string
	// Shapes is set if the file's schema can describe shapes. Only then do the counts and NoShape apply.
	Shapes bool
	// Each is counted once as it is written, however often an assembly uses it.
	Products, Solids, Faces int
	// NoShape is set if the file has no geometry at all: no solid, surface, mesh or wireframe.
	NoShape bool
	// Unread is set if the file, or another of its group, could not be read to its end.
	Unread bool
	// NotEvaluated and Blocked are as in a Summary, for the file or its group.
	NotEvaluated, Blocked int
	// Rules lists the ids of the rules that ran, and Disabled the ids and prefixes that were Off. Both are sorted.
	// A rule of a schema or rule file runs only if the data has something for it to check.
	Rules, Disabled []string
}

// Result is the outcome of checking one population, or several merged.
type Result struct {
	// Files names what was checked, in order.
	Files []string
	// Editions gives, for each file that was checked against a published edition of a schema, the
	// id of that edition, such as "ap214e3".
	Editions map[string]string
	// Inputs describes each file of data.
	Inputs map[string]Input
	// Findings are in order of file and position, the same on every run.
	Findings []Finding
	// Rules describes each rule that has a finding, in order of ID.
	Rules   []Rule
	Summary Summary
	// Unmapped lists the instances that Summary.Unmapped counts, in order of file and position.
	Unmapped []Unmapped
	// Timings is filled if Options.Timings is set, costliest first.
	Timings []Timing
	// unread holds the files of populations with a fatal finding, whose other findings are not all known.
	unread []string
}

// Merge joins results into one, for a report on several populations.
func Merge(results ...*Result) *Result {
	count := 0
	for _, r := range results {
		count += len(r.Findings)
	}
	merged := &Result{Editions: map[string]string{}, Inputs: map[string]Input{}, Findings: make([]Finding, 0, count)}
	for _, r := range results {
		merged.Files = append(merged.Files, r.Files...)
		maps.Copy(merged.Editions, r.Editions)
		maps.Copy(merged.Inputs, r.Inputs)
		merged.unread = append(merged.unread, r.unread...)
		merged.Findings = append(merged.Findings, r.Findings...)
		merged.Rules = append(merged.Rules, r.Rules...)
		merged.Unmapped = append(merged.Unmapped, r.Unmapped...)
		merged.Summary.add(r.Summary)
		merged.Timings = append(merged.Timings, r.Timings...)
	}
	slices.Sort(merged.Files)
	slices.SortStableFunc(merged.Unmapped, func(a, b Unmapped) int { return cmp.Compare(a.File, b.File) })
	// Findings are large, and usually in order already.
	if byFile := func(a, b Finding) int { return cmp.Compare(a.File, b.File) }; !slices.IsSortedFunc(merged.Findings, byFile) {
		slices.SortStableFunc(merged.Findings, byFile)
	}
	slices.SortStableFunc(merged.Rules, func(a, b Rule) int { return cmp.Compare(a.ID, b.ID) })
	merged.Rules = slices.CompactFunc(merged.Rules, func(a, b Rule) bool { return a.ID == b.ID })
	merged.Timings = ranked(merged.Timings)
	return merged
}

func (s *Summary) add(other Summary) {
	s.Files += other.Files
	s.Instances += other.Instances
	s.Errors += other.Errors
	s.Warnings += other.Warnings
	s.NotEvaluated += other.NotEvaluated
	s.Suppressed += other.Suppressed
	s.Baselined += other.Baselined
	s.Entities += other.Entities
	s.Unmapped += other.Unmapped
	s.Blocked += other.Blocked
}

// ranked adds up the timings of each rule, and puts the costliest first.
func ranked(timings []Timing) []Timing {
	sums := map[string]Timing{}
	for _, t := range timings {
		sums[t.Rule] = Timing{t.Rule, sums[t.Rule].Duration + t.Duration, sums[t.Rule].Rescanned + t.Rescanned}
	}
	return slices.SortedFunc(maps.Values(sums), func(a, b Timing) int { return cmp.Or(cmp.Compare(b.Duration, a.Duration), cmp.Compare(a.Rule, b.Rule)) })
}
