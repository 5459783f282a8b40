package schema

import (
	"strconv"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
)

// Finder returns the parsed schema with a lower-case name, or nil if it knows none.
type Finder func(key string) (*express.Schema, error)

// resolver builds a Model in passes, each of which needs the one before it to be complete.
type resolver struct {
	*Model
	definedTypes []*Type
	allEntities  []*Entity
	constraints  []scopedConstraint
	whereOf      map[*Type][]express.Clause
	constantSpec map[*Constant]*express.TypeSpec
	// problems is the model's list, unless the resolver runs beside another.
	problems *[]Problem
	reported map[problemKey]bool
	// lost holds names whose import failed, so that their uses are not reported too.
	lost map[lostName]bool
	// incomplete is set if an import is missing or there are too many declarations.
	incomplete, usesBuiltin bool
	steps, suggestions      int
}

type scopedConstraint struct {
	scope  *Scope
	syntax *express.SubtypeConstraint
}

// Compile resolves the union of roots with all that they import. The error is find's, or an
// internal one: faults of the schemas themselves are the model's Problems.
func Compile(roots []*express.Schema, find Finder) (*Model, error) {
	r := &resolver{
		Model: &Model{
			schemasByName: map[string]*Schema{}, declared: map[string][]*Type{},
			attributeNames: map[string]NameID{}, items: map[string]*Item{},
		},
		whereOf: map[*Type][]express.Clause{}, constantSpec: map[*Constant]*express.TypeSpec{},
		reported: map[problemKey]bool{}, lost: map[lostName]bool{},
	}
	r.problems = &r.Problems
	r.typings.byName = sync.OnceValue(r.attributesByName)
	for kind := express.InvalidType; kind <= express.GenericEntityType; kind++ {
		r.newType(kind, nil)
	}
	if err := r.load(roots, find); err != nil {
		return nil, err
	}
	r.NamedTypes = len(r.Types)
	// Without an import, every name that it would supply is undefined: one message is enough.
	if r.incomplete || !r.resolveInterfaces() || !r.resolveTypes() {
		return r.Model, nil
	}
	r.resolveEntities()
	r.resolveAlgorithms()
	r.foldBounds()
	r.resolveDomain()
	r.resolved = true
	return r.Model, r.checkNames()
}

func (r *resolver) newType(kind express.TypeKind, scope *Scope) *Type {
	t := &Type{ID: TypeID(len(r.Types)), Kind: kind, Scope: scope}
	t.Base = t
	r.Types = append(r.Types, t)
	return t
}

func declOf(scope *Scope, name express.Ident) Decl {
	return Decl{Name: name.Name, Key: name.Key, Place: scope.Place(name.Span)}
}

func (r *resolver) define(scope *Scope, symbol Symbol) {
	decl := symbol.Declared()
	if first := scope.names[decl.Key]; first != nil {
		r.duplicate(decl, first.Declared(), true)
		return
	}
	scope.names[decl.Key] = symbol
}

