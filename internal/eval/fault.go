package eval

import "github.com/steplint/steplint/internal/source"

// A schema loads with some faults. What rests on one gets no verdict, rather than a silent pass.

func refusal(fault *source.Error) cond {
	return func(m *Machine) Logical {
		m.giveUp(0, "the schema is at fault: %v", fault)
		return Unknown
	}
}

// refuseUndeclared gives up if an entity value was asked for an attribute that no entity has.
func (m *Machine) refuseUndeclared(v Value, s *selector) {
	if s.undeclared == nil {
		return
	}
	if shape := m.shapeOf(v); shape != nil && (s.group == nil || shape.Is(s.group)) {
		m.giveUp(0, "the schema is at fault: %v: no entity has an attribute %s", *s.undeclared, source.Quote(s.undeclared.Text()))
	}
}
