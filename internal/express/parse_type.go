package express

var typeKinds = map[string]TypeKind{
	"integer": IntegerType, "real": RealType, "number": NumberType, "boolean": BooleanType,
	"logical": LogicalType, "string": StringType, "binary": BinaryType, "array": ArrayType,
	"list": ListType, "bag": BagType, "set": SetType, "aggregate": AggregateType,
	"generic": GenericType, "generic_entity": GenericEntityType,
}

func (p *parser) typeDecl() *TypeDecl {
	p.next()
	decl := &TypeDecl{Name: p.ident()}
	p.expect("=")
	if p.at("select") || p.at("enumeration") || p.at("extensible") && p.peek().text != ";" {
		decl.Type = p.constructedType()
	} else {
		decl.Type = p.typeSpec()
	}
	p.expect(";")
	decl.Where = p.whereClause("end_type")
	return decl
}

func (p *parser) constructedType() *TypeSpec {
	start := p.tok.span.Start
	spec := &TypeSpec{Kind: SelectType, Extensible: p.accept("extensible"), EntitiesOnly: p.accept("generic_entity")}
	if !spec.EntitiesOnly && p.accept("enumeration") {
		spec.Kind = EnumerationType
	} else {
		p.expect("select")
	}
	switch {
	case p.accept("based_on"):
		spec.Name = p.ident()
		if p.accept("with") {
			spec.Items = bracketedList(p, p.ident)
		}
	case !spec.Extensible || !p.at(";"):
		if spec.Kind == EnumerationType {
			p.expect("of")
		}
		spec.Items = bracketedList(p, p.ident)
	}
	spec.Span = p.spanFrom(start)
	return spec
}

func (p *parser) typeSpec() *TypeSpec {
	p.enter()
	defer p.leave()
	start := p.tok.span.Start
	spec := &TypeSpec{Kind: typeKinds[p.tok.text]}
	if spec.Kind != InvalidType {
		p.next()
	}
	switch spec.Kind {
	case InvalidType:
		if p.tok.kind != identToken {
			p.expected("a type")
		}
		spec.Kind, spec.Name = NamedType, p.ident()
	case RealType, StringType, BinaryType:
		if p.accept("(") {
			spec.Width = p.simpleExpr()
			p.expect(")")
			spec.Fixed = spec.Kind != RealType && p.accept("fixed")
		}
	case GenericType, GenericEntityType, AggregateType:
		if p.accept(":") {
			spec.Label = p.ident().Key
		}
	}
	if spec.Kind.IsAggregate() {
		p.aggregateTail(spec)
	}
	spec.Span = p.spanFrom(start)
	return spec
}

func (p *parser) aggregateTail(spec *TypeSpec) {
	if p.accept("[") {
		spec.Low = p.simpleExpr()
		p.expect(":")
		spec.High = p.simpleExpr()
		p.expect("]")
	}
	p.expect("of")
	spec.Optional = spec.Kind == ArrayType && p.accept("optional")
	spec.Unique = p.accept("unique")
	spec.Element = p.typeSpec()
}
