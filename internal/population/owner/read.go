package owner

import (
	"strings"

	"github.com/steplint/steplint/internal/population/step"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Family is the paths for one kind of schema, with names in lower case.
type Family struct {
	// requires holds the entities by which a schema is known to be of the family.
	requires []string
	paths    []path
}

// path says where to look for the owner of instances of some entities, or of any if from is empty.
type path struct {
	from []string
	// choices are tried in order until one leads to an owner. The steps of one are taken together.
	choices [][]step.Step
	// title, if set, makes the instance its own owner where no choice leads to one.
	title *title
}

// title says how to name an owner.
type title struct {
	// kind stands in for the name of the entity.
	kind string
	// Of names, and of ids, the first attribute that has a text is shown.
	names, ids []string
}

// Read returns the families of a file. The error is a *source.Error.
func Read(file *source.File) ([]Family, error) {
	documents, err := yamlnode.Parse(file)
	r := &yamlnode.Reader{Err: err}
	var families []Family
	for _, document := range documents {
		fields := r.Fields(document, "requires", "paths")
		r.Require(document, fields, "requires", "paths")
		family := Family{requires: r.Names(fields["requires"])}
		for _, node := range fields["paths"].OneOrMore() {
			family.paths = append(family.paths, readPath(r, node))
		}
		families = append(families, family)
	}
	return families, r.Err
}

func readPath(r *yamlnode.Reader, node yamlnode.Node) path {
	fields := r.Fields(node, "from", "try", "owner")
	p := path{from: r.Names(fields["from"])}
	for _, choice := range fields["try"].OneOrMore() {
		var steps []step.Step
		for _, written := range choice.OneOrMore() {
			steps = append(steps, readStep(r, written))
		}
		p.choices = append(p.choices, steps)
	}
	if fields["owner"].Exists() {
		named := r.Fields(fields["owner"], "kind", "name", "id")
		p.title = &title{kind: r.Line(named["kind"]), names: r.Names(named["name"]), ids: r.Names(named["id"])}
	}
	return p
}

func readStep(r *yamlnode.Reader, node yamlnode.Node) step.Step {
	s, ok := step.Parse(strings.ToLower(r.Line(node)))
	if !ok || !s.Back && s.Attribute == "" {
		r.Note(node.Errorf(`a step is "entity.attribute", "entity.attribute -> attribute", "<- entity.attribute", "<- entity" or "<- *"`))
	}
	return s
}
