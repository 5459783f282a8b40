// Package owner finds the part or building element that an instance belongs to, along paths that are data.
//
// The search is depth first and remembers each instance's answer, so that all the searches in a
// population together follow each step from an instance at most once.
package owner

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// maxDepth bounds the steps from an instance to its owner.
const maxDepth = 10_000

// maxName bounds a name or id, in bytes.
const maxName = 200

// answer is what is known of one instance.
type answer struct {
	// owner means something once the state is single or shared. While it is open, it is the
	// instance's position in Finder.open.
	owner population.ID
	state state
}

type state uint8

const (
	unvisited state = iota
	open
	ownerless
	single
	shared
)

// Finder names owners in one population, for one goroutine.
type Finder struct {
	pop     *population.Population
	family  *Family
	plans   []*plan
	answers map[population.ID]answer
	// open holds the instances that are being searched, and those that led only back to one of them.
	open   []population.ID
	titles map[answer]string
}

// NewFinder uses the first family that suits the population's schemas. With none, it finds no owner.
func NewFinder(families []Family, pop *population.Population) *Finder {
	at := slices.IndexFunc(families, func(f Family) bool { return f.suits(pop.Model) })
	if at < 0 {
		return &Finder{}
	}
	pop.IndexUses()
	return &Finder{
		pop: pop, family: &families[at], plans: make([]*plan, len(pop.Shapes)),
		answers: map[population.ID]answer{}, titles: map[answer]string{},
	}
}

// Of names an instance's owner, or returns "".
func (f *Finder) Of(id population.ID) string {
	if f.family == nil {
		return ""
	}
	found := f.search(id, 0)
	if found.state < single {
		return ""
	}
	if f.titles[found] == "" {
		f.titles[found] = f.title(found)
	}
	return f.titles[found]
}

func (f *Finder) planOf(id population.ID) *plan {
	shape := f.pop.Instances[id].Shape
	if f.plans[shape] == nil {
		f.plans[shape] = f.family.plan(f.pop.Model, f.pop.Shapes[shape])
	}
	return f.plans[shape]
}

// search returns an open answer if the instance leads only back to one that is being searched.
// It then waits in f.open, and gets the answer of the instance that it was reached from.
func (f *Finder) search(id population.ID, depth int) answer {
	if known := f.answers[id]; known.state != unvisited {
		return known
	}
	if depth == maxDepth {
		return answer{state: ownerless}
	}
	position := population.ID(len(f.open))
	found := answer{position, open}
	f.answers[id], f.open = found, append(f.open, id)
	plan := f.planOf(id)
	for i := 0; i < len(plan.choices) && found.state == open; i++ {
		for _, m := range plan.choices[i] {
			f.follow(id, m, func(next population.ID) bool {
				found = found.with(f.search(next, depth+1))
				return found.state != shared
			})
		}
	}
	// Where no sound reference leads on, one inside a fault may.
	for _, next := range slices.Concat(f.pop.DoubtfulUsers(id), f.pop.Mentioned(id)) {
		if found.state == open && plan.title == nil && next != diag.NoInstance {
			found = found.with(f.search(next, depth+1))
		}
	}
	switch {
	case found.state != open:
	case plan.title != nil:
		found = answer{id, single}
	case found.owner < position:
		return found
	default:
		found = answer{state: ownerless}
	}
	for _, waiting := range f.open[position:] {
		f.answers[waiting] = found
	}
	f.open = f.open[:position]
	return found
}

// with adds what one more step has led to. The first owner stays the one that is named.
func (a answer) with(b answer) answer {
	switch {
	case a.state == open && b.state == open:
		a.owner = min(a.owner, b.owner)
	case b.state < single:
	case a.state == open:
		return b
	case b != a:
		a.state = shared
	}
	return a
}

// follow visits what a move leads to, until visit returns false.
func (f *Finder) follow(id population.ID, m move, visit func(population.ID) bool) {
	if !m.back {
		f.targets(f.value(id, m.forward), visit)
		return
	}
	users, _ := f.pop.Uses(id)
	if m.via != nil {
		users = f.pop.UsersIn(id, schema.Role{Entity: m.user, Attribute: m.via.Root})
	}
	for _, user := range users {
		switch {
		case m.user != nil && !f.pop.ShapeOf(user).Is(m.user):
		case m.forward == nil && !visit(user), m.forward != nil && !f.targets(f.value(user, m.forward), visit):
			return
		}
	}
}

func (f *Finder) targets(c population.Cell, visit func(population.ID) bool) bool {
	switch c.Kind() {
	case population.Reference:
		return visit(c.Target())
	case population.Typed:
		return f.targets(*f.pop.Inner(c), visit)
	case population.Aggregate:
		return !slices.ContainsFunc(f.pop.Elements(c), func(element population.Cell) bool { return !f.targets(element, visit) })
	}
	return true
}

// value returns a stored value, which is unset if there is none.
func (f *Finder) value(id population.ID, a *schema.Attribute) population.Cell {
	slots, field := f.pop.Slots(id), f.pop.ShapeOf(id).Field(a)
	if len(slots) == 0 || field == nil || field.Slot < 0 {
		return population.Cell{}
	}
	return slots[field.Slot]
}

func (f *Finder) title(found answer) string {
	id, named := found.owner, f.planOf(found.owner).title
	text := cmp.Or(named.kind, f.pop.ShapeOf(id).String())
	name, identifier := f.firstText(id, named.names), f.firstText(id, named.ids)
	if name != "" {
		text += ` "` + name + `"`
	}
	if identifier != "" || name == "" {
		text += " (" + cmp.Or(identifier, source.Clip(f.pop.Name(id), maxName)) + ")"
	}
	if found.state == shared {
		text += " and others"
	}
	return text
}

func (f *Finder) firstText(id population.ID, attributes []string) string {
	for _, name := range attributes {
		field := f.pop.ShapeOf(id).FieldNamed(f.pop.Model.AttributeName(name))
		if field == nil {
			continue
		}
		if c := f.value(id, field.Attribute); c.Kind() == population.String && strings.TrimSpace(f.pop.TextOf(c)) != "" {
			return source.Clip(strings.TrimSpace(f.pop.TextOf(c)), maxName)
		}
	}
	return ""
}
