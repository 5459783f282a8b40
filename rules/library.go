package rules

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/ruleset"
)

func (p *provider) FindSchema(key string) (*express.Schema, error) { return p.catalogue.find(key) }

func (p *provider) ListSchemas() ([]ruleset.Listing, error) {
	var listings []ruleset.Listing
	winners := map[string]string{}
	add := func(rivals ...declaration) {
		key := strings.ToLower(rivals[0].name)
		for _, d := range rivals {
			listings = append(listings, ruleset.Listing{Name: d.name, File: d.file, ShadowedBy: winners[key], Ambiguous: len(rivals) > 1})
		}
		if winners[key] == "" {
			winners[key] = rivals[0].file
		}
	}
	for _, s := range p.catalogue.given {
		add(declaration{s.Name.Name, s.File.Name})
	}
	for _, index := range p.catalogue.shelves {
		shelf, err := index()
		if err != nil {
			return nil, err
		}
		for _, rivals := range shelf {
			add(rivals...)
		}
	}
	for _, key := range builtinNames("*") {
		s, err := findBuiltin(key)
		if err != nil {
			return nil, err
		}
		add(declaration{s.Name.Name, s.File.Name})
	}
	// A file that two entries of the path both hold does not shadow itself.
	listings = slices.DeleteFunc(listings, func(l ruleset.Listing) bool { return l.ShadowedBy == l.File })
	slices.SortStableFunc(listings, func(a, b ruleset.Listing) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	return listings, nil
}
