package cel

import (
	"slices"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/operators"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
)

// No rule can spell these functions.
const (
	cellsFunction = "@cells"
	rowsFunction  = "@rows"
)

// tableAt returns the table if e is tables.NAME.
func (in *inference) tableAt(e ast.Expr, scope locals) *rulefile.Table {
	if e.Kind() != ast.SelectKind || !isGlobal(e.AsSelect().Operand(), tablesName, scope) || e.AsSelect().IsTestOnly() {
		return nil
	}
	name := e.AsSelect().FieldName()
	var names []string
	for _, t := range in.namedTables() {
		if t.Name == name {
			return t
		}
		names = append(names, t.Name)
	}
	in.fail(in.place(e, ".", name), `no table %s is named under "tables:"%s`, source.Quote(name), suggest.DidYouMean(name, slices.Values(names)))
	return nil
}

func (in *inference) tableUse(e ast.Expr, t *rulefile.Table) {
	cell := types.DynType
	if t.IsText {
		cell = types.StringType
	}
	in.operations[e.ID()] = func(e *Evaluator, _ ref.Val) ref.Val { return e.run.facts.table(t) }
	in.operations[e.AsSelect().Operand().ID()] = identity
	e.SetKindCase(factory.NewSelect(e.ID(), e.AsSelect().Operand(), in.fields.add(types.NewListType(types.NewMapType(types.StringType, cell)))))
}

// lookup is a macro over a table.
type lookup struct {
	*inference
	loop  ast.ComprehensionExpr
	table *rulefile.Table
}

// useIndex rewrites a macro over a table, so that it meets only the rows that its condition asks for.
func (in *inference) useIndex(e ast.Expr, scope locals) {
	l := lookup{in, e.AsComprehension(), in.tableAt(e.AsComprehension().IterRange(), scope)}
	if l.table == nil || l.loop.HasIterVar2() {
		return
	}
	step := l.loop.LoopStep().AsCall()
	l.checkColumns()
	var rows ast.Expr
	switch args := step.Args(); step.FunctionName() {
	case operators.LogicalOr, operators.LogicalAnd: // exists and all
		rows = l.rowsFor(conjuncts(args[1], step.FunctionName() == operators.LogicalOr))
	case operators.Conditional: // filter, exists_one and map with a condition
		rows = l.rowsFor(conjuncts(args[0], true))
	case operators.Add: // map
		if added := literalsIn(args[1]); len(added) == 1 && l.columnAt(added[0]) != "" {
			e.SetKindCase(l.cells(l.loop.IterRange(), l.columnAt(added[0])))
		}
	}
	if rows != nil {
		e.SetKindCase(factory.NewComprehension(e.ID(), rows, l.loop.IterVar(), l.loop.AccuVar(), l.loop.AccuInit(),
			l.loop.LoopCondition(), l.loop.LoopStep(), l.loop.Result()))
	}
}

// columnAt returns the name if e is row.name or row['name'].
func (l lookup) columnAt(e ast.Expr) string {
	switch {
	case e.Kind() == ast.SelectKind && e.AsSelect().Operand().AsIdent() == l.loop.IterVar() && !e.AsSelect().IsTestOnly():
		return e.AsSelect().FieldName()
	case e.AsCall().FunctionName() == operators.Index && e.AsCall().Args()[0].AsIdent() == l.loop.IterVar():
		name, _ := stringLiteral(e.AsCall().Args()[1])
		return name
	}
	return ""
}

// checkColumns refuses a misspelt column, which would match no row in silence.
func (l lookup) checkColumns() {
	var unknown ast.Expr
	hidden := false
	ast.PostOrderVisit(l.loop.LoopStep(), ast.NewExprVisitor(func(e ast.Expr) {
		hidden = hidden || e.Kind() == ast.ComprehensionKind && e.AsComprehension().IterVar() == l.loop.IterVar()
		if name := l.columnAt(e); name != "" && unknown == nil && l.table.Column(name) < 0 {
			unknown = e
		}
	}))
	if unknown == nil || hidden || len(l.table.Columns) == 0 {
		return
	}
	name := l.columnAt(unknown)
	l.fail(l.place(unknown, "", name), "the table %s has no column %s%s", l.table.Name, source.Quote(name), alternatives(name, l.table.Columns))
}

// conjunct is an expression, and the value that it must have.
type conjunct struct {
	ast.Expr
	holds bool
}

// conjuncts splits a condition into the parts that are all needed for it to have a value.
func conjuncts(e ast.Expr, holds bool) []conjunct {
	switch call := e.AsCall(); {
	case call.FunctionName() == operators.LogicalNot:
		return conjuncts(call.Args()[0], !holds)
	case call.FunctionName() == operators.LogicalAnd && holds, call.FunctionName() == operators.LogicalOr && !holds:
		return append(conjuncts(call.Args()[0], holds), conjuncts(call.Args()[1], holds)...)
	}
	return []conjunct{{e, holds}}
}

// rowsFor returns the rows that can meet the conjuncts, or nil. It prefers an equality with a value
// that is not constant, which few rows share. What leaves the row out guards the value, as has() does.
func (l lookup) rowsFor(all []conjunct) ast.Expr {
	var (
		column string
		probe  ast.Expr
	)
	for _, d := range all {
		call := d.AsCall()
		for side := 0; side < 2 && isComparison(call.FunctionName()) && d.holds == (call.FunctionName() == operators.Equals); side++ {
			name, other := l.columnAt(call.Args()[side]), call.Args()[1-side]
			if name != "" && !l.readsRow(other) && (probe == nil || isConstant(probe)) {
				column, probe = name, other
			}
		}
	}
	if probe == nil {
		return nil
	}
	rows := factory.NewCall(l.newID(), rowsFunction, l.cells(l.copied(l.loop.IterRange()), column), l.copied(probe))
	// The table itself is never chosen, but gives the rows their type.
	rows = factory.NewCall(l.newID(), operators.Conditional, factory.NewLiteral(l.newID(), types.True), rows, l.loop.IterRange())
	for _, d := range all {
		if l.readsRow(d) {
			continue
		}
		branches := []ast.Expr{rows, factory.NewList(l.newID(), nil, nil)}
		if !d.holds {
			slices.Reverse(branches)
		}
		rows = factory.NewCall(l.newID(), operators.Conditional, l.copied(d.Expr), branches[0], branches[1])
	}
	return rows
}

func (l lookup) cells(rows ast.Expr, column string) ast.Expr {
	return factory.NewCall(l.newID(), cellsFunction, rows, factory.NewLiteral(l.newID(), types.String(column)))
}

func (l lookup) readsRow(e ast.Expr) (reads bool) {
	ast.PostOrderVisit(e, ast.NewExprVisitor(func(part ast.Expr) { reads = reads || part.AsIdent() == l.loop.IterVar() }))
	return reads
}

// copied gives the copy's parts the places of the original's.
func (in *inference) copied(e ast.Expr) ast.Expr {
	duplicate, info := factory.CopyExpr(e), in.tree.SourceInfo()
	duplicate.RenumberIDs(func(old int64) int64 {
		id := in.newID()
		if place, known := info.GetOffsetRange(old); known {
			info.SetOffsetRange(id, place)
		}
		return id
	})
	return duplicate
}
