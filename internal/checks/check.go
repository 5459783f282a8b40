// Package checks holds the checks that run on a loaded population, and the unit that they and a
// program's own rules are written in. The engine schedules them.
package checks

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// A Check is one unit of checking, like an Analyzer of go/analysis. It has Plan, Jobs or both.
type Check struct {
	// Rules gives the id, severity and documentation of what it reports, but for rules that a schema
	// or a rule file declares.
	Rules []diag.Rule
	// Needs lists the attributes that it reads. It does not run under a schema that lacks one.
	Needs []Need
	// Plan is asked once for each shape, on one goroutine. The steps of all checks share one pass over the instances.
	Plan func(*Pass, population.ShapeID) Step
	// Jobs returns the work that is not done instance by instance. It runs beside that of other checks.
	Jobs func(*Pass) []Job
}

// Step is what a check does with the readable instances of one shape. The zero Step does nothing.
type Step struct {
	// Run takes some of them, in ascending order. One rule over many instances keeps the processor on one piece of code.
	Run func(*Worker, []population.ID)
	// Verdicts is how many rules count as blocked for an instance that is not readable.
	Verdicts int
}

// ForEach is the Step that does the same with each instance.
func ForEach(run func(*Worker, population.ID)) Step {
	return Step{Run: func(w *Worker, ids []population.ID) {
		for _, id := range ids {
			run(w, id)
		}
	}}
}

// Job is a piece of work that is independent of all others.
type Job func(*Worker)

// All lists the built-in checks of data. Those whose jobs may take longest come first.
var All = []*Check{
	globalRules, uniqueRules, celRules, combinations, values, inverses, domainRules, statedValues,
	shells, loops, collapsedLines, detached, untied, units, placements, assemblyCycles,
}

// Rules describes all that steplint itself can report, of data and of schemas, and what more checks can.
func Rules(more ...*Check) []diag.Rule {
	rules := slices.Concat(diag.Catalogue, diag.SchemaCatalogue)
	for _, check := range slices.Concat(All, more) {
		rules = append(rules, check.Rules...)
	}
	return rules
}

// Suits reports whether a schema has all that the check needs.
func (c *Check) Suits(model *schema.Model) bool {
	return !slices.ContainsFunc(c.Needs, func(need Need) bool { return need.in(model).Attribute == nil })
}

// Need names an explicit attribute, as "entity.attribute" in lower case.
type Need string

func (n Need) in(model *schema.Model) schema.Role {
	name, attribute, _ := strings.Cut(string(n), ".")
	if entity := model.Entity(name); entity != nil && entity.Attribute(attribute) != nil {
		return schema.Role{Entity: entity, Attribute: entity.Attribute(attribute).Root}
	}
	return schema.Role{}
}

// A Fact is something that checks work out about a population, and share.
type Fact[T any] struct{ Find func(*Pass) T }

// Of works the fact out once for each pass.
func (f *Fact[T]) Of(p *Pass) T { return p.facts.Get(f, func() any { return f.Find(p) }).(T) }
