package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// leaders returns, for each row, the first that agrees with it in some columns.
func (r *reader) leaders(per []*layout.Column, rows int) []int32 {
	leaders, first := make([]int32, rows), map[string]int32{}
	for row := range int32(rows) {
		key, sound := r.joined(per, row, "\x00")
		leader, known := first[table.Fold(key)]
		if !known || !sound {
			leader = row
		}
		if leaders[row] = leader; sound {
			first[table.Fold(key)] = leader
		}
	}
	return leaders
}

// checkAgreement reports the cells that a group's instance would lose, since it takes the first row's.
func (r *reader) checkAgreement(m *maker) {
	for _, planned := range m.Reads {
		c := r.columns[planned]
		for i, leader := range m.leaders {
			own, first := &c.all(int32(i))[0], &c.all(leader)[0]
			if own.state == filled && first.state != faulty && table.Fold(c.text(own)) != table.Fold(c.text(first)) {
				r.reject(c, int32(i), own, diag.DuplicateID, "is %s, but row %d, which has the same %s, has %s there",
					source.Quote(own.text), m.sheet.table.Number(m.sheet.rows[leader]), m.Per[len(m.Per)-1].Title(), source.Quote(first.text))
			}
		}
	}
}

// members returns the rows that a collection gathers for one row, in order.
func (r *reader) members(v *layout.Collection, row int32) []int32 {
	if r.gathered[v] != nil {
		return r.gathered[v][row]
	}
	groups, rows := map[int32][]int32{}, len(r.byPlan[v.Instance.Sheet].rows)
	leaders := r.leaders(v.Per, rows)
	for member := range int32(rows) {
		if v.Via == nil {
			groups[leaders[member]] = append(groups[leaders[member]], member)
			continue
		}
		for _, value := range r.columns[v.Via].all(member) {
			if value.state == filled {
				groups[value.target] = append(groups[value.target], member)
			}
		}
	}
	for _, members := range groups {
		slices.SortStableFunc(members, func(a, b int32) int { return r.compareRows(v.Order, a, b) })
	}
	r.gathered[v] = groups
	return groups[row]
}

// compareRows puts text in natural order, so that step 2a comes before step 10.
func (r *reader) compareRows(order []*layout.Column, a, b int32) int {
	for _, planned := range order {
		x, y := &r.columns[planned].all(a)[0], &r.columns[planned].all(b)[0]
		result := cmp.Compare(x.number, y.number)
		if planned.Kind == layout.Text {
			result = strings.Compare(padded(x.text), padded(y.text))
		}
		if result != 0 {
			return result
		}
	}
	return 0
}

// gather pushes the distinct instances of a collection. It is not sound if a faulty cell may have cost it a row.
func (r *reader) gather(v *layout.Collection, row int32) (sound bool) {
	seen := map[population.Cell]bool{}
	for _, member := range r.members(v, row) {
		if made := r.instance(v.Instance, member); made.stage == present && !seen[made.Cell] {
			seen[made.Cell], r.stack = true, append(r.stack, made.Cell)
		}
	}
	return !slices.ContainsFunc(append(slices.Clip(v.Per), v.Via), func(c *layout.Column) bool { return c != nil && r.columns[c].hasFaults })
}

func (r *reader) collection(v *layout.Collection, at site) result {
	mark := len(r.stack)
	sound := r.gather(v, at.row)
	c := r.aggregate(at.pos, mark)
	if sound && c.Len() < v.Least {
		r.rejectTooFew(v, at, c.Len())
	}
	if !sound || c.Len() < v.Least {
		r.Pop.MentionAll(at.owner, []population.Cell{c})
		c = c.AsFaulty()
	}
	return valueOf(c)
}

func (r *reader) rejectTooFew(v *layout.Collection, at site, count int) {
	rows := diag.Count(count, "row") + " of " + v.Instance.Sheet.Names[0]
	if v.Via != nil {
		key := r.columns[v.Via.Refers.Key[0]]
		r.add(r.finding(key, at.row, diag.AggregateSize, "%s is named by %s, but needs at least %d", source.Quote(key.at(at.row).text), rows, v.Least))
		return
	}
	last := r.columns[v.Per[len(v.Per)-1]]
	r.add(r.finding(last, at.row, diag.AggregateSize, "%s is in only %s%s, but needs at least %d; add the missing rows, or give them the same %s",
		source.Quote(last.at(at.row).text), rows, alongWith(v.Per), v.Least, last.Title()))
}

// unwrap gives the only element of an instance's list in its place, and nothing for an empty list.
func (r *reader) unwrap(m *maker, row int32) (only result, unwrapped bool) {
	mark := len(r.stack)
	sound := r.gather(m.Unwrap, row)
	elements := r.stack[mark:]
	r.stack = r.stack[:mark]
	switch {
	case !sound || len(elements) > 1 || slices.ContainsFunc(m.Wrapped, func(c *layout.Column) bool { return r.holds(c, row) }):
		return result{}, false
	case len(elements) == 0:
		return blankAt(m.anchor, row), true
	}
	return valueOf(elements[0]), true
}

var digits = memo.Regexp(`\d+`)

// padded gives every number in a text the same length.
func padded(text string) string {
	const width = 20
	return digits().ReplaceAllStringFunc(table.Fold(text), func(number string) string { return strings.Repeat("0", max(width-len(number), 0)) + number })
}
