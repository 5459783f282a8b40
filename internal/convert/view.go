package convert

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/mapping/lift"
	"github.com/steplint/steplint/internal/population"
)

// prepareView turns an open conversion to the ARM view of data that was loaded with one. With
// partial, MIM instances that no mapping covers are left out, and are no reason to refuse.
func prepareView(ctx context.Context, c *output.Conversion, loaded *engine.Population, partial bool) error {
	view, err := loaded.Lift(ctx, nil)
	if err != nil {
		return err
	}
	mim := c.Pop
	if view == nil {
		c.Note(mim.Declaration(), mim.Model.RootNames()+" is an ARM itself, so the data is written as it is")
		return nil
	}
	if len(view.Unmapped) > 0 {
		c.Note(mim.Place(mim.Instances[view.Unmapped[0]].Pos),
			"the output leaves out "+diag.Count(len(view.Unmapped), "instance")+" that no mapping covers, starting here")
	}
	if !partial {
		for _, id := range withoutFillers(mim, view.Unmapped) {
			c.Refuse(mim.Place(mim.Instances[id].Pos), "no mapping covers %s; --partial leaves it out", mim.Label(id))
		}
	}
	vetView(c, view)
	if err := c.Refused(); err != nil {
		return err
	}
	adopt(c, view)
	return nil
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
func vetView(c *output.Conversion, view *lift.View) {
	arm, explained := view.Population, map[population.ID]bool{}
	for _, f := range arm.Findings {
		if f.Rule != diag.MissingAttribute {
			c.Refuse(f.Place, "%s [%s]", f.Message, f.Rule)
			explained[f.Instance] = true
		}
	}
	for _, o := range view.Omitted {
		c.Refuse(o.Place, "%s", view.Describe(o, c.Pop))
		explained[o.Instance] = true
	}
	for i, instance := range arm.Instances {
		id := population.ID(i)
		if !explained[id] && (!instance.Readable() || hasFault(arm, arm.Slots(id))) {
			c.Refuse(arm.Place(instance.Pos), "the ARM reading of %s rests on faulty data; steplint check --arm says which", c.Pop.Label(view.Origin[id]))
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
func adopt(c *output.Conversion, view *lift.View) {
	mim, arm := c.Pop, view.Population
	standingOn := make([][]population.ID, len(mim.Instances))
	for id, origin := range view.Origin {
		standingOn[origin] = append(standingOn[origin], population.ID(id))
	}
	nameView(c, view)
	for _, s := range mim.Suppressions {
		switch {
		case mim.IsStray(&s):
			c.Refuse(s.Place, output.StraySuppression)
		case s.Instance == diag.NoInstance:
			arm.Suppressions = append(arm.Suppressions, s)
		case len(standingOn[s.Instance]) == 0:
			c.Envelope.Comments.Add(1, s.Place)
		default:
			for _, s.Instance = range standingOn[s.Instance] {
				arm.Suppressions = append(arm.Suppressions, s)
			}
		}
	}
	c.Envelope.Schemas, c.Envelope.Sections = arm.Model.AllRootNames(), slices.Clone(c.Envelope.Sections)
	for i, section := range c.Envelope.Sections {
		lifted := population.Section{Name: section.Name, Schemas: c.Envelope.Schemas}
		for _, member := range section.Members {
			lifted.Members = append(lifted.Members, standingOn[member]...)
		}
		c.Envelope.Sections[i] = lifted
	}
	c.Pop, arm.Header = arm, mim.Header
}

// nameView gives a MIM instance's name to the first ARM instance on it. The others get theirs
// when names are settled, like instances that have none.
func nameView(c *output.Conversion, view *lift.View) {
	mim, arm := c.Pop, view.Population
	names := c.InstanceNames()
	arm.Names, arm.ByName = make([]string, len(view.Origin)), map[string]population.ID{}
	for id, origin := range view.Origin {
		name := names[origin]
		arm.Names[id] = name
		if _, taken := arm.ByName[name]; !taken && mim.Instances[origin].State&population.Inline == 0 {
			arm.ByName[name] = population.ID(id)
		}
	}
}
