package engine

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// joinedMIM is to the built-in MIM schemas what joinedModules is to the ARM ones.
const joinedMIM = "steplint_plcs_mim"

// surroundings answers the questions of schema.Outside. Nothing is read until a finding or a conversion asks.
type surroundings struct {
	*Schemas
	model *schema.Model
	// byDefault is set if nobody has named the model's schemas.
	byDefault bool
}

func (s surroundings) outside() schema.Outside {
	return schema.Outside{HomeOf: s.homeOf, Remainder: s.remainder, Admitter: s.admitter, Published: s.published}
}

// has reports whether the model has a built-in schema of a folder, or the user's copy of one.
func (s surroundings) has(folder string) bool {
	return slices.ContainsFunc(s.model.Schemas, func(own *schema.Schema) bool {
		_, err := fs.Stat(s.library.builtin.files, "builtin/"+folder+"/"+own.Key+".exp")
		return err == nil && strings.HasSuffix(own.Key, "_"+folder)
	})
}

// isLongForm reports whether the model is some edition of the protocol's ARM.
func (s surroundings) isLongForm() bool {
	return slices.ContainsFunc(s.model.Roots, func(root *schema.Schema) bool { return s.library.builtin.isLongForm(root.Key) })
}

func (s surroundings) isModule(written string) bool {
	return slices.Contains(s.library.builtin.moduleNames(), strings.ToLower(SchemaName(written)))
}

// joined returns all built-in schemas of the model's kind, or nil if it has them already or is of no such kind.
func (s surroundings) joined() *schema.Model {
	var key string
	switch {
	case s.model.Schema(joinedModules) != nil || s.model.Schema(joinedMIM) != nil:
		return nil
	case s.has("arm") || s.isLongForm():
		key = joinedModules
	case s.has("mim"):
		key = joinedMIM
	default:
		return nil
	}
	compiled, err := s.compiled.Get("joined "+key, func() (*Compiled, error) {
		root, err := s.library.builtin.find(key)
		if err != nil {
			return nil, err
		}
		return s.library.compile([]*express.Schema{root}, s.library.builtin.find)
	})
	if err != nil {
		return nil // advice is no reason to stop a check
	}
	return compiled.Model
}

func (s surroundings) homeOf(entity string) string {
	if s.has("arm") || s.isLongForm() {
		for _, e := range s.library.builtin.Catalogue().OfSchema(s.library.builtin.Protocol().LongForm()) {
			if slices.Contains(e.Adds, strings.ToLower(entity)) {
				return fmt.Sprintf("%s; to check against that, %s", e, checkCommand(e))
			}
		}
		for _, o := range s.library.builtin.Protocol().ARMs {
			switch {
			case !o.Adds[strings.ToLower(entity)]:
			case s.isLongForm():
				return o.Title
			default:
				return fmt.Sprintf("%s that is not built in; to check against the long form, %s", o.Title, checkCommand(o.Edition))
			}
		}
	}
	if all := s.joined(); all != nil && all.Entity(entity) != nil {
		if s.isLongForm() {
			return s.library.builtin.Protocol().ARMs[0].Title
		}
		return fmt.Sprintf("the built-in schema %s; declare that, or %s for all of them", all.Entity(entity).Scope.Schema.Name, all.RootNames())
	}
	return s.library.homeOf(entity, s.model.Roots)
}

func (s surroundings) remainder() string {
	if !s.has("mim") {
		return ""
	}
	mim := s.library.builtin.Protocol().MIM
	return fmt.Sprintf("only part of %s is built in; to check against the long form, %s", mim, checkCommand(mim))
}

func checkCommand(e *catalogue.Edition) string {
	if e == nil {
		return "pass that schema with --schema FILE"
	}
	return `run "steplint check --fetch --schema ` + e.ID + ` FILE"`
}

func (s surroundings) admitter(selection *schema.Type, shape *schema.Shape) string {
	all := s.joined()
	if all == nil {
		return ""
	}
	// The schema's name keeps a user's own type from passing for its built-in namesake.
	twin := func(t *schema.Type) *schema.Type { return all.Type(t.Scope.Schema.Key + "." + t.Key) }
	wider := twin(selection.Base)
	admitted := func(e *schema.Entity) bool { return twin(e.Type) != nil && all.TypesOf(twin(e.Type)).Has(wider.ID) }
	if wider == nil || !slices.ContainsFunc(shape.Entities, admitted) {
		return ""
	}
	return all.RootNames()
}

func (s surroundings) published(declared []string, exchange bool) string {
	isOther := func(name string) bool { return !s.isModule(name) }
	// An edition may lay instances out in another way than the modules, so under one their names go.
	if (s.byDefault && exchange || len(s.model.Roots) == 1 && s.isLongForm()) && !slices.ContainsFunc(declared, isOther) {
		return s.library.builtin.Protocol().LongForm()
	}
	return ""
}
