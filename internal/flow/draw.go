package flow

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/population"
)

// Mermaid's own defaults, past which it shows an error in place of the picture.
const (
	maxArrows = 500
	maxBytes  = 50_000
)

// Picture is the flowchart of one task.
type Picture struct {
	Mermaid string
	// Faulty lists the instances whose faults it marks.
	Faulty []population.ID
}

// loose is an arrow that has yet to be led to what comes next.
type loose struct {
	from int
	text string
}

type drawing struct {
	chart
	legend   Legend
	pop      *population.Population
	isFaulty func(population.ID) bool
	faulty   []population.ID
	// open holds the elements that are being drawn, and exits the arrows that leave the innermost loop.
	open   []population.ID
	exits  *[]loose
	visits int
}

// Draw marks an element that is faulty, or whose condition or note is.
func (l Legend) Draw(pop *population.Population, task population.ID, isFaulty func(population.ID) bool) (Picture, error) {
	d := drawing{legend: l, pop: pop, isFaulty: isFaulty}
	if ends := d.element(task, nil); len(ends) > 0 {
		d.box("end", "done", false, ends)
	}
	mermaid := d.String()
	if d.isTooLarge() || len(mermaid) > maxBytes {
		return Picture{}, fmt.Errorf("its picture would have more than %d arrows or %d bytes, which Mermaid does not show", maxArrows, maxBytes)
	}
	return Picture{mermaid, d.faulty}, nil
}

// isTooLarge counts visits too: sequences that share their elements multiply without any arrow.
func (d *drawing) isTooLarge() bool { return d.arrows > maxArrows || d.visits > 4*maxArrows }

// element draws an instance after the given arrows, and returns those that leave it.
func (d *drawing) element(id population.ID, in []loose) (out []loose) {
	if d.visits++; d.isTooLarge() {
		return nil
	}
	s, label := d.legend.symbolOf(d.pop, id), d.legend.Label(d.pop, id)
	if slices.Contains(d.open, id) {
		return []loose{{from: d.box("step", label+" (inside itself)", true, in)}}
	}
	d.open = append(d.open, id)
	defer func() { d.open = d.open[:len(d.open)-1] }()

	marked := d.mark(id, s)
	switch {
	case s.shape == "while" || s.shape == "until":
		return d.loop(id, s, label, marked, in)
	case s.shape == "sequence" && !marked:
		return d.inRow(attribute(d.pop, id, s.parts[0]), in)
	}
	box := d.box(s.shape, label, marked, in)
	switch s.shape {
	case "start", "sequence":
		return d.inRow(attribute(d.pop, id, s.parts[0]), []loose{{from: box}})
	case "choice", "parallel":
		return d.sideBySide(id, s, box)
	case "decision":
		for i, part := range s.parts {
			// An answer with no element goes on, but "unknown" is shown only if it has one.
			if cell := attribute(d.pop, id, part); i < 2 || len(d.members(cell)) > 0 {
				out = append(out, d.inRow(cell, []loose{{box, s.arrows[i]}})...)
			}
		}
		return out
	case "end":
		return nil
	case "exit":
		if d.exits != nil {
			*d.exits = append(*d.exits, loose{from: box})
			return nil
		}
	}
	return []loose{{from: box}}
}

// members leaves out what is unset, and keeps faulty values, so that no step goes missing unseen.
func (d *drawing) members(cell population.Cell) []population.Cell {
	switch kind := cell.SoundKind(); kind {
	case population.Aggregate:
		return d.pop.Elements(cell)
	case population.Unset, population.Absent:
		return nil
	}
	return []population.Cell{cell}
}

func (d *drawing) member(cell population.Cell, in []loose) []loose {
	if cell.Kind() == population.Reference {
		return d.element(cell.Target(), in)
	}
	return []loose{{from: d.box("step", "(cannot be read)", true, in)}}
}

func (d *drawing) inRow(cell population.Cell, arrows []loose) []loose {
	for _, member := range d.members(cell) {
		arrows = d.member(member, arrows)
	}
	return arrows
}

func (d *drawing) sideBySide(id population.ID, s symbol, fork int) (out []loose) {
	members := d.members(attribute(d.pop, id, s.parts[0]))
	for _, member := range members {
		arrow := loose{from: fork}
		if s.shape == "choice" && member.Kind() == population.Reference {
			arrow.text = textAt(d.pop, member.Target(), []string{"name"})
		}
		out = append(out, d.member(member, []loose{arrow})...)
	}
	switch {
	case len(members) == 0:
		return []loose{{from: fork}}
	case s.shape == "parallel" && len(out) > 0:
		return []loose{{from: d.box("parallel", "all done", false, out)}}
	}
	return out
}

func (d *drawing) loop(id population.ID, s symbol, label string, marked bool, in []loose) []loose {
	outer, exits, body := d.exits, []loose{}, attribute(d.pop, id, s.parts[0])
	d.exits = &exits
	defer func() { d.exits = outer }()
	var question int
	if s.shape == "while" {
		question = d.box(s.shape, label, marked, in)
		d.lead(d.inRow(body, []loose{{question, s.arrows[0]}}), question)
	} else {
		top := d.box("start", "repeat", false, in)
		question = d.box(s.shape, label, marked, d.inRow(body, []loose{{from: top}}))
		d.lead([]loose{{question, s.arrows[0]}}, top)
	}
	return append(exits, loose{question, s.arrows[1]})
}

// mark looks at an element, and at what it refers to besides its parts, which have boxes of their own.
func (d *drawing) mark(id population.ID, s symbol) (marked bool) {
	suspects := []population.ID{id}
	for i, cell := range d.pop.Slots(id) {
		for _, member := range d.members(cell) {
			if member.Kind() == population.Reference && !slices.Contains(s.parts, d.pop.ShapeOf(id).Slots[i].Root.Name) {
				suspects = append(suspects, member.Target())
			}
		}
	}
	for _, suspect := range suspects {
		if d.isFaulty(suspect) {
			if marked = true; !slices.Contains(d.faulty, suspect) {
				d.faulty = append(d.faulty, suspect)
			}
		}
	}
	return marked
}
