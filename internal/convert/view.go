package convert

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/mapping/lift"
	"github.com/steplint/steplint/internal/population"
)

// PrepareView is Prepare for the ARM view of data that was loaded with one. With partial, MIM
// instances that no mapping covers are left out, and are no reason to refuse.
func PrepareView(ctx context.Context, loaded *engine.Population, to population.Format, partial bool) (*Conversion, error) {
	c, err := open(ctx, loaded.Data(), to)
	if err != nil {
		return nil, err
	}
	view, err := loaded.Lift(ctx, nil)
	if err != nil {
		return nil, err
	}
	mim := c.pop
	if view == nil {
		c.note(mim.Declaration(), mim.Model.RootNames()+" is an ARM itself, so the data is written as it is")
		return c.prepare(ctx)
	}
	if len(view.Unmapped) > 0 {
		c.note(mim.Place(mim.Instances[view.Unmapped[0]].Pos),
			"the output leaves out "+diag.Count(len(view.Unmapped), "instance")+" that no mapping covers, starting here")
	}
	if !partial {
		for _, id := range withoutFillers(mim, view.Unmapped) {
			c.refuse(mim.Place(mim.Instances[id].Pos), "no mapping covers %s; --partial leaves it out", mim.Label(id))
		}
	}
	c.vetView(view)
	if len(c.refusal.causes) > 0 {
		return nil, c.refusal.sorted()
	}
	c.adopt(view)
	return c.prepare(ctx)
}

// withoutFillers drops the unmapped instances that a covered one cannot do without, such as the
// role of an assignment. The MIM forces them on every file, so they are no cause to refuse one.
func withoutFillers(mim *population.Population, unmapped []population.ID) []population.ID {
	alone := make([]bool, len(mim.Instances))
	for _, id := range unmapped {
		alone[id] = true
	}
	var needed []population.ID
	for id, instance := range mim.Instances {
		if !alone[id] && instance.Readable() {
			needed = append(needed, population.ID(id))
		}
	}
	for next := 0; next < len(needed); next++ {
		for slot, value := range mim.Slots(needed[next]) {
			if value.SoundKind() == population.Reference && alone[value.Target()] && mim.ShapeOf(needed[next]).Slots[slot].Mandatory {
				alone[value.Target()] = false
				needed = append(needed, value.Target())
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(unmapped), func(id population.ID) bool { return !alone[id] })
}

// vetView refuses a view that has a gap or a faulty value. Where no finding of the view's own
// explains one, the fault is in the MIM data.
func (c *Conversion) vetView(view *lift.View) {
	arm, explained := view.Population, map[population.ID]bool{}
	for _, f := range arm.Findings {
		if f.Rule != diag.MissingAttribute {
			c.refuse(f.Place, "%s [%s]", f.Message, f.Rule)
			explained[f.Instance] = true
		}
	}
	for _, o := range view.Omitted {
		c.refuse(o.Place, "%s", view.Describe(o, c.pop))
		explained[o.Instance] = true
	}
	for i, instance := range arm.Instances {
		id := population.ID(i)
		if !explained[id] && (!instance.Readable() || hasFault(arm, arm.Slots(id))) {
			c.refuse(arm.Place(instance.Pos), "the ARM reading of %s rests on faulty data; steplint check --arm says which", c.pop.Label(view.Origin[id]))
		}
	}
}

func hasFault(pop *population.Population, cells []population.Cell) bool {
	return slices.ContainsFunc(cells, func(c population.Cell) bool {
		switch c.SoundKind() {
		case population.Aggregate:
			return hasFault(pop, pop.Elements(c))
		case population.Typed:
			return hasFault(pop, []population.Cell{*pop.Inner(c)})
		}
		return c.Faulty()
	})
}

// adopt makes the view the population to write, with all that belongs to its MIM instances.
func (c *Conversion) adopt(view *lift.View) {
	mim, arm := c.pop, view.Population
	standingOn := make([][]population.ID, len(mim.Instances))
	for id, origin := range view.Origin {
		standingOn[origin] = append(standingOn[origin], population.ID(id))
	}
	c.nameView(view)
	for _, s := range mim.Suppressions {
		switch {
		case mim.IsStray(&s):
			c.refuse(s.Place, straySuppression)
		case s.Instance == diag.NoInstance:
			arm.Suppressions = append(arm.Suppressions, s)
		case len(standingOn[s.Instance]) == 0:
			c.envelope.Comments.Add(1, s.Place)
		default:
			for _, s.Instance = range standingOn[s.Instance] {
				arm.Suppressions = append(arm.Suppressions, s)
			}
		}
	}
	c.envelope.Schemas, c.envelope.Sections = arm.Model.AllRootNames(), slices.Clone(c.envelope.Sections)
	for i, section := range c.envelope.Sections {
		lifted := population.Section{Name: section.Name, Schemas: c.envelope.Schemas}
		for _, member := range section.Members {
			lifted.Members = append(lifted.Members, standingOn[member]...)
		}
		c.envelope.Sections[i] = lifted
	}
	c.pop, arm.Header = arm, mim.Header
}

// nameView gives a MIM instance's name to the first ARM instance on it. The others get theirs
// when names are settled, like instances that have none.
func (c *Conversion) nameView(view *lift.View) {
	mim, arm := c.pop, view.Population
	c.names = newNames(mim)
	if mim.Names == nil {
		c.readLabels()
	}
	arm.Names, arm.ByName = make([]string, len(view.Origin)), map[string]population.ID{}
	for id, origin := range view.Origin {
		name := mim.Name(origin)
		if label, labelled := c.names.labels[c.names.numbers[origin]]; labelled {
			name = label
		}
		arm.Names[id] = name
		if _, taken := arm.ByName[name]; !taken && mim.Instances[origin].State&population.Inline == 0 {
			arm.ByName[name] = population.ID(id)
		}
	}
}
