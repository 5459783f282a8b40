// Package engine is what the public packages, the command and the language server all work on:
// a [RuleSet], and a [Population] that was loaded under it.
//
// A rule set has three layers. Its [Library] finds schemas by name, its [Schemas] chooses and
// compiles those that govern some data, and the set itself adds the CEL rules and the ARM view.
//
// rules.Set and loader.Population are declared as these two types. That shows users no field and
// no method, and a plain conversion leads from one to the other.
package engine

import (
	"cmp"
	"io/fs"
	"slices"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/sheet"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/source"
)

// Options is rules.Options, where its fields are explained.
// It has no name of its own, so that a rules.Options can be passed as one.
type Options = struct {
	Schemas, SchemaPaths, Rules []string
	ARM                         bool
	Mappings                    []string
	Errata                      []string
	Strict                      bool
	ReferenceData               []string
	Layout                      string
	FS                          fs.FS
}

// RuleSet is all that must hold of data. It never changes, and is safe for concurrent use.
type RuleSet struct {
	schemas *Schemas
	cel     *celRules
	facts   *cel.Facts
	// lifting is set if data gets an ARM view.
	lifting *lifting
	// sheets is set if there is a layout.
	sheets *sheet.Format
}

// Compiled is everything that must hold of a population under one set of governing schemas.
type Compiled struct {
	Model   *schema.Model
	Program *eval.Program
	Words   *Words
	// CEL holds the CEL rules that apply, bound to Model.
	CEL   []*cel.Rule
	Facts *cel.Facts
	// ARM and Mapping are set if the data has an ARM view; see Population.Lift. The CEL rules are then those of ARM.
	ARM     *Compiled
	Mapping *mapping.Mapping
	// IsARM is set if a view was asked for, but Model is an ARM itself.
	IsARM bool
}

// NewRuleSet reads what options name. It compiles schemas only if options choose them.
func NewRuleSet(builtin *Builtin, options Options) (*RuleSet, error) {
	if options.FS == nil {
		options.FS = source.OSFiles{}
	}
	go builtin.Catalogue() // another core prepares what every check needs
	library, err := newLibrary(builtin, options.FS, options.SchemaPaths)
	if err != nil {
		return nil, err
	}
	library.errata, err = readErrata(builtin, options)
	if err != nil {
		return nil, err
	}
	r := &RuleSet{cel: &celRules{}}
	r.facts, err = readFacts(options)
	if err != nil {
		return nil, err
	}
	r.cel.written, err = readRules(builtin, options.FS, options.Rules)
	if err != nil {
		return nil, err
	}
	r.schemas, err = newSchemas(library, options.Schemas)
	if err != nil {
		return nil, err
	}
	if options.ARM || len(options.Mappings) > 0 {
		r.lifting, err = newLifting(library, options.Mappings)
		if err != nil {
			return nil, err
		}
	}
	if r.schemas.Overrides() {
		_, err = r.Governing(nil)
	}
	if err == nil && options.Layout != "" {
		r.sheets, err = r.readLayout(builtin, options)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// IsZero reports whether the set is nil or did not come from NewRuleSet.
func (r *RuleSet) IsZero() bool { return r == nil || r.schemas == nil }

// Schemas returns the set's EXPRESS alone, which the CEL rules need not fit.
func (r *RuleSet) Schemas() *Schemas { return r.schemas }

// Library returns where the set finds schemas by name.
func (r *RuleSet) Library() *Library { return r.schemas.library }

// CELRules returns the CEL rules as written.
func (r *RuleSet) CELRules() []*rulefile.Rule { return r.cel.written }

// Only returns a set that has these CEL rules, and shares the compiled schemas.
func (r *RuleSet) Only(rules ...*rulefile.Rule) *RuleSet {
	return &RuleSet{schemas: r.schemas, cel: &celRules{written: rules}, lifting: r.lifting, facts: r.facts}
}

// Governing is Choose where there is no data to fit.
func (r *RuleSet) Governing(declared []string) (*Compiled, error) {
	choice, err := r.Choose(declared, nil)
	return choice.Compiled, err
}

// Choose returns the rules for data that declares these schemas; see Schemas.Choose.
func (r *RuleSet) Choose(declared []string, misfit Misfit) (Choice, error) {
	choice, err := r.schemas.Choose(declared, misfit)
	switch {
	case err != nil:
	case r.lifting != nil:
		choice.Compiled, err = r.withARM(choice.Compiled)
	default:
		choice.Compiled, err = r.withCEL(choice.Compiled)
	}
	return choice, err
}

// Describe is rules.Set.Rules.
func (r *RuleSet) Describe(declared ...string) ([]diag.Rule, error) {
	compiled, err := r.schemas.Governing(declared)
	if err != nil {
		return nil, err
	}
	described := slices.Concat(checks.Rules(), compiled.Model.RuleDescriptions())
	if r.lifting != nil {
		described = append(described, r.lifting.arm.Model.RuleDescriptions()...)
	}
	for _, rule := range r.cel.written {
		described = append(described, rule.Description())
	}
	slices.SortStableFunc(described, func(a, b diag.Rule) int { return cmp.Compare(a.ID, b.ID) })
	return slices.CompactFunc(described, func(a, b diag.Rule) bool { return a.ID == b.ID }), nil
}
