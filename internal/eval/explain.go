package eval

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// evidence mirrors a rule's logical structure, so that a finding can show the values that
// decided it and leave out those that did not.
type evidence struct {
	op   express.Op
	test cond
	// operands are set for AND, OR, XOR and NOT, and exhibits for anything else.
	operands []*evidence
	exhibits []exhibit
}

type exhibit struct {
	text  string
	value expr
}

const (
	maxExhibits    = 6
	maxExhibitText = 60
	// maxEvidenceDepth keeps a long chain of operators from being compiled once for each link.
	maxEvidenceDepth = 24
)

func (c compiler) evidence(e *express.Expr) *evidence { return c.evidenceAt(e, 0) }

func (c compiler) evidenceAt(e *express.Expr, depth int) *evidence {
	node := &evidence{op: e.Op, test: c.cond(e)}
	if e.Op != express.And && e.Op != express.Or && e.Op != express.Xor && e.Op != express.Not {
		node.exhibits = c.exhibits(e)
		return node
	}
	for _, arg := range e.Args {
		if depth < maxEvidenceDepth {
			node.operands = append(node.operands, c.evidenceAt(arg, depth+1))
		}
	}
	return node
}

func (c compiler) exhibits(e *express.Expr) []exhibit {
	if _, isLiteral := c.literal(e); isLiteral {
		return nil
	}
	var found []exhibit
	isFunction := e.Op == express.Call && !slices.Contains([]string{"exists", "typeof", "sizeof"}, e.Text)
	switch {
	case e.Op == express.Query:
		return []exhibit{{"QUERY(" + e.Text + ")", c.expr(e)}}
	case e.IsCall("usedin", 2), e.Op == express.Self, e.Op == express.Name, e.Op == express.Attr, e.Op == express.Group, e.Op == express.Index:
		return []exhibit{c.exhibit(e)}
	case isFunction:
		found = append(found, c.exhibit(e))
	}
	for _, arg := range e.Args {
		if !isFunction || arg.Op != express.Self {
			found = append(found, c.exhibits(arg)...)
		}
	}
	return found
}

func (c compiler) exhibit(e *express.Expr) exhibit {
	text := express.OneLine(c.scope.Place(e.Span))
	if e.Op == express.Call && len(text) > maxExhibitText {
		text = text[:len(e.Text)] + "(...)"
	}
	return exhibit{source.Clip(text, 2*maxExhibitText), c.expr(e)}
}

// explain shows what it can: the verdict stands even if a value cannot be had again.
func (m *Machine) explain(root *evidence) string {
	var (
		shown     []string
		undecided *Undecided
	)
	frame, top, position := m.frame, m.top, m.position
	func() {
		defer catch(&undecided)
		m.begin(top)
		m.gather(root, &shown)
	}()
	m.frame, m.top, m.position = frame, top, position
	return strings.Join(shown[:min(len(shown), maxExhibits)], ", ")
}

func (m *Machine) gather(node *evidence, shown *[]string) {
	for _, e := range node.exhibits {
		if line := e.text + " = " + m.describe(e.value(m), true); !slices.Contains(*shown, line) {
			*shown = append(*shown, line)
		}
	}
	if len(node.operands) == 0 {
		return
	}
	result := node.test(m)
	// One FALSE operand decides an AND, and one TRUE an OR; otherwise they all took part.
	oneDecides := node.op == express.And && result == False || node.op == express.Or && result == True
	for _, operand := range node.operands {
		if !oneDecides || operand.test(m) == result {
			m.gather(operand, shown)
			if oneDecides {
				return
			}
		}
	}
}

// Describe spells a value for a message.
func (m *Machine) Describe(v Value) string {
	text := "?"
	_, _, _ = m.guarded(func() Value { // what cannot be read stays "?"
		text = m.describe(v, true)
		return Value{}
	})
	return text
}

func (m *Machine) describe(v Value, outermost bool) string {
	const shownElements = 4
	switch v.Kind() {
	case Indeterminate:
		return "?"
	case Integer:
		return strconv.FormatInt(v.Int(), 10)
	case Real:
		return population.FormatReal(v.Float())
	case Truth:
		return population.LogicalNames[v.n]
	case String:
		return "'" + strings.ReplaceAll(source.Clip(v.Text(), maxExhibitText), "'", "''") + "'"
	case Binary:
		return "%" + source.Clip(v.Text(), maxExhibitText)
	case Item:
		return m.program.model.ItemByID(v.ID()).Key
	case Instance:
		if outermost {
			return m.pop.Label(v.ID())
		}
		return source.Clip(m.pop.Name(v.ID()), maxExhibitText)
	case Object:
		return v.object().shape.String() + "(" + m.describeElements(builtValue(list, &buffer{items: v.object().slots}), 8, outermost) + ")"
	}
	return "[" + m.describeElements(v, shownElements, outermost) + "]"
}

func (m *Machine) describeElements(v Value, limit int, outermost bool) string {
	var parts []string
	for i := range min(v.Len(), limit) {
		element := m.at(v, i)
		if !outermost && (element.IsAggregate() || element.Kind() == Object) {
			parts = append(parts, "...")
			continue
		}
		parts = append(parts, m.describe(element, outermost && v.Len() == 1 && element.Kind() == Instance))
	}
	if v.Len() > limit {
		parts = append(parts, fmt.Sprintf("and %d more", v.Len()-limit))
	}
	return strings.Join(parts, ", ")
}
