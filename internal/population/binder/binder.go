// Package binder gives each value of a freshly read population its declared type.
//
// It resolves references, reads text that takes its attribute's type, and reports values that
// do not fit. Those it marks faulty, so that one mistake gives one finding.
package binder

import (
	"context"
	"fmt"
	"maps"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// binder is one goroutine's state.
type binder struct {
	pop   *population.Population
	plain bool

	// file holds the instance that is being bound, and Traits are those of its format.
	file *population.File
	population.Traits
	instance  population.ID
	attribute *schema.Attribute

	// mismatches counts the values of the current attribute that are not of their type.
	mismatches int

	flawed        bool
	findings      []diag.Finding
	mentions      []population.Mention
	deviations    population.Deviations
	danglingNames map[source.Place]danglingName
	stated        []population.Stated
	// expectations caches the wording of what each type admits.
	expectations map[*schema.Type]string
	// instanceSelects caches whether a select admits nothing but instances.
	instanceSelects map[*schema.Type]bool
}

const rangeSize = 4096

// Bind types every value of the population and adds to its Findings.
func Bind(ctx context.Context, pop *population.Population) error { return bindAll(ctx, pop, false) }

// BindPlainly is Bind without its quick way. It exists to show that that changes no result.
func BindPlainly(ctx context.Context, pop *population.Population) error {
	return bindAll(ctx, pop, true)
}

func bindAll(ctx context.Context, pop *population.Population, plain bool) error {
	binders := make([]*binder, parallel.Workers())
	for i := range binders {
		binders[i] = &binder{
			pop: pop, plain: plain, danglingNames: map[source.Place]danglingName{}, expectations: map[*schema.Type]string{}, instanceSelects: map[*schema.Type]bool{},
		}
	}
	err := parallel.Ranges(ctx, len(binders), len(pop.Instances), rangeSize, func(worker, from, to int) {
		for id := from; id < to; id++ {
			binders[worker].bindInstance(population.ID(id))
		}
	})
	if err != nil {
		return err
	}
	var deviations population.Deviations
	for _, b := range binders {
		pop.Findings = append(pop.Findings, b.findings...)
		pop.Mentions, pop.Stated = append(pop.Mentions, b.mentions...), append(pop.Stated, b.stated...)
		pop.Flawed = pop.Flawed || pop.Truncated || b.flawed
		deviations.Merge(&b.deviations)
		maps.Copy(binders[0].danglingNames, b.danglingNames)
	}
	deviations.Report(pop)
	suggestNames(pop, binders[0].danglingNames)
	for _, mention := range pop.Mentions {
		if target, found := binders[0].target(mention.Cell); found {
			pop.Doubt(target, mention.User)
		}
	}
	pop.Mentions = nil
	return nil
}

func (b *binder) bindInstance(id population.ID) {
	b.flawed = b.flawed || !b.pop.Instances[id].Readable()
	slots := b.pop.Slots(id)
	if len(slots) == 0 {
		return
	}
	b.instance = id
	if b.file == nil || int(b.pop.Instances[id].Pos-b.file.Base) > len(b.file.Text) {
		b.file = b.pop.FileOf(id)
		b.Traits = b.file.Format.Traits()
	}
	for i, field := range b.pop.ShapeOf(id).Slots {
		c := &slots[i]
		if field.Also == nil && field.Kind == express.Explicit && b.bindsAtOnce(c, field.Type) {
			continue
		}
		b.attribute = field.Attribute
		switch {
		case c.Faulty():
			b.flawed = true
		case field.Kind == express.Derived:
			b.bindDerived(c, field)
		case c.Kind() == population.Unset || c.Kind() == population.Absent:
			if field.Mandatory {
				b.report(diag.MissingAttribute, c, "%s needs a value for %s (%s)", b.pop.ShapeOf(id), field.Name, field.Type)
			}
		case c.Kind() == population.Star:
			b.reject(diag.DerivedAttribute, c, "%s is explicit, so it takes a value (%s), not *", field.Name, field.Type)
		default:
			b.bindField(c, field)
		}
	}
}

func (b *binder) bindDerived(c *population.Cell, field *schema.Field) {
	if c.Kind() == population.Star || c.Kind() == population.Absent {
		return
	}
	if b.StatesDerived {
		if b.bindField(c, field); !c.Faulty() {
			b.stated, *c = append(b.stated, population.Stated{Instance: b.instance, Field: field, Value: *c}), population.NewCell(population.Absent, c.Pos, 0)
		}
		return
	}
	remedy := "leave it out"
	if b.Positional {
		remedy = "write * here"
	}
	b.reject(diag.DerivedAttribute, c, "%s derives %s: %s", b.attribute.Owner.Name, b.attribute.Name, remedy)
}

func (b *binder) bindField(c *population.Cell, field *schema.Field) {
	first := len(b.findings)
	b.bind(c, field.Type, field.Root.Type)
	for _, other := range field.Also {
		b.attribute = other
		b.bind(c, other.Type, field.Type)
	}
	b.foldMismatches(first)
}

// report adds a finding about a cell of the current attribute.
func (b *binder) report(rule string, c *population.Cell, format string, args ...any) *diag.Finding {
	finding := b.pop.Finding(rule, b.instance, c.Pos, format, args...)
	finding.Attribute = b.attribute.Name
	b.findings = append(b.findings, finding.WithNote(b.attribute.Place, fmt.Sprintf("%s is declared here", b.attribute)))
	return &b.findings[len(b.findings)-1]
}

// reject reports a cell and keeps it from rules.
func (b *binder) reject(rule string, c *population.Cell, format string, args ...any) *diag.Finding {
	finding := b.report(rule, c, format, args...)
	b.discard(c)
	return finding
}

// discard remembers the references inside the cell: their targets may only seem unused.
func (b *binder) discard(c *population.Cell) {
	b.mentions = b.pop.AppendMentions(b.mentions, b.instance, *c)
	*c, b.flawed = c.AsFaulty(), true
}
