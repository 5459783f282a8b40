package jsonyaml

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format/halftyped"
)

var (
	looseKey = memo.Regexp(`^["']?([^"':{}\s<]+)["']?\s*(?::|\{|$)`)
	typeKey  = memo.Regexp(`\$type["']?\s*:`)
	// anyValue matches a scalar after a key or in a list.
	anyValue = memo.Regexp(`(?m)(?::|^\s*-)[ \t]*[^\s{}\[\]#]|\[\s*[^\s{}\[\]]`)
	// expressName is a schema's name as ISO writes them, unlike a path or a database's name.
	expressName = memo.Regexp(`(?im)schema["']?\s*:[\s\["'-]*[a-z][a-z0-9]*_\w+\s*(?:["',\]]|$)`)
)

// keyKinds says which kinds of top-level key a text has.
type keyKinds struct {
	// instances may be misspelt, unlike exactInstances.
	instances, exactInstances, schema, rules, others bool
}

func scanKeys(text string) (has keyKinds) {
	from, end := fenced(text)
	isJSON := strings.IndexAny(strings.TrimLeft(text[from:end], blanks), "{[/") == 0
	for _, document := range halftyped.ParseTop(text[:end], from, isJSON, 1).Children {
		for _, member := range document.Children {
			// A slip in indentation brings deeper keys up.
			if member.Key != nil && (document.Bracketed || indentAt(text, member.Lead) <= indentAt(text, document.Start)) {
				has.note(member.Key.Text)
			}
		}
	}
	return has
}

func (has *keyKinds) note(written string) {
	switch key := looseKey().FindStringSubmatch(strings.ToLower(written)); {
	case key == nil:
	case key[1] == KeySchema:
		has.schema = true
	case closestKey(key[1], KeyInstances) != "":
		has.instances, has.exactInstances = true, has.exactInstances || key[1] == KeyInstances
	case key[1] == "rules":
		has.rules = true
	case !strings.HasPrefix(key[1], "$") && !strings.HasPrefix(KeyInstances, key[1]):
		has.others = true
	}
}

// IsPopulation reports whether text is meant as a population, however malformed or unfinished it is.
// It goes by the top-level keys, and parses nothing.
func IsPopulation(text string) bool {
	has := scanKeys(text)
	typed := strings.Contains(text, KeyType) || strings.Contains(text, "$Type") || strings.Contains(text, "$TYPE")
	switch {
	case has.instances && (typed || has.schema):
		return true
	case has.rules:
		return false
	case has.instances:
		return !has.others && (strings.Contains(text, KeyID) || !anyValue().MatchString(text))
	}
	return has.schema && (typed || !has.others && expressName().MatchString(text))
}

// MayBePopulation is for text that is expected to be a population, though IsPopulation may not take it: a
// beginner leaves out "instances", or the "$" of "$type".
func MayBePopulation(text string) bool {
	has := scanKeys(text)
	return !has.rules && (has.exactInstances || typeKey().MatchString(text))
}
