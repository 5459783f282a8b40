package errata

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Apply corrects each part of a model that an erratum is for. Of two for one part, the later wins.
func Apply(model *schema.Model, all []*Erratum) error {
	for _, erratum := range all {
		for _, c := range erratum.corrections {
			for _, part := range model.Parts(c.declaration) {
				if !slices.Contains(c.hashes, part.Hash) {
					continue
				}
				corrected, err := c.applyTo(part)
				if err == nil {
					err = model.Correct(part, corrected, erratum.Reason)
				}
				if err != nil {
					return c.placed(err, part)
				}
			}
		}
	}
	return nil
}

// placed moves a fault in patched text to the patch, since the schema's file does not have that text.
func (c correction) placed(err error, part schema.Part) error {
	if fault, ok := errors.AsType[*source.Error](err); ok && fault.Place.File.Name == part.Place.File.Name {
		return c.with.Errorf("in the corrected %s: %s", part.Name, fault.Message)
	}
	return err
}

func (c correction) applyTo(part schema.Part) (*express.Fragment, error) {
	with, err := parse(c.with)
	if err != nil || len(c.replace) == 0 {
		return with, err
	}
	if with.Expr == nil || len(with.Functions) > 0 {
		return nil, c.with.Errorf(`beside "replace", this must be one expression`)
	}
	spans, err := c.replaced(part)
	if err != nil {
		return nil, err
	}
	patch := "(" + express.OneLine(source.Place{File: with.File, Span: with.Expr.Span}) + ")"
	text, start := part.Place.Text(), part.Place.Span.Start
	for _, span := range slices.Backward(spans) {
		// The line breaks stay, so that the lines after the patch keep their numbers.
		breaks := strings.Repeat("\n", strings.Count(part.Place.File.Slice(span), "\n"))
		text = text[:span.Start-start] + patch + breaks + text[span.End-start:]
	}
	return express.ParseFragment(standingAt(part.Place, text, false))
}

// replaced returns where the part has the expressions to be replaced, in order.
func (c correction) replaced(part schema.Part) ([]source.Span, error) {
	spell := func(e *express.Expr) string { return express.NewCanonical(part.SchemaName()).Expr(e).String() }
	var wanted []*express.Expr
	for _, node := range c.replace {
		fragment, err := parse(node)
		if err != nil {
			return nil, err
		}
		if fragment.Expr == nil {
			return nil, node.Errorf("expected an expression")
		}
		wanted = append(wanted, fragment.Expr)
	}
	var spans []source.Span
	for _, outermost := range part.Exprs {
		for e := range outermost.All() {
			// An interval has its middle operand twice.
			if slices.ContainsFunc(wanted, func(w *express.Expr) bool { return w.Op == e.Op && w.Text == e.Text && spell(w) == spell(e) }) &&
				!slices.ContainsFunc(spans, func(s source.Span) bool { return s.Start <= e.Span.Start && e.Span.End <= s.End }) {
				spans = append(spans, e.Span)
			}
		}
	}
	if len(spans) == 0 {
		return nil, c.replace[0].Errorf("%s, at %s, has no such expression", part.Name, part.Place)
	}
	slices.SortFunc(spans, func(a, b source.Span) int { return cmp.Compare(a.Start, b.Start) })
	return spans, nil
}

func parse(node yamlnode.Node) (*express.Fragment, error) {
	text, err := node.Text()
	if err != nil {
		return nil, err
	}
	return express.ParseFragment(standingAt(node.PlaceIn(0, 0), strings.TrimSpace(text), true))
}

// standingAt returns a file in which text has the line and column of a place.
func standingAt(at source.Place, text string, indentAll bool) *source.File {
	start := at.File.Position(at.Span.Start)
	margin := strings.Repeat(" ", start.Column-1)
	if indentAll {
		text = strings.ReplaceAll(text, "\n", "\n"+margin)
	}
	return source.NewFile(at.File.Name, strings.Repeat("\n", start.Line-1)+margin+text)
}
