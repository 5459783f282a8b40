package population

import (
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/source"
)

// Envelope is what the files hold around their instances. No rule reads it, but a conversion
// must not lose it unawares.
type Envelope struct {
	// Schemas are the declared names as written, with their object identifiers.
	Schemas []string
	// Sections is empty unless the data sections have names.
	Sections []Section
	// Labels are the names that comments give to Part 21 instance numbers.
	Labels []Label
	// Comments leaves out those that mean something: suppressions and Labels.
	Comments Comments
	// Unkept tells what the files hold and the population does not.
	Unkept []*source.Error
}

// Section is a named data section of Part 21.
type Section struct {
	Name    string
	Schemas []string
	// Members is empty for the first section, which holds the instances that no other does.
	Members []ID
}

// Label is the name that a Part 21 instance number stands for.
type Label struct {
	Number uint64
	Name   string
	Place  source.Place
}

// Comments counts comments. The zero value has none.
type Comments struct {
	Count int
	First source.Place
}

// Add counts some comments, of which the first is at a place.
func (c *Comments) Add(count int, first source.Place) {
	if c.Count == 0 || first.File == c.First.File && first.Span.Start < c.First.Span.Start {
		c.First = first
	}
	c.Count += count
}

// LostCharacter returns a fault if the string at a place has an escape that stands for no
// character, such as half a surrogate pair, and so was decoded as U+FFFD.
func LostCharacter(at source.Place, decoded string) *source.Error {
	const replacement = string(utf8.RuneError)
	found := strings.Count(decoded, replacement)
	if found == 0 || found <= strings.Count(at.Text(), replacement)+strings.Count(strings.ToUpper(at.Text()), "FFFD") {
		return nil
	}
	return source.Errorf(at, "this string has an escape that stands for no Unicode character")
}

func (e *Envelope) absorb(other *Envelope, from *Population) {
	e.Schemas, e.Unkept = append(e.Schemas, other.Schemas...), append(e.Unkept, other.Unkept...)
	e.Comments.Add(other.Comments.Count, other.Comments.First)
	if len(other.Sections) > 0 {
		e.Unkept = append(e.Unkept, source.Errorf(from.Declaration(), "the named data sections of this file cannot be kept in a group"))
	}
}
