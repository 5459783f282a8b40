package jsonyaml

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// File is a parsed file whose instances have not been read yet.
type File struct {
	// Schemas holds the names that the file's documents declare.
	Schemas []format.SchemaName
	// SchemaUnknown is set if a finding covers text that may declare a schema.
	SchemaUnknown bool

	walker
	stored *population.File
	// collections holds the object or list of each document's instances.
	collections []index
	// strays are parts of the top level that a finding covers, and that may hide instances.
	strays []index
	// headings holds the first key of each document and its reserved keys: a comment there is about the file.
	headings []index
	ignores  []index
	// headers and sections hold the lists under $header and $sections.
	headers, sections []index
	headerIgnores     []population.Suppression
	rejected          bool
}

// parse gives findings for malformed text; the error is ctx's or names a limit.
func (n Notation) parse(ctx context.Context, text *source.File) (*File, error) {
	t := &tree{file: text}
	f := &File{
		walker: walker{tree: t, allowance: MaxExpansion + MaxExpansionPerByte*len(text.Text)},
		stored: &population.File{File: text, Format: n, End: t.end},
	}
	parse := parseYAML
	if n == JSON {
		parse, f.stored.End = parseJSON, func(start uint32) uint32 { return uint32(jsonEnd(text.Text, int(start))) }
	}
	var deviations population.Deviations
	from, end := t.unfence()
	if err := parse(ctx, t, from, end, &deviations); err != nil {
		return nil, err
	}
	alone := population.New(nil, f.stored)
	deviations.Report(alone)
	f.findings = alone.Findings

	for root := range t.siblings(0, index(len(t.nodes))) {
		f.readDocument(root)
	}
	f.SchemaUnknown = f.SchemaUnknown || t.hidesSchema && len(f.Schemas) == 0
	if len(t.nodes) == 0 {
		f.reject(t.at(0, 0), "it holds only comments or empty documents")
	}
	return f, f.err
}

// Findings returns what has been found in the file so far.
func (f *File) Findings() []diag.Finding { return slices.Concat(f.faults, f.findings) }

// reject says, once for the file, that it is something else.
func (f *File) reject(at source.Place, reason string) {
	if !f.rejected && isIfcJSON(f.file.Text) {
		f.report(diag.Syntax, diag.NoInstance, at, "this is ifcJSON, a format that steplint does not read; export the model as .ifc or ifcXML")
	} else if !f.rejected && len(f.faults) == 0 {
		f.report(diag.Syntax, diag.NoInstance, at, "this is not a population: %s", reason)
	}
	f.rejected = true
}

func (f *File) stray(i index) {
	f.strays = append(f.strays, i)
	f.hidesSchema = f.hidesSchema || f.nodes[i].kind == broken && schemaKey().MatchString(f.text(i))
}

// topLevel holds the entries of a document by their meaning.
type topLevel struct {
	schema, instances *entry
	unknown           []entry
}

func (f *File) readDocument(root index) {
	start := f.at(int(f.nodes[root].pos), int(f.stored.End(f.nodes[root].pos)))
	if k := f.nodes[root].kind; k != object {
		f.stray(root)
		if k != broken {
			f.reject(start, `expected an object with the key "instances", found `+f.describe(root))
		}
		return
	}
	entries, _ := f.push(root)
	defer f.release(entries)
	findings := len(f.findings)
	top := f.sortEntries(entries)
	foreign := len(top.unknown) > 0 && top.schema == nil && !strings.Contains(strings.ToLower(f.text(root)), KeyType)
	if top.instances == nil || foreign {
		reason := `it has no top-level key "instances"`
		if top.instances != nil {
			reason = "none of its instances has a $type"
		}
		f.findings = f.findings[:findings]
		f.stray(root)
		f.reject(start, reason)
		return
	}
	for _, e := range top.unknown {
		f.stray(e.value)
		finding := f.report(diag.Syntax, diag.NoInstance, f.place(e.key),
			`unknown top-level key %s; a population has "schema" and "instances"`, source.Quote(f.text(e.key)))
		f.offer(finding, closestKey(f.text(e.key), KeyIgnore, KeyComment, KeyHeader, KeySections), e.key)
	}
	f.headings = append(f.headings, root+1)
	if f.stored.Declaration == (source.Span{}) {
		f.stored.Declaration = f.place(top.instances.key).Span
	}
	if top.schema != nil {
		f.readSchema(*top.schema)
	}
	f.readCollection(*top.instances)
}

