package express

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Precedence levels of binary operators (ISO 10303-11, 12), loosest first.
const (
	relationLevel = iota + 1
	additionLevel
	multiplicationLevel
	powerLevel
)

type binaryOperator struct {
	op    Op
	level uint8
}

var binaryOperators = map[string]binaryOperator{
	"=": {Equal, relationLevel}, "<>": {NotEqual, relationLevel}, "<": {Less, relationLevel},
	"<=": {LessEqual, relationLevel}, ">": {Greater, relationLevel}, ">=": {GreaterEqual, relationLevel},
	":=:": {Same, relationLevel}, ":<>:": {NotSame, relationLevel}, "in": {In, relationLevel},
	"like": {Like, relationLevel},
	"+":    {Add, additionLevel}, "-": {Subtract, additionLevel}, "or": {Or, additionLevel}, "xor": {Xor, additionLevel},
	"*": {Multiply, multiplicationLevel}, "/": {Divide, multiplicationLevel}, "div": {Div, multiplicationLevel},
	"mod": {Mod, multiplicationLevel}, "and": {And, multiplicationLevel}, "||": {Combine, multiplicationLevel},
	"**": {Power, powerLevel},
}

func (p *parser) node(op Op, start uint32, args ...*Expr) *Expr {
	if len(p.exprs) == 0 {
		p.exprs = make([]Expr, p.slabSize)
	}
	if len(p.args) < len(args) {
		p.args = make([]*Expr, max(p.slabSize, len(args)))
	}
	e := &p.exprs[0]
	e.Op, e.Span, e.Height, e.Args = op, p.spanFrom(start), 1, p.args[:len(args):len(args)]
	p.exprs, p.args = p.exprs[1:], p.args[len(args):]
	for i, arg := range args {
		e.Args[i], e.Height = arg, max(e.Height, arg.Height+1)
	}
	if e.Height > MaxHeight {
		p.fail(p.tok.span, "nesting limit of %d operators in one expression passed", MaxHeight)
	}
	return e
}

func (p *parser) named(op Op, start uint32, name Ident, args ...*Expr) *Expr {
	e := p.node(op, start, args...)
	e.Text, e.NameStart = name.Key, name.Span.Start
	return e
}

func (p *parser) expr() *Expr       { return p.binary(relationLevel) }
func (p *parser) simpleExpr() *Expr { return p.binary(additionLevel) }

func (p *parser) binary(loosest uint8) *Expr {
	start := p.tok.span.Start
	left := p.unary()
	for {
		operator := p.tok.operator
		if operator.level < loosest {
			return left
		}
		p.next()
		left = p.node(operator.op, start, left, p.binary(operator.level+1))
	}
}

func (p *parser) unary() *Expr {
	p.enter()
	defer p.leave()
	start := p.tok.span.Start
	switch {
	case p.accept("not"):
		return p.node(Not, start, p.unary())
	case p.accept("-"):
		return p.node(Negate, start, p.unary())
	case p.accept("+"):
		return p.node(Identity, start, p.unary())
	}
	return p.primary()
}

