package checks

import "github.com/steplint/steplint/internal/population"

// columns is a worker's room for sorting a stretch of instances by shape.
type columns struct {
	byShape [][]population.ID
	met     []population.ShapeID
}

// RunSteps takes a stretch of instances through the steps of their shapes, which plans holds. A
// plain machine takes them one by one.
func (w *Worker) RunSteps(plans [][]Step, from, to population.ID) {
	c := &w.stretch
	if c.byShape == nil {
		c.byShape = make([][]population.ID, len(plans))
	}
	oneByOne := w.Machine.IsPlain()
	for id := from; id < to; id++ {
		switch instance := &w.Pop.Instances[id]; {
		case len(plans[instance.Shape]) == 0:
		case instance.Readable():
			if len(c.byShape[instance.Shape]) == 0 {
				c.met = append(c.met, instance.Shape)
			}
			c.byShape[instance.Shape] = append(c.byShape[instance.Shape], id)
		case instance.State&population.Elsewhere == 0:
			for _, step := range plans[instance.Shape] {
				w.Block(w.Pop.CausesOf(id), step.Verdicts)
			}
		}
		if oneByOne {
			w.runColumns(plans)
		}
	}
	w.runColumns(plans)
}

func (w *Worker) runColumns(plans [][]Step) {
	c := &w.stretch
	for _, shape := range c.met {
		for _, step := range plans[shape] {
			step.Run(w, c.byShape[shape])
		}
		c.byShape[shape] = c.byShape[shape][:0]
	}
	c.met = c.met[:0]
}
