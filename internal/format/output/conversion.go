// Package output writes a population in any format that can be written, or refuses if that would lose anything.
//
// [Prepare] writes the whole population to nowhere. That finds every refusal before the first
// byte, by the same code that writes, and without holding the output in memory.
package output

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Format is a format that can be written.
type Format interface {
	population.Format
	// Flag is what the command line calls it.
	Flag() string
	// Write writes the whole population. It refuses through w what the format cannot hold.
	Write(w *Writer)
	// Holds reports whether the format's reader takes v, which a cell means where t is expected, for what it is.
	Holds(w *Writer, c population.Cell, v Value, t *schema.Type) bool
}

// Options are what a user can choose about the output.
type Options struct {
	// Header replaces parts of the data's own header.
	Header HeaderFields
	// Namespace is that of XML, in place of the one that names the schema.
	Namespace string
	// Protocol returns the one schema that holds all of several, or "". It may be nil.
	Protocol func(schemas []string) string
	// Derive computes an attribute, for a format that states such values. It is false if there is
	// no value that a cell can hold. It may be nil.
	Derive func(population.ID, *schema.Field) (population.Cell, bool)
}

// Conversion is a population that is known to fit a format.
type Conversion struct {
	// Notes tell what the user should know about the output, each with a position.
	Notes []string

	Options  Options
	Pop      *population.Population
	Envelope population.Envelope
	// Header holds the header's records but for FILE_SCHEMA, in the standard's order.
	Header []population.ID
	// Suppressions are listed by instance, or under diag.NoInstance.
	Suppressions map[population.ID][]Suppression

	to      Format
	names   *names
	refusal Refusal
}

// Prepare decides whether a bound population can be written. The error is ctx's or a *Refusal.
func Prepare(ctx context.Context, pop *population.Population, to Format) (*Conversion, error) {
	c, err := Open(ctx, pop, to)
	if err != nil {
		return nil, err
	}
	return c.Prepare(ctx)
}

// Open makes sure that the files were read in full, and gathers what they hold besides instances.
func Open(ctx context.Context, pop *population.Population, to Format) (c *Conversion, err error) {
	c = &Conversion{Pop: pop, to: to, Envelope: pop.Envelope}
	c.vetReading()
	if err := c.Refused(); err != nil {
		return nil, err
	}
	// The files of a group have been surveyed while they were read.
	if surveyor, surveys := pop.Files[0].Format.(format.Surveyor); surveys && len(pop.Files) == 1 {
		c.Envelope, err = surveyor.Survey(ctx, pop)
	}
	c.refusal.causes = slices.Clone(c.Envelope.Unkept)
	return c, err
}

// Prepare is the rest of the function of that name, for a conversion that is open.
func (c *Conversion) Prepare(ctx context.Context) (*Conversion, error) {
	c.publishSchemas()
	c.orderHeader()
	c.setHeader()
	c.spellSuppressions()
	c.names = newNames(c.Pop)
	if err := c.Write(ctx, io.Discard); err != nil {
		return nil, err
	}
	c.settleNames()
	if err := c.Refused(); err != nil {
		return nil, err
	}
	c.addNotes()
	return c, nil
}

// Write writes the same bytes each time. The error is ctx's or out's.
func (c *Conversion) Write(ctx context.Context, out io.Writer) error {
	sink := &sink{ctx: ctx, drain: out}
	c.to.Write(c.newWriter(sink, c.Pop))
	sink.flush()
	return sink.err
}

func (c *Conversion) addNotes() {
	for _, file := range c.Pop.Files {
		if how := file.Decoding; how.Guessed > 0 {
			c.Note(firstOddByte(file), "the file is not UTF-8, and was read as Latin-1; if it has another code page, name that with --encoding")
		}
	}
	if comments := c.Envelope.Comments; comments.Count > 0 {
		c.Note(comments.First, "the output leaves out "+diag.Count(comments.Count, "comment")+", starting here")
	}
}

// Note adds to the Notes, unless they say that already.
func (c *Conversion) Note(at source.Place, message string) {
	if note := fmt.Sprintf("%s: %s", at, message); !slices.Contains(c.Notes, note) {
		c.Notes = append(c.Notes, note)
	}
}

// publishSchemas replaces a declaration that would not tell a reader how the output is laid out.
func (c *Conversion) publishSchemas() {
	if c.Pop.Model.Published == nil {
		return
	}
	name := c.Pop.Model.Published(c.Envelope.Schemas, c.to.Traits().Standalone)
	if name == "" {
		return
	}
	c.Envelope.Schemas, c.Envelope.Sections = []string{name}, slices.Clone(c.Envelope.Sections)
	for i := range c.Envelope.Sections {
		c.Envelope.Sections[i].Schemas = c.Envelope.Schemas
	}
}

// Schemas returns the declaration to write. Only a standalone file must have one.
func (c *Conversion) Schemas() []string {
	isStandalone := func(f *population.File) bool { return f.Format.Traits().Standalone }
	if len(c.Envelope.Schemas) == 0 && (c.to.Traits().Standalone || slices.ContainsFunc(c.Pop.Files, isStandalone)) {
		return c.Pop.Model.AllRootNames()
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(c.Envelope.Schemas), func(name string) bool {
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
}

// sink gathers output and passes it on in large pieces.
type sink struct {
	ctx   context.Context
	drain io.Writer
	// Out is what has not been passed on yet.
	Out []byte
	err error
}

// Put writes texts as they are.
func (s *sink) Put(texts ...string) {
	for _, text := range texts {
		s.Out = append(s.Out, text...)
	}
}

// More reports whether writing should go on.
func (s *sink) More() bool {
	const piece = 64 << 10
	if len(s.Out) >= piece {
		s.flush()
	}
	return s.err == nil
}

func (s *sink) flush() {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err == nil {
		_, s.err = s.drain.Write(s.Out)
	}
	s.Out = s.Out[:0]
}

// Separate writes what stands before the i-th of several things.
func (s *sink) Separate(i int, separator string) {
	if i > 0 {
		s.Out = append(s.Out, separator...)
	}
}
