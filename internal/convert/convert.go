// Package convert writes a population as Part 21, JSON or YAML, or refuses if that would lose anything.
//
// [Prepare] writes the whole population to nowhere. That finds every refusal before the first
// byte, by the same code that writes, and without holding the output in memory.
package convert

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

var formatNames = [...]string{population.Part21: "Part 21", population.JSON: "JSON", population.YAML: "YAML"}

// Conversion is a population that is known to fit a format.
type Conversion struct {
	// Notes tell what the user should know about the output, each with a position.
	Notes []string

	pop      *population.Population
	to       population.Format
	envelope population.Envelope
	// header holds the header's records but for FILE_SCHEMA, in the standard's order.
	header []population.ID
	names  *names
	// suppressions are spelt out, by instance or under diag.NoInstance.
	suppressions map[population.ID][]string
	refusal      Refusal
}

// Prepare decides whether a bound population can be written. The error is ctx's or a *Refusal.
func Prepare(ctx context.Context, pop *population.Population, to population.Format) (*Conversion, error) {
	c, err := open(ctx, pop, to)
	if err != nil {
		return nil, err
	}
	return c.prepare(ctx)
}

// open makes sure that the files were read in full, and gathers what they hold besides instances.
func open(ctx context.Context, pop *population.Population, to population.Format) (c *Conversion, err error) {
	c = &Conversion{pop: pop, to: to, envelope: pop.Envelope}
	c.vetReading()
	if len(c.refusal.causes) > 0 {
		return nil, c.refusal.sorted()
	}
	if pop.Files[0].Format == population.Part21 {
		c.envelope, err = part21.Survey(ctx, pop)
	}
	c.refusal.causes = slices.Clone(c.envelope.Unkept)
	return c, err
}

func (c *Conversion) prepare(ctx context.Context) (*Conversion, error) {
	c.publishSchemas()
	c.orderHeader()
	c.spellSuppressions()
	c.names = newNames(c.pop)
	if err := c.Write(ctx, io.Discard); err != nil {
		return nil, err
	}
	c.settleNames()
	if len(c.refusal.causes) > 0 {
		return nil, c.refusal.sorted()
	}
	c.addNotes()
	return c, nil
}

// Write writes the same bytes each time. The error is ctx's or out's.
func (c *Conversion) Write(ctx context.Context, out io.Writer) error {
	sink := &sink{ctx: ctx, drain: out}
	if c.to == population.Part21 {
		c.writePart21(sink)
	} else {
		c.writeDocument(sink)
	}
	sink.flush()
	return sink.err
}

func (c *Conversion) addNotes() {
	for _, file := range c.pop.Files {
		if how := file.Decoding; how.Guessed > 0 {
			c.note(firstOddByte(file), "the file is not UTF-8, and was read as Latin-1; if it has another code page, name that with --encoding")
		}
	}
	if comments := c.envelope.Comments; comments.Count > 0 {
		c.note(comments.First, "the output leaves out "+diag.Count(comments.Count, "comment")+", starting here")
	}
}

func (c *Conversion) note(at source.Place, message string) {
	c.Notes = append(c.Notes, fmt.Sprintf("%s: %s", at, message))
}

// publishSchemas replaces a declaration that would not tell a reader how the output is laid out.
func (c *Conversion) publishSchemas() {
	if c.pop.Model.Published == nil {
		return
	}
	name := c.pop.Model.Published(c.envelope.Schemas, c.to == population.Part21)
	if name == "" {
		return
	}
	c.envelope.Schemas, c.envelope.Sections = []string{name}, slices.Clone(c.envelope.Sections)
	for i := range c.envelope.Sections {
		c.envelope.Sections[i].Schemas = c.envelope.Schemas
	}
}

// schemas returns the declaration to write. Only Part 21 must have one.
func (c *Conversion) schemas() []string {
	from := c.pop.Files[0].Format
	if len(c.envelope.Schemas) == 0 && (c.to == population.Part21 || from == population.Part21 || from == population.XML) {
		return c.pop.Model.AllRootNames()
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(c.envelope.Schemas), func(name string) bool {
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
}

// sink gathers output and passes it on in large pieces.
type sink struct {
	ctx   context.Context
	drain io.Writer
	out   []byte
	err   error
}

func (s *sink) put(texts ...string) {
	for _, text := range texts {
		s.out = append(s.out, text...)
	}
}

// more reports whether writing should go on.
func (s *sink) more() bool {
	const piece = 64 << 10
	if len(s.out) >= piece {
		s.flush()
	}
	return s.err == nil
}

func (s *sink) flush() {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err == nil {
		_, s.err = s.drain.Write(s.out)
	}
	s.out = s.out[:0]
}

// separate writes what stands before the i-th of several things.
func (s *sink) separate(i int, separator string) {
	if i > 0 {
		s.out = append(s.out, separator...)
	}
}
