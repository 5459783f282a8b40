// Package ruleset is what package rules hands to the loader, and the loader to the checker.
package ruleset

import (
	"strings"

	"github.com/steplint/steplint/internal/celrule"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/rulefile"
	"github.com/steplint/steplint/internal/schema"
)

// Compiled is everything that must hold of a population under one set of governing schemas.
type Compiled struct {
	Model   *schema.Model
	Program *eval.Program
	// CEL holds the CEL rules that apply, bound to Model.
	CEL []*celrule.Rule
	// ARM and Mapping are set if the data has an ARM view; see Loaded.Lift. The CEL rules are then those of ARM.
	ARM     *Compiled
	Mapping *mapping.Mapping
	// IsARM is set if a view was asked for, but Model is an ARM itself.
	IsARM bool
}

// Provider is the inside of a rules.Set.
type Provider interface {
	Library
	// Governing returns the rules for data that declares these schemas. No names mean all built-in ARM modules.
	Governing(declared []string) (*Compiled, error)
	// Schemas is Governing without the CEL rules, which therefore need not fit these schemas.
	Schemas(declared []string) (*Compiled, error)
	// CELRules returns the CEL rules as written.
	CELRules() []*rulefile.Rule
	// Only returns a provider that has one of the CEL rules, and shares the compiled schemas.
	Only(rule *rulefile.Rule) Provider
	// ViewModel returns the model of ARM views, or nil if none are asked for.
	ViewModel() *schema.Model
	// Overrides reports whether the user has chosen the schemas, whatever the data declares.
	Overrides() bool
}

// Loaded is the inside of a loader.Population.
type Loaded struct {
	Rules      *Compiled
	Population *population.Population
}

// SchemaName strips the object identifier that may follow a schema's name.
func SchemaName(written string) string {
	name, _, _ := strings.Cut(written, "{")
	return strings.Trim(name, " \t.")
}