// declare creates an object for each declaration, so that later passes can refer to any of them.
func (r *resolver) declare(scope *Scope, declarations *express.Declarations) {
	for _, syntax := range declarations.Types {
		kind := syntax.Type.Kind
		if kind != express.SelectType && kind != express.EnumerationType {
			kind = express.NamedType
		}
		t := r.declareType(scope, syntax.Name, kind)
		t.spec, r.whereOf[t] = syntax.Type, syntax.Where
		r.definedTypes = append(r.definedTypes, t)
	}
	for _, syntax := range declarations.Entities {
		t := r.declareType(scope, syntax.Name, express.EntityType)
		t.Scope.attributes = true
		t.Entity = &Entity{Type: t, Syntax: syntax, Abstract: syntax.Abstract}
		t.Entity.Extent = aggregateOf(express.SetType, t)
		r.allEntities = append(r.allEntities, t.Entity)
	}
	for _, syntax := range declarations.Constants {
		constant := &Constant{Decl: declOf(scope, syntax.Name), ID: len(r.Constants), Value: syntax.Value, Scope: scope}
		r.Constants, r.constantSpec[constant] = append(r.Constants, constant), syntax.Type
		r.define(scope, constant)
	}
	for _, syntax := range declarations.Algorithms {
		a := &Algorithm{Decl: declOf(scope, syntax.Name), ID: len(r.Algorithms), Syntax: syntax, Outer: scope.Algorithm}
		a.Scope = scope.child()
		a.Scope.Algorithm, a.Scope.names = a, map[string]Symbol{}
		r.Algorithms = append(r.Algorithms, a)
		r.define(scope, a)
		if IsBuiltin(a.Key) && syntax.Kind != express.Rule {
			r.fail(diag.IllegalDeclaration, a.Place, "%s is built into EXPRESS, so it cannot be declared", a.Name)
		}
		r.declare(a.Scope, &syntax.Declarations)
	}
	for _, syntax := range declarations.Constraints {
		r.constraints = append(r.constraints, scopedConstraint{scope, syntax})
	}
}

func (r *resolver) declareType(scope *Scope, name express.Ident, kind express.TypeKind) *Type {
	t := r.newType(kind, scope.child())
	t.Decl, t.Scope.Self = declOf(scope, name), t
	if len(r.definedTypes)+len(r.allEntities) == MaxNamedTypes {
		r.incomplete = true
		r.fail(diag.IllegalDeclaration, t.Place, "limit of %d entities and defined types passed", MaxNamedTypes)
	}
	r.define(scope, t)
	if scope.Algorithm == nil {
		r.declared[t.Key] = append(r.declared[t.Key], t)
	}
	return t
}

func (r *resolver) resolveAlgorithms() {
	for _, constant := range r.Constants {
		constant.Type = r.typeFrom(constant.Scope, r.constantSpec[constant])
	}
	for _, a := range r.Algorithms {
		r.resolveAlgorithm(a)
	}
}

func (r *resolver) resolveAlgorithm(a *Algorithm) {
	a.Parameters = r.variables(a, a.Syntax.Parameters, 0)
	a.Locals = r.variables(a, a.Syntax.Locals, len(a.Parameters))
	if a.Syntax.Result != nil {
		a.Result = r.typeFrom(a.Scope, a.Syntax.Result)
	}
	for _, name := range a.Syntax.For {
		if e := r.entity(a.Scope, name); e != nil {
			a.For = append(a.For, e)
		}
	}
	a.Where = r.rules("global", &a.Decl, a.Scope, a.Syntax.Where)
}

func (r *resolver) variables(owner *Algorithm, declared []*express.Variable, firstIndex int) []*Variable {
	variables := make([]*Variable, len(declared))
	for i, syntax := range declared {
		variables[i] = &Variable{
			Decl: declOf(owner.Scope, syntax.Name), Type: r.typeFrom(owner.Scope, syntax.Type),
			Owner: owner, Index: firstIndex + i, Syntax: syntax,
		}
		r.define(owner.Scope, variables[i])
	}
	return variables
}

func (r *resolver) rules(kind string, owner *Decl, scope *Scope, clauses []express.Clause) []*Rule {
	rules, labels := make([]*Rule, len(clauses)), make([]Decl, len(clauses))
	for i, clause := range clauses {
		id, name := ruleNames(kind, owner, clause.Label, i)
		rules[i] = &Rule{ID: id, Name: name, Expr: clause.Expr, Scope: scope}
		labels[i] = declOf(scope, clause.Label)
	}
	r.labels(labels)
	return rules
}

func ruleNames(kind string, owner *Decl, label express.Ident, index int) (id, name string) {
	if label.Name == "" {
		label.Name = strconv.Itoa(index + 1)
	}
	name = owner.Name + "." + label.Name
	return kind + "/" + strings.ToLower(name), name
}
