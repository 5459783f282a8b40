package sheet

import (
	"context"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
)

// reader reads all sheets of one population: first their cells, column by column, and then the instances.
type reader struct {
	*format.Builder
	ctx     context.Context
	plan    *layout.Plan
	sheets  []*sheet
	byPlan  map[*layout.Sheet]*sheet
	columns map[*layout.Column]*column
	budget  suggest.Budget
	// seen is what the cells of all columns have shown, and ambiguous tells the kinds for which that was not enough.
	seen      evidence
	ambiguous map[layout.Kind]bool
	// namesakes holds, for a key, the later rows that repeat it.
	namesakes map[*column]map[int32][]int32
	// ofRows holds the findings that are about a row, whose instance may not be made yet.
	ofRows []rowFinding
	err    error

	building
}

type rowFinding struct {
	finding int
	sheet   *sheet
	row     int32
}

func read(ctx context.Context, b *format.Builder, plan *layout.Plan, files []*population.File) error {
	r := &reader{
		Builder: b, ctx: ctx, plan: plan, byPlan: map[*layout.Sheet]*sheet{}, columns: map[*layout.Column]*column{},
		ambiguous: map[layout.Kind]bool{}, namesakes: map[*column]map[int32][]int32{},
	}
	for _, planned := range plan.Sheets {
		s := &sheet{Sheet: planned, naming: planned.Key, repeated: map[int32]bool{}, doubtful: map[int32]bool{}}
		r.sheets, r.byPlan[planned] = append(r.sheets, s), s
		for _, c := range planned.Columns {
			if len(s.Key) == 0 && c.Refers != nil {
				s.naming = append(s.naming, c)
			}
			r.columns[c] = &column{Column: c, sheet: s, position: -1, reported: map[int32]bool{}}
		}
	}
	r.matchSheets(files)
	for _, s := range r.sheets {
		if s.table != nil {
			r.matchColumns(s)
		}
	}
	if b.Pop.Abandoned {
		return nil
	}
	r.readCells()
	for _, s := range r.sheets {
		r.indexKeys(s)
		for _, c := range s.Columns {
			r.complete(r.columns[c])
		}
	}
	r.build(files[0].Base + files[0].Declaration.Start)
	r.foldNotes()
	return r.err
}

func (r *reader) add(f diag.Finding) { r.Pop.Findings = append(r.Pop.Findings, f) }

// stopped is asked for each row.
func (r *reader) stopped(row int) bool {
	const pollInterval = 1 << 12
	if row%pollInterval == 0 && r.err == nil {
		r.err = r.ctx.Err()
	}
	return r.err != nil
}
