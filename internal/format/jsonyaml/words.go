package jsonyaml

import (
	"slices"
	"strings"
)

// byWords returns the only candidate that name shortens or lengthens by whole words, as "year"
// does "year_component", or "" if there is not just one. A word may be cut to three letters.
func byWords(name string, candidates []string) string {
	const shortest = 3
	own := wordsOf(name)
	if len(own) == 0 {
		return ""
	}
	starts := func(part, word string) bool {
		return part == word || len(part) >= shortest && strings.HasPrefix(word, part)
	}
	equals := func(a, b string) bool { return a == b }
	matches := slices.DeleteFunc(slices.Clone(candidates), func(candidate string) bool {
		return !allAmong(own, wordsOf(candidate), starts) && !allAmong(wordsOf(candidate), own, equals)
	})
	if len(matches) != 1 {
		return ""
	}
	return matches[0]
}

func allAmong(parts, words []string, matches func(part, word string) bool) bool {
	return !slices.ContainsFunc(parts, func(part string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return matches(part, word) })
	})
}

// wordsOf also splits where a capital follows a small letter, as in IFC's names.
func wordsOf(name string) []string {
	var spaced []byte
	for i := range len(name) {
		if i > 0 && 'A' <= name[i] && name[i] <= 'Z' && 'a' <= name[i-1] && name[i-1] <= 'z' {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, name[i])
	}
	return strings.FieldsFunc(strings.ToLower(string(spaced)), func(r rune) bool { return r == ' ' || r == '_' || r == '-' })
}
