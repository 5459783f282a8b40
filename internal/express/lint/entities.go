package lint

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

func (l *linter) checkEntities() {
	for _, t := range l.model.Types {
		e := t.Entity
		if e == nil || !l.covers(e.Scope) {
			continue
		}
		l.checkRepeats(e.Scope, e.Syntax.Supertypes)
		for _, a := range e.Attributes {
			if !e.Abstract {
				l.checkInstantiable(e.Scope, a.Syntax.Type, "an attribute of an entity that is not ABSTRACT")
			}
			if a.Kind == express.Inverse {
				l.checkInverse(a)
			}
			l.checkAgainstInherited(a)
		}
	}
}

// checkAgainstInherited compares an attribute with every declaration that it must narrow or
// differ from. The nearest supertypes come first, since they make the best message.
func (l *linter) checkAgainstInherited(a *schema.Attribute) {
	lineage := a.Owner.Lineage
	for _, ancestor := range slices.Backward(lineage[:len(lineage)-1]) {
		if !l.spend(1 + len(ancestor.Attributes)/16) {
			return
		}
		for _, inherited := range ancestor.Attributes {
			var finding diag.Finding
			if inherited.Root == a.Root {
				reason := l.redeclarationFault(a, inherited)
				if reason == "" {
					continue
				}
				finding = diag.At(diag.IllegalRedeclaration, a.Place, "%s does not narrow %s: %s", a, inherited, reason)
			} else if inherited.Key == a.Key && a.IsNewName() {
				finding = diag.At(diag.DuplicateName, a.Place,
					`%s has the name of the inherited %s, and is a second attribute; to redeclare that, write SELF\%[2]s`, a, inherited)
			} else {
				continue
			}
			l.add(finding.WithNote(inherited.Place, "inherited from here"))
			return
		}
	}
}

func (l *linter) redeclarationFault(a, inherited *schema.Attribute) string {
	switch {
	case a.Kind == express.Explicit && inherited.Kind == express.Derived:
		return "a derived attribute cannot become explicit"
	case a.Optional && !inherited.Optional:
		return "a mandatory attribute cannot become OPTIONAL"
	}
	return l.widening(a.Type, inherited.Type, 0)
}

func (l *linter) checkInverse(a *schema.Attribute) {
	forward := a.For.Attribute
	if forward == nil {
		return // reported when it was resolved
	}
	at := a.Owner.Scope.Place(a.Syntax.For.Name.Span)
	target, _ := forward.Type.Innermost()
	switch {
	case a.Type.Element != nil && a.Type.Kind != express.SetType && a.Type.Kind != express.BagType:
		l.illegal(a.Place, "inverse attribute %s must be an entity, or a SET or BAG of one", a)
	case forward.Kind != express.Explicit:
		l.illegal(at, "%s is the inverse of %s, which is not explicit, so it is always empty", a, forward)
	case !l.mayHold(target, a.Owner):
		l.illegal(at, "%s is the inverse of %s, which is of type %s and cannot refer to %s", a, forward, target, a.Owner.Name)
	}
}

// mayHold reports whether some instance of an entity could be a value of the type.
func (l *linter) mayHold(t *schema.Type, e *schema.Entity) bool {
	if !t.HoldsInstances() {
		return t.MayRefer() || t.Base.Kind == express.InvalidType
	}
	if l.model.TypesOf(e.Type).Has(t.Base.ID) {
		return true
	}
	descendants := e.Descendants()
	return !l.spend(len(descendants)) || l.isOpen(t) ||
		slices.ContainsFunc(descendants, func(d *schema.Entity) bool { return l.model.TypesOf(d.Type).Has(t.Base.ID) })
}

// isOpen reports whether a schema that is not loaded could add to what a select admits.
func (l *linter) isOpen(t *schema.Type) bool {
	seen := map[*schema.Type]bool{}
	for queue := []*schema.Type{t}; len(queue) > 0; queue = queue[1:] {
		next := queue[0].Base
		if next.Kind != express.SelectType || seen[next] {
			continue
		}
		if next.Syntax().Extensible || !l.spend(len(next.Members)) {
			return true
		}
		seen[next], queue = true, append(queue, next.Members...)
	}
	return false
}
