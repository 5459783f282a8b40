package jsonyaml

import (
	"regexp"
	"strings"
)

var (
	blockKey = regexp.MustCompile(`^["']?([^"':{}\s]+)["']?\s*(?::|\{|$)`)
	flowKey  = regexp.MustCompile(`^["']?([^"':,{}\[\]\s]+)["']?\s*[:{\[]`)
	typeKey  = regexp.MustCompile(`\$type["']?\s*:`)
	// anyValue matches a scalar after a key or in a list.
	anyValue = regexp.MustCompile(`(?m)(?::|^\s*-)[ \t]*[^\s{}\[\]#]|\[\s*[^\s{}\[\]]`)
	// expressName is a schema's name as ISO writes them, unlike a path or a database's name.
	expressName = regexp.MustCompile(`(?im)schema["']?\s*:[\s\["'-]*[a-z][a-z0-9]*_\w+\s*(?:["',\]]|$)`)
)

// keyKinds says which kinds of top-level key a text has.
type keyKinds struct {
	// instances may be misspelt, unlike exactInstances.
	instances, exactInstances, schema, rules, others bool
}

func scanKeys(text string) (has keyKinds) {
	topLevelKeys(text, func(key string) {
		key = strings.ToLower(key)
		switch {
		case key == keySchema:
			has.schema = true
		case closestKey(key, keyInstances) != "":
			has.instances, has.exactInstances = true, has.exactInstances || key == keyInstances
		case key == "rules":
			has.rules = true
		case !strings.HasPrefix(key, "$") && !strings.HasPrefix(keyInstances, key):
			has.others = true
		}
	})
	return has
}

// Recognise reports whether text is meant as a population, however malformed or unfinished it is.
// It goes by the top-level keys, and parses nothing.
func Recognise(text string) bool {
	has := scanKeys(text)
	typed := strings.Contains(text, keyType) || strings.Contains(text, "$Type") || strings.Contains(text, "$TYPE")
	switch {
	case has.instances && (typed || has.schema):
		return true
	case has.rules:
		return false
	case has.instances:
		return !has.others && (strings.Contains(text, keyID) || !anyValue.MatchString(text))
	}
	return has.schema && (typed || !has.others && expressName.MatchString(text))
}

// Resembles is for text that is expected to be a population, though Recognise may not take it: a
// beginner leaves out "instances", or the "$" of "$type".
func Resembles(text string) bool {
	has := scanKeys(text)
	return !has.rules && (has.exactInstances || typeKey.MatchString(text))
}

func topLevelKeys(text string, found func(key string)) {
	indent := -1
	for l := range linesFrom(text, 0) {
		switch {
		case isMarker(l, "---"):
			indent = -1
		case strings.ContainsAny(l.text[:1], "#%<"):
		case indent < 0 && strings.ContainsAny(l.text[:1], "{[/"):
			flowKeys(text[l.pos:], found)
			return
		case indent < 0 && isItem(l):
			indent = 0
		case indent < 0 || l.indent <= indent:
			if key := blockKey.FindStringSubmatch(l.text); key != nil && !isItem(l) {
				found(key[1])
			}
			indent = l.indent
		}
	}
}

func flowKeys(text string, found func(key string)) {
	depth, previous := 0, byte(0)
	for at := 0; at < len(text); at = skipBlanks(text, jsonTokenEnd(text, at)) {
		switch c := text[at]; {
		case c == '/':
			continue
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth = max(depth-1, 0)
		case depth == 1 && (c == '"' || previous == '{' || previous == ','):
			if key := flowKey.FindStringSubmatch(text[at:clipExtent(text, at, len(text))]); key != nil {
				found(key[1])
			}
		}
		previous = text[at]
	}
}
