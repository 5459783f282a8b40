// Package refpath parses reference paths, the notation in which ISO 10303 mapping
// specifications lead from one MIM element to another.
package refpath

import "github.com/steplint/steplint/internal/source"

// Link is the operator between two terms.
type Link string

// The operators. Terms may also follow each other with none.
const (
	None        Link = ""
	References  Link = "->"
	ReferredBy  Link = "<-"
	SupertypeOf Link = "=>"
	SubtypeOf   Link = "<="
	Equals      Link = "="
	ExtendedTo  Link = "*>"
	ExtensionOf Link = "<*"
)

// Kind is the form of a term.
type Kind uint8

// The forms of term.
const (
	Type         Kind = iota // Name, with Indexes
	Attribute                // Name.Attribute, with Indexes
	Text                     // 'Name'
	Number                   // Name holds the digits
	Item                     // .Name.
	Template                 // /Attribute(Name)/
	Constraint               // {}
	Negation                 // !{}
	AllOf                    // [] []
	Alternatives             // () ()
	AnyOf                    // <> <>
	Exactly                  // ||
	Repeated                 // {}*, one or more times
	Continued                // *{}, which adds further rounds to what has been reached
)

// The names of templates, in lower case.
const (
	SubtypeTemplate   = "subtype"
	SupertypeTemplate = "supertype"
	MappingOfTemplate = "mapping_of"
)

// AnyElement is the index [i].
const AnyElement = 0

// Word is a name or literal as written. All spans are offsets into the parsed text.
type Word struct {
	Text string
	Span source.Span
}

// Term is one element of a path.
type Term struct {
	// Link is the operator before the term.
	Link            Link
	Kind            Kind
	Span            source.Span
	Name, Attribute Word
	// Indexes count from 1.
	Indexes []int
	// Sections holds what is enclosed. Adjacent [], () or <> make one term.
	Sections []Path
}

// Path is a sequence of terms, of which there is at least one.
type Path struct {
	Terms []*Term
	// Open is an operator at the end of a section, whose right side follows the section.
	Open Link
}

// Error is a fault at a span of a path's text.
type Error struct {
	Span    source.Span
	Message string
}

func (e *Error) Error() string { return e.Message }
