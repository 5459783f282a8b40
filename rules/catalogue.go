package rules

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/memo"
	"github.com/steplint/steplint/internal/parallel"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/suggest"
)

// catalogue finds schemas by name: in the files that the user named, then along the schema
// path, then among the built-in ones.
type catalogue struct {
	files fs.FS
	given []*express.Schema
	// shelves holds, for each entry of the schema path, the files that declare each name.
	shelves []func() (map[string][]string, error)
	parsed  memo.Fallible[string, []*express.Schema]
}

var schemaExtensions = []string{".exp", ".express"}

func newCatalogue(files fs.FS, schemaPaths []string) (*catalogue, error) {
	c := &catalogue{files: files}
	for _, root := range schemaPaths {
		names, err := filesAt(files, root, schemaExtensions...)
		if err != nil {
			return nil, fmt.Errorf("schema path %w", err)
		}
		c.shelves = append(c.shelves, sync.OnceValues(func() (map[string][]string, error) { return c.index(names) }))
	}
	return c, nil
}

// index only scans the files, so a fault in one matters only to data that needs it.
func (c *catalogue) index(names []string) (map[string][]string, error) {
	declared, failures := make([][]express.Ident, len(names)), make([]error, len(names))
	err := parallel.Do(context.Background(), parallel.Workers(), len(names), func(_, i int) {
		var file *source.File
		if file, failures[i] = readText(c.files, names[i]); file != nil {
			declared[i] = express.SchemaNames(file.Text)
		}
	})
	shelf := map[string][]string{}
	for i, name := range names {
		for _, schema := range declared[i] {
			key := strings.Clone(schema.Key) // not to keep the whole text alive
			shelf[key] = append(shelf[key], name)
		}
	}
	return shelf, errors.Join(append(failures, err)...)
}

func (c *catalogue) parse(name string) ([]*express.Schema, error) {
	return c.parsed.Get(name, func() ([]*express.Schema, error) {
		file, err := readText(c.files, name)
		if err != nil {
			return nil, err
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

// find is a schema.Finder.
func (c *catalogue) find(key string) (*express.Schema, error) {
	if s := named(c.given, key); s != nil {
		return s, nil
	}
	for _, index := range c.shelves {
		shelf, err := index()
		if err != nil {
			return nil, err
		}
		switch files := shelf[key]; {
		case len(files) > 1:
			return nil, fmt.Errorf("schema %s is declared more than once, in %s; choose one file with --schema",
				strings.ToUpper(key), strings.Join(files, " and "))
		case len(files) == 1:
			schemas, err := c.parse(files[0])
			return named(schemas, key), err
		}
	}
	return findBuiltin(key)
}

// require is find for a name that has to exist.
func (c *catalogue) require(name string) (*express.Schema, error) {
	found, err := c.find(strings.ToLower(name))
	if found != nil || err != nil {
		return found, err
	}
	known := builtinNames("*")
	for _, index := range c.shelves {
		shelf, _ := index() // find has reported any failure
		known = slices.AppendSeq(known, maps.Keys(shelf))
	}
	return nil, fmt.Errorf("unknown schema %s%s\n%s", source.Quote(name), suggest.DidYouMean(name, slices.Values(known)), howToSupply)
}

const howToSupply = `  Pass its EXPRESS file with --schema FILE, or a folder that holds it with --schema-path DIR or STEPLINT_SCHEMA_PATH.
  ISO publishes the STEP schemas (AP203, AP214, AP239, AP242) at https://standards.iso.org/iso/10303/
  and buildingSMART the IFC schemas at https://technical.buildingsmart.org/standards/ifc/ifc-schema-specifications/`
