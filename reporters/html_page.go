package reporters

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/steplint/steplint/checker"
)

// How many rows the chart and the table of files show before they are unfolded, and how many places to start there are.
const (
	chartRows = 10
	fileRows  = 12
	startRows = 3
)

// page is what the HTML template reads. Its counts include the findings that are not listed.
type page struct {
	Subject, Version, Date string
	Verdict                verdict
	Failures               []sharedFailure
	Coverage               []coverage
	Sections               []*section
	// Rules are the ids of all findings, and Parts the parts of the listed ones.
	Rules, Parts []string
	// HasCells is set if the parts are those of a spreadsheet.
	HasCells bool
	// LeftOut counts the findings that are not listed, and Omissions lets the script count them under any filter.
	LeftOut   int
	Omissions []omission
}

// section holds the findings of one rule and impact, and those that follow from them. Its tally counts both.
type section struct {
	tally
	checker.Rule
	sectionKind
	Key int
	// Explanation is the one that its entries share, or else the rule's help.
	Explanation string
	// Entries are its listed findings that follow from no other.
	Entries []*entry
	LeftOut int
	// Bar is its length in the chart, in percent.
	Bar string
}

type sectionKind struct {
	rule     string
	Impact   checker.Impact
	IsDefect bool
}

// sharedFailure is one reason why files could not be checked. A faulty schema fails many in the same words.
type sharedFailure struct {
	Message string
	Files   []string
}

// omission is the fields of filterKeys, and then a count. An array keeps the JSON short.
type omission [7]int

func newPage(result *checker.Result, options Options) *page {
	p := &page{Version: options.Version, Verdict: newVerdict(result, options), Failures: shareFailures(options.Failures), Omissions: []omission{}}
	if !options.Now.IsZero() {
		p.Date = options.Now.Format(time.DateOnly)
	}
	if p.Subject = counted(len(p.Verdict.Files), "file"); len(p.Verdict.Files) == 1 {
		p.Subject = path.Base(p.Verdict.Files[0].Name)
	}
	p.Coverage = coverageOf(p.Verdict.Files)
	entries := newEntries(result)
	p.setKeys(entries, p.makeSections(entries, rulesByID(result), options))
	p.list(entries)
	longest := 0
	for _, s := range p.Sections {
		longest = max(longest, s.Total())
	}
	for _, s := range p.Sections {
		s.explain()
		// One finding beside 100,000 must still be visible.
		s.Bar = fmt.Sprintf("%.1f%%", max(100*float64(s.Total())/float64(longest), 0.6))
	}
	return p
}

func (e *entry) sectionKind() sectionKind {
	root := cmp.Or(e.root, e)
	return sectionKind{root.Rule, root.Impact, root.Defect != ""}
}

// makeSections puts what breaks first, and the schema's defects last.
func (p *page) makeSections(entries []entry, rules map[string]checker.Rule, options Options) map[sectionKind]*section {
	sections := map[sectionKind]*section{}
	for i := range entries {
		kind := entries[i].sectionKind()
		if sections[kind] == nil {
			sections[kind] = &section{Rule: rules[kind.rule], sectionKind: kind}
			sections[kind].ID = kind.rule
		}
		sections[kind].add(entries[i].Finding, entries[i].Weight, options)
	}
	p.Sections = slices.SortedFunc(maps.Values(sections), func(a, b *section) int {
		return cmp.Or(impactRank(a.Impact)-impactRank(b.Impact), trueFirst(!a.IsDefect, !b.IsDefect), trueFirst(a.Errors > 0, b.Errors > 0),
			b.Total()-a.Total(), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Impact, b.Impact))
	})
	for key, s := range p.Sections {
		s.Key = key
	}
	return sections
}

