package diag

import (
	"iter"
	"maps"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
)

// IDPatterns yields an id and then its prefixes, the longest first.
func IDPatterns(id string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for id != "" && yield(id) {
			id = id[:strings.LastIndexByte(id[:len(id)-1], '/')+1]
		}
	}
}

// IsOfSchema reports whether an id or prefix is of a kind of rule that schemas declare.
func IsOfSchema(pattern string) bool {
	kind, _, _ := strings.Cut(pattern, "/")
	return kind == "where" || kind == "unique" || kind == "global"
}

// SettingFor returns what the longest pattern that matches an id is set to, or "".
func SettingFor[V ~string](byPattern map[string]V, id string) V {
	for pattern := range IDPatterns(id) {
		if value := byPattern[pattern]; value != "" {
			return value
		}
	}
	return ""
}

// KnownIDs is a set of lower-case ids with their prefixes.
type KnownIDs map[string]bool

// NewKnownIDs returns the patterns of these rules, and the prefixes that mean something whatever the schemas and rule files are.
func NewKnownIDs(rules []Rule) KnownIDs {
	known := KnownIDs{"where/": true, "unique/": true, "global/": true, "cel/": true}
	for _, rule := range rules {
		known.Add(rule.ID)
	}
	return known
}

// Add adds a rule.
func (k KnownIDs) Add(id string) {
	for pattern := range IDPatterns(id) {
		k[pattern] = true
	}
}

// Closest returns the pattern that was probably meant, or "".
func (k KnownIDs) Closest(pattern string) string {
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
