package compare

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
)

// findRows finds the instances that one row of a sheet has made, and the first of them. In other
// formats their names still tell: "work.J-1.started" goes with "work.J-1".
func (s *side) findRows() {
	type row struct {
		table  *table.Table
		number int
	}
	s.rows = map[population.ID]population.ID{}
	inSheets, latest := map[row][]population.ID{}, map[string]population.ID{} // rows may have the same name
	for id := range population.ID(len(s.names)) {
		name := withoutRepeat(s.names[id].text)
		if file := s.FileOf(id); file.Grid != nil {
			t, number, _ := file.Grid.(table.Book).At(s.Instances[id].Pos - file.Base)
			if isShared := strings.HasPrefix(name, s.ShapeOf(id).String()+"."); number > t.Header && (!isShared || s.originOf(id) == chosen) {
				inSheets[row{t, number}] = append(inSheets[row{t, number}], id)
			}
		} else if first, found := s.firstOf(id, name, latest); found {
			// One that is only written in place makes no row of its user.
			if s.rows[id] = first; len(s.users(id)) == 0 {
				s.rows[first] = first
			}
		} else if s.Instances[id].Readable() {
			latest[name] = id
		}
	}
	for _, ids := range inSheets {
		first := slices.MinFunc(ids, func(a, b population.ID) int { return len(s.names[a].text) - len(s.names[b].text) })
		for _, id := range ids {
			s.rows[id] = first
		}
	}
}

// withoutRepeat drops what convert adds to a name that is taken.
func withoutRepeat(name string) string {
	if at := strings.LastIndexByte(name, '~'); at >= 0 && strings.Trim(name[at+1:], "0123456789") == "" {
		return name[:at]
	}
	return name
}

// firstOf finds the instance whose name the name of another continues with a word.
func (s *side) firstOf(id population.ID, name string, latest map[string]population.ID) (population.ID, bool) {
	for at := 1; at < min(len(name)-1, maxText); at++ {
		if name[at] != '.' || !unicode.IsLetter(rune(name[at+1])) {
			continue
		}
		if first, found := latest[name[:at]]; found && (s.originOf(id) != chosen || s.keyOf(id) == 0) {
			return first, true
		}
	}
	return none, false
}

// rowOf returns the first instance of an instance's row, or none.
func (s *side) rowOf(id population.ID) population.ID {
	if first, found := s.rows[id]; found {
		return first
	}
	return none
}

// cellsOf returns those of an instance's row that are not empty.
func (s *side) cellsOf(id population.ID) (cells []Value) {
	at := s.Place(s.Instances[id].Pos)
	t, row, _ := at.File.Grid.(table.Book).At(at.Span.Start)
	for column := range t.Width(row) {
		if text := t.Text(row, column); text != "" {
			cells = append(cells, Value{Attribute: t.Cell(row, column).Title, New: strconv.Quote(source.Clip(text, maxText))})
		}
	}
	return cells
}

// title returns that of the column that a value comes from, or "".
func (v value) title() string {
	if isUnset(v.Cell) || v.side.FileAt(v.Pos).Grid == nil {
		return ""
	}
	at := v.side.Place(v.Pos)
	cell := at.Cell()
	// The layout's own texts and references are placed at some cell of their row.
	for _, target := range v.targets() {
		there := v.side.Place(v.side.Instances[target].Pos).Cell()
		if v.side.rowOf(target) != none && !v.side.layoutOf(target).isValue && there.Sheet == cell.Sheet && there.Row == cell.Row {
			return ""
		}
	}
	if v.Kind() == population.String && !strings.Contains(table.Fold(v.side.TextOf(v.Cell)), table.Fold(strings.Trim(at.Text(), `"`))) {
		return ""
	}
	return cell.Title
}
