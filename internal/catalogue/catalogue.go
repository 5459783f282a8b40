// Package catalogue knows the published editions of schemas: what data calls them, how to
// recognise their text and where they are kept. It holds no schema, and opens no connection.
package catalogue

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/source"
)

// Edition is one published text of a schema. The catalogue's file explains the fields.
type Edition struct {
	ID, Title, Schema, Family, Amends string
	Identifiers, Adds                 []string
	Published, LF                     Digest
	Lines                             int64
	Addresses                         []string
}

// String names the edition in a message.
func (e *Edition) String() string { return e.ID + " (" + e.Title + ")" }

// FileName is what the edition is called in the cache and in a mirror.
func (e *Edition) FileName() string { return e.ID + ".exp" }

// alias gives the editions that may fit data with an old or unofficial schema name.
type alias struct {
	Names, Editions []string
	Supplement      bool
}

// Catalogue never changes, and is safe for concurrent use.
type Catalogue struct {
	// Editions are in order of preference.
	Editions []*Edition
	aliases  []alias
}

// Read reads a catalogue's file.
func Read(file *source.File) (*Catalogue, error) {
	var written struct {
		Editions []*Edition
		Aliases  []alias
	}
	decoder := yaml.NewDecoder(strings.NewReader(file.Text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&written); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	c := &Catalogue{written.Editions, written.Aliases}
	for _, a := range c.aliases {
		for _, id := range a.Editions {
			if c.ByID(id) == nil {
				return nil, fmt.Errorf("%s: an alias names %s, which is no edition", file.Name, source.Quote(id))
			}
		}
	}
	return c, nil
}

// ByID returns the edition with an id, in any case, or nil.
func (c *Catalogue) ByID(id string) *Edition {
	return c.first(func(e *Edition) bool { return strings.EqualFold(e.ID, id) })
}

// OfSchema returns the editions of the schema with this name, in any case.
func (c *Catalogue) OfSchema(name string) []*Edition {
	return c.all(func(e *Edition) bool { return strings.EqualFold(e.Schema, name) })
}

// Relatives returns the editions of a schema, and then the others of its family.
func (c *Catalogue) Relatives(name string) []*Edition {
	own := c.OfSchema(name)
	if len(own) == 0 {
		return nil
	}
	return union(own, c.all(func(e *Edition) bool { return e.Family == own[0].Family }))
}

func (c *Catalogue) first(matches func(*Edition) bool) *Edition {
	if i := slices.IndexFunc(c.Editions, matches); i >= 0 {
		return c.Editions[i]
	}
	return nil
}

func (c *Catalogue) all(matches func(*Edition) bool) []*Edition {
	return slices.DeleteFunc(slices.Clone(c.Editions), func(e *Edition) bool { return !matches(e) })
}

func union(first, second []*Edition) []*Edition {
	return lists.AppendNew(slices.Clip(first), second...)
}

// IDs returns the id of each edition.
func IDs(editions []*Edition) []string {
	return lists.Map(editions, func(e *Edition) string { return e.ID })
}
