package project

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// pattern selects files by their path from the configuration. It ignores case, so that a
// project means the same on every system, and "*.stp" does not pass over PART.STP.
type pattern struct {
	glob  string
	place source.Place
}

type patterns []pattern

func (p *configParser) patterns(list yamlnode.Node) (parsed patterns) {
	for _, node := range list.OneOrMore() {
		text := p.text(node, "a path pattern")
		glob := strings.ToLower(path.Clean(text))
		switch {
		case strings.Contains(text, `\`):
			p.Note(node.Errorf("patterns use forward slashes, also on Windows"))
		case strings.HasPrefix(text, "!"):
			p.Note(node.Errorf(`a pattern cannot be negated with "!"; use include and exclude`))
		case strings.HasPrefix(glob+"/", "../"):
			p.Note(node.Errorf("a pattern cannot reach outside the folder of the configuration"))
		case !doublestar.ValidatePattern(glob):
			p.Note(node.Errorf("malformed pattern %s", source.Quote(text)))
		case glob == "." || glob == "/":
			glob = "**"
		case !strings.Contains(text, "/") && strings.Contains(text, "*"):
			glob = "**/" + glob
		}
		parsed = append(parsed, pattern{strings.TrimPrefix(glob, "/"), node.Place()})
	}
	return parsed
}

// matches holds for a path and for everything below it. The path "" is outside the project.
func (p pattern) matches(relative string) bool {
	for at := strings.ToLower(relative); at != "" && at != "."; at = path.Dir(at) {
		if doublestar.MatchUnvalidated(p.glob, at) {
			return true
		}
	}
	return false
}

// names holds if the pattern spells out the path or its ending, as "*.dat" does and "data/**" does not.
func (p pattern) names(relative string) bool {
	return !strings.HasSuffix(p.glob, "*") && doublestar.MatchUnvalidated(p.glob, strings.ToLower(relative))
}

func (ps patterns) match(relative string) bool {
	return slices.ContainsFunc(ps, func(p pattern) bool { return p.matches(relative) })
}

func (ps patterns) name(relative string) bool {
	return slices.ContainsFunc(ps, func(p pattern) bool { return p.names(relative) })
}
