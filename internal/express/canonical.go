package express

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
)

// Hashes are stored in errata, so what this file computes must never change.

// Canonical spells EXPRESS so that copies of one text agree. It leaves out layout, remarks,
// parentheses, the case of names, how a string is split by +, BY 1, and the name of the schema
// at the start of a string.
type Canonical struct {
	qualifier string
	text      strings.Builder
}

// NewCanonical starts an empty text for parts of the schema with this name.
func NewCanonical(schema string) *Canonical { return &Canonical{qualifier: schema + "."} }

func (c *Canonical) String() string { return c.text.String() }

// Hash is the start of the text's SHA-256, in hexadecimal.
func (c *Canonical) Hash() string {
	sum := sha256.Sum256([]byte(c.String()))
	return hex.EncodeToString(sum[:8])
}

var canonicalOps = [...]string{
	IntegerLit: "integer", RealLit: "real", BinaryLit: "binary", LogicalLit: "logical", Indeterminate: "?", Self: "self",
	Name: "name", Call: "call", Attr: ".", Group: `\`, Index: "index", Aggregate: "aggregate", Repetition: ":", Interval: "interval",
	Query: "query", Not: "not", Negate: "minus", Identity: "plus", Power: "**", Multiply: "*", Divide: "/", Div: "div", Mod: "mod",
	And: "and", Combine: "||", Add: "+", Subtract: "-", Or: "or", Xor: "xor", Equal: "=", NotEqual: "<>", Less: "<", LessEqual: "<=",
	Greater: ">", GreaterEqual: ">=", Same: ":=:", NotSame: ":<>:", In: "in", Like: "like",
	OneOf: "oneof", AndOr: "andor",
}

var canonicalStatements = [...]string{
	AliasStmt: "alias", AssignStmt: ":=", CallStmt: "call", CaseStmt: "case", CompoundStmt: "begin", EscapeStmt: "escape",
	IfStmt: "if", RepeatStmt: "repeat", ReturnStmt: "return", SkipStmt: "skip",
}

func (c *Canonical) words(words ...string) {
	for _, word := range words {
		c.text.WriteString(word + " ")
	}
}

// Expr adds an expression, which may be nil.
func (c *Canonical) Expr(e *Expr) *Canonical {
	if e == nil {
		c.words("none")
		return c
	}
	if text, isString := joinedString(e); isString {
		if len(text) >= len(c.qualifier) && strings.EqualFold(text[:len(c.qualifier)], c.qualifier) {
			text = text[len(c.qualifier)-1:]
		}
		c.words(strconv.QuoteToASCII(text))
		return c
	}
	c.words("(", canonicalOps[e.Op], e.Text)
	for _, arg := range e.Args {
		c.Expr(arg)
	}
	c.words(")")
	return c
}

func joinedString(e *Expr) (string, bool) {
	var parts []string
	for ; e.Op == Add; e = e.Args[0] {
		right, isString := joinedString(e.Args[1])
		if !isString {
			return "", false
		}
		parts = append(parts, right)
	}
	slices.Reverse(parts)
	return e.Text + strings.Join(parts, ""), e.Op == StringLit
}

// Body adds an algorithm's parameters, the values of its variables, its statements and the
// algorithms inside it, but no types.
func (c *Canonical) Body(a *Algorithm) *Canonical {
	for _, parameter := range a.Parameters {
		c.words(parameter.Name.Key)
	}
	for _, inner := range a.Algorithms {
		c.words(inner.Name.Key)
		c.Body(inner)
	}
	for _, v := range slices.Concat(a.Constants, a.Locals) {
		if v.Value != nil {
			c.words(v.Name.Key)
			c.Expr(v.Value)
		}
	}
	c.statements(a.Body()...)
	return c
}

func (c *Canonical) statements(body ...*Stmt) {
	c.words("[")
	for _, s := range body {
		c.words(canonicalStatements[s.Kind], s.Var.Key)
		by := s.Loop.By
		if by != nil && by.Op == IntegerLit && by.Text == "1" {
			by = nil
		}
		c.Expr(s.Target).Expr(s.Value).Expr(s.Loop.From).Expr(s.Loop.To).Expr(by).Expr(s.Loop.While).Expr(s.Loop.Until)
		c.statements(s.Body...)
		for _, action := range s.Cases {
			for _, label := range action.Labels {
				c.Expr(label)
			}
			c.statements(action.Action)
		}
		c.statements(s.Else...)
	}
	c.words("]")
}
