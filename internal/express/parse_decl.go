package express

func (p *parser) schema() *Schema {
	start := p.tok.span.Start
	p.expect("schema")
	s := &Schema{Name: p.ident(), File: p.file, Skimmed: p.skims}
	if p.tok.kind == stringToken || p.tok.kind == encodedToken {
		p.next() // the version identifier
	}
	p.expect(";")
	for !p.accept("end_schema") {
		switch {
		case p.at("use") || p.at("reference"):
			s.Interfaces = append(s.Interfaces, p.interfaceClause())
		case p.adoptChunk(&s.Declarations):
		case !p.outerDeclaration(&s.Declarations):
			p.expected("a declaration or END_SCHEMA")
		}
	}
	p.expect(";")
	s.Span = p.spanFrom(start)
	return s
}

func (p *parser) interfaceClause() Interface {
	clause := Interface{Use: p.at("use")}
	p.next()
	p.expect("from")
	clause.Schema = p.ident()
	if p.at("(") {
		clause.Items = bracketedList(p, func() Import {
			name := p.ident()
			if p.accept("as") {
				return Import{Name: name, As: p.ident()}
			}
			return Import{Name: name, As: name}
		})
	}
	p.expect(";")
	return clause
}

// outerDeclaration also takes what only a schema can declare.
func (p *parser) outerDeclaration(into *Declarations) bool {
	if !p.at("rule") {
		return p.declaration(into)
	}
	into.Algorithms = append(into.Algorithms, p.algorithm(Rule, "end_rule"))
	return true
}

func (p *parser) declaration(into *Declarations) bool {
	switch p.tok.text {
	case "constant":
		p.next()
		for !p.accept("end_constant") {
			constant := &Variable{Name: p.ident()}
			p.expect(":")
			constant.Type = p.typeSpec()
			p.expect(":=")
			constant.Value = p.expr()
			p.expect(";")
			into.Constants = append(into.Constants, constant)
		}
		p.expect(";")
	case "type":
		into.Types = append(into.Types, p.typeDecl())
	case "entity":
		into.Entities = append(into.Entities, p.entity())
	case "function":
		into.Algorithms = append(into.Algorithms, p.algorithm(Function, "end_function"))
	case "procedure":
		into.Algorithms = append(into.Algorithms, p.algorithm(Procedure, "end_procedure"))
	case "subtype_constraint":
		if p.peek().kind != identToken {
			return false
		}
		into.Constraints = append(into.Constraints, p.subtypeConstraint())
	default:
		return false
	}
	return true
}

func (p *parser) label() Ident {
	if p.tok.kind != identToken || p.peek().text != ":" {
		return Ident{}
	}
	label := p.ident()
	p.next()
	return label
}

// atBoundary reports whether the token starts or ends a declaration, so that a missing END_... is named as such.
func (p *parser) atBoundary() bool {
	return p.tok.kind == endOfFile || boundaries[p.tok.text]
}

var boundaries = wordSet(`entity type function procedure rule schema
	end_entity end_type end_function end_procedure end_rule end_schema`)

func (p *parser) whereClause(end string) []Clause {
	var clauses []Clause
	if p.accept("where") {
		for len(clauses) == 0 || !p.at(end) && !p.atBoundary() {
			clauses = append(clauses, Clause{Label: p.label(), Expr: deferred(p, clauseEnd, (*parser).expr)})
			p.expect(";")
		}
	}
	p.expect(end, ";")
	return clauses
}

func (p *parser) entity() *Entity {
	p.next()
	e := &Entity{Name: p.ident()}
	for !p.accept(";") {
		switch {
		case p.accept("abstract"):
			e.Abstract = true
		case p.at("supertype") && e.Subtypes != nil:
			p.fail(p.tok.span, "an entity has only one SUPERTYPE OF; join the expressions with ANDOR")
		case p.accept("supertype"):
			if !e.Abstract || p.at("of") {
				p.expect("of", "(")
				e.Subtypes = p.supertypeExpr()
				p.expect(")")
			}
		case p.accept("subtype"):
			p.expect("of")
			e.Supertypes = append(e.Supertypes, bracketedList(p, p.ident)...)
		default:
			p.expected(`";", SUBTYPE OF or SUPERTYPE OF`)
		}
	}
	p.attributes(e, Explicit)
	if p.accept("derive") {
		p.attributes(e, Derived)
	}
	if p.accept("inverse") {
		p.attributes(e, Inverse)
	}
	if p.accept("unique") {
		for p.atAttribute() {
			rule := Unique{Label: p.label()}
			start := p.tok.span.Start
			rule.Attributes = commaList(p, p.attributeRef)
			rule.Span = p.spanFrom(start)
			p.expect(";")
			e.Unique = append(e.Unique, rule)
		}
	}
	e.Where = p.whereClause("end_entity")
	return e
}

