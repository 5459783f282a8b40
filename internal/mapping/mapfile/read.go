package mapfile

import (
	"strings"

	"github.com/steplint/steplint/internal/mapping/refpath"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

const version = "1"

// Read returns a mapping for each document of a file. The error is a *source.Error.
func Read(file *source.File) ([]*File, error) {
	documents, err := yamlnode.Parse(file)
	if err != nil {
		return nil, err
	}
	if len(documents) == 0 {
		return nil, source.Errorf(source.Place{File: file}, `the file is empty; a mapping has "version: 1" and "entities:"`)
	}
	r := &reader{paths: map[yamlnode.Node]*Path{}}
	var files []*File
	for _, document := range documents {
		files = append(files, r.file(document))
	}
	return files, r.err
}

// reader keeps the first fault, so that reading need not stop at each step to look for one.
type reader struct {
	err error
	// paths keeps aliases from multiplying the work.
	paths map[yamlnode.Node]*Path
}

func (r *reader) ok(err error) bool {
	if r.err == nil {
		r.err = err
	}
	return r.err == nil
}

func (r *reader) file(node yamlnode.Node) *File {
	// A later version may have other keys, so the version is looked at first.
	for _, entry := range r.entries(node) {
		if entry.Name == "version" && r.name(entry.Value).Text != version {
			r.ok(entry.Value.Errorf("this steplint reads only version %s of the mapping format", version))
		}
	}
	fields, err := node.Fields("version", "arm", "mim", "entities")
	if r.ok(err) && !fields["version"].Written() {
		r.ok(node.Errorf(`the mapping has no "version"; add "version: %s"`, version))
	}
	file := &File{ARM: r.names(fields["arm"]), MIM: r.names(fields["mim"])}
	for _, entry := range r.entries(fields["entities"]) {
		file.Entities = append(file.Entities, r.entity(entry))
	}
	if len(file.Entities) == 0 {
		r.ok(node.Errorf(`the mapping has no entities; list them by their ARM names under "entities:"`))
	}
	return file
}

func (r *reader) entries(node yamlnode.Node) []yamlnode.Entry {
	entries, err := node.Entries()
	if !r.ok(err) {
		return nil
	}
	return entries
}

func (r *reader) name(node yamlnode.Node) Name {
	text, err := node.Text()
	if r.ok(err) && strings.TrimSpace(text) == "" {
		r.ok(node.Errorf("a value is missing here"))
	}
	return Name{text, node}
}

func (r *reader) names(node yamlnode.Node) []Name {
	var names []Name
	for _, element := range node.OneOrMore() {
		names = append(names, r.name(element))
	}
	return names
}

func (r *reader) entity(entry yamlnode.Entry) *Entity {
	entity := &Entity{Name: r.name(entry.Key)}
	if !entry.Value.IsMapping() {
		entity.MIM = r.path(entry.Value)
		return entity
	}
	fields, err := entry.Value.Fields("mim", "path", "replace", "attributes")
	r.ok(err)
	replace, err := fields["replace"].Bool()
	r.ok(err)
	entity.MIM, entity.Path, entity.Replace = r.path(fields["mim"]), r.path(fields["path"]), replace != nil && *replace
	for _, attribute := range r.entries(fields["attributes"]) {
		entity.Attributes = append(entity.Attributes, r.attribute(attribute))
	}
	switch {
	case entity.MIM == nil && entity.Path != nil:
		r.ok(entity.Name.Errorf(`%s has a "path" but no "mim" that names its MIM entity`, entry.Name))
	case entity.MIM == nil && len(entity.Attributes) == 0:
		r.ok(entity.Name.Errorf(`%s needs "mim", "attributes" or both`, entry.Name))
	}
	return entity
}

func (r *reader) attribute(entry yamlnode.Entry) *Attribute {
	attribute := &Attribute{Name: r.name(entry.Key)}
	for _, node := range entry.Value.OneOrMore() {
		attribute.Clauses = append(attribute.Clauses, r.clause(node))
	}
	if len(attribute.Clauses) == 0 {
		r.ok(attribute.Name.Errorf("%s has no path", entry.Name))
	}
	return attribute
}

const useBlock = `write the path on the lines after "|"`

func (r *reader) clause(node yamlnode.Node) *Clause {
	if !node.IsMapping() {
		return &Clause{Path: r.path(node)}
	}
	fields, err := node.Fields("path", "to", "join")
	if r.ok(err) && !fields["path"].Written() {
		r.ok(node.Errorf(`the clause has no "path"`))
	}
	clause := &Clause{Path: r.path(fields["path"])}
	if fields["to"].Written() {
		clause.To = new(r.name(fields["to"]))
	}
	if fields["join"].Written() {
		separator, err := fields["join"].Text()
		r.ok(err)
		clause.Join = &separator
	}
	return clause
}

func (r *reader) path(node yamlnode.Node) *Path {
	if node.IsMapping() || node.IsList() {
		r.ok(node.Errorf(`expected a path; YAML takes a leading "{" or "[" for its own, so %s`, useBlock))
	}
	if !node.Written() || r.err != nil || r.paths[node] != nil {
		return r.paths[node]
	}
	parsed, comments, fault := refpath.Parse(r.name(node).Text)
	path := &Path{parsed, node}
	for _, comment := range comments {
		if at := node.PlaceIn(int(comment.Start), int(comment.End)); strings.Contains(at.Text(), "\n") {
			r.ok(source.Errorf(at, "YAML joins these lines, so the comment would hide the rest of the path; %s", useBlock))
		}
	}
	if fault != nil {
		r.ok(path.Locate(fault))
	}
	r.paths[node] = path
	return path
}
