package output

import (
	"fmt"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/population"
)

// listed matches the start of the name of an instance that is known only by its position in a
// list, and of those that are written inside it.
var listed = memo.Regexp(`^instances\[\d+\]`)

// nameByContent replaces such positions in names with a digest of what the instance holds. Otherwise
// one more instance at the top of the list would rename all the others.
func nameByContent(pop *population.Population, names []string) {
	d, current := digests{pop, map[population.ID]uint64{}}, ""
	for i, name := range pop.Names {
		id, position := population.ID(i), listed().FindString(name)
		if position == "" || pop.Instances[id].State&population.Inline == 0 || !pop.Instances[id].Readable() {
			continue
		}
		// An instance comes just before those inside it.
		if position == name {
			current = fmt.Sprintf("%s-%08x", pop.ShapeOf(id).Leaves[0].Name, uint32(d.of(id)))
		}
		names[id] = current + name[len(position):]
	}
}

type digests struct {
	pop   *population.Population
	known map[population.ID]uint64
}

func (d digests) of(id population.ID) uint64 {
	if _, known := d.known[id]; !known {
		d.known[id] = 0 // an alias may lead back here
		d.known[id] = digest(string(d.appendCells([]byte(d.pop.ShapeOf(id).String()), d.pop.Slots(id))))
	}
	return d.known[id]
}

func (d digests) appendCells(out []byte, cells []population.Cell) []byte {
	for _, c := range cells {
		switch kind := c.Kind(); {
		case kind == population.Aggregate:
			out = append(d.appendCells(append(out, '('), d.pop.Elements(c)), ')')
		case kind == population.Typed:
			out = d.appendCells(append(out, d.pop.Model.Types[c.Type()].Key...), []population.Cell{*d.pop.Inner(c)})
		case kind == population.Reference && d.pop.Instances[c.Target()].State&population.Inline != 0:
			out = fmt.Appendf(out, "%x,", d.of(c.Target()))
		case kind == population.Reference:
			out = fmt.Appendf(out, "%q,", d.pop.Name(c.Target()))
		case kind == population.Item:
			out = fmt.Appendf(out, "%s,", d.pop.Model.ItemByID(uint32(c.Data)).Key)
		case kind == population.String || kind == population.Binary || kind == population.Word || kind == population.Plain || kind == population.Link:
			out = fmt.Appendf(out, "%q,", d.pop.TextOf(c))
		case kind <= population.Star:
			out = append(out, '$')
		default:
			out = fmt.Appendf(out, "%x,", c.Data)
		}
	}
	return out
}
