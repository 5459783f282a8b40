package lint

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// checkSchemas finds subtype constraints whose names are taken; nothing else refers to them.
func (l *linter) checkSchemas() {
	for _, s := range l.model.Schemas {
		if !l.covers(s.Scope) {
			continue
		}
		var names []express.Ident
		for _, constraint := range s.Syntax.Constraints {
			names = append(names, constraint.Name)
			if t := s.Scope.LookupType(constraint.Name.Key); t != nil && t.Scope.Schema == s {
				l.duplicate(s.Scope.Place(constraint.Name.Span), t.Place)
			}
		}
		l.checkRepeats(s.Scope, names)
	}
}

func (l *linter) checkRepeats(scope *schema.Scope, names []express.Ident) {
	first := map[string]source.Span{}
	for _, name := range names {
		if earlier, repeated := first[name.Key]; repeated {
			l.duplicate(scope.Place(name.Span), scope.Place(earlier))
		} else {
			first[name.Key] = name.Span
		}
	}
}

func (l *linter) duplicate(at, other source.Place) {
	finding := diag.At(diag.DuplicateName, at, "%s appears twice; the other is at %s", source.Quote(at.Text()), other)
	l.add(finding.WithNote(other, "also here"))
}

func (l *linter) checkTypes() {
	for _, t := range l.model.Types {
		if !l.covers(t.Scope) || t.Entity != nil {
			continue
		}
		switch {
		case t.Name == "":
			l.checkBounds(t)
		case t.Kind == express.SelectType:
			l.checkSelect(t)
		case t.Kind == express.NamedType && t.Underlying.Entity != nil:
			l.illegal(t.Place, "type %s stands for the entity %s; use a SELECT or a subtype", t.Name, t.Underlying.Name)
		case t.Kind == express.NamedType:
			l.checkInstantiable(t.Scope, t.Syntax(), "a defined type")
		}
	}
}

func (l *linter) checkBounds(t *schema.Type) {
	switch {
	case t.Low.Constant && t.High.Constant && t.Low.Value > t.High.Value:
		l.illegal(t.Place, "the lower bound %d is above the upper bound %d", t.Low.Value, t.High.Value)
	case t.Kind != express.ArrayType && t.Low.Constant && t.Low.Value < 0:
		l.illegal(t.Place, "a %s cannot have the negative lower bound %d", t.Kind, t.Low.Value)
	case t.Syntax().Low != nil && t.Low.Expr == nil:
		l.illegal(t.Place, "a lower bound cannot be indeterminate")
	case t.Width.Constant && t.Width.Value <= 0:
		l.illegal(t.Place, "the width of a %s must be positive, not %d", t.Kind, t.Width.Value)
	case t.Unique && t.Kind != express.ListType && t.Kind != express.ArrayType:
		l.illegal(t.Place, "only a LIST or an ARRAY can be OF UNIQUE, not a %s", t.Kind)
	}
}

// checkInstantiable finds the forms that only parameters and the attributes of abstract entities may have.
func (l *linter) checkInstantiable(scope *schema.Scope, spec *express.TypeSpec, holder string) {
	for ; spec != nil; spec = spec.Element {
		switch at := scope.Place(spec.Span); {
		case spec.Kind == express.GenericType || spec.Kind == express.GenericEntityType || spec.Kind == express.AggregateType:
			l.illegal(at, "%s cannot be %s", holder, spec.Kind)
			return
		case spec.Kind == express.ArrayType && (spec.High == nil || spec.High.Op == express.Indeterminate):
			l.illegal(at, "an ARRAY in %s needs both bounds; use a LIST if its size varies", holder)
		}
	}
}

func (l *linter) checkSelect(t *schema.Type) {
	restricted := t
	for restricted != nil && !restricted.Syntax().EntitiesOnly {
		restricted = restricted.BasedOn
	}
	if restricted == nil {
		return
	}
	for _, name := range t.Syntax().Items {
		if member := t.Scope.LookupType(name.Key); member != nil && member.Base.Kind != express.InvalidType && !member.HoldsInstances() {
			l.illegal(t.Scope.Place(name.Span), "%s is not an entity, but %s is a GENERIC_ENTITY select", member.Name, restricted.Name)
		}
	}
}

// checkConstants finds constants whose values need themselves.
func (l *linter) checkConstants() {
	const active, done = 1, 2
	var (
		state = make([]uint8, len(l.model.Constants))
		visit func(*schema.Constant)
	)
	visit = func(constant *schema.Constant) {
		state[constant.ID] = active
		for _, needed := range constantsIn(constant) {
			switch {
			case state[needed.ID] == 0:
				visit(needed)
			case state[needed.ID] == active && l.covers(needed.Scope):
				l.add(diag.At(diag.InheritanceCycle, needed.Place, "constant %s is defined in terms of itself", needed.Name))
			}
		}
		state[constant.ID] = done
	}
	for _, constant := range l.model.Constants {
		if state[constant.ID] == 0 {
			visit(constant)
		}
	}
}

func constantsIn(constant *schema.Constant) (needed []*schema.Constant) {
	constant.Scope.Walk(constant.Value, func(scope *schema.Scope, e *express.Expr) bool {
		if e.Op == express.Name {
			if other, isConstant := scope.Lookup(e.Text).(*schema.Constant); isConstant {
				needed = append(needed, other)
			}
		}
		return true
	})
	return needed
}
