package schema

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// Statement is a WHERE, UNIQUE or global rule, as words about it refer to it.
type Statement struct {
	ID string
	// Declaration is the entity, type or global rule that has it, and Label its lower-case label there.
	Declaration *Decl
	Label       string
	Schema      *Schema
	// Entity is set for a rule of an entity, and Global for a clause of a global rule.
	Entity *Entity
	Global *Algorithm

	rule   *Rule
	unique *Unique
}

// Statements returns the model's domain, uniqueness and global rules.
func (m *Model) Statements() []Statement {
	var all []Statement
	add := func(s Statement, id, name string) {
		s.ID, s.Label = id, strings.ToLower(name[strings.LastIndexByte(name, '.')+1:])
		all = append(all, s)
	}
	for _, t := range m.Types[:m.NamedTypes] {
		for _, rule := range t.Rules {
			add(Statement{Declaration: &t.Decl, Schema: t.Scope.Schema, Entity: t.Entity, rule: rule}, rule.ID, rule.Name)
		}
		if t.Entity != nil {
			for _, unique := range t.Entity.Uniques {
				add(Statement{Declaration: &t.Decl, Schema: t.Scope.Schema, Entity: t.Entity, unique: unique}, unique.ID, unique.Name)
			}
		}
	}
	for _, global := range m.Rules {
		for _, rule := range global.Where {
			add(Statement{Declaration: &global.Decl, Schema: global.Scope.Schema, Global: global, rule: rule}, rule.ID, rule.Name)
		}
	}
	return all
}

// Hash is that of the rule's Part. A uniqueness rule, which is no Part, is hashed by its attributes.
func (s Statement) Hash() string {
	text := express.NewCanonical(s.Schema.Name)
	if s.unique != nil {
		for _, a := range s.unique.Attributes {
			text.Expr(&express.Expr{Op: express.Attr, Text: a.Key})
		}
		return text.Hash()
	}
	if s.Global != nil {
		text.Body(s.Global.Syntax)
	}
	return text.Expr(s.rule.Expr()).Hash()
}

// FunctionHashes returns the hash of each function that the rule's expression calls. A rule such as
// valid_units(SELF) means whatever that function does.
func (s Statement) FunctionHashes() []string {
	if s.rule == nil {
		return nil
	}
	var hashes []string
	s.rule.Scope.Walk(s.rule.Expr(), func(scope *Scope, e *express.Expr) bool {
		if callee, isAlgorithm := scope.LookupCallee(e.Text).(*Algorithm); isAlgorithm && e.Op == express.Call {
			hashes = append(hashes, express.NewCanonical(callee.Scope.Schema.Name).Body(callee.Syntax).Hash())
		}
		return true
	})
	slices.Sort(hashes)
	return slices.Compact(hashes)
}
