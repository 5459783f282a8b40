package mapfile

import (
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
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
	files := lists.Map(documents, r.file)
	return files, r.Err
}

type reader struct {
	yamlnode.Reader
	// paths keeps aliases from multiplying the work.
	paths map[yamlnode.Node]*Path
}

func (r *reader) file(node yamlnode.Node) *File {
	// A later version may have other keys, so the version is looked at first.
	for _, entry := range r.Entries(node) {
		if entry.Name == "version" && r.name(entry.Value).Text != version {
			r.Note(entry.Value.Errorf("this steplint reads only version %s of the mapping format", version))
		}
	}
	fields := r.Fields(node, "version", "arm", "mim", "entities")
	if !fields["version"].Written() {
		r.Note(node.Errorf(`the mapping has no "version"; add "version: %s"`, version))
	}
	file := &File{ARM: lists.Map(fields["arm"].OneOrMore(), r.name), MIM: lists.Map(fields["mim"].OneOrMore(), r.name)}
	file.Entities = lists.Map(r.Entries(fields["entities"]), r.entity)
	if len(file.Entities) == 0 {
		r.Note(node.Errorf(`the mapping has no entities; list them by their ARM names under "entities:"`))
	}
	return file
}

func (r *reader) name(node yamlnode.Node) Name {
	text := r.Text(node)
	if strings.TrimSpace(text) == "" {
		r.Note(node.Errorf("a value is missing here"))
	}
	return Name{text, node}
}

func (r *reader) entity(entry yamlnode.Entry) *Entity {
	entity := &Entity{Name: r.name(entry.Key)}
	if !entry.Value.IsMapping() {
		entity.MIM = r.path(entry.Value)
		return entity
	}
	fields := r.Fields(entry.Value, "mim", "path", "replace", "attributes")
	replace, err := fields["replace"].Bool()
	r.Note(err)
	entity.MIM, entity.Path, entity.Replace = r.path(fields["mim"]), r.path(fields["path"]), replace != nil && *replace
	entity.Attributes = lists.Map(r.Entries(fields["attributes"]), r.attribute)
	switch {
	case entity.MIM == nil && entity.Path != nil:
		r.Note(entity.Name.Errorf(`%s has a "path" but no "mim" that names its MIM entity`, entry.Name))
	case entity.MIM == nil && len(entity.Attributes) == 0:
		r.Note(entity.Name.Errorf(`%s needs "mim", "attributes" or both`, entry.Name))
	}
	return entity
}

func (r *reader) attribute(entry yamlnode.Entry) *Attribute {
	attribute := &Attribute{Name: r.name(entry.Key), Clauses: lists.Map(entry.Value.OneOrMore(), r.clause)}
	if len(attribute.Clauses) == 0 {
		r.Note(attribute.Name.Errorf("%s has no path", entry.Name))
	}
	return attribute
}

const useBlock = `write the path on the lines after "|"`

func (r *reader) clause(node yamlnode.Node) *Clause {
	if !node.IsMapping() {
		return &Clause{Path: r.path(node)}
	}
	fields := r.Fields(node, "path", "to", "join")
	if !fields["path"].Written() {
		r.Note(node.Errorf(`the clause has no "path"`))
	}
	clause := &Clause{Path: r.path(fields["path"])}
	if fields["to"].Written() {
		clause.To = new(r.name(fields["to"]))
	}
	if fields["join"].Written() {
		clause.Join = new(r.Text(fields["join"]))
	}
	return clause
}

func (r *reader) path(node yamlnode.Node) *Path {
	if node.IsMapping() || node.IsList() {
		r.Note(node.Errorf(`expected a path; YAML takes a leading "{" or "[" for its own, so %s`, useBlock))
	}
	if !node.Written() || r.Err != nil || r.paths[node] != nil {
		return r.paths[node]
	}
	parsed, comments, fault := refpath.Parse(r.name(node).Text)
	path := &Path{parsed, node}
	for _, comment := range comments {
		if at := node.PlaceIn(int(comment.Start), int(comment.End)); strings.Contains(at.Text(), "\n") {
			r.Note(source.Errorf(at, "YAML joins these lines, so the comment would hide the rest of the path; %s", useBlock))
		}
	}
	if fault != nil {
		r.Note(path.Locate(fault))
	}
	r.paths[node] = path
	return path
}
