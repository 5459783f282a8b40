package checks

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// column is a Need, bound to a population. One that the schema lacks holds nothing.
type column struct {
	need Need
	role schema.Role
	// of tells, by shape, whether it is of the entity, and slots where it stores the attribute, or -1.
	of    []bool
	slots []int
}

func (p *Pass) column(need Need) *column {
	return p.columns.Get(need, func() *column {
		c := &column{need, need.in(p.Pop.Model), make([]bool, len(p.Pop.Shapes)), make([]int, len(p.Pop.Shapes))}
		for i, shape := range p.Pop.Shapes {
			c.slots[i] = -1
			if shape != nil && c.role.Entity != nil && shape.Is(c.role.Entity) {
				c.of[i], c.slots[i] = true, shape.Field(c.role.Attribute).Slot
			}
		}
		return c
	})
}

// extent is empty for an entity that the schema lacks.
func (p *Pass) extent(entity string) []population.ID {
	if e := p.Pop.Model.Entity(entity); e != nil {
		return p.Pop.Extent(e)
	}
	return nil
}

// reader reads stored values without evaluating anything, for one goroutine. Where it finds none
// that is sound, it returns nothing and notes why.
type reader struct {
	*Pass
	// bound remembers columns by the length and the last letters of their need, which is quicker than a map.
	bound     [128]*column
	blocking  diag.Causes
	undecided *eval.Undecided
	// passages is room for one loop or shell after another.
	passages []edgeUse
}

func (p *Pass) newReader() *reader {
	p.Pop.IndexUses()
	return &reader{Pass: p}
}

// sound reports whether all that has been read was there to read.
func (r *reader) sound() bool { return r.blocking == 0 && r.undecided == nil }

func (r *reader) column(need Need) *column {
	last := len(need) - 1
	c := &r.bound[(last+5*int(need[last])+11*int(need[last-2]))%len(r.bound)]
	if *c == nil || (*c).need != need {
		*c = r.Pass.column(need)
	}
	return *c
}

// has reports whether an instance, which may be diag.NoInstance, is of the entity of a need.
func (r *reader) has(id population.ID, need Need) bool {
	return id != diag.NoInstance && r.column(need).of[r.Pop.Instances[id].Shape]
}

// is reports whether an instance, which may be diag.NoInstance, is of one of the entities.
func (r *reader) is(id population.ID, entities ...string) bool {
	return isOf(r.Pop, id, entities...)
}

func isOf(pop *population.Population, id population.ID, entities ...string) bool {
	return id != diag.NoInstance && pop.Model.IsAny(pop.ShapeOf(id), entities...)
}

// cell is unset for diag.NoInstance, and for an instance that does not store the attribute.
func (r *reader) cell(id population.ID, need Need) population.Cell {
	if id == diag.NoInstance {
		return population.Cell{}
	}
	instance := &r.Pop.Instances[id]
	if !instance.Readable() {
		r.blocking |= r.Pop.CausesOf(id)
		return population.Cell{}
	}
	slot := r.column(need).slots[instance.Shape]
	if slot < 0 {
		return population.Cell{}
	}
	return r.checked(r.Pop.Cells[int(instance.First)+slot], r.Pop.Shapes[instance.Shape].Slots[slot].Mandatory)
}

func (r *reader) checked(c population.Cell, mandatory bool) population.Cell {
	switch {
	case c.Faulty():
		r.blocking |= r.Pop.CausesAt(c)
	case c.Kind() == population.External:
		r.undecided = &eval.Undecided{Reason: "it needs a value in another file"}
	case c.Kind() == population.Typed:
		return r.checked(*r.Pop.Inner(c), mandatory)
	case c.Kind() > population.Star:
		return c
	case mandatory:
		r.blocking |= diag.CausesOf(diag.MissingAttribute)
	}
	return population.Cell{}
}

// ref returns the instance that an attribute holds, or diag.NoInstance.
func (r *reader) ref(id population.ID, need Need) population.ID {
	if c := r.cell(id, need); c.Kind() == population.Reference {
		return c.Target()
	}
	return diag.NoInstance
}

// refs returns the instances that an aggregate holds.
func (r *reader) refs(id population.ID, need Need) []population.ID {
	list := r.cell(id, need)
	if list.Kind() != population.Aggregate {
		return nil
	}
	ids := make([]population.ID, 0, list.Len())
	for _, element := range r.Pop.Elements(list) {
		if c := r.checked(element, true); c.Kind() == population.Reference {
			ids = append(ids, c.Target())
		}
	}
	return ids
}

func (r *reader) isFalse(id population.ID, need Need) bool {
	c := r.cell(id, need)
	return c.Kind() == population.Logical && c.Data == population.False
}

// text returns a string, or an enumeration item in lower case.
func (r *reader) text(id population.ID, need Need) string {
	switch c := r.cell(id, need); c.Kind() {
	case population.String:
		return strings.TrimSpace(r.Pop.TextOf(c))
	case population.Item:
		return r.Pop.Model.ItemByID(uint32(c.Data)).Key
	}
	return ""
}

// users returns the instances that refer to one through an attribute.
func (r *reader) users(id population.ID, need Need) []population.ID {
	if role := r.column(need).role; role.Entity != nil && id != diag.NoInstance {
		return r.Pop.UsersIn(id, role)
	}
	return nil
}

// isUsedBy reports whether an instance of one of the entities refers to this one.
func (r *reader) isUsedBy(id population.ID, entities ...string) bool {
	users, _ := r.Pop.Uses(id)
	return slices.ContainsFunc(users, func(user population.ID) bool { return r.is(user, entities...) })
}

// mayBeUsedBy reports whether an instance might have a user of one of the entities once the faults
// already reported are mended. If so, those faults block the rule, and the receiver needs that user.
func (r *reader) mayBeUsedBy(id population.ID, entities ...string) bool {
	may := r.Pop.Truncated
	for _, user := range r.Pop.DoubtfulUsers(id) {
		if user == diag.NoInstance || r.Pop.ShapeOf(user) == nil || r.is(user, entities...) {
			may = true
			r.needed(user)
		}
	}
	if may {
		r.blocking |= r.Pop.UserDoubts(id, nil)
	}
	return may
}

// eachRead is Pass.Each for a check that reports any of its rules, and reads with a reader.
func (p *Pass) eachRead(rules []diag.Rule, subjects []population.ID, decide func(*Worker, *reader, population.ID)) []Job {
	at := slices.IndexFunc(rules, func(rule diag.Rule) bool { return p.Enabled(rule.ID) })
	if at < 0 {
		return nil
	}
	return p.Each(rules[at].ID, subjects, func(w *Worker, id population.ID) (diag.Causes, *eval.Undecided) {
		if w.reading == nil {
			w.reading = p.newReader()
		}
		r := w.reading
		r.blocking, r.undecided = 0, nil
		decide(w, r, id)
		return r.blocking, r.undecided
	})
}

// note points a finding at another instance.
func (w *Worker) note(finding diag.Finding, id population.ID, says string) diag.Finding {
	return finding.WithNote(w.Pop.Place(w.Pop.Instances[id].Pos), w.Pop.Label(id)+" "+says)
}

func (r *reader) number(id population.ID, need Need) (value float64, known bool) {
	cell := r.cell(id, need)
	return number(cell), cell.Kind() == population.Real || cell.Kind() == population.Integer
}
