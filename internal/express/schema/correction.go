package schema

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// Correction is what a rule, function or derived attribute should have said. It stands beside
// the published text, which is evaluated first.
type Correction struct {
	// Reason says in plain words what is wrong with the published text.
	Reason string
	// Function replaces a function. Otherwise Expr, in Scope, replaces an expression,
	// or for a SUPERTYPE OF names the subtypes that it excludes by mistake.
	Function *Algorithm
	Expr     *express.Expr
	Scope    *Scope
}

// Part is a piece of a declaration that can be corrected on its own.
type Part struct {
	// Name is a rule's id, or the name of a function or attribute.
	Name string
	// Hash is the same for every copy of the part's text.
	Hash  string
	Place source.Place
	// Exprs are the outermost expressions of the part.
	Exprs []*express.Expr

	scope      *Scope
	function   *Algorithm
	correction **Correction
}

// Parts returns the rules, derived attributes and SUPERTYPE OF of an entity, type or global rule, or a
// function, from each schema that declares this name.
func (m *Model) Parts(name string) []Part {
	var parts []Part
	for _, s := range m.Schemas {
		hasher := func() *express.Canonical { return express.NewCanonical(s.Name) }
		addRules := func(rules []*Rule, start func() *express.Canonical) {
			for _, r := range rules {
				parts = append(parts, Part{r.ID, start().Expr(r.Expr()).Hash(), r.Place(), []*express.Expr{r.Expr()}, r.Scope, nil, &r.Correction})
			}
		}
		switch symbol := s.Scope.names[strings.ToLower(name)].(type) {
		case *Type:
			if symbol.Scope.Schema != s {
				continue
			}
			addRules(symbol.Rules, hasher)
			for _, a := range cmp.Or(symbol.Entity, &Entity{}).Attributes {
				if e := a.Syntax.Value; a.Kind == express.Derived {
					parts = append(parts, Part{a.String(), hasher().Expr(e).Hash(), symbol.Scope.Place(e.Span), []*express.Expr{e}, symbol.Scope, nil, &a.Correction})
				}
			}
			if e := symbol.Entity; e != nil && e.Syntax.Subtypes != nil {
				c, written := e.Constraints[0], e.Syntax.Subtypes
				parts = append(parts, Part{c.Name, hasher().Expr(written).Hash(), e.Scope.Place(written.Span), nil, s.Scope, nil, &c.Correction})
			}
		case *Algorithm:
			if symbol.Scope.Schema != s {
				continue
			}
			addRules(symbol.Where, func() *express.Canonical { return hasher().Body(symbol.Syntax) })
			if symbol.Syntax.Kind == express.Function {
				parts = append(parts, Part{
					symbol.Name, hasher().Body(symbol.Syntax).Hash(), s.Scope.Place(symbol.Syntax.Span), symbol.Syntax.Exprs(), s.Scope, symbol, &symbol.Correction,
				})
			}
		}
	}
	return parts
}

// SchemaName returns the name of the schema that has the part.
func (p Part) SchemaName() string { return p.scope.Schema.Name }

// Correct gives a part a Correction, in place of any that it has. It must be called before the
// model is shared. For a function, the fragment declares one of the same name.
func (m *Model) Correct(part Part, corrected *express.Fragment, reason string) error {
	r := &resolver{Model: m, problems: &m.Problems, reported: map[problemKey]bool{}}
	scope, known, first := part.scope.child(), len(m.Problems), len(m.Algorithms)
	scope.file, scope.names = corrected.File, map[string]Symbol{}
	for _, function := range corrected.Functions {
		if len(function.Types)+len(function.Entities)+len(function.Constants) > 0 {
			return source.Errorf(scope.Place(function.Name.Span), "a function in a correction cannot declare constants, types or entities")
		}
	}
	// Helpers see the schema, as any function does, and not SELF or a rule's variables.
	outside := part.scope.Schema.Scope.child()
	outside.file, outside.names = scope.file, scope.names
	r.declare(outside, &express.Declarations{Algorithms: corrected.Functions})
	for _, a := range m.Algorithms[first:] {
		r.resolveAlgorithm(a)
	}
	names := &nameChecker{resolver: r}
	for _, a := range m.Algorithms[first:] {
		a.WalkBody(Visitor{Statement: names.checkStatement, Expr: names.checkExpr})
	}
	scope.Walk(corrected.Expr, names.checkExpr)
	if at := slices.IndexFunc(m.Problems[known:], func(p Problem) bool { return p.Fatal }); at >= 0 {
		return &source.Error{Place: m.Problems[known+at].Place, Message: m.Problems[known+at].Message}
	}
	correction := &Correction{Reason: reason, Expr: corrected.Expr, Scope: scope}
	start := source.Place{File: corrected.File, Span: source.SpanOf(len(corrected.File.Text), len(corrected.File.Text))}
	if part.function != nil {
		correction.Function, _ = scope.names[part.function.Key].(*Algorithm)
		if correction.Function == nil || len(correction.Function.Parameters) != len(part.function.Parameters) {
			return source.Errorf(start, "the correction needs a FUNCTION %s with %s", part.Name, diag.Count(len(part.function.Parameters), "parameter"))
		}
	} else if corrected.Expr == nil {
		return source.Errorf(start, "the correction of %s must end in an expression", part.Name)
	}
	*part.correction, m.Corrected = correction, true
	return nil
}

// Erratum returns the correction of the rule, or else of something that it may call or read, or nil.
func (r *Rule) Erratum() *Correction {
	search := newErratumSearch(r.Scope.Model, r.Correction)
	r.Scope.Walk(r.Expr(), search.visit)
	if owner := r.Scope.Algorithm; owner != nil {
		search.algorithm(owner)
	}
	return search.found
}

// Erratum is Rule.Erratum for an attribute.
func (a *Attribute) Erratum() *Correction {
	search := newErratumSearch(a.Owner.Scope.Model, nil)
	search.attribute(a)
	return search.found
}

type erratumSearch struct {
	model *Model
	seen  map[Symbol]bool
	found *Correction
}

func newErratumSearch(m *Model, own *Correction) *erratumSearch {
	return &erratumSearch{model: m, seen: map[Symbol]bool{}, found: own}
}

func (s *erratumSearch) enters(symbol Symbol, own *Correction) bool {
	s.found = cmp.Or(s.found, own)
	fresh := !s.seen[symbol]
	s.seen[symbol] = true
	return fresh && s.found == nil
}

func (s *erratumSearch) algorithm(a *Algorithm) {
	if s.enters(a, a.Correction) {
		a.WalkBody(Visitor{Expr: s.visit})
	}
}

func (s *erratumSearch) attribute(a *Attribute) {
	if a.Kind == express.Derived && s.enters(a, a.Correction) {
		a.Owner.Scope.Walk(a.Syntax.Value, s.visit)
	}
}

// visit goes by the names of attributes, since a subtype may derive what is declared as explicit.
func (s *erratumSearch) visit(scope *Scope, e *express.Expr) bool {
	if s.found != nil || !s.model.Corrected {
		return false
	}
	_, isOwnAttribute := scope.Lookup(e.Text).(*Attribute)
	switch callee, isAlgorithm := scope.LookupCallee(e.Text).(*Algorithm); {
	case e.Op == express.Attr || e.Op == express.Name && isOwnAttribute:
		for _, a := range s.model.typings.byName()[s.model.AttributeName(e.Text)] {
			s.attribute(a)
		}
	case isAlgorithm && (e.Op == express.Call || e.Op == express.Name):
		s.algorithm(callee)
	}
	return true
}
