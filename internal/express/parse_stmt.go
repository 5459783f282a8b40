package express

import (
	"slices"
	"strings"
)

func (p *parser) statementsUntil(ends ...string) []*Stmt {
	var body []*Stmt
	for !slices.Contains(ends, p.tok.text) {
		if p.atBoundary() || p.tok.kind == keywordToken && strings.HasPrefix(p.tok.text, "end") {
			p.expected(strings.ToUpper(ends[len(ends)-1]))
		}
		body = append(body, p.statement())
	}
	return body
}

func (p *parser) block(end string) []*Stmt {
	body := p.statementsUntil(end)
	p.next()
	return body
}

func (p *parser) statement() *Stmt {
	p.enter()
	defer p.leave()
	start := p.tok.span.Start
	s := &Stmt{Kind: CompoundStmt}
	switch {
	case p.at(";"):
	case p.tok.kind == identToken:
		p.assignmentOrCall(s)
	case p.accept("if"):
		s.Kind, s.Value = IfStmt, p.expr()
		p.expect("then")
		s.Body = p.statementsUntil("else", "end_if")
		if p.accept("else") {
			s.Else = p.statementsUntil("end_if")
		}
		p.next()
	case p.accept("return"):
		s.Kind = ReturnStmt
		if !p.at(";") {
			s.Value = p.expr()
		}
	case p.accept("repeat"):
		p.repeat(s)
	case p.accept("case"):
		p.caseActions(s)
	case p.accept("begin"):
		s.Body = p.block("end")
	case p.accept("alias"):
		s.Kind, s.Var = AliasStmt, p.ident()
		p.expect("for")
		s.Value = p.primary()
		p.expect(";")
		s.Body = p.block("end_alias")
	case p.accept("escape"):
		s.Kind = EscapeStmt
	case p.accept("skip"):
		s.Kind = SkipStmt
	default:
		p.expected("a statement")
	}
	s.Span = p.spanFrom(start)
	p.expect(";")
	return s
}

func (p *parser) assignmentOrCall(s *Stmt) {
	target := p.primary()
	if p.at(";") && (target.Op == Call || target.Op == Name) {
		s.Kind, s.Value = CallStmt, target
		return
	}
	p.expect(":=")
	s.Kind, s.Target, s.Value = AssignStmt, target, p.expr()
}

func (p *parser) repeat(s *Stmt) {
	s.Kind = RepeatStmt
	if p.tok.kind == identToken {
		s.Var = p.ident()
		p.expect(":=")
		s.Loop.From = p.simpleExpr()
		p.expect("to")
		s.Loop.To = p.simpleExpr()
		if p.accept("by") {
			s.Loop.By = p.simpleExpr()
		}
	}
	if p.accept("while") {
		s.Loop.While = p.expr()
	}
	if p.accept("until") {
		s.Loop.Until = p.expr()
	}
	p.expect(";")
	s.Body = p.block("end_repeat")
}

func (p *parser) caseActions(s *Stmt) {
	s.Kind, s.Value = CaseStmt, p.expr()
	p.expect("of")
	for !p.at("end_case") && !p.at("otherwise") {
		labels := commaList(p, p.expr)
		p.expect(":")
		s.Cases = append(s.Cases, Case{Labels: labels, Action: p.statement()})
	}
	if p.accept("otherwise") {
		p.expect(":")
		s.Else = []*Stmt{p.statement()}
	}
	p.expect("end_case")
}
