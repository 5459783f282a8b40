package schema

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/suggest"
)

// builtinArity is the number of arguments of each built-in function and procedure.
var builtinArity = map[string]int{
	"abs": 1, "acos": 1, "asin": 1, "atan": 2, "blength": 1, "cos": 1, "exists": 1, "exp": 1, "format": 2,
	"hibound": 1, "hiindex": 1, "length": 1, "lobound": 1, "log": 1, "log10": 1, "log2": 1, "loindex": 1,
	"nvl": 2, "odd": 1, "rolesof": 1, "sin": 1, "sizeof": 1, "sqrt": 1, "tan": 1, "typeof": 1, "usedin": 2,
	"value": 1, "value_in": 2, "value_unique": 1, "insert": 3, "remove": 2,
}

// IsBuiltin reports whether a lower-case name is a built-in function or procedure.
// They are reserved words, so no declaration hides them.
func IsBuiltin(key string) bool { return builtinArity[key] > 0 }

// checkNames finds names in expressions that mean nothing. Rules are compiled only when data
// needs them, so without this pass a misspelt rule would go unnoticed until then.
func (r *resolver) checkNames() {
	r.Walk(func(string) {}, func(scope *Scope, e *express.Expr) bool {
		switch e.Op {
		case express.Self:
			if scope.Self == nil {
				r.fail(diag.UndefinedName, scope.Place(e.Span), "SELF has no meaning outside an entity or a defined type")
			}
		case express.Name:
			if e.Text != "pi" && e.Text != "const_e" && scope.Lookup(e.Text) == nil {
				r.undefined(scope, "name", e.NameSpan())
			}
		case express.Call:
			r.checkCall(scope, e)
		case express.Group:
			if scope.LookupEntity(e.Text) == nil {
				r.undefined(scope, "entity", e.NameSpan())
			}
		case express.Attr:
			r.checkAttributeName(scope, e)
		}
		return true
	})
	for _, a := range r.Algorithms {
		for stmt := range express.Statements(a.Syntax.Body) {
			if stmt.Kind == express.AssignStmt {
				r.checkTarget(a.Scope, stmt.Target)
			}
		}
	}
}

func (r *resolver) checkCall(scope *Scope, e *express.Expr) {
	wanted := builtinArity[e.Text]
	if wanted == 0 {
		switch callee := scope.LookupCallee(e.Text).(type) {
		case nil:
			r.undefined(scope, "function", e.NameSpan())
			return
		case *Type:
			return
		case *Algorithm:
			wanted = len(callee.Parameters)
		}
	}
	if at := scope.Place(e.NameSpan()); len(e.Args) != wanted {
		r.fail(diag.IllegalDeclaration, at, "%s takes %d arguments, not %d", at.Text(), wanted, len(e.Args))
	}
}

func (r *resolver) checkAttributeName(scope *Scope, e *express.Expr) {
	at := scope.Place(e.NameSpan())
	switch enumeration, item := scope.QualifiedItem(e); {
	case item != nil:
	case enumeration != nil:
		r.report(diag.UndefinedName, at, "enumeration %s has no item %q%s",
			enumeration.Name, at.Text(), suggest.DidYouMean(e.Text, enumeration.ItemNames()))
	case r.attributeNames[e.Text] == 0:
		hint := ""
		if owner := scope.TypeOf(e.Args[0]); owner != nil && owner.Entity != nil {
			hint = suggest.DidYouMean(e.Text, owner.Entity.AttributeNames())
		}
		r.report(diag.UndefinedName, at, "no entity has an attribute %q%s", at.Text(), hint)
	}
}

func (r *resolver) checkTarget(scope *Scope, target *express.Expr) {
	for target.Op == express.Attr || target.Op == express.Group || target.Op == express.Index {
		target = target.Args[0]
	}
	if target.Op != express.Name {
		r.fail(diag.IllegalDeclaration, scope.Place(target.Span), "only a variable or a parameter can be assigned to")
	}
}
