package jsonyaml

import (
	"regexp"
	"strings"
)

var (
	blockKey = regexp.MustCompile(`^["']?([^"':{}\s]+)["']?\s*(?::|\{|$)`)
	flowKey  = regexp.MustCompile(`^["']?([^"':,{}\[\]\s]+)["']?\s*[:{\[]`)
	// anyValue matches a scalar after a key or in a list.
	anyValue = regexp.MustCompile(`(?m)(?::|^\s*-)[ \t]*[^\s{}\[\]#]|\[\s*[^\s{}\[\]]`)
	// expressName is a schema's name as ISO writes them, unlike a path or a database's name.
	expressName = regexp.MustCompile(`(?im)schema["']?\s*:[\s\["'-]*[a-z][a-z0-9]*_\w+\s*(?:["',\]]|$)`)
)

// Recognise reports whether text is meant as a population, however malformed or unfinished it is.
// It goes by the top-level keys, and parses nothing.
func Recognise(text string) bool {
	var hasInstances, hasSchema, hasRules, hasOthers bool
	topLevelKeys(text, func(key string) {
		key = strings.ToLower(key)
		switch {
		case key == keySchema:
			hasSchema = true
		case closestKey(key, keyInstances) != "":
			hasInstances = true
		case key == "rules":
			hasRules = true
		case !strings.HasPrefix(key, "$") && !strings.HasPrefix(keyInstances, key):
			hasOthers = true
		}
	})
	typed := strings.Contains(text, keyType) || strings.Contains(text, "$Type") || strings.Contains(text, "$TYPE")
	switch {
	case hasInstances && (typed || hasSchema):
		return true
	case hasRules:
		return false
	case hasInstances:
		return !hasOthers && (strings.Contains(text, keyID) || !anyValue.MatchString(text))
	}
	return hasSchema && (typed || !hasOthers && expressName.MatchString(text))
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
