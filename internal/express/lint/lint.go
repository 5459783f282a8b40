// Package lint finds the faults of EXPRESS schemas, including those that do not keep
// data from being checked against them.
package lint

import (
	"context"
	"errors"
	"slices"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// MaxSteps bounds the work of comparing types and following strings in one group of schemas.
const MaxSteps = 20_000_000

// Report is what Lint found.
type Report struct {
	// Findings lie in the linted files, in no particular order.
	Findings []diag.Finding
	// Entities counts the entities that the files declare.
	Entities int
}

// Lint checks every schema of the files. Imports are found among them, and then with find.
func Lint(ctx context.Context, files []*source.File, find schema.Finder) (*Report, error) {
	parsed, failures := make([][]*express.Schema, len(files)), make([]error, len(files))
	err := parallel.Do(ctx, parallel.Workers(), len(files), func(_, i int) { parsed[i], failures[i] = express.Parse(files[i]) })
	if err != nil {
		return nil, err
	}
	report, g := &Report{}, newGraph(find)
	for i, file := range files {
		if fault, failed := errors.AsType[*source.Error](failures[i]); failed {
			report.Findings = append(report.Findings, diag.At(diag.Syntax, fault.Place, "%s", fault.Message))
		}
		for _, s := range parsed[i] {
			report.Entities += len(s.Entities)
		}
		report.Findings = append(report.Findings, g.add(file, parsed[i])...)
	}
	report.Findings = append(report.Findings, g.link()...)
	groups, err := g.groups()
	if err != nil {
		return nil, err
	}
	found := make([][]diag.Finding, len(groups))
	err = parallel.Do(ctx, parallel.Workers(), len(groups), func(_, i int) { found[i] = lintGroup(g, groups[i]) })
	report.Findings = append(report.Findings, slices.Concat(found...)...)
	return report, err
}

// linter checks some schemas of one model.
type linter struct {
	*budget
	model *schema.Model
	graph *graph
	// subjects are the schemas whose findings count.
	subjects map[*express.Schema]bool
	findings []diag.Finding
	reported map[source.Place]bool
}

// budget counts steps, not time, so that results repeat.
type budget struct{ steps int }

func (b *budget) spend(steps int) bool {
	b.steps += steps
	return b.steps <= MaxSteps
}

func lintGroup(g *graph, group group) []diag.Finding {
	model, _ := schema.Compile([]*express.Schema{group.top}, group.find) // group.find never fails
	l := &linter{budget: &budget{}, model: model, graph: g, subjects: group.subjects, reported: map[source.Place]bool{}}
	l.addProblems(group.top)
	if !model.Resolved() {
		return l.findings
	}
	l.checkSchemas()
	l.checkTypes()
	l.checkEntities()
	l.checkConstants()
	l.checkAlgorithms()
	l.checkExpressions()
	l.checkTyping()
	l.checkStrings()
	l.checkSatisfiable()
	if l.steps > MaxSteps {
		l.findings = append(l.findings, diag.At(diag.NotEvaluated, nameOf(group.top),
			"some checks of %s and its imports did not run: limit of %d steps passed", group.top.Name.Name, MaxSteps))
	}
	return l.findings
}

func nameOf(s *express.Schema) source.Place { return source.Place{File: s.File, Span: s.Name.Span} }

// addProblems takes over what compiling found. A fault in a file that is not being linted is
// mentioned only if it makes the importer useless.
func (l *linter) addProblems(top *express.Schema) {
	mentioned := false
	for _, problem := range l.model.Problems {
		owner := l.graph.schemaAt(problem.Place)
		switch {
		case l.subjects[owner]:
			l.add(problem.Finding)
		case problem.Fatal && !mentioned && (owner == nil || !l.model.Resolved()):
			mentioned = true
			finding := diag.At(diag.MissingSchema, nameOf(top), "no data can be checked against %s, because an import is faulty: %s: %s",
				top.Name.Name, problem.Place, problem.Message)
			l.add(finding.WithNote(problem.Place, "the fault is here"))
		}
	}
}

func (l *linter) covers(scope *schema.Scope) bool {
	return scope != nil && l.subjects[scope.Schema.Syntax]
}

// add keeps the first finding at each place: one mistake gives one finding.
func (l *linter) add(finding diag.Finding) {
	if !l.reported[finding.Place] {
		l.reported[finding.Place], l.findings = true, append(l.findings, finding)
	}
}

func (l *linter) illegal(at source.Place, format string, args ...any) {
	l.add(diag.At(diag.IllegalDeclaration, at, format, args...))
}

// walk visits the expressions of the subjects.
func (l *linter) walk(visit func(site schema.Site, scope *schema.Scope, e *express.Expr)) {
	var site schema.Site
	l.model.Walk(schema.Visitor{
		Enter: func(entered schema.Site) { site = entered },
		Expr: func(scope *schema.Scope, e *express.Expr) bool {
			if !l.covers(scope) {
				return false
			}
			if enumeration, _ := scope.QualifiedItem(e); enumeration != nil {
				return false
			}
			visit(site, scope, e)
			return true
		},
	})
}
