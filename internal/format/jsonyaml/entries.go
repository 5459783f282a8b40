package jsonyaml

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source"
)

// The keys that the format reserves. Like attribute names, they ignore case.
const (
	KeySchema     = "schema"
	KeyInstances  = "instances"
	KeyJSONSchema = "$schema"
	KeyComment    = "$comment"
	KeyHeader     = "$header"
	KeySections   = "$sections"
	KeyIgnore     = "$ignore"
	KeyType       = "$type"
	KeyID         = "$id"
	KeyRef        = "$ref"
	KeyValue      = "$value"
)

// Aliases may expand a file to this many values, and so many more for each of its bytes.
const (
	MaxExpansion        = 1_000_000
	MaxExpansionPerByte = 4
	// bytesPerValue is the length of text that counts as one more value.
	bytesPerValue = 64
)

// entry is a key and its value in an object, which for a merged entry is not the one being read.
type entry struct{ key, value, object index }

// walker reads a tree through its aliases and merge keys, within the limits.
type walker struct {
	*tree
	findings []diag.Finding
	// stack holds the entries of the objects that are being read.
	stack []entry
	// allowance is how many more values may be read.
	allowance int
	// err ends the walk: the context is done, or a limit is passed.
	err error
}

// enter charges for reading a node, and reports whether the walk goes on.
func (w *walker) enter(i index, depth int) bool {
	w.allowance--
	if w.hasAliases {
		if n := w.resolved(i); !n.isContainer() {
			w.allowance -= int(n.end-n.pos) / bytesPerValue
		}
	}
	switch {
	case w.err != nil:
	case depth > format.MaxNesting:
		w.err = w.tooDeep(int(w.nodes[i].pos))
	case w.allowance < 0:
		w.err = source.Errorf(w.place(i), "YAML alias expansion limit passed: aliases may stand for %d values, and %d more for each byte of the file",
			MaxExpansion, MaxExpansionPerByte)
	}
	return w.err == nil
}

// report adds a finding about an instance, or about the file if id is diag.NoInstance.
func (w *walker) report(rule string, id uint32, at source.Place, format string, args ...any) *diag.Finding {
	finding := diag.At(rule, at, format, args...)
	finding.Instance = id
	w.findings = append(w.findings, finding)
	return &w.findings[len(w.findings)-1]
}

func (w *walker) repeated(id uint32, first, again index, name string) *diag.Finding {
	finding := w.report(diag.Syntax, id, w.place(again), "%s is given twice", source.Clip(name, 80))
	*finding = finding.WithNote(w.place(first), "first given here")
	return finding
}

// offer adds a suggestion for the name that a node spells.
func (w *walker) offer(finding *diag.Finding, suggestion string, misspelt index) {
	*finding = finding.WithSuggestion(suggestion, w.word(misspelt))
}

// push puts an object's entries on the stack and returns them: its own, then the merged ones
// that those do not override. They are incomplete if a finding covers some that cannot be read.
func (w *walker) push(i index) (entries []entry, complete bool) {
	mark := len(w.stack)
	sources, complete := w.pushOwn(i)
	if len(sources) > 0 {
		m := merger{walker: w, visited: map[index]bool{i: true}, givenIn: map[string]index{}}
		m.dropOverridden(mark)
		complete = m.merge(sources, 1) && complete
	}
	return w.stack[mark:], complete
}

func (w *walker) release(entries []entry) { w.stack = w.stack[:len(w.stack)-len(entries)] }

// pushOwn returns the values of the object's merge keys.
func (w *walker) pushOwn(i index) (sources []index, complete bool) {
	complete = true
	for key, end := i+1, w.nodes[i].link; key < end && w.enter(key, 0); key = w.after(key + 1) {
		switch k := w.resolved(key).kind; {
		case k == broken:
			complete = false
		case k == plain && w.text(key) == halftyped.MergeKey:
			sources = append(sources, key+1)
		default:
			w.stack = append(w.stack, entry{key, key + 1, i})
		}
	}
	return sources, complete
}

type merger struct {
	*walker
	visited map[index]bool
	// givenIn holds the object whose entry wins, by key.
	givenIn map[string]index
}

func (m *merger) merge(sources []index, depth int) (complete bool) {
	complete = true
	for _, written := range sources {
		i := m.follow(written)
		if !m.enter(written, depth) || m.visited[i] {
			continue
		}
		m.visited[i] = true
		var further []index
		switch m.nodes[i].kind {
		case list:
			further = slices.Collect(m.children(i))
		case object:
			mark := len(m.stack)
			inner, whole := m.pushOwn(i)
			m.dropOverridden(mark)
			further, complete = inner, complete && whole
		case broken:
			complete = false
		default:
			m.report(diag.Syntax, diag.NoInstance, m.place(written), "<< merges an object or a list of objects, found %s", m.describe(i))
			complete = false
		}
		complete = m.merge(further, depth+1) && complete
	}
	return complete
}

// dropOverridden keeps a key that one object repeats, which is a fault to report.
func (m *merger) dropOverridden(mark int) {
	kept := slices.DeleteFunc(m.stack[mark:], func(e entry) bool {
		winner, given := m.givenIn[m.text(e.key)]
		if !given {
			m.givenIn[m.text(e.key)] = e.object
		}
		return given && winner != e.object
	})
	m.stack = m.stack[:mark+len(kept)]
}

// closestKey returns the reserved key that a key was probably meant to be, or "".
func closestKey(key string, reserved ...string) string {
	for _, candidate := range reserved {
		if strings.EqualFold(strings.TrimLeft(key, "$@_"), strings.TrimPrefix(candidate, "$")) {
			return candidate
		}
	}
	return suggest.Closest(key, slices.Values(reserved))
}
