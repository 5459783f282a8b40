// Package format says what a format of population is, and builds the instances that its reader finds.
package format

import (
	"context"
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Format is a notation for populations. It may also be a [Decoder], a [Reviewer], a [Surveyor] or an [Outliner],
// and it can be written if it is an output.Format.
type Format interface {
	population.Format
	// Detect says how much speaks for a file's being in the format.
	Detect(file *source.File) Confidence
	// Open reads as much as is needed to choose a schema. Malformed text gives findings; an
	// error means that the file cannot be checked.
	Open(ctx context.Context, file *source.File, options Options) (*Document, error)
}

// Decoder is a format whose files need not be text.
type Decoder interface {
	// Decode returns a text that stands for a file, or nil if the file is none of the format's.
	Decode(ctx context.Context, name string, data []byte, options Options) (*source.File, error)
}

// Reviewer is a format that adds to the findings about one of its files once the population is bound.
type Reviewer interface {
	Review(pop *population.Population, file *population.File)
}

// Surveyor is a format whose reader leaves the Envelope incomplete, so that checks do not pay for it.
type Surveyor interface {
	// Survey takes a population that was read from one file, with no syntax error.
	Survey(ctx context.Context, pop *population.Population) (population.Envelope, error)
}

// Outliner is a format in which an editor can be helped.
type Outliner interface {
	// Outline reads any text, however unfinished.
	Outline(text string) Outline
}

// Outline is the structure of a text, in the one of these forms that suits its format.
type Outline struct {
	Root     *halftyped.Node
	Records  *halftyped.Part21
	Elements []*halftyped.Element
}

// MaxNesting bounds how deep the values of a file may be nested.
const MaxNesting = 256

// MaxExtent keeps a finding's range small, and its cost too, when a value is a megabyte long.
const MaxExtent = 2000

// Confidence is how much speaks for a format. Content counts for more than a file's name.
type Confidence int

// The degrees of confidence.
const (
	Unlikely Confidence = iota
	// Possible is for a format that can read nearly any text.
	Possible
	Hinted
	Named
	Evident
)

// Options says how to open a file.
type Options struct {
	// SchemaGiven is set if the user has chosen the schema, so that the file need not name one.
	SchemaGiven bool
	// MaxSize is the user's limit on input, in bytes.
	MaxSize int64
}

// Document is a file that is open, and whose instances have not been read yet.
type Document struct {
	// File locates the values of the text.
	File    *population.File
	Schemas []SchemaName
	// Faults are reported in place of a check, if the population is abandoned before it is read.
	Faults []diag.Finding
	// Unreadable abandons the population, and so does Empty if all its documents have it.
	Unreadable, Empty bool
	// Guessed is set if damage makes Schemas a guess. Should they be unknown, the population is abandoned.
	Guessed bool
	// Instances and Cells estimate how many the file holds.
	Instances, Cells int
	// Read adds the instances. It is called once for each edition of the schema that is tried.
	// The error is ctx's or names a limit.
	Read func(ctx context.Context, b *Builder) error
}

// SchemaName is a schema's name as the data spells it.
type SchemaName struct {
	Name  string
	Place source.Place
}

var (
	mutex   sync.RWMutex
	formats []Format
)

// Register adds formats. Of two that are equally confident of a file, the earlier reads it.
func Register(added ...Format) {
	mutex.Lock()
	defer mutex.Unlock()
	formats = append(formats, added...)
}

// All returns the registered formats. The caller must not change them.
func All() []Format {
	mutex.RLock()
	defer mutex.RUnlock()
	return slices.Clip(formats)
}

// Detect returns the format of a file.
func Detect(file *source.File) (best Format) {
	most := Unlikely
	for _, f := range All() {
		if confidence := f.Detect(file); confidence > most {
			best, most = f, confidence
		}
	}
	return best
}

// Digits appends the decimal digits at an offset to a value, and returns where they end.
func Digits(text string, at int, value uint64) (int, uint64) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		value = value*10 + uint64(text[at]-'0')
	}
	return at, value
}