// setKeys makes the lists of rules and parts, and gives the entries their positions in all lists.
func (p *page) setKeys(entries []entry, sections map[sectionKind]*section) {
	files, rules, parts := map[string]int{}, map[string]bool{}, map[string]bool{}
	for key, file := range p.Verdict.Files {
		files[file.Name] = key
	}
	for i := range entries {
		rules[entries[i].Rule], p.HasCells = true, p.HasCells || entries[i].Cell != ""
		if entries[i].listed && entries[i].Part != "" {
			parts[entries[i].Part] = true
		}
	}
	p.Rules, p.Parts = slices.Sorted(maps.Keys(rules)), slices.Sorted(maps.Keys(parts))
	for i := range entries {
		e := &entries[i]
		e.Keys = filterKeys{
			Section: sections[e.sectionKind()].Key, File: files[e.File], Part: -1,
			Severity: slices.Index([]checker.Severity{checker.Error, checker.Warning}, e.Severity), Impact: slices.Index(impacts, e.Impact),
		}
		e.Keys.Rule, _ = slices.BinarySearch(p.Rules, e.Rule)
		if parts[e.Part] {
			e.Keys.Part, _ = slices.BinarySearch(p.Parts, e.Part)
		}
	}
}

// list puts each entry under its cause, in its section, or among the omissions.
func (p *page) list(entries []entry) {
	var kinds []filterKeys
	omitted := map[filterKeys]int{}
	for i := range entries {
		e, s := &entries[i], p.Sections[entries[i].Keys.Section]
		switch {
		case e.listed && e.root != nil:
			e.root.Consequences, e.root.Caused = append(e.root.Consequences, e), e.root.Caused+e.Weight
		case e.listed:
			s.Entries = append(s.Entries, e)
		default:
			if omitted[e.Keys] == 0 {
				kinds = append(kinds, e.Keys)
			}
			omitted[e.Keys] += e.Weight
			s.LeftOut += e.Weight
			p.LeftOut += e.Weight
		}
	}
	for _, k := range kinds {
		p.Omissions = append(p.Omissions, omission{k.Section, k.File, k.Rule, k.Severity, k.Impact, k.Part, omitted[k]})
	}
}

// Start returns the sections to mend first. Formal findings are among them only if nothing worse is.
func (p *page) Start() []*section {
	var start []*section
	for _, s := range p.Sections {
		isLesser := len(start) > 0 && s.Impact == checker.Formal && start[0].Impact != checker.Formal
		if len(start) < startRows && len(s.Entries) > 0 && (s.Failing > 0 || s.Impact == checker.Breaks) && !s.IsDefect && !isLesser {
			start = append(start, s)
		}
	}
	return start
}

// explain gives an explanation once if it can. One id can be different rules in different editions.
func (s *section) explain() {
	if len(s.Entries) == 0 || slices.ContainsFunc(s.Entries, func(e *entry) bool { return e.Explanation != s.Entries[0].Explanation }) {
		return
	}
	s.Explanation = cmp.Or(s.Entries[0].Explanation, plainHelp(s.Rule))
	for _, e := range s.Entries {
		e.Explained = true
	}
}

// Gist is what is wrong, in one sentence.
func (s *section) Gist() string {
	first, _, _ := strings.Cut(cmp.Or(s.Explanation, s.Entries[0].Explanation, s.Entries[0].Message), ". ")
	return strings.TrimSuffix(first, ".") + "."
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

// folded is a list whose Rest is shown on request.
type folded[T any] struct{ First, Rest []T }

func fold[T any](list []T, shown int) folded[T] {
	if len(list) <= shown+1 {
		return folded[T]{First: list}
	}
	return folded[T]{list[:shown], list[shown:]}
}

func (p *page) Chart() folded[*section] { return fold(p.Sections, chartRows) }
func (p *page) FileTable() folded[fileRow] {
	rows := make([]fileRow, len(p.Verdict.Files))
	for key, file := range p.Verdict.Files {
		rows[key] = fileRow{file, key}
	}
	return fold(rows, fileRows)
}

type fileRow struct {
	*fileVerdict
	Key int
}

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
