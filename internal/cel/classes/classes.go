// Package classes reads reference data: the classes of an OWL ontology, and which is a subclass of which.
//
// A class goes by the last part of its IRI, as PLCS data names it. Imports are never followed.
package classes

import (
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/source"
)

const (
	rdfSpace   = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	rdfType    = rdfSpace + "type"
	subClassOf = "http://www.w3.org/2000/01/rdf-schema#subClassOf"
	rdfsClass  = "http://www.w3.org/2000/01/rdf-schema#Class"
	owlClass   = "http://www.w3.org/2002/07/owl#Class"
	sameClass  = "http://www.w3.org/2002/07/owl#equivalentClass"

	maxNesting = 256
)

// Hierarchy is the classes of some files. Once they are read it is safe for concurrent use.
type Hierarchy struct {
	// children has a key for each class.
	children, parents map[string][]string
	// statements counts those about classes, to tell a file that has none.
	statements int
	below      memo.Map[string, map[string]bool]
}

// Read adds the classes of a file in RDF/XML or Turtle. The error is a *source.Error.
func (h *Hierarchy) Read(file *source.File) error {
	if h.children == nil {
		h.children, h.parents = map[string][]string{}, map[string][]string{}
	}
	before, read := h.statements, readTurtle
	if xmlStart().MatchString(file.Text) {
		read = readXML
	}
	err := read(file, h.add)
	if err == nil && h.statements == before {
		return source.Errorf(source.Place{File: file}, "the file declares no class; reference data is OWL, saved as RDF/XML or Turtle")
	}
	return err
}

// triple takes one statement. A blank node or a literal is "".
type triple func(subject, predicate, object string)

func (h *Hierarchy) add(subject, predicate, object string) {
	name, other := localName(subject), localName(object)
	isClass := predicate == rdfType && (object == owlClass || object == rdfsClass)
	if name == "" || !isClass && predicate != subClassOf && predicate != sameClass {
		return
	}
	h.statements++
	if !h.Has(name) {
		h.children[name] = nil
	}
	if isClass || other == "" {
		return
	}
	h.link(name, other)
	if predicate == sameClass {
		h.link(other, name)
	}
}

func (h *Hierarchy) link(child, parent string) {
	h.children[parent], h.parents[child] = append(h.children[parent], child), append(h.parents[child], parent)
}

// localName leaves alone what is no IRI, such as the name "Pass/fail".
func localName(iri string) string {
	if !strings.ContainsAny(iri, "#:") {
		return iri
	}
	return iri[strings.LastIndexAny(iri, "#:/")+1:]
}

// IsEmpty reports whether no file has been read.
func (h *Hierarchy) IsEmpty() bool { return len(h.children) == 0 }

// Has reports whether a name or IRI is that of a class.
func (h *Hierarchy) Has(name string) bool {
	_, known := h.children[localName(name)]
	return known
}

// IsSubclass reports whether a class is another, or lies below it by any number of steps.
// It keeps all that is below the other, so it suits the few that a rule names.
func (h *Hierarchy) IsSubclass(name, ancestor string) bool {
	name, ancestor = localName(name), localName(ancestor)
	return name == ancestor || h.Has(ancestor) && h.below.Get(ancestor, func() map[string]bool {
		below, _ := reachable(h.children, ancestor)
		return below
	})[name]
}

// HasAncestor is IsSubclass by a search upwards, which keeps nothing. It also returns the links that it followed.
func (h *Hierarchy) HasAncestor(name, ancestor string) (has bool, steps int) {
	name, ancestor = localName(name), localName(ancestor)
	if name == ancestor || !h.Has(ancestor) {
		return name == ancestor, 0
	}
	above, steps := reachable(h.parents, name)
	return above[ancestor], steps
}

func reachable(links map[string][]string, from string) (found map[string]bool, steps int) {
	found = map[string]bool{}
	for queue := slices.Clone(links[from]); len(queue) > 0; queue, steps = queue[1:], steps+1 {
		if !found[queue[0]] {
			found[queue[0]], queue = true, append(queue, links[queue[0]]...)
		}
	}
	return found, steps
}

// Nearest returns the classes that a name may be a slip for. It finds none once the budget is spent.
func (h *Hierarchy) Nearest(name string, budget *suggest.Budget) []string {
	if budget.Spent() {
		return nil
	}
	return budget.Nearest(localName(name), maps.Keys(h.children))
}
