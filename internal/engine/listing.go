package engine

import (
	"slices"
	"strings"
)

// Listing is one declaration of a schema.
type Listing struct {
	Name, File string
	// ShadowedBy is the file that the search finds first, if it is another.
	ShadowedBy string
	// Ambiguous is set if the same entry of the schema path has another file that declares the name.
	Ambiguous bool
}

// List returns every declaration, by name and then in the order of the search.
func (l *Library) List() ([]Listing, error) {
	var listings []Listing
	winners := map[string]string{}
	add := func(rivals ...declaration) {
		key := strings.ToLower(rivals[0].name)
		for _, d := range rivals {
			listings = append(listings, Listing{Name: d.name, File: d.file, ShadowedBy: winners[key], Ambiguous: len(rivals) > 1})
		}
		if winners[key] == "" {
			winners[key] = rivals[0].file
		}
	}
	for _, s := range l.given {
		add(declaration{s.Name.Name, s.File.Name})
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
	for _, key := range l.builtin.schemaNames() {
		s, err := l.builtin.find(key)
		if err != nil {
			return nil, err
		}
		add(declaration{s.Name.Name, s.File.Name})
	}
	// A file that two entries of the path both hold does not shadow itself.
	listings = slices.DeleteFunc(listings, func(listing Listing) bool { return listing.ShadowedBy == listing.File })
	slices.SortStableFunc(listings, func(a, b Listing) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	return listings, nil
}
