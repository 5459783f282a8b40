package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// sheet is a sheet of the layout, with the table that holds it.
type sheet struct {
	*layout.Sheet
	// table is nil for an optional sheet that is missing.
	table *table.Table
	base  uint32
	// naming holds the columns that say which row is meant: the key, or else those that refer to other sheets.
	naming []*layout.Column
	// rows lists those of the table that have data. Everything else counts rows in this list.
	rows []int
	// keys finds a row by its key, folded. repeated is set for a row that has the key of an earlier one.
	keys               map[string]int32
	repeated, doubtful map[int32]bool
}

func titlesOf(s *layout.Sheet) table.Titles {
	titles := table.Titles{}
	for _, c := range s.Columns {
		for _, title := range c.Titles {
			if c.Formula == nil {
				titles[table.FoldTitle(title)] = true
			}
		}
	}
	return titles
}

// positions returns the columns of a table's header that have one of some titles.
func positions(t *table.Table, titles []string) (found []int) {
	for _, fold := range []func(string) string{table.Fold, table.FoldTitle} {
		for at := range t.Width(t.Header) {
			isTitle := func(title string) bool { return fold(title) == fold(t.Text(t.Header, at)) }
			if slices.ContainsFunc(titles, isTitle) && !t.Stored(t.Header, at).Merged {
				found = append(found, at)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// hasColumns reports whether a table has all that a sheet demands.
func hasColumns(t *table.Table, s *layout.Sheet) bool {
	t.FindHeader(titlesOf(s))
	return !slices.ContainsFunc(s.Columns, func(c *layout.Column) bool { return c.Formula == nil && !c.Optional && positions(t, c.Titles) == nil })
}

// matchSheets finds a table for each sheet: by its name, or else, as programs name what they export,
// by the end of its name, or else by its columns.
func (r *reader) matchSheets(files []*population.File) {
	var unused []*table.Table
	for _, file := range files {
		unused = append(unused, file.Grid.(table.Book)...)
	}
	isNamed := func(t *table.Table, s *layout.Sheet, matches func(text, name string) bool) bool {
		return slices.ContainsFunc(s.Names, func(name string) bool { return matches(table.FoldTitle(t.Name), table.FoldTitle(name)) })
	}
	for _, fits := range []func(*table.Table, *layout.Sheet) bool{
		func(t *table.Table, s *layout.Sheet) bool {
			return isNamed(t, s, func(text, name string) bool { return text == name })
		},
		func(t *table.Table, s *layout.Sheet) bool {
			return isNamed(t, s, strings.HasSuffix) && hasColumns(t, s)
		},
		hasColumns,
	} {
		for _, s := range r.sheets {
			fitting := slices.DeleteFunc(slices.Clone(unused), func(t *table.Table) bool { return s.table != nil || !fits(t, s.Sheet) })
			if len(fitting) == 1 {
				s.table, s.base = fitting[0], r.Pop.FileWith(source.Place{File: fitting[0].File}).Base
				unused = slices.DeleteFunc(unused, func(t *table.Table) bool { return t == s.table })
			} else if len(fitting) > 1 && isNamed(fitting[1], s.Sheet, func(text, name string) bool { return text == name }) {
				r.abandon(fitting[1].Place(0, 0), s.Place, "the sheet %s is also in %s; check one set of records at a time", s.Names[0], fitting[0].File.Name)
				return
			}
		}
	}
	r.reportMissing(source.Place{File: files[0].File, Span: files[0].Declaration}, unused)
	for _, t := range unused {
		at := slices.IndexFunc(r.sheets, func(s *sheet) bool { return hasColumns(t, s.Sheet) })
		if at >= 0 {
			r.add(diag.At(diag.Nonstandard, t.Place(t.Header, 0), "%s has the columns of the sheet %s, but the layout does not name it, so it is not checked", source.Quote(t.Name), r.sheets[at].Names[0]))
		} else if !t.InWorkbook {
			r.add(diag.At(diag.Nonstandard, t.Place(0, 0), "the layout has no sheet %s, so this file is not checked", source.Quote(t.Name)))
		}
	}
}

func (r *reader) reportMissing(at source.Place, unused []*table.Table) {
	const shown = 12
	var others, wanted []string
	for _, t := range unused {
		others = append(others, t.Name)
	}
	missing := slices.DeleteFunc(slices.Clone(r.sheets), func(s *sheet) bool { return s.table != nil })
	if len(missing) < len(r.sheets) {
		missing = slices.DeleteFunc(missing, func(s *sheet) bool { return s.Optional })
	}
	for _, s := range missing {
		wanted = append(wanted, s.Names[0])
	}
	if len(missing) == 0 {
		return
	}
	message := "the sheet " + wanted[0] + " is missing or empty"
	if len(wanted) > 1 {
		message = fmt.Sprintf("these sheets are missing or empty: %s", schema.ListWords(wanted, shown))
	}
	if len(others) > 0 {
		message += "; there is only " + source.Clip(schema.ListWords(others, shown), 200) + " besides those that were found"
	}
	r.abandon(at, missing[0].Place, "%s. Each sheet is a tab of that name, or a CSV file of that name beside the others", message)
}

// abandon reports what keeps the sheets from being read as the layout has them.
func (r *reader) abandon(at, inLayout source.Place, format string, args ...any) {
	r.add(diag.At(diag.Syntax, at, format, args...).WithNote(inLayout, "the layout names it here"))
	r.Pop.Abandoned = true
}

// matchColumns finds a sheet's header, and its columns in that.
func (r *reader) matchColumns(s *sheet) {
	t, titles := s.table, titlesOf(s.Sheet)
	if t.FindHeader(titles) == 0 {
		r.abandon(t.Place(0, 0), s.Place, "no row at the top of %s has the titles of its columns, such as %s; if the letters look wrong, name the file's code page with --encoding",
			s.Names[0], source.Quote(s.Columns[0].Title()))
		return
	}
	others := map[string]int{}
	for at := range t.Width(t.Header) {
		if title := t.Text(t.Header, at); title != "" && !titles[table.FoldTitle(title)] {
			others[title] = at
		}
	}
	for _, planned := range s.Columns {
		c := r.columns[planned]
		switch found := positions(t, c.Titles); {
		case c.Formula != nil:
		case len(found) == 1:
			c.position = found[0]
		case len(found) > 1:
			r.abandon(t.Place(t.Header, found[1]), c.Place, "two columns are called %s", source.Quote(c.Title()))
		default:
			at, message := t.Place(t.Header, 0), "the sheet "+s.Names[0]+" has no column "+source.Quote(c.Title())
			near := suggest.Nearest(c.Title(), maps.Keys(others))
			if len(near) > 0 {
				at, message = t.Place(t.Header, others[near[0]]), message+"; is "+source.Quote(near[0])+" meant to be it?"
			}
			if !c.Optional {
				r.abandon(at, c.Place, "%s", message)
			} else if len(near) > 0 {
				r.add(diag.At(diag.Nonstandard, at, "%s", message))
			}
		}
	}
	t.Key = nil
	for _, c := range s.naming {
		if at := r.columns[c].position; at >= 0 {
			t.Key = append(t.Key, at)
		}
	}
}
