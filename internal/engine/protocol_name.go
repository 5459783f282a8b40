package engine

import "slices"

// LongFormOf returns the name of the protocol's long form if all the schemas are its built-in modules, and else "".
func (s *Schemas) LongFormOf(names []string) string {
	around := surroundings{Schemas: s}
	if len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return !around.isModule(name) }) {
		return ""
	}
	return s.library.builtin.Protocol().LongForm()
}
