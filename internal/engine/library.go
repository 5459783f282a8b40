package engine

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/catalogue/errata"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// SchemaExtensions are those of the files that count as schemas in a folder.
var SchemaExtensions = []string{".exp", ".express"}

// Library finds schemas by name: in the files that the user named, then along the schema
// path, then in the cache of fetched editions, then among the built-in ones.
type Library struct {
	builtin *Builtin
	files   fs.FS
	given   []*express.Schema
	errata  []*errata.Erratum
	// shelves holds, for each entry of the schema path, the declarations of each name.
	shelves []func() (shelf, error)
	cache   Cache

	// These are keyed by file.
	texts    memo.Fallible[string, *source.File]
	parsed   memo.Fallible[string, []*express.Schema]
	editions memo.Map[string, *catalogue.Edition]
	// verified holds the editions that have been found sound in the cache.
	verified sync.Map
	entities memo.Map[*catalogue.Edition, map[string]bool]
	// standIns holds what is taken for each built-in schema; see findBuiltin.
	standIns        memo.Fallible[string, *express.Schema]
	replacedModules func() []string
}

// shelf is keyed by lower-case name.
type shelf map[string][]declaration

// declaration is a schema's name as written, and the file that has it.
type declaration struct {
	name, file string
	// presumed is set if the file has not been read, because it seems to be that edition.
	presumed *catalogue.Edition
}

func newLibrary(builtin *Builtin, files fs.FS, schemaPaths []string) (*Library, error) {
	l := &Library{builtin: builtin, files: files, cache: cacheOf(files)}
	l.replacedModules = sync.OnceValue(l.findReplacedModules)
	for _, root := range schemaPaths {
		names, err := source.FilesAt(files, root, SchemaExtensions...)
		if err != nil {
			return nil, fmt.Errorf("schema path %w", err)
		}
		l.shelves = append(l.shelves, sync.OnceValues(func() (shelf, error) { return l.index(names) }))
	}
	return l, nil
}

// index only scans the files, so a fault in one matters only to data that needs it.
func (l *Library) index(names []string) (shelf, error) {
	declared, failures := make([][]declaration, len(names)), make([]error, len(names))
	err := parallel.Do(context.Background(), parallel.Workers(), len(names), func(_, i int) {
		if e := l.presume(names[i]); e != nil {
			declared[i] = []declaration{{e.Schema, names[i], e}}
			return
		}
		var file *source.File
		file, _, failures[i] = readText(l.files, names[i])
		if file != nil {
			for _, name := range express.SchemaNames(file.Text) {
				declared[i] = append(declared[i], declaration{name: strings.Clone(name.Name), file: names[i]}) // not to keep the whole text alive
			}
		}
	})
	found := shelf{}
	for _, d := range slices.Concat(declared...) {
		key := strings.ToLower(d.name)
		found[key] = append(found[key], d)
	}
	return found, errors.Join(append(failures, err)...)
}

// heapPrepared is set by the first large schema. For each further one, room made ahead would only add to the peak.
var heapPrepared atomic.Bool

func (l *Library) text(name string) (*source.File, error) {
	return l.texts.Get(name, func() (*source.File, error) {
		const heapPerByte, most = 20, 48 << 20 // for the text, its syntax, the model and a first check
		info, err := fs.Stat(l.files, name)
		if err == nil && !heapPrepared.Load() && hugepages.Expect(int(min(heapPerByte*info.Size(), most))) {
			heapPrepared.Store(true)
		}
		file, _, err := readText(l.files, name)
		return file, err
	})
}

func (l *Library) parse(name string) ([]*express.Schema, error) {
	return l.parsed.Get(name, func() ([]*express.Schema, error) {
		file, err := l.text(name)
		if err != nil {
			return nil, err
		}
		if l.editionIn(name) != nil {
			return express.Skim(file)
		}
		return express.Parse(file)
	})
}

func named(schemas []*express.Schema, key string) *express.Schema {
	for _, s := range schemas {
		if s.Name.Key == key {
			return s
		}
	}
	return nil
}

// Find is a schema.Finder. With no data to go by, it does not choose between editions.
func (l *Library) Find(key string) (*express.Schema, error) {
	if s := named(l.given, key); s != nil {
		return s, nil
	}
	for _, index := range l.shelves {
		shelf, err := index()
		if err != nil {
			return nil, err
		}
		if len(shelf[key]) > 0 {
			return l.only(shelf[key], key)
		}
	}
	if cached := l.cached(l.builtin.Catalogue().OfSchema(key)); len(cached) > 0 {
		return l.only(cached, key)
	}
	return l.findBuiltin(key)
}

// only parses the one declaration of a name. Copies of an edition count as one.
func (l *Library) only(rivals []declaration, key string) (*express.Schema, error) {
	for _, d := range rivals[1:] {
		if e := l.editionIn(d.file); e == nil || e != l.editionIn(rivals[0].file) {
			return nil, ambiguous(rivals)
		}
	}
	schemas, err := l.parse(rivals[0].file)
	return named(schemas, key), err
}

func ambiguous(declarations []declaration) error {
	files := make([]string, len(declarations))
	for i, d := range declarations {
		files[i] = d.file
	}
	return fmt.Errorf("schema %s is declared more than once, in %s; choose one file with --schema",
		strings.ToUpper(declarations[0].name), strings.Join(files, " and "))
}

// require is Find for a name that has to exist. It also takes the id of an edition.
func (l *Library) require(name string) (*express.Schema, error) {
	found, err := l.Find(strings.ToLower(name))
	if found != nil || err != nil {
		return found, err
	}
	if claim := l.catalogued(name); claim.Naming == catalogue.Official || claim.Naming == catalogue.ByID {
		if len(claim.Editions) == 1 {
			found, err = l.obtain(claim.Editions[0], true)
		}
		if found == nil && err == nil {
			err = notFetched(name, claim.Editions)
		}
		return found, err
	}
	known := l.builtin.schemaNames()
	for _, e := range l.builtin.Catalogue().Editions {
		known = append(known, e.ID, strings.ToLower(e.Schema))
	}
	for _, index := range l.shelves {
		shelf, _ := index() // Find has reported any failure
		known = slices.AppendSeq(known, maps.Keys(shelf))
	}
	return nil, fmt.Errorf("unknown schema %s%s\n%s", source.Quote(name), suggest.DidYouMean(name, slices.Values(known)), howToSupply)
}

const howToSupply = `  Pass its EXPRESS file with --schema FILE, or a folder that holds it with --schema-path DIR or STEPLINT_SCHEMA_PATH.
  If it is a published schema under another name, choose that with --schema ID; "steplint schema list --catalogue" has the ids.
  STEP long forms (AP203, AP214, AP242): https://www.mbx-if.org/home/mbx/resources/express-schemas/
  ISO's library of modules and long forms (AP239, AP242): https://standards.iso.org/iso/10303/smrl/
  IFC, from buildingSMART: https://technical.buildingsmart.org/standards/ifc/ifc-schema-specifications/`

// Builtin returns what the program itself holds.
func (l *Library) Builtin() *Builtin { return l.builtin }
