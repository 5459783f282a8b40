package binder

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// mismatchFixes mends a value that is right but for its notation: a number that should be quoted,
// or a single value where a list is due.
func (b *binder) mismatchFixes(c population.Cell, t *schema.Type) []diag.Fix {
	at := b.pop.Place(c.Pos)
	written := at.Text()
	// An XML element, or a YAML block, alias or tag, is more than its value.
	if !b.Positional && !b.Textual || written == "" || strings.ContainsAny(written[:1], "|>*&!") || strings.ContainsAny(written, "\r\n") {
		return nil
	}
	var fix diag.Fix
	maybeSeveral := c.Kind() == population.Plain && strings.ContainsAny(written, ",;[]{}")
	switch format, base := b.file.Format, t.Base; {
	case base.Kind == express.StringType && (c.Kind() == population.Integer || c.Kind() == population.Real):
		// The text stays as it is written, with its zeros.
		fix = diag.Replace("Put in quotes", at, format.Spell(population.String, written))
	case base.Element != nil && admitsOne(base) && b.fits(c, base.Element) && !maybeSeveral:
		fix = diag.Replace("Make a list of one", at, format.Spell(population.Aggregate, written))
	default:
		return nil
	}
	fix.Certain = true
	return []diag.Fix{fix}
}

func admitsOne(t *schema.Type) bool {
	if t.Kind == express.ArrayType {
		return t.Low.Constant && t.High.Constant && t.Low.Value == t.High.Value
	}
	return t.Low.Expr == nil || t.Low.Constant && t.Low.Value <= 1
}

// fits reports, without binding it, whether a single value is plainly of a type.
func (b *binder) fits(c population.Cell, t *schema.Type) bool {
	switch base := t.Base; {
	case base.Kind == express.EntityType, base.Kind == express.SelectType:
		if !b.isReference(c) && !b.isText(c) {
			return false
		}
		id, found := b.target(c)
		return found && b.isOf(id, t)
	case base.Kind == express.StringType:
		return c.Kind() == population.String || c.Kind() == population.Plain
	case c.Kind() == population.Plain:
		ReadNumber(&c, b.pop.TextOf(c))
	}
	switch t.Base.Kind {
	case express.IntegerType:
		return c.Kind() == population.Integer
	case express.RealType, express.NumberType:
		return c.Kind() == population.Real || c.Kind() == population.Integer && !b.Positional
	}
	return false
}
