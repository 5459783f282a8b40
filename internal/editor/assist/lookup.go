package assist

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// lookup finds what one name in the text of a resolved schema stands for.
type lookup struct {
	model *schema.Model
	word  source.Place
	key   string
}

// known keeps a nil pointer from becoming a symbol.
func known[S interface {
	comparable
	schema.Symbol
}](symbol S) schema.Symbol {
	var none S
	if symbol == none {
		return nil
	}
	return symbol
}

func (l *lookup) isAt(name express.Ident) bool { return name.Span == l.word.Span }

func (l *lookup) isIn(scope *schema.Scope, span source.Span) bool {
	return scope.Place(span).File == l.word.File && span.Start <= l.word.Span.Start && l.word.Span.End <= span.End
}

func (l *lookup) symbol() schema.Symbol {
	at := slices.IndexFunc(l.model.Roots, func(s *schema.Schema) bool { return l.isIn(s.Scope, s.Syntax.Span) })
	if at < 0 {
		return nil
	}
	if symbol, isOperand := l.inExpression(); isOperand {
		return symbol
	}
	if symbol, isImport := l.inInterface(l.model.Roots[at]); isImport {
		return symbol
	}
	scope := l.model.Roots[at].Scope
	// An algorithm comes before those that it declares.
	for _, a := range l.model.Algorithms {
		if l.isIn(a.Scope, a.Syntax.Span) {
			scope = a.Scope
		}
	}
	if symbol := scope.Lookup(l.key); symbol != nil && symbol.Declared().Place == l.word {
		return symbol
	}
	return cmp.Or(l.inType(), known(scope.LookupType(l.key)), scope.Lookup(l.key), known(l.model.Type(l.key)))
}

// inInterface covers the names of schemas, and those that an interface takes from one.
func (l *lookup) inInterface(s *schema.Schema) (schema.Symbol, bool) {
	if l.isAt(s.Syntax.Name) {
		return s, true
	}
	for _, clause := range s.Syntax.Interfaces {
		from := l.model.Schema(clause.Schema.Key)
		if l.isAt(clause.Schema) {
			return from, true
		}
		if slices.ContainsFunc(clause.Items, func(item express.Import) bool { return l.isAt(item.Name) }) {
			return cmp.Or(known(from.Scope.LookupType(l.key)), from.Scope.Lookup(l.key)), true
		}
	}
	return nil, false
}

// inType covers the items and attributes that a declaration names outside expressions.
func (l *lookup) inType() schema.Symbol {
	for _, t := range l.model.Types[:l.model.NamedTypes] {
		switch {
		case t.Place.File != l.word.File:
		case t.Entity != nil:
			if a := l.inEntity(t.Entity); a != nil {
				return a
			}
		case t.Kind == express.EnumerationType && slices.ContainsFunc(t.Syntax().Items, l.isAt):
			return itemOf(l.model.Item(l.key), t)
		}
	}
	return nil
}

func (l *lookup) inEntity(e *schema.Entity) *schema.Attribute {
	for _, a := range e.Attributes {
		switch {
		case a.Syntax.Redeclares != nil && l.isAt(a.Syntax.Redeclares.Name):
			return cmp.Or(a.Redeclares, a)
		case l.isAt(a.Syntax.Name):
			return a
		case l.isAt(a.Syntax.For.Name):
			return a.For.Attribute
		}
	}
	for _, rule := range e.Syntax.Unique {
		for _, ref := range rule.Attributes {
			if l.isAt(ref.Name) {
				return cmp.Or(e.Scope.LookupEntity(ref.Entity.Key), e).Attribute(l.key)
			}
		}
	}
	return nil
}

// itemOf is an item as one enumeration has it.
func itemOf(item *schema.Item, enumeration *schema.Type) schema.Symbol {
	if item == nil {
		return nil
	}
	return &schema.Item{Decl: schema.Decl{Name: item.Name, Place: itemPlace(item, enumeration)}, Types: []*schema.Type{enumeration}}
}

func (l *lookup) inExpression() (symbol schema.Symbol, found bool) {
	// The model has no place for the variable of a QUERY, REPEAT or ALIAS. This is the innermost with the name.
	var bound schema.Symbol
	bind := func(inner *schema.Scope, name source.Span) {
		at := inner.Place(name)
		bound = &described{schema.Decl{Place: at}, at.Text() + " : " + inner.TypeOf(&express.Expr{Op: express.Name, Text: l.key}).String()}
		if name == l.word.Span {
			symbol, found = bound, true
		}
	}
	l.model.Walk(schema.Visitor{
		Statement: func(scope *schema.Scope, stmt *express.Stmt) {
			if stmt.Var.Key == l.key && l.isIn(scope, stmt.Span) && !l.isInHead(scope, stmt) {
				inner, _ := scope.InStatement(stmt)
				bind(inner, stmt.Var.Span)
			}
		},
		Expr: func(scope *schema.Scope, e *express.Expr) bool {
			switch {
			case found || !l.isIn(scope, e.Span):
				return false
			case e.Op == express.Query:
				if e.Text == l.key && !l.isIn(scope, e.Args[0].Span) {
					inner, _ := scope.InQuery(e)
					bind(inner, e.NameSpan())
				}
			default:
				symbol, found = l.inOperand(scope, e)
				if v, isVariable := symbol.(*schema.Variable); isVariable && v.Owner == nil {
					symbol = bound
				}
			}
			return !found
		},
	})
	return symbol, found
}

// isInHead reports whether the name is where a statement's own variable is not visible yet.
func (l *lookup) isInHead(scope *schema.Scope, stmt *express.Stmt) bool {
	return slices.ContainsFunc([]*express.Expr{stmt.Value, stmt.Loop.From, stmt.Loop.To, stmt.Loop.By}, func(e *express.Expr) bool {
		return e != nil && l.isIn(scope, e.Span)
	})
}

func (l *lookup) inOperand(scope *schema.Scope, e *express.Expr) (schema.Symbol, bool) {
	switch enumeration, item := scope.QualifiedItem(e); {
	case enumeration != nil && e.NameSpan() == l.word.Span:
		return itemOf(item, enumeration), true
	case enumeration != nil:
		return enumeration, true
	case e.NameSpan() != l.word.Span:
		return nil, false
	case e.Op == express.Name:
		return scope.Lookup(l.key), true
	case e.Op == express.Call:
		return scope.LookupCallee(l.key), true
	case e.Op == express.Group && scope.LookupEntity(l.key) != nil:
		return scope.LookupEntity(l.key).Type, true
	case e.Op == express.Attr && len(scope.AttributesOf(e)) > 0:
		return scope.AttributesOf(e)[0], true
	}
	return nil, true
}
