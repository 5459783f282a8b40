package engine

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/mapping/mapfile"
)

// joinedModules is the built-in ARM schema that imports all the others.
const joinedModules = "steplint_plcs_arm"

// lifting is what it takes to give data an ARM view.
type lifting struct {
	// arm is the one model of all views.
	arm           *Compiled
	builtin, user []*mapfile.File
	// writtenFor holds the MIM schemas that each of user names.
	writtenFor map[*mapfile.File][]*express.Schema
	bound      memo.Fallible[*schema.Model, *mapping.Mapping]
}

func newLifting(library *Library, names []string) (l *lifting, err error) {
	l = &lifting{writtenFor: map[*mapfile.File][]*express.Schema{}}
	l.builtin, err = library.builtin.mappings()
	if err != nil {
		return nil, err
	}
	l.user, err = readMappings(library.files, names)
	if err != nil {
		return nil, err
	}
	l.arm, err = compileARM(library, l.builtin, l.user)
	if err != nil {
		return nil, err
	}
	// A file that names its MIM is held to that one, whatever data comes later.
	for _, file := range l.user {
		if len(file.MIM) == 0 {
			continue
		}
		l.writtenFor[file], err = library.schemasNamed(file.MIM)
		if err != nil {
			return nil, err
		}
		mim, err := library.compileBeside(l.writtenFor[file])
		if err != nil {
			return nil, err
		}
		var sources []mapping.Source
		for _, other := range slices.Concat(l.builtin, l.user) {
			sources = append(sources, mapping.Source{File: other, Strict: other == file})
		}
		if _, err := mapping.Bind(sources, l.arm.Model, mim.Model); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// compileARM joins the built-in modules with the ARM schemas that the user's mappings name,
// unless those declare an entity that is mapped already: then they take the modules' place.
func compileARM(library *Library, builtin, user []*mapfile.File) (*Compiled, error) {
	var roots []*express.Schema
	for _, file := range user {
		found, err := library.schemasNamed(file.ARM)
		if err != nil {
			return nil, err
		}
		roots = append(roots, found...)
	}
	joined, err := library.builtin.find(joinedModules)
	if err != nil {
		return nil, err
	}
	modules, err := library.compile([]*express.Schema{joined}, library.builtin.find)
	if err != nil || len(roots) == 0 {
		return modules, err
	}
	own, err := library.compileBeside(roots)
	if err != nil {
		return nil, err
	}
	for _, file := range builtin {
		for _, mapped := range file.Entities {
			if e := own.Model.Entity(mapped.Name.Text); e != nil && e.Syntax != modules.Model.Entity(mapped.Name.Text).Syntax {
				return own, nil
			}
		}
	}
	return library.compileBeside(append(roots, joined))
}

// isOwnView reports whether data is governed by schemas of the views' model.
func (l *lifting) isOwnView(data *schema.Model) bool {
	return !slices.ContainsFunc(data.Roots, func(s *schema.Schema) bool { return l.arm.Model.Schema(s.Key) == nil })
}

// bind returns the clauses that apply to data. An ARM has entities with the names of MIM ones,
// so it gets only those of files that ask for it.
func (l *lifting) bind(data *schema.Model) (*mapping.Mapping, error) {
	return l.bound.Get(data, func() (*mapping.Mapping, error) {
		isMIM := !l.isOwnView(data) && !data.IsARM()
		governs := func(s *express.Schema) bool { return data.Schema(s.Name.Key) != nil }
		var sources []mapping.Source
		for _, file := range slices.Concat(l.builtin, l.user) {
			unchecked := len(file.MIM) == 0
			if isMIM || unchecked && !l.isOwnView(data) || slices.ContainsFunc(l.writtenFor[file], governs) {
				sources = append(sources, mapping.Source{File: file, Strict: unchecked})
			}
		}
		return mapping.Bind(sources, l.arm.Model, data)
	})
}

// withARM adds the ARM view to some compiled schemas. The CEL rules go to the view.
func (r *RuleSet) withARM(schemas *Compiled) (*Compiled, error) {
	data := schemas.Model
	bound, err := r.lifting.bind(data)
	if err != nil {
		return nil, err
	}
	if len(bound.Entities) > 0 {
		arm, err := r.withCEL(r.lifting.arm)
		return &Compiled{Model: data, Program: schemas.Program, Words: schemas.Words, ARM: arm, Mapping: bound}, err
	}
	if !r.lifting.isOwnView(data) && !data.IsARM() {
		return nil, fmt.Errorf("no mapping applies to %s, so the data has no ARM view; pass one with --mapping FILE, or check without --arm", data.RootNames())
	}
	compiled, err := r.withCEL(schemas)
	if err != nil {
		return nil, err
	}
	own := *compiled
	own.IsARM = true
	return &own, nil
}
