package engine

import (
	"cmp"
	"slices"
	"strings"
)

// Listing is one declaration of a schema.
type Listing struct {
	Name, File string
	// ShadowedBy is the file that the search finds first, if it is another.
	ShadowedBy string
	// Ambiguous is set if the same entry of the schema path has another file that declares the
	// name, unless all of them are editions.
	Ambiguous bool
	// Edition is the file's id in the catalogue, if it has one.
	Edition string
}

// Selector is the name under which Governing finds just this schema.
func (l Listing) Selector() string { return cmp.Or(l.Edition, l.Name) }

// List returns every declaration, by name and then in the order of the search.
func (l *Library) List() ([]Listing, error) {
	var listings []Listing
	// An edition hides only its own copies, and texts that are no edition.
	winners, hidesAll, copies := map[string]string{}, map[string]bool{}, map[string]string{}
	add := func(rivals ...declaration) {
		key, editions := strings.ToLower(rivals[0].name), make([]string, len(rivals))
		for i, d := range rivals {
			if l.likelyEdition(d) != nil && l.editionIn(d.file) != nil {
				editions[i] = l.editionIn(d.file).ID
			}
		}
		hasOwn := slices.Contains(editions, "")
		for i, d := range rivals {
			listing := Listing{Name: d.name, File: d.file, ShadowedBy: winners[key], Ambiguous: len(rivals) > 1 && hasOwn, Edition: editions[i]}
			if listing.Edition != "" && !hidesAll[key] {
				listing.ShadowedBy = copies[listing.Edition]
				copies[listing.Edition] = cmp.Or(listing.ShadowedBy, d.file)
			}
			listings = append(listings, listing)
		}
		if winners[key] == "" {
			winners[key], hidesAll[key] = rivals[0].file, hasOwn
		}
	}
	for _, s := range l.given {
		add(declaration{name: s.Name.Name, file: s.File.Name})
		hidesAll[s.Name.Key] = true
	}
	for _, index := range l.shelves {
		shelf, err := index()
		if err != nil {
			return nil, err
		}
		for _, rivals := range shelf {
			add(rivals...)
		}
	}
	for _, d := range l.cached(l.builtin.Catalogue().Editions) {
		add(d)
	}
	for _, key := range l.builtin.schemaNames() {
		s, err := l.builtin.find(key)
		if err != nil {
			return nil, err
		}
		add(declaration{name: s.Name.Name, file: s.File.Name})
	}
	// A file that two entries of the path both hold does not shadow itself.
	listings = slices.DeleteFunc(listings, func(listing Listing) bool { return listing.ShadowedBy == listing.File })
	slices.SortStableFunc(listings, func(a, b Listing) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	return listings, nil
}