// sortEntries takes a misspelt "schema" or "instances" for what was meant, so that nothing else follows from it.
func (f *File) sortEntries(entries []entry) topLevel {
	var top topLevel
	known := map[string]**entry{KeySchema: &top.schema, KeyInstances: &top.instances}
	for _, e := range entries {
		key := strings.ToLower(f.text(e.key))
		switch slot := known[key]; {
		case slot != nil && *slot != nil:
			f.repeated(diag.NoInstance, (*slot).key, e.key, key)
			if key == KeyInstances {
				f.readCollection(e)
			} else {
				f.readSchema(e)
			}
		case slot != nil:
			*slot, f.headings = &e, append(f.headings, e.key)
		case key == KeyIgnore:
			f.ignores = append(f.ignores, e.value)
		case key == KeyHeader:
			f.headers = append(f.headers, f.listAt(e)...)
		case key == KeySections:
			f.sections = append(f.sections, f.listAt(e)...)
		case f.nodes[e.value].kind == broken:
			f.stray(e.value)
			f.SchemaUnknown = f.SchemaUnknown || strings.HasPrefix(key, KeySchema)
		case key == KeyJSONSchema || key == KeyComment:
			f.remarks.Add(1, f.place(e.key))
		case !f.onlyAnchors(e.value):
			top.unknown = append(top.unknown, e)
		}
	}
	top.unknown = slices.DeleteFunc(top.unknown, func(e entry) bool {
		meant := closestKey(f.text(e.key), KeySchema, KeyInstances)
		if meant == "" || *known[meant] != nil {
			return false
		}
		*known[meant] = &e
		f.offer(f.report(diag.Syntax, diag.NoInstance, f.place(e.key), "unknown top-level key %s", source.Quote(f.text(e.key))), meant, e.key)
		return true
	})
	return top
}

// onlyAnchors reports whether a value is there only to be aliased.
func (f *File) onlyAnchors(i index) bool {
	n := &f.nodes[i]
	if n.anchored || !n.isContainer() {
		return n.anchored
	}
	isKey := false
	for child := range f.children(i) {
		isKey = n.kind == object && !isKey
		if !isKey && !f.onlyAnchors(child) {
			return false
		}
	}
	return n.link > i+1
}

func (f *File) readSchema(e entry) {
	names := []index{e.value}
	if i := f.follow(e.value); f.nodes[i].kind == list && f.nodes[i].link > i+1 {
		names = slices.Collect(f.children(i))
	}
	if len(f.Schemas) == 0 {
		f.stored.Declaration = f.place(e.value).Span
	}
	for _, i := range names {
		n := f.resolved(i)
		if (n.kind == quoted || n.kind == plain) && strings.TrimSpace(f.text(i)) != "" {
			f.Schemas = append(f.Schemas, format.SchemaName{Name: f.text(i), Place: f.place(i)})
			continue
		}
		f.SchemaUnknown = true
		if n.kind != broken {
			f.report(diag.Syntax, diag.NoInstance, f.place(i), "schema takes a schema's name or a list of one or more names, found %s", f.describe(i))
		}
	}
}

func (f *File) readCollection(e entry) {
	i := f.follow(e.value)
	switch n := &f.nodes[i]; {
	case n.kind == broken:
		f.stray(i)
	case !n.isContainer():
		f.report(diag.Syntax, diag.NoInstance, f.place(e.value),
			"instances takes an object of named instances, or a list of instances, found %s%s", f.describe(i), f.hintAfter(e.key))
	case n.kind == object && n.link > i+1 && strings.EqualFold(f.text(i+1), KeyType):
		f.stray(i)
		f.report(diag.Syntax, diag.NoInstance, f.place(i+1), "an instance needs a name, with its $type and attributes beneath that%s", f.hintAfter(e.key))
	default:
		f.collections = append(f.collections, i)
	}
}

// hintAfter ends a message if the comment after a key looks like an instance's name.
func (f *File) hintAfter(key index) string {
	if name := f.commentedName(key, blanks); name.File != nil {
		return "; " + commentHint(name.Text())
	}
	return ""
}

// commentedName finds a "#12" that follows a node across a colon and some white space.
func (t *tree) commentedName(i index, space string) source.Place {
	text := t.file.Text
	rest := strings.TrimLeft(strings.TrimPrefix(text[t.nodes[i].end:], ":"), space)
	digits := strings.TrimPrefix(rest, "#")
	after := strings.TrimLeft(digits, "0123456789")
	if len(digits) == len(rest) || len(after) == len(digits) {
		return source.Place{}
	}
	return t.at(len(text)-len(rest), len(text)-len(after))
}
