// Package lift builds the ARM view of a MIM population.
//
// It first decides which ARM entities each MIM instance stands for, then follows the path of each
// attribute. The view is an ordinary bound population over the same files.
package lift

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
)

// View is the ARM reading of a MIM population.
type View struct {
	// Population has the positions and names of the MIM instances and values. Its Findings say
	// where there is no single reading, and what binding found.
	Population *population.Population
	// Origin is the MIM instance that each ARM instance stands on, in ascending order. One that
	// stands for unrelated ARM entities is the origin of several, which share its name.
	Origin []population.ID
	// Unmapped are the MIM instances that neither stand for an ARM instance nor lie on the path to a value.
	Unmapped []population.ID
	// Omitted are the ARM values that are faulty because they refer to a MIM instance that stands
	// for no ARM instance. Population has no finding for them; see OmissionFindings.
	Omitted []Omission
}

// The work of lifting is bounded by BaseSteps, and StepsPerValue for each MIM instance and value.
const (
	BaseSteps     = 5_000_000
	StepsPerValue = 100
)

type lifter struct {
	ctx      context.Context
	mapping  *mapping.Mapping
	mim, arm *population.Population
	program  *eval.Program
	machine  *eval.Machine
	blame    blame
	view     *View

	// first is indexed by MIM instance: its ARM instances run from there to the next entry.
	first []population.ID
	// covered tells the MIM instances on the path to some value. trail holds those on the current path.
	covered []bool
	trail   []trailEntry
	memos   map[memoKey]*memo
	holders map[*mapping.Step]map[valueKey]holders
	// probe is where conditions are followed to. Inner ones put it back as they found it.
	probe found
	words map[uint64]population.Cell
	// aggregates holds derived and inverse ones. Their elements are in computed, numbered on from the MIM's cells.
	aggregates map[site]population.Cell
	computed   []population.Cell

	steps, maxSteps int64
	// current is the MIM instance that is being lifted, and filling the ARM instance that gets its values.
	current, filling population.ID
	err              error
}

// Lift returns the view of a bound population. program is that of its model. reported holds what
// its rules have found: the values that those rest on are faulty in the view, so that one mistake
// gives one finding.
func Lift(ctx context.Context, m *mapping.Mapping, mim *population.Population, program *eval.Program, reported []diag.Finding) (*View, error) {
	mim.IndexUses()
	arm := mim.Sibling(m.ARM)
	l := &lifter{
		ctx: ctx, mapping: m, mim: mim, arm: arm, program: program, blame: newBlame(mim, reported), view: &View{Population: arm},
		covered: make([]bool, len(mim.Instances)), memos: map[memoKey]*memo{},
		holders: map[*mapping.Step]map[valueKey]holders{}, words: map[uint64]population.Cell{},
		aggregates: map[site]population.Cell{},
		maxSteps:   BaseSteps + StepsPerValue*int64(len(mim.Instances)+len(mim.Cells)),
	}
	l.makeInstances()
	if l.err == nil {
		l.fillInstances()
	}
	if l.err != nil {
		return nil, l.err
	}
	l.passOnDoubts()
	if err := binder.Bind(ctx, arm); err != nil {
		return nil, err
	}
	// How a value is spelt is the MIM's matter, and so is its text, which a fix would change.
	arm.Findings = slices.DeleteFunc(arm.Findings, func(f diag.Finding) bool { return f.Rule == diag.Nonstandard })
	for i := range arm.Findings {
		arm.Findings[i].Fixes = nil
	}
	for id, instance := range mim.Instances {
		if instance.Shape != 0 && instance.State&population.Elsewhere == 0 && !l.covered[id] && l.first[id] == l.first[id+1] {
			l.view.Unmapped = append(l.view.Unmapped, population.ID(id))
		}
	}
	l.addHints() // last, since following a path covers instances
	return l.view, nil
}

// spend counts work, and reports whether lifting goes on.
func (l *lifter) spend(steps int) bool {
	const between = 1 << 14
	before := l.steps
	l.steps += int64(steps)
	if before/between != l.steps/between && l.err == nil {
		l.err = l.ctx.Err()
		if l.steps > l.maxSteps {
			l.err = source.Errorf(l.mim.Place(l.mim.Instances[l.current].Pos),
				"limit of %d steps along the paths of the mappings passed at %s", l.maxSteps, l.mim.Label(l.current))
		}
	}
	return l.err == nil
}

// passOnDoubts keeps rules from being blamed for an instance or a user that a fault of the MIM hides.
func (l *lifter) passOnDoubts() {
	for _, e := range l.mapping.Entities {
		for _, selection := range e.Selections {
			if slices.ContainsFunc(selection.Types, func(t *schema.Type) bool { return l.mim.ExtentInDoubt(t.Base.Entity) }) {
				l.doubtExtent(e.ARM)
			}
		}
	}
	for id, origin := range l.view.Origin {
		if l.mim.UsersInDoubt(origin, nil) || l.blame.users[origin] {
			l.arm.Doubt(population.ID(id), diag.NoInstance)
		}
		if !l.arm.Instances[id].Readable() {
			for _, c := range l.mim.Slots(origin) {
				l.doubtTargets(c, population.ID(id))
			}
		}
	}
}

// doubtExtent records that the view may lack instances of some entities.
func (l *lifter) doubtExtent(entities ...*schema.Entity) {
	l.arm.DoubtExtent(entities...)
	l.arm.Flawed = true
}

// doubtTargets records that an ARM instance may refer to what a MIM value refers to.
func (l *lifter) doubtTargets(c population.Cell, user population.ID) {
	for _, mention := range l.mim.AppendMentions(nil, user, c) {
		if mention.Cell.Kind() != population.Reference {
			continue
		}
		for id := l.first[mention.Cell.Target()]; id < l.first[mention.Cell.Target()+1]; id++ {
			l.arm.Doubt(id, user)
		}
	}
}
