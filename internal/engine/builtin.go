package engine

import (
	"io/fs"
	"path"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/catalogue/errata"
	"github.com/steplint/steplint/internal/catalogue/explanations"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/population/impact"
	"github.com/steplint/steplint/internal/population/owner"
	"github.com/steplint/steplint/internal/source"
)

// Builtin is the schemas, mappings and rule packs inside the program. Each is read once, for
// all rule sets.
type Builtin struct {
	files    fs.FS
	schemas  memo.Fallible[string, *express.Schema]
	packs    memo.Fallible[string, []*rulefile.Rule]
	mappings func() ([]*mapfile.File, error)
	errata   func() ([]*errata.Erratum, error)
	editions func() *catalogue.Catalogue
	protocol func() *catalogue.Protocol

	explanations func() *explanations.Index
	owners       func() []owner.Family
	impacts      func() []impact.Family
}

// Embedded is set by package rules, which alone can embed its folder.
var Embedded *Builtin

// NewBuiltin takes a folder "builtin" of folders, in which each schema is a file named after it.
func NewBuiltin(files fs.FS) *Builtin {
	b := &Builtin{files: files}
	b.mappings = sync.OnceValues(b.readMappings)
	b.errata = sync.OnceValues(func() ([]*errata.Erratum, error) { return errata.Read(b.File("errata.yaml")) })
	b.editions = sync.OnceValue(func() *catalogue.Catalogue { return must(catalogue.Read(b.File("editions.yaml"))) })
	b.explanations, b.owners = sync.OnceValue(b.readExplanations), sync.OnceValue(func() []owner.Family { return must(owner.Read(b.File("owners.yaml"))) })
	b.impacts = sync.OnceValue(func() []impact.Family { return must(impact.Read(b.File("impacts.yaml"))) })
	b.protocol = sync.OnceValue(func() *catalogue.Protocol { return must(b.Catalogue().ReadProtocol(b.File("ap239.yaml"))) })
	return b
}

// Catalogue returns the published editions.
func (b *Builtin) Catalogue() *catalogue.Catalogue { return b.editions() }

// must is for files that are embedded, and that a test reads.
func must[T any](read T, err error) T {
	if err != nil {
		panic(err)
	}
	return read
}

// Protocol returns what is known of the protocol that the built-in modules are part of.
func (b *Builtin) Protocol() *catalogue.Protocol { return b.protocol() }

// isLongForm reports whether a schema's name is that of the ARM which the built-in modules are part of.
func (b *Builtin) isLongForm(name string) bool {
	// The ending spares all other schemas the reading of the protocol's file.
	return strings.HasSuffix(strings.ToLower(name), "_arm_lf") && strings.EqualFold(name, b.Protocol().LongForm())
}

// names lists the files that match a pattern, without folder and extension.
func (b *Builtin) names(pattern string) []string {
	names, _ := fs.Glob(b.files, "builtin/"+pattern) // the pattern is well-formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), path.Ext(name))
	}
	return names
}

func (b *Builtin) schemaNames() []string { return b.names("*/*.exp") }
func (b *Builtin) moduleNames() []string { return b.names("arm/*.exp") }

// File returns a built-in file, or nil. Its name may start with schema.BuiltinPrefix, as in findings.
func (b *Builtin) File(name string) *source.File {
	name = strings.TrimPrefix(name, schema.BuiltinPrefix)
	folders, _ := fs.ReadDir(b.files, "builtin") // it is embedded
	for _, folder := range folders {
		if text, err := fs.ReadFile(b.files, "builtin/"+folder.Name()+"/"+name); err == nil {
			return source.NewFile(schema.BuiltinPrefix+name, string(text))
		}
	}
	return nil
}

// find is a schema.Finder.
func (b *Builtin) find(key string) (*express.Schema, error) {
	file := b.File(key + ".exp")
	if file == nil {
		return nil, nil
	}
	return b.schemas.Get(key, func() (*express.Schema, error) {
		parsed, err := express.Parse(file)
		if err != nil {
			return nil, err
		}
		return parsed[0], nil
	})
}

// modules returns the schemas that find has under the names of the built-in ARM modules.
func (b *Builtin) modules(find schema.Finder) ([]*express.Schema, error) {
	var modules []*express.Schema
	for _, name := range b.moduleNames() {
		module, err := find(name)
		if err != nil {
			return nil, err
		}
		modules = append(modules, module)
	}
	return modules, nil
}

func (b *Builtin) readMappings() ([]*mapfile.File, error) {
	var all []*mapfile.File
	for _, name := range b.names("mappings/*.yaml") {
		files, err := mapfile.Read(b.File(name + ".yaml"))
		if err != nil {
			return nil, err
		}
		all = append(all, files...)
	}
	return all, nil
}
