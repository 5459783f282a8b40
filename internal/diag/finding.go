// Package diag is the one form in which every stage reports what it finds, and the catalogue
// of built-in rule ids.
package diag

import (
	"fmt"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/source"
)

// Severity says how much a finding matters. The zero value means the rule's usual one.
type Severity string

// The severities. Off is only a setting: no finding has it.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Off     Severity = "off"
)

// Impact is rules.Impact. The zero value leaves it to the engine.
type Impact string

// The impacts, from the worst.
const (
	Breaks   Impact = "breaks"
	Degrades Impact = "degrades"
	Formal   Impact = "formal"
)

// NoInstance is the Instance of a finding about a whole file.
const NoInstance = ^uint32(0)

// Finding is one broken rule.
type Finding struct {
	Rule     string
	Severity Severity
	// Impact is set by a check that knows it, wherever the instance is.
	Impact  Impact
	Message string
	Place   source.Place
	// Cell, if set, is the cell of a sheet that Place cannot tell, since its row ends before it.
	Cell *source.Cell
	// Instance is a population.ID, or NoInstance.
	Instance  uint32
	Attribute string
	// Undecided is the id of the rule that a not-evaluated finding is about.
	Undecided string
	// Trail holds the instances that lead to a violated rule's culprit, which is the last of them.
	Trail []uint32
	// Reads holds the values that decided a violated rule.
	Reads []Read
	// Explains holds the instances at which rules of the schema fail for this same fault.
	Explains []uint32
	// Lost holds the instances that nothing uses for this same fault, although a receiver needs them.
	Lost []uint32
	// Defect, if set, says why the schema is to blame and not the data.
	Defect string
	// Skipped counts the later instances that it was not tried on.
	Skipped int
	// Derivation names the derived attribute whose value the finding is about.
	Derivation string
	Related    []Note
	Fixes      []Fix
}

// Read is a slot of an instance.
type Read struct{ Instance, Slot uint32 }

// Note points at another place that explains a finding.
type Note struct {
	Place   source.Place
	Message string
}

// Fix is a set of edits that do not overlap, in the order of the text.
type Fix struct {
	// Certain is set if the fix is the one right answer, so that it may be made without asking.
	Certain bool
	Title   string
	Edits   []Edit
	// Suppresses is set if the fix only hides the finding.
	Suppresses bool
}

// Edit replaces the text at a place.
type Edit struct {
	Place source.Place
	Text  string
}

// Replace is a fix of one edit.
func Replace(title string, at source.Place, text string) Fix {
	return Fix{Title: title, Edits: []Edit{{at, text}}}
}

// At makes a finding about a place that belongs to no instance.
func At(rule string, at source.Place, format string, args ...any) Finding {
	return Finding{Rule: rule, Place: at, Instance: NoInstance, Message: fmt.Sprintf(format, args...)}
}

// WithNote adds a related place.
func (f Finding) WithNote(at source.Place, message string) Finding {
	if at.File != nil {
		f.Related = append(f.Related, Note{Place: at, Message: message})
	}
	return f
}

// WithSuggestion ends the message with "did you mean", and adds the fix that writes the
// suggestion over the text at misspelt. An empty suggestion changes nothing.
func (f Finding) WithSuggestion(suggestion string, misspelt source.Place) Finding {
	if suggestion != "" {
		f.Message += suggest.Phrase(suggestion)
		f.Fixes = append(f.Fixes, Replace("Change to "+suggestion, misspelt, suggestion))
	}
	return f
}

// WithSuggestions is WithSuggestion for names that are equally near. Between several, no fix can choose.
func (f Finding) WithSuggestions(nearest []string, misspelt source.Place) Finding {
	if len(nearest) == 1 {
		return f.WithSuggestion(nearest[0], misspelt)
	}
	f.Message += suggest.Phrase(nearest...)
	return f
}

// Count spells a number with its noun, as in "1 element" and "2 elements".
func Count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