func (p *parser) primary() *Expr {
	start := p.tok.span.Start
	e := p.operand()
	for {
		switch {
		case p.accept("."):
			e = p.named(Attr, start, p.ident(), e)
		case p.accept(`\`):
			e = p.named(Group, start, p.ident(), e)
		case p.accept("["):
			args := []*Expr{e, p.simpleExpr()}
			if p.accept(":") {
				args = append(args, p.simpleExpr())
			}
			p.expect("]")
			e = p.node(Index, start, args...)
		default:
			return e
		}
	}
}

func (p *parser) operand() *Expr {
	start := p.tok.span.Start
	switch p.tok.kind {
	case identToken:
		name := p.ident()
		if p.accept("(") {
			return p.named(Call, start, name, p.listUntil(")", p.expr)...)
		}
		return p.named(Name, start, name)
	case integerToken:
		return p.literal(IntegerLit, p.tok.text)
	case realToken:
		return p.literal(RealLit, p.tok.text)
	case stringToken:
		return p.literal(StringLit, unquote(p.tok.text))
	case encodedToken:
		return p.literal(StringLit, p.encodedString())
	case binaryToken:
		if len(p.tok.text) == 1 {
			p.fail(p.tok.span, "a binary literal needs at least one bit after %%")
		}
		return p.literal(BinaryLit, p.tok.text[1:])
	}
	switch {
	case p.at("true") || p.at("false") || p.at("unknown"):
		return p.literal(LogicalLit, p.tok.text)
	case p.accept("?"):
		return p.node(Indeterminate, start)
	case p.accept("self"):
		return p.node(Self, start)
	case p.accept("("):
		inner := p.expr()
		p.expect(")")
		return inner
	case p.accept("["):
		return p.node(Aggregate, start, p.listUntil("]", p.element)...)
	case p.accept("{"):
		return p.interval(start)
	case p.accept("query"):
		p.expect("(")
		variable := p.ident()
		p.expect("<*")
		from := p.simpleExpr()
		p.expect("|")
		condition := p.expr()
		p.expect(")")
		return p.named(Query, start, variable, from, condition)
	}
	p.expected("an expression")
	return nil
}

func (p *parser) literal(op Op, text string) *Expr {
	start := p.tok.span.Start
	p.next()
	e := p.node(op, start)
	e.Text = text
	return e
}

// listUntil returns items that last until the next list begins.
func (p *parser) listUntil(end string, item func() *Expr) []*Expr {
	if p.accept(end) {
		return nil
	}
	mark := len(p.listed)
	for more := true; more; more = p.accept(",") {
		next := item()
		p.listed = append(p.listed, next)
	}
	if !p.accept(end) {
		p.expected(`"," or "` + end + `"`)
	}
	items := p.listed[mark:]
	p.listed = p.listed[:mark]
	return items
}

func (p *parser) element() *Expr {
	start := p.tok.span.Start
	value := p.expr()
	if p.accept(":") {
		return p.node(Repetition, start, value, p.simpleExpr())
	}
	return value
}

func (p *parser) interval(start uint32) *Expr {
	left := p.simpleExpr()
	var comparisons [2]*Expr
	for i := range comparisons {
		if !p.at("<") && !p.at("<=") {
			p.expected(`"<" or "<="`)
		}
		op := p.tok.operator.op
		p.next()
		right := p.simpleExpr()
		comparisons[i], left = p.node(op, left.Span.Start, left, right), right
	}
	if intervalDepth(comparisons[0].Args[1]) >= MaxIntervals {
		p.fail(comparisons[0].Args[1].Span, "nesting limit of %d intervals passed", MaxIntervals)
	}
	p.expect("}")
	return p.node(Interval, start, comparisons[:]...)
}

func intervalDepth(e *Expr) (depth int) {
	if e.Op == Interval {
		return 1 + intervalDepth(e.Args[0].Args[1])
	}
	for _, arg := range e.Args {
		depth = max(depth, intervalDepth(arg))
	}
	return depth
}

// unquote reads a simple string literal. How the file's lines end does not change its value.
func unquote(literal string) string {
	return strings.ReplaceAll(strings.ReplaceAll(literal[1:len(literal)-1], "''", "'"), "\r\n", "\n")
}

func (p *parser) encodedString() string {
	const digitsPerCharacter = 8
	var decoded strings.Builder
	for digits := p.tok.text[1 : len(p.tok.text)-1]; digits != ""; digits = digits[digitsPerCharacter:] {
		code, err := strconv.ParseUint(digits[:min(digitsPerCharacter, len(digits))], 16, 31)
		if err != nil || len(digits) < digitsPerCharacter || !utf8.ValidRune(rune(code)) {
			p.fail(p.tok.span, "double quotes hold eight hexadecimal digits per character; write ordinary text in single quotes")
		}
		decoded.WriteRune(rune(code))
	}
	return decoded.String()
}
