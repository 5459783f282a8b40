package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

func listed(words []string) string {
	const shown = 8
	return "one of " + schema.ListWords(words, shown)
}

func didYouMean(text string, words []string) string {
	return suggest.DidYouMean(text, slices.Values(words))
}

// joined returns the values of some columns in a row, and whether none is faulty.
func (r *reader) joined(columns []*layout.Column, row int32, separator string) (text string, sound bool) {
	sound = true
	for i, planned := range columns {
		c := r.columns[planned]
		if i > 0 {
			text += separator
		}
		value := &c.all(row)[0]
		text, sound = text+c.text(value), sound && value.state != faulty
	}
	return text, sound
}

// indexKeys reports each row that repeats the key of an earlier one.
func (r *reader) indexKeys(s *sheet) {
	if s.keys != nil || len(s.Key) == 0 {
		return
	}
	s.keys = make(map[string]int32, len(s.rows))
	for _, c := range s.Key {
		r.complete(r.columns[c])
	}
	last := r.columns[s.Key[len(s.Key)-1]]
	for row := range int32(len(last.items)) {
		key, sound := r.joined(s.Key, row, "\x00")
		first, taken := s.keys[table.Fold(key)]
		switch {
		case !sound:
		case !taken:
			s.keys[table.Fold(key)] = row
		default:
			s.doubtful[first], s.repeated[row] = true, true
			f := r.reject(last, row, last.at(row), diag.DuplicateID, "%s is already the key of row %d%s",
				source.Quote(last.at(row).text), s.table.Number(s.rows[first]), alongWith(s.Key))
			*f = f.WithNote(r.place(last, first), "first used here")
		}
	}
}

func alongWith(key []*layout.Column) (text string) {
	for i, c := range key[:len(key)-1] {
		text += []string{" with the same ", " and "}[min(i, 1)] + c.Title()
	}
	return text
}

// resolve finds the row that each cell of a column names. Letter case and spacing do not count.
func (r *reader) resolve(c *column) {
	target := r.byPlan[c.Refers]
	r.indexKeys(target)
	key := r.columns[target.Key[0]]
	c.guesses = map[*item][]int32{}
	for row := range int32(len(c.sheet.rows)) {
		for i := range c.all(row) {
			value := &c.all(row)[i]
			if value.state != filled {
				continue
			}
			found, known := target.keys[table.Fold(r.asKey(key, value.text))]
			switch {
			case !known:
				r.rejectUnknown(c, row, value, key)
			case target.doubtful[found]:
				// The repeated key has the finding, and nobody can tell which of its rows is meant.
				value.state, c.hasFaults = faulty, true
				c.guesses[value] = r.rowsWithKey(key, found)
			default:
				value.target, value.text = found, key.text(key.at(found))
			}
		}
	}
}

// asKey spells a number or a date as the key does, if it can be read in only one way.
func (r *reader) asKey(key *column, text string) string {
	if key.Kind != layout.Number && key.Kind != layout.Date {
		return text
	}
	readings, _, _ := r.readings(key, text)
	if readings[0].state != filled || readings[1].state == filled && readings[1] != readings[0] {
		return text
	}
	return key.text(&readings[0])
}

func (r *reader) rowsWithKey(key *column, first int32) []int32 {
	if r.namesakes[key] == nil {
		r.namesakes[key] = map[int32][]int32{}
		for row := range key.sheet.repeated {
			earlier := key.sheet.keys[table.Fold(r.asKey(key, key.at(row).text))]
			r.namesakes[key][earlier] = append(r.namesakes[key][earlier], row)
		}
	}
	return append([]int32{first}, slices.Sorted(slices.Values(r.namesakes[key][first]))...)
}

func (r *reader) rejectUnknown(c *column, row int32, value *item, key *column) {
	nearest, zeros := r.nearestKeys(value.text, key, c.sheet, row)
	if len(key.sheet.keys)+len(key.sheet.repeated) < len(key.items) && !zeros {
		value.state, c.hasFaults = faulty, true // it may be meant for a row whose key cannot be read
		return
	}
	hint := suggest.Phrase(nearest...)
	if zeros {
		hint += " A spreadsheet drops leading zeros, unless the column is formatted as text"
	}
	for _, text := range nearest {
		c.guesses[value] = append(c.guesses[value], key.sheet.keys[table.Fold(text)])
	}
	r.reject(c, row, value, diag.DanglingReference, "is %s, but no row of %s has that %s%s", source.Quote(value.text), key.sheet.Names[0], key.Title(), hint)
}

// nearestKeys prefers those that differ only in leading zeros, and leaves out the row itself.
func (r *reader) nearestKeys(text string, key *column, from *sheet, row int32) (nearest []string, zeros bool) {
	if r.budget.Spend(len(key.items)); r.budget.Spent() {
		return nil, false
	}
	keys := func(yield func(string) bool) {
		for i := range key.items {
			if value := &key.items[i]; value.state == filled && (from != key.sheet || int32(i) != row) && !yield(key.text(value)) {
				return
			}
		}
	}
	bare := cmp.Or(strings.TrimLeft(text, "0"), "0")
	for candidate := range keys {
		if strings.EqualFold(strings.TrimLeft(candidate, "0"), bare) {
			nearest = append(nearest, candidate)
		}
	}
	if nearest != nil {
		return nearest, true
	}
	return r.budget.Nearest(text, keys), false
}
