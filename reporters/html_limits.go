package reporters

import (
	"cmp"
	"html/template"
	"slices"

	"github.com/steplint/steplint/checker"
)

const (
	// maxListed keeps the page quick. Only the findings that represent a rule or file may pass it.
	maxListed = 2_000
	// maxListedBytes keeps the page well below the 10 MB that mail servers commonly take.
	maxListedBytes = 4_000_000
	// maxPageText is where any one text is clipped, in bytes.
	maxPageText = 2_000
)

// priority says what listing a finding would add to the page. The lowest goes first.
type priority int

const (
	representsRule priority = iota
	representsFile
	newRuleInFile
	newOwner
	oneMore
	oneMoreConsequence
)

// chooseListed marks the entries that the page has room for. A consequence brings its cause along.
func chooseListed(findings []checker.Finding, entries []entry) {
	count, size := 0, 0
	order, priorities := byPriority(findings, entries)
	for _, i := range order {
		if size >= maxListedBytes || count >= maxListed && priorities[i] > representsFile {
			return
		}
		for e := &entries[i]; e != nil && !e.listed; e = e.root {
			e.listed = true
			count, size = count+1, size+e.size()
		}
	}
}

// byPriority refines byImportance, which knows of rules and severities but not of files, owners and causes.
func byPriority(findings []checker.Finding, entries []entry) (order []int, priorities []priority) {
	type kind struct {
		priority          priority
		rule, file, owner string
		severity          checker.Severity
		impact            checker.Impact
	}
	seen := map[kind]bool{}
	order, priorities = byImportance(findings), make([]priority, len(entries))
	for _, i := range order {
		e := &entries[i]
		priorities[i] = oneMore
		kinds := []kind{
			{priority: representsRule, rule: e.Rule, severity: e.Severity, impact: e.Impact},
			{priority: representsFile, file: e.File, severity: e.Severity, impact: e.Impact},
			{priority: newRuleInFile, rule: e.Rule, file: e.File},
			{priority: newOwner, owner: e.Part},
		}
		if e.root != nil {
			priorities[i], kinds = oneMoreConsequence, kinds[:newRuleInFile]
		}
		for _, k := range kinds {
			if !seen[k] {
				seen[k], priorities[i] = true, min(priorities[i], k.priority)
			}
		}
		// That a rule was given up must not be among what is cut.
		if e.Skipped > 0 {
			priorities[i] = representsRule
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(priorities[i], priorities[j]) })
	return order, priorities
}

// size estimates the bytes that listing the entry takes.
func (e *entry) size() int {
	const markupOfFinding, markupOfStep = 400, 150
	total := markupOfFinding + escapedSize(e.Message, e.File, e.Part, e.Part, e.Explanation) + quoteOf(e.Excerpt, e.Record, 0).size()
	for _, s := range e.Path() {
		total += markupOfStep + escapedSize(s.Message, s.Elsewhere) + quoteOf(s.Excerpt, s.Record, 0).size()
	}
	return total
}

func (q quote) size() int { return escapedSize(q.Before, q.Marked, q.After) }

func escapedSize(texts ...string) int {
	total := 0
	for _, text := range texts {
		total += len(template.HTMLEscapeString(pageText(text)))
	}
	return total
}
