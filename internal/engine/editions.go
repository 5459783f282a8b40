package engine

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// Cache is the folder of fetched editions.
type Cache struct {
	// Dir is empty if there is none.
	Dir string
	// Fetch, if set, puts an edition that is needed into Dir.
	Fetch func(*catalogue.Edition) error
}

// CacheFS is a file system that has a cache of its own, or can fill it. Any other gets the
// user's cache, if it can open that path.
type CacheFS interface {
	fs.FS
	Cache() Cache
}

func cacheOf(files fs.FS) Cache {
	if own, ok := files.(CacheFS); ok {
		return own.Cache()
	}
	return Cache{Dir: catalogue.CacheDir()}
}

// presume returns the edition whose file name and size a file has, or nil. That spares reading a
// folder of editions; whichever of them comes to be used is still hashed.
func (l *Library) presume(file string) *catalogue.Edition {
	e := l.builtin.Catalogue().ByID(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	if e == nil {
		return nil
	}
	if info, err := fs.Stat(l.files, file); err != nil || !e.HasSize(info.Size()) {
		return nil
	}
	return e
}

// editionIn returns the edition that a file holds, or nil.
func (l *Library) editionIn(file string) *catalogue.Edition {
	return l.editions.Get(file, func() *catalogue.Edition {
		text, err := l.text(file)
		if err != nil {
			return nil // parsing it says why
		}
		return l.builtin.Catalogue().Recognise(text.Text)
	})
}

// editionOf returns the edition that a schema is, or nil.
func (l *Library) editionOf(s *express.Schema) *catalogue.Edition {
	if len(l.builtin.Catalogue().OfSchema(s.Name.Key)) == 0 {
		return nil
	}
	return l.editionIn(s.File.Name)
}

// likelyEdition is editionIn, but takes a presumption for true.
func (l *Library) likelyEdition(d declaration) *catalogue.Edition {
	if d.presumed != nil || len(l.builtin.Catalogue().OfSchema(d.name)) == 0 {
		return d.presumed
	}
	return l.editionIn(d.file)
}

// onPath returns the file of the schema path that holds an edition, or "". Unless exact is set,
// the user's own text of that schema stands in for it, if the search comes to that first.
func (l *Library) onPath(e *catalogue.Edition, exact bool) (string, error) {
	for _, index := range l.shelves {
		shelf, err := index()
		if err != nil {
			return "", err
		}
		rivals, found := shelf[strings.ToLower(e.Schema)], ""
		for _, d := range rivals {
			held := l.likelyEdition(d)
			if held == e || len(rivals) == 1 {
				held = l.editionIn(d.file)
			}
			switch {
			case held == e && found == "":
				found = d.file
			case held == nil && !exact && len(rivals) > 1:
				return "", ambiguous(rivals)
			case held == nil && !exact:
				found = d.file
			}
		}
		if found != "" {
			return found, nil
		}
		exact = exact || len(rivals) > 0
	}
	return "", nil
}

// pathFirst puts the editions that the schema path seems to have before the others, so that on a
// tie the cache does not overrule the user.
func (l *Library) pathFirst(editions []*catalogue.Edition) []*catalogue.Edition {
	rank := func(e *catalogue.Edition) int {
		for i, index := range l.shelves {
			shelf, _ := index() // onPath reports it
			if slices.ContainsFunc(shelf[strings.ToLower(e.Schema)], func(d declaration) bool { return l.likelyEdition(d) == e || l.likelyEdition(d) == nil }) {
				return i
			}
		}
		return len(l.shelves)
	}
	return slices.SortedStableFunc(slices.Values(editions), func(a, b *catalogue.Edition) int { return rank(a) - rank(b) })
}

// inCache returns the cache's file of an edition, or "" if that is absent or damaged. Neither is
// remembered, since the file may be fetched later.
func (l *Library) inCache(e *catalogue.Edition) string {
	if l.cache.Dir == "" {
		return ""
	}
	file := filepath.Join(l.cache.Dir, e.FileName())
	if _, verified := l.verified.Load(e); verified {
		return file
	}
	if _, err := fs.Stat(l.files, file); err != nil {
		return ""
	}
	text, _, err := readText(l.files, file)
	if err != nil || l.builtin.Catalogue().Recognise(text.Text) != e {
		return ""
	}
	// What has been hashed is what gets parsed.
	_, _ = l.texts.Get(file, func() (*source.File, error) { return text, nil })
	l.editions.Get(file, func() *catalogue.Edition { return e })
	l.verified.Store(e, true)
	return file
}

// atHand returns an edition's file on the schema path or in the cache, or "".
func (l *Library) atHand(e *catalogue.Edition, exact bool) (string, error) {
	file, err := l.onPath(e, exact)
	if file == "" && err == nil {
		file = l.inCache(e)
	}
	return file, err
}

// obtain returns an edition's schema, or nil if it is absent. Nothing else fetches.
func (l *Library) obtain(e *catalogue.Edition, exact bool) (*express.Schema, error) {
	file, err := l.atHand(e, exact)
	if file == "" && err == nil && l.cache.Fetch != nil {
		err = l.cache.Fetch(e)
		file = l.inCache(e)
	}
	if file == "" || err != nil {
		return nil, err
	}
	schemas, err := l.parse(file)
	return named(schemas, strings.ToLower(e.Schema)), err
}

// cached returns the declarations of the editions that the cache holds.
func (l *Library) cached(editions []*catalogue.Edition) []declaration {
	var found []declaration
	for _, e := range editions {
		if file := l.inCache(e); file != "" {
			found = append(found, declaration{e.Schema, file, e})
		}
	}
	return found
}

// notFetched is the error for a name that only absent editions have.
func notFetched(name string, editions []*catalogue.Edition) error {
	needs := "edition " + editions[0].String()
	if len(editions) > 1 {
		needs = "one of the editions " + strings.Join(catalogue.IDs(editions), ", ")
	}
	return fmt.Errorf("unknown schema %s: it needs %s, which is neither on the schema path nor in the cache\n  Run %s%s",
		source.Quote(name), needs, fetchCommand(editions), otherWays)
}

const otherWays = `, or add --fetch to "steplint check".
  If you have the file, pass it with --schema FILE, or its folder with --schema-path DIR.`

func fetchCommand(editions []*catalogue.Edition) string {
	return `"steplint schema fetch ` + strings.Join(catalogue.IDs(editions), " ") + `"`
}

// homeOf returns a relative of the schemas that is at hand and has an entity, or "". It fetches nothing.
func (l *Library) homeOf(entity string, roots []*schema.Schema) string {
	for _, root := range roots {
		for _, e := range l.builtin.Catalogue().Relatives(root.Key) {
			if e != l.editionOf(root.Syntax) && l.entitiesOf(e)[strings.ToLower(entity)] {
				return e.String()
			}
		}
	}
	return ""
}

// entitiesOf only scans the text, since a misspelt name leads here for every relative.
func (l *Library) entitiesOf(e *catalogue.Edition) map[string]bool {
	file, _ := l.atHand(e, true) // data that needs an unreadable folder reports it
	if file == "" {
		return nil
	}
	return l.entities.Get(e, func() map[string]bool {
		text, _ := l.text(file) // it has been hashed
		names := map[string]bool{}
		for _, name := range express.EntityNames(text.Text) {
			names[name.Key] = true
		}
		return names
	})
}