func (p *parser) atAttribute() bool {
	return p.tok.kind == identToken || p.at("self") || p.tok.kind == keywordToken && p.peek().text == ":"
}

func (p *parser) attributeRef() AttributeRef {
	if !p.accept("self") {
		return AttributeRef{Name: p.ident()}
	}
	p.expect(`\`)
	entity := p.ident()
	p.expect(".")
	return AttributeRef{Entity: entity, Name: p.ident()}
}

func (p *parser) attributes(e *Entity, kind AttributeKind) {
	for p.atAttribute() {
		declared := sharedNames(p, p.attributeName)
		optional := kind == Explicit && p.accept("optional")
		spec := p.typeSpec()
		var (
			value   *Expr
			forward AttributeRef
		)
		switch kind {
		case Derived:
			p.expect(":=")
			value = p.expr()
		case Inverse:
			p.expect("for")
			forward.Name = p.ident()
			if p.accept(".") {
				forward = AttributeRef{Entity: forward.Name, Name: p.ident()}
			}
		}
		p.expect(";")
		for _, a := range declared {
			a.Kind, a.Optional, a.Type, a.Value, a.For = kind, optional, spec, value, forward
		}
		e.Attributes = append(e.Attributes, declared...)
	}
}

func (p *parser) attributeName() *Attribute {
	ref := p.attributeRef()
	a := &Attribute{Name: ref.Name}
	if ref.Entity.Key != "" {
		a.Redeclares = &ref
		if p.accept("renamed") {
			a.Name = p.ident()
		}
	}
	return a
}

func (p *parser) supertypeExpr() *Expr {
	p.enter()
	defer p.leave()
	return p.supertypeChain(AndOr, "andor", func() *Expr { return p.supertypeChain(And, "and", p.supertypeTerm) })
}

func (p *parser) supertypeChain(op Op, keyword string, operand func() *Expr) *Expr {
	start := p.tok.span.Start
	operands := []*Expr{operand()}
	for p.accept(keyword) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return p.node(op, start, operands...)
}

func (p *parser) supertypeTerm() *Expr {
	start := p.tok.span.Start
	switch {
	case p.accept("oneof"):
		return p.node(OneOf, start, bracketedList(p, p.supertypeExpr)...)
	case p.accept("("):
		inner := p.supertypeExpr()
		p.expect(")")
		return inner
	}
	return p.named(Name, start, p.ident())
}

func (p *parser) subtypeConstraint() *SubtypeConstraint {
	p.next()
	c := &SubtypeConstraint{Name: p.ident()}
	p.expect("for")
	c.Entity = p.ident()
	p.expect(";")
	for !p.accept("end_subtype_constraint") {
		switch {
		case p.accept("abstract"):
			c.Abstract = true
			p.expect("supertype")
		case c.TotalOver == nil && p.accept("total_over"):
			c.TotalOver = bracketedList(p, p.ident)
		case c.Subtypes == nil:
			c.Subtypes = p.supertypeExpr()
		default:
			p.expected("END_SUBTYPE_CONSTRAINT")
		}
		p.expect(";")
	}
	p.expect(";")
	return c
}

func (p *parser) algorithm(kind AlgorithmKind, end string) *Algorithm {
	start := p.tok.span.Start
	p.enter()
	defer p.leave()
	p.next()
	a := &Algorithm{Kind: kind, Name: p.ident()}
	if kind == Rule {
		p.expect("for")
		a.For = bracketedList(p, p.ident)
	} else if p.accept("(") {
		for more := !p.at(")"); more; more = p.accept(";") {
			a.Parameters = append(a.Parameters, p.variables(kind == Procedure && p.accept("var"))...)
		}
		p.expect(")")
	}
	if kind == Function {
		p.expect(":")
		a.Result = p.typeSpec()
	}
	p.expect(";")
	for more := true; more; {
		more = p.declaration(&a.Declarations) || p.locals(a)
	}
	if kind == Rule {
		body := p.statementsUntil("where", end)
		a.Body = func() []*Stmt { return body }
		a.Where = p.whereClause(end)
	} else {
		a.Body = deferred(p, bodyEnd, func(p *parser) []*Stmt { return p.statementsUntil(end) })
		p.expect(end, ";")
	}
	a.Span = p.spanFrom(start)
	return a
}

func (p *parser) variables(byReference bool) []*Variable {
	declared := sharedNames(p, func() *Variable { return &Variable{Name: p.ident(), ByReference: byReference} })
	spec := p.typeSpec()
	for _, v := range declared {
		v.Type = spec
	}
	return declared
}

func (p *parser) locals(a *Algorithm) bool {
	if !p.accept("local") {
		return false
	}
	for !p.accept("end_local") {
		declared := p.variables(false)
		if p.accept(":=") {
			value := p.expr()
			for _, v := range declared {
				v.Value = value
			}
		}
		p.expect(";")
		a.Locals = append(a.Locals, declared...)
	}
	p.expect(";")
	return true
}
