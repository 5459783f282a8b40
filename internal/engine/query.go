package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Query asks for columns of the instances of an entity that meet a condition.
type Query struct {
	Entity, Where rulefile.Text
	// With no Columns, they are the instance's name and its entity's explicit attributes.
	Columns []QueryColumn
	Now     time.Time
}

// QueryColumn is a title and a CEL expression.
type QueryColumn struct {
	Title string
	Value rulefile.Text
}

// QueryResult holds the rows in the order of the data.
type QueryResult struct {
	Titles []string
	Rows   [][]cel.Cell
	// Unanswered counts the instances whose row may be missing or has a gap, and Reason says why for the first.
	Unanswered int
	Reason     string
}

// Query answers with the functions and tables of the set's rule files. Like a rule, it reads the ARM view if the data has one.
func (r *RuleSet) Query(ctx context.Context, loaded *Population, query Query) (_ *QueryResult, err error) {
	defer recoverInto(&err, "querying")
	pop, rules := loaded.Data(), loaded.Rules()
	if pop.Abandoned {
		return nil, errors.New("the data cannot be read; steplint check says why")
	}
	view, err := loaded.Lift(ctx, nil)
	if err != nil {
		return nil, err
	}
	if view != nil {
		pop, rules = view.Population, rules.ARM
	}
	if entity := rules.Model.Entity(query.Entity.Value); len(query.Columns) == 0 {
		query.Columns = defaultColumns(rules.Model, entity)
	}
	rule, err := bindCEL(r.asRule(query), rules.Model, func() *schema.Model { return r.schemas.withAllModules(rules.Model) })
	if err != nil {
		return nil, err
	}
	result := &QueryResult{}
	for _, column := range query.Columns {
		result.Titles = append(result.Titles, column.Title)
	}
	pop.IndexUses()
	run := cel.NewRun(pop, rules.Facts, query.Now)
	evaluator := run.NewEvaluator(ctx, rules.Program.NewRun(pop).NewMachine(ctx))
	for batch := range slices.Chunk(run.Subjects(rule), cel.BatchSize) {
		evaluator.Begin(rule, len(batch))
		for _, id := range batch {
			if err := result.add(pop, id, evaluator.Answer(id)); err != nil {
				return nil, err
			}
		}
	}
	return result, ctx.Err()
}

func (q *QueryResult) add(pop *population.Population, id population.ID, answer cel.Answer) error {
	if answer.GivesUp {
		return fmt.Errorf("%s: %w", pop.Label(id), answer.Fault)
	}
	if answer.Cells != nil {
		q.Rows = append(q.Rows, answer.Cells)
	}
	if answer.Fault != nil {
		if q.Unanswered++; q.Unanswered == 1 {
			q.Reason = fmt.Sprintf("%s: %v", pop.Label(id), answer.Fault)
		}
	}
	return nil
}

// defaultColumns takes a nil entity for one that the model lacks.
func defaultColumns(model *schema.Model, entity *schema.Entity) []QueryColumn {
	columns := []QueryColumn{{"instance", rulefile.Argument("", "self")}}
	if entity == nil {
		return columns
	}
	for _, field := range model.Shape(entity).Slots {
		columns = append(columns, QueryColumn{field.Name, rulefile.Argument(field.Name, "self.`"+field.Name+"`")})
	}
	return columns
}

// asRule lets the first of two functions or tables with one name hide the second.
func (r *RuleSet) asRule(query Query) *rulefile.Rule {
	rule := &rulefile.Rule{ID: "the query", Place: query.Entity.Place(), For: []rulefile.Text{query.Entity}, When: query.Where}
	for _, column := range query.Columns {
		rule.Variables = append(rule.Variables, rulefile.Variable{Expression: column.Value})
	}
	for _, other := range r.cel.written {
		if !other.Builtin() {
			rule.Functions, rule.Tables = appendNew(rule.Functions, other.Functions), appendNew(rule.Tables, other.Tables)
		}
	}
	return rule
}

func appendNew[T comparable](known, more []T) []T {
	return append(known, slices.DeleteFunc(slices.Clone(more), func(x T) bool { return slices.Contains(known, x) })...)
}
