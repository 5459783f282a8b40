package engine

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// findBuiltin is the end of the search. A published module may be spread over two built-in ones,
// of which one imports the other. The user's copy of it then takes the place of both.
func (l *Library) findBuiltin(key string) (*express.Schema, error) {
	module, err := l.builtin.find(key)
	if module == nil || len(l.given)+len(l.shelves) == 0 {
		return module, err
	}
	return l.standIns.Get(key, func() (*express.Schema, error) {
		for _, name := range l.replacedModules() {
			replaced, err := l.builtin.find(name)
			if err != nil {
				return nil, err
			}
			if !imports(replaced, key) {
				continue
			}
			own, _ := l.Find(name) // data that needs a faulty one reports it
			if own != nil && absorbs(own, module) {
				return standIn(module, own)
			}
		}
		return module, nil
	})
}

// findReplacedModules lists the built-in modules of which the user has a copy.
func (l *Library) findReplacedModules() []string {
	return slices.DeleteFunc(l.builtin.moduleNames(), func(key string) bool {
		return named(l.given, key) == nil && !slices.ContainsFunc(l.shelves, func(index func() (shelf, error)) bool {
			shelf, _ := index() // Find has reported any failure
			return len(shelf[key]) > 0
		})
	})
}

func imports(s *express.Schema, key string) bool {
	return slices.ContainsFunc(s.Interfaces, func(clause express.Interface) bool { return clause.Schema.Key == key })
}

// absorbs reports whether a schema declares entities of a module, where it might have imported them.
func absorbs(own, module *express.Schema) bool {
	return !imports(own, module.Name.Key) && slices.ContainsFunc(module.Entities, func(e *express.Entity) bool {
		return slices.ContainsFunc(own.Entities, func(other *express.Entity) bool { return other.Name.Key == e.Name.Key })
	})
}

// standIn keeps a module's name valid for those who declare or import it.
func standIn(module, own *express.Schema) (*express.Schema, error) {
	text := fmt.Sprintf("SCHEMA %s; USE FROM %s; END_SCHEMA;", module.Name.Name, own.Name.Name)
	parsed, err := express.Parse(source.NewFile(schema.BuiltinPrefix+module.Name.Key+".exp", text))
	if err != nil {
		return nil, err
	}
	return parsed[0], nil
}
