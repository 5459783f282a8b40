package reporters

import (
	"maps"
	"slices"
	"strings"
)

// coverage says which rules ran on the files of one edition, and which were disabled for them.
type coverage struct {
	Edition         string
	Disabled, Files []string
	ran             map[string]bool
}

// coverageOf joins the files that were checked alike.
func coverageOf(files []*fileVerdict) []coverage {
	var all []coverage
	for _, file := range files {
		if len(file.Input.Rules)+len(file.Input.Disabled) == 0 {
			continue
		}
		at := slices.IndexFunc(all, func(c coverage) bool {
			return c.Edition == file.Edition && slices.Equal(c.Disabled, file.Input.Disabled)
		})
		if at < 0 {
			at, all = len(all), append(all, coverage{Edition: file.Edition, Disabled: file.Input.Disabled, ran: map[string]bool{}})
		}
		all[at].Files = append(all[at].Files, file.Name)
		for _, id := range file.Input.Rules {
			all[at].ran[id] = true
		}
	}
	return all
}

// Rules returns the ids that ran on any of the files.
func (c coverage) Rules() []string { return slices.Sorted(maps.Keys(c.ran)) }

// Ran counts the rules by where they come from.
func (c coverage) Ran() string {
	var structure, receiver, ofSchema, further int
	for id := range c.ran {
		switch kind, _, hasKind := strings.Cut(id, "/"); {
		case !hasKind:
			structure++
		case kind == "receiver":
			receiver++
		case kind == "cel" || kind == "go":
			further++
		default:
			ofSchema++
		}
	}
	return strings.Join(sentences(
		remark{structure, "check", "%s of the file’s structure"}, remark{receiver, "check", "%s of what a receiver relies on"},
		remark{ofSchema, "rule", "%s of the schema"}, remark{further, "rule", "%s of packs and rule files"},
	), ", ")
}
