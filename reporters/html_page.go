package reporters

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
)

// How many rows the chart and the table of files show before they are unfolded.
const (
	chartRows = 10
	fileRows  = 5
)

// page is what the HTML template reads. Its counts include the findings that are not listed.
type page struct {
	tally
	Subject, Version string
	Verdict          verdict
	Failures         []sharedFailure
	Files            []*fileRow
	Rules            []*ruleSection
	// Owners are those of the listed findings.
	Owners []string
	// LeftOut counts the findings that are not listed, and Omissions lets the script count them under any filter.
	LeftOut   int
	Omissions []omission
}

type tally struct{ Errors, Warnings int }

func (t tally) Total() int { return t.Errors + t.Warnings }

func (t *tally) add(e *entry) {
	if isError(e.Finding) {
		t.Errors += e.Weight
	} else {
		t.Warnings += e.Weight
	}
}

// worstFirst puts what has errors before what has none, and then the larger count.
func worstFirst(a, b tally) int {
	return cmp.Or(min(b.Errors, 1)-min(a.Errors, 1), b.Total()-a.Total())
}

type fileRow struct {
	tally
	Key           int
	Name, Edition string
}

type ruleSection struct {
	tally
	checker.Rule
	Key int
	// Explanation is the one that its entries share, or else the rule's help.
	Explanation string
	// Entries are its listed findings that follow from no other.
	Entries []*entry
	LeftOut int
	// ErrorBar and WholeBar are lengths in the chart, in percent.
	ErrorBar, WholeBar string
}

// sharedFailure is one reason why files could not be checked. A faulty schema fails many in the same words.
type sharedFailure struct {
	Message string
	Files   []string
}

// omission is a file, rule, severity and owner as in filterKeys, and then a count. An array keeps the JSON short.
type omission [5]any

func newPage(result *checker.Result, options Options) *page {
	p := &page{Version: options.Version, Failures: shareFailures(options.Failures), Omissions: []omission{}}
	entries := newEntries(result)
	p.count(result, entries)
	p.list(entries)
	for _, rule := range p.Rules {
		rule.explain()
	}
	p.drawBars()
	p.Verdict = newVerdict(p.tally, result, options)
	switch files := len(p.Files) + len(options.Failures); {
	case files != 1:
		p.Subject = counted(files, "file")
	case len(p.Files) == 1:
		p.Subject = path.Base(p.Files[0].Name)
	default:
		p.Subject = path.Base(options.Failures[0].File)
	}
	return p
}

// count makes the lists of files, rules and owners, and gives the entries their keys to those.
func (p *page) count(result *checker.Result, entries []entry) {
	files, rules, owners := map[string]*fileRow{}, map[string]*ruleSection{}, map[string]bool{}
	for _, name := range result.Files {
		files[name] = &fileRow{Name: name, Edition: result.Editions[name]}
	}
	for i := range entries {
		e := &entries[i]
		if files[e.File] == nil {
			files[e.File] = &fileRow{Name: e.File}
		}
		if rules[e.Rule] == nil {
			rules[e.Rule] = &ruleSection{Rule: checker.Rule{ID: e.Rule}}
		}
		if e.listed && e.Owner != "" {
			owners[e.Owner] = true
		}
		p.add(e)
		files[e.File].add(e)
		rules[e.Rule].add(e)
	}
	for _, rule := range result.Rules {
		if section := rules[rule.ID]; section != nil {
			section.Rule = rule
		}
	}
	p.Owners = slices.Sorted(maps.Keys(owners))
	p.Files = slices.SortedFunc(maps.Values(files), func(a, b *fileRow) int {
		return cmp.Or(worstFirst(a.tally, b.tally), cmp.Compare(a.Name, b.Name))
	})
	p.Rules = slices.SortedFunc(maps.Values(rules), func(a, b *ruleSection) int {
		return cmp.Or(worstFirst(a.tally, b.tally), cmp.Compare(a.ID, b.ID))
	})
	for key, file := range p.Files {
		file.Key = key
	}
	for key, rule := range p.Rules {
		rule.Key = key
	}
	for i := range entries {
		e := &entries[i]
		e.Keys = filterKeys{File: files[e.File].Key, Rule: rules[e.Rule].Key, Owner: -1, Severity: e.Severity}
		if owners[e.Owner] {
			e.Keys.Owner, _ = slices.BinarySearch(p.Owners, e.Owner)
		}
	}
}

// list puts each entry under its cause, under its rule, or among the omissions.
func (p *page) list(entries []entry) {
	var kinds []filterKeys
	omitted := map[filterKeys]int{}
	for i := range entries {
		e, rule := &entries[i], p.Rules[entries[i].Keys.Rule]
		if e.root != nil {
			e.root.Caused += e.Weight
		}
		switch {
		case e.listed && e.root != nil:
			e.root.Consequences = append(e.root.Consequences, e)
		case e.listed:
			rule.Entries = append(rule.Entries, e)
		default:
			if omitted[e.Keys] == 0 {
				kinds = append(kinds, e.Keys)
			}
			omitted[e.Keys] += e.Weight
			rule.LeftOut += e.Weight
			p.LeftOut += e.Weight
			if e.root != nil {
				e.root.CausedLeftOut += e.Weight
			}
		}
	}
	for _, k := range kinds {
		p.Omissions = append(p.Omissions, omission{k.File, k.Rule, k.Severity, k.Owner, omitted[k]})
	}
}

// explain gives an explanation once if it can. One id can be different rules in different editions.
func (r *ruleSection) explain() {
	if len(r.Entries) == 0 || slices.ContainsFunc(r.Entries, func(e *entry) bool { return e.Explanation != r.Entries[0].Explanation }) {
		return
	}
	r.Explanation = cmp.Or(r.Entries[0].Explanation, plainHelp(r.Rule))
	for _, e := range r.Entries {
		e.Explained = true
	}
}

// plainHelp is what a rule says of itself, unless that only quotes its EXPRESS.
func plainHelp(rule checker.Rule) string {
	if rule.Language == "express" {
		return ""
	}
	// A CEL rule's summary is the start of its help.
	summary := oneLine(rule.Summary)
	return oneLine(summary + " " + strings.TrimPrefix(oneLine(rule.Help), summary))
}

func (p *page) drawBars() {
	longest := 0
	for _, rule := range p.Rules {
		longest = max(longest, rule.Total())
	}
	length := func(count int) string {
		// One finding beside 100,000 must still be visible.
		return fmt.Sprintf("%.1f%%", max(100*float64(count)/float64(longest), 0.6))
	}
	for _, rule := range p.Rules {
		rule.ErrorBar, rule.WholeBar = length(rule.Errors), length(rule.Total())
	}
}

// folded is a list whose Rest is shown on request.
type folded[T any] struct{ First, Rest []T }

func fold[T any](list []T, shown int) folded[T] {
	if len(list) <= shown+1 {
		return folded[T]{First: list}
	}
	return folded[T]{list[:shown], list[shown:]}
}

func (p *page) Chart() folded[*ruleSection] { return fold(p.Rules, chartRows) }
func (p *page) FileTable() folded[*fileRow] { return fold(p.Files, fileRows) }

func shareFailures(failures []Failure) []sharedFailure {
	var shared []sharedFailure
	positions := map[string]int{}
	for _, failure := range failures {
		at, known := positions[failure.Message]
		if !known {
			at, shared = len(shared), append(shared, sharedFailure{Message: failure.Message})
			positions[failure.Message] = at
		}
		shared[at].Files = append(shared[at].Files, failure.File)
	}
	return shared
}
