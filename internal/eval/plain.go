package eval

// IsPlain reports whether the machine's program is from NewPlainProgram, so that its callers skip their optimisations too.
func (m *Machine) IsPlain() bool { return m.program.planner == nil }
