// Package ruleid matches rule ids against what users write for them: an id, or a prefix that ends in "/".
package ruleid

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/suggest"
)

// Patterns yields an id and then its prefixes, the longest first.
func Patterns(id string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for id != "" && yield(id) {
			id = id[:strings.LastIndexByte(id[:len(id)-1], '/')+1]
		}
	}
}

// Lookup returns what the longest pattern that matches an id is set to, or "".
func Lookup[V ~string](byPattern map[string]V, id string) V {
	for pattern := range Patterns(id) {
		if value := byPattern[pattern]; value != "" {
			return value
		}
	}
	return ""
}

// Known is a set of lower-case ids with their prefixes.
type Known map[string]bool

// NewKnown returns the patterns that mean something whatever the schemas and rule files are.
func NewKnown() Known {
	known := Known{"where/": true, "unique/": true, "global/": true, "cel/": true}
	for _, rule := range slices.Concat(diag.Catalogue, diag.SchemaCatalogue) {
		known.Add(rule.ID)
	}
	return known
}

// Add adds a rule.
func (k Known) Add(id string) {
	for pattern := range Patterns(id) {
		k[pattern] = true
	}
}

// Closest returns the pattern that was probably meant, or "".
func (k Known) Closest(pattern string) string {
	if starless := strings.TrimSuffix(pattern, "*"); k[starless] {
		return starless
	}
	for _, kind := range []string{"where/", "unique/", "global/", "cel/"} {
		if k[kind+pattern] {
			return kind + pattern
		}
	}
	return suggest.Closest(pattern, maps.Keys(k))
}
