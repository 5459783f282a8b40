// Package flow draws the elements of a task as a Mermaid flowchart.
package flow

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// symbol says how the instances of an entity are drawn. flows.yaml explains the fields.
type symbol struct {
	entity, shape         string
	labels, parts, arrows []string
}

// Legend says which entities make which shapes.
type Legend []symbol

// ReadLegend reads flows.yaml.
func ReadLegend(file *source.File) (legend Legend, err error) {
	documents, err := yamlnode.Parse(file)
	r := &yamlnode.Reader{Err: err}
	for _, document := range documents {
		for _, node := range document.OneOrMore() {
			fields := r.Fields(node, "entity", "shape", "label", "parts", "arrows")
			r.Require(node, fields, "entity", "shape", "label")
			texts := func(key string) (all []string) {
				for _, element := range fields[key].OneOrMore() {
					all = append(all, r.Text(element))
				}
				return all
			}
			s := symbol{r.Text(fields["entity"]), r.Text(fields["shape"]), texts("label"), texts("parts"), texts("arrows")}
			if _, known := outlines[s.shape]; !known && r.Err == nil {
				r.Err = source.Errorf(node.Place(), "there is no shape %s", source.Quote(s.shape))
			}
			legend = append(legend, s)
		}
	}
	return legend, r.Err
}

// symbolOf draws as a plain step whatever is not a task's element, since a faulty file may hold it there.
func (l Legend) symbolOf(pop *population.Population, id population.ID) symbol {
	for _, s := range l {
		if pop.Instances[id].Readable() && pop.Model.IsAny(pop.ShapeOf(id), s.entity) {
			return s
		}
	}
	return symbol{shape: "step"}
}

// Tasks returns the instances that get a picture, in the order of the data.
func (l Legend) Tasks(pop *population.Population) (tasks []population.ID) {
	for _, s := range l {
		if entity := pop.Model.Entity(s.entity); entity != nil && s.shape == "start" {
			tasks = append(tasks, pop.Extent(entity)...)
		}
	}
	slices.Sort(tasks)
	return slices.Compact(tasks)
}

var placeholder = memo.Regexp(`\{[\w.]+\}`)

// Label returns the words that stand for an instance.
func (l Legend) Label(pop *population.Population, id population.ID) string {
	for _, template := range l.symbolOf(pop, id).labels {
		complete := true
		label := placeholder().ReplaceAllStringFunc(template, func(path string) string {
			text := textAt(pop, id, strings.Split(path[1:len(path)-1], "."))
			complete = complete && strings.TrimSpace(text) != ""
			return text
		})
		if complete {
			return label
		}
	}
	return pop.Label(id)
}

func textAt(pop *population.Population, id population.ID, path []string) string {
	switch cell := attribute(pop, id, path[0]); cell.SoundKind() {
	case population.String:
		return pop.TextOf(cell)
	case population.Integer:
		return strconv.FormatInt(cell.Int(), 10)
	case population.Reference:
		if len(path) > 1 {
			return textAt(pop, cell.Target(), path[1:])
		}
	}
	return ""
}

// attribute finds a renamed attribute by its first name, which all schemas agree on.
func attribute(pop *population.Population, id population.ID, name string) population.Cell {
	for i, cell := range pop.Slots(id) {
		if strings.EqualFold(pop.ShapeOf(id).Slots[i].Root.Name, name) {
			return cell
		}
	}
	return population.NewCell(population.Absent, 0, 0)
}
