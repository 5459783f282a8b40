// Package step reads the notation in which CEL rules and owner paths lead from one instance to others.
package step

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
)

// Any stands for every entity and attribute.
const Any = "*"

// Step is one of "Entity", "Entity.attribute", "<- Entity", "<- Entity.attribute" and "Entity.attribute -> onward".
type Step struct {
	// Back is set if the step leads to the users of an instance, and then perhaps Onward from those.
	Back                      bool
	Entity, Attribute, Onward string
}

var syntax = memo.Regexp(`^\s*(<-)?\s*(?:(\*)|((?:\w+\.)??\w+)(?:\s*\.\s*(\w+)(?:\s*->\s*(\w+))?)?)\s*$`)

// Parse is false if the text is no step. An entity may be qualified by its schema where an attribute follows.
func Parse(text string) (Step, bool) {
	p := syntax().FindStringSubmatch(text)
	if p == nil || p[1] != "" && p[5] != "" {
		return Step{}, false
	}
	return Step{Back: p[1]+p[5] != "", Entity: p[2] + p[3], Attribute: p[4], Onward: p[5]}, true
}

// String writes the step as Parse reads it.
func (s Step) String() string {
	text := strings.TrimSuffix(s.Entity+"."+s.Attribute, ".")
	switch {
	case s.Onward != "":
		return text + " -> " + s.Onward
	case s.Back:
		return "<- " + text
	}
	return text
}
