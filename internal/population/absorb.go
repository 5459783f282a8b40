package population

import (
	"maps"
	"strconv"

	"github.com/steplint/steplint/internal/diag"
)

// absorption moves what refers into one population to where that lies in another.
type absorption struct {
	from *Population
	// labels holds the names that instance numbers stand for.
	labels map[uint64]string
	into   *Population

	text, instances, cells, strings uint32
}

// Absorb appends an unbound population of the same model, which was read alone from one of p's
// files. Its references are resolved within it first, so its names may be those of other files too.
func (p *Population) Absorb(from *Population, file *File) error {
	a := absorption{
		from: from, into: p, labels: map[uint64]string{},
		text: file.Base, instances: uint32(len(p.Instances)), cells: uint32(len(p.Cells)), strings: uint32(len(p.strings)),
	}
	for _, label := range from.Envelope.Labels {
		a.labels[label.Number] = label.Name
	}
	p.strings = append(p.strings, from.strings...)
	for _, c := range from.Cells {
		p.Cells = append(p.Cells, a.cell(c))
	}
	for id, instance := range from.Instances {
		if instance.Shape != 0 {
			var err error
			if instance.Shape, err = p.AddShape(from.Shapes[instance.Shape]); err != nil {
				return err
			}
		}
		instance.Pos, instance.First = instance.Pos+a.text, instance.First+a.cells
		p.Instances, p.Names = append(p.Instances, instance), append(p.Names, a.name(ID(id)))
	}
	a.moveFindings()
	p.Envelope.absorb(&from.Envelope, from)
	return nil
}

func (a *absorption) moveFindings() {
	p, from := a.into, a.from
	for _, f := range from.Findings {
		f.Instance = a.id(f.Instance)
		p.Findings = append(p.Findings, f)
	}
	for _, s := range from.Suppressions {
		s.Instance = a.id(s.Instance)
		p.Suppressions = append(p.Suppressions, s)
	}
	for _, m := range from.Mentions {
		p.Mentions = append(p.Mentions, Mention{a.id(m.User), a.cell(m.Cell)})
	}
	for _, m := range from.Miscounts {
		p.Miscounts = append(p.Miscounts, Miscount{a.id(m.Instance), m.Entity, m.Count})
	}
	for target, users := range from.doubts {
		for _, user := range users {
			p.Doubt(a.id(target), a.id(user))
		}
	}
	for name := range maps.Keys(from.obscured) {
		p.Obscure(name)
	}
	p.DoubtExtent(from.meant...)
	p.Truncated, p.Abandoned = p.Truncated || from.Truncated, p.Abandoned || from.Abandoned
}

func (a *absorption) id(id ID) ID {
	if id == diag.NoInstance {
		return id
	}
	return id + a.instances
}

func (a *absorption) name(id ID) string {
	if a.from.Names != nil {
		return a.from.Names[id]
	}
	number := a.from.Number(id)
	if label, labelled := a.labels[number]; labelled {
		return label
	}
	return "#" + strconv.FormatUint(number, 10)
}

func (a *absorption) cell(c Cell) Cell {
	if target, found := a.from.Target(c); found {
		c.SetKind(Reference)
		c.Pos, c.Data = c.Pos+a.text, uint64(a.id(target))
		return c
	}
	c.Pos += a.text
	switch c.Kind() {
	case Aggregate:
		c.Data += uint64(a.cells) << 32
	case Typed:
		c.Data += uint64(a.cells)
	case Number:
		if label, labelled := a.labels[c.Data]; labelled && !c.Faulty() {
			return a.into.TextCell(Link, c.Pos, label) // it names an instance of another file
		}
	case String, Binary, Word, Plain, Link:
		if uint32(c.Data) == tableBit {
			c.Data += uint64(a.strings) << 32
		} else {
			c.Data += uint64(a.text) << 32
		}
	}
	return c
}

// Target returns the instance that a Reference, Number or Link names.
func (p *Population) Target(c Cell) (id ID, found bool) {
	switch c.Kind() {
	case Reference:
		return c.Target(), true
	case Number:
		return p.ByNumber(c.Data)
	case Link:
		id, found = p.ByName[p.TextOf(c)]
	}
	return id, found
}
