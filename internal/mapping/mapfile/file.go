// Package mapfile reads mapping files: YAML that gives a reference path for ARM entities and attributes.
package mapfile

import (
	"iter"
	"slices"

	"github.com/steplint/steplint/internal/mapping/refpath"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// File is one mapping as written. Its paths are parsed, but no name is resolved.
type File struct {
	// ARM and MIM name the schemas that the mapping is written for. Either may be empty.
	ARM, MIM []Name
	Entities []*Entity
}

// Name is a name with its place.
type Name struct {
	Text string
	node yamlnode.Node
}

// Place is where the name is written.
func (n Name) Place() source.Place { return n.node.Place() }

// Errorf makes a *source.Error at the name.
func (n Name) Errorf(format string, args ...any) error { return n.node.Errorf(format, args...) }

// Entity is what a file says of one ARM entity.
type Entity struct {
	Name Name
	// MIM is the MIM element, and Path a further condition. Without MIM, the entry only adds attribute clauses.
	MIM, Path *Path
	// Replace drops what earlier files give for the MIM element, if there is one, and for each of Attributes.
	Replace    bool
	Attributes []*Attribute
}

// Attribute is the clauses for one ARM attribute.
type Attribute struct {
	Name    Name
	Clauses []*Clause
}

// Clause is one way to find values.
type Clause struct {
	Path *Path
	// To, if set, is the ARM type of the values that the clause gives.
	To *Name
	// Join, if set, goes between the texts that the path reaches to make them one.
	Join *string
}

// Path is a reference path with its place.
type Path struct {
	refpath.Path
	node yamlnode.Node
}

// Locate turns a fault in the path's text into a *source.Error.
func (p *Path) Locate(fault *refpath.Error) error {
	return p.node.Relocate(fault.Span, fault.Message)
}

// Errorf makes a *source.Error at the path's last term, which decides what the path gives.
func (p *Path) Errorf(format string, args ...any) error {
	return p.Locate(refpath.Errorf(p.Terms[len(p.Terms)-1].Span, format, args...))
}

// Strings yields each string in the file's paths, with a way to its place.
func (f *File) Strings() iter.Seq2[string, func() source.Place] {
	var paths []*Path
	for _, entity := range f.Entities {
		paths = append(paths, entity.MIM, entity.Path)
		for _, attribute := range entity.Attributes {
			for _, clause := range attribute.Clauses {
				paths = append(paths, clause.Path)
			}
		}
	}
	return func(yield func(string, func() source.Place) bool) {
		for _, path := range slices.DeleteFunc(paths, func(p *Path) bool { return p == nil }) {
			for terms := slices.Clone(path.Terms); len(terms) > 0; terms = terms[1:] {
				term := terms[0]
				for _, section := range term.Sections {
					terms = append(terms, section.Terms...)
				}
				place := func() source.Place { return path.node.PlaceIn(int(term.Span.Start), int(term.Span.End)) }
				if term.Kind == refpath.Text && !yield(term.Name.Text, place) {
					return
				}
			}
		}
	}
}
