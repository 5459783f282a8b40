package binder

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// convert makes the cell a value of a simple type, if it can be read as one.
func (b *binder) convert(c *population.Cell, wanted express.TypeKind) bool {
	switch wanted {
	case express.StringType:
		if c.Kind() == population.Plain {
			c.SetKind(population.String)
		}
		return c.Kind() == population.String
	case express.IntegerType, express.RealType, express.NumberType:
		return b.convertNumber(c, wanted)
	case express.BooleanType, express.LogicalType:
		b.readLogical(c)
		return c.Kind() == population.Logical && (wanted == express.LogicalType || c.Data != population.Unknown)
	case express.BinaryType:
		if b.isText(*c) && strings.Trim(b.pop.TextOf(*c), "01") == "" {
			c.SetKind(population.Binary)
		}
		return c.Kind() == population.Binary
	}
	return false
}

func (b *binder) convertNumber(c *population.Cell, wanted express.TypeKind) bool {
	if c.Kind() == population.Plain {
		ReadNumber(c, b.pop.TextOf(*c))
	}
	if c.Kind() == population.Integer && wanted == express.RealType {
		if b.Positional {
			b.deviations.Add("an integer stands for a REAL, which needs a decimal point", c.Pos)
		}
		*c = population.RealCell(c.Pos, float64(c.Int()))
	}
	return c.Kind() == population.Integer || c.Kind() == population.Real && wanted != express.IntegerType
}

// narrowReal reads 3. as an integer where a NUMBER or REAL is redeclared as INTEGER: Part 21
// goes on encoding such an attribute as a real.
func narrowReal(c *population.Cell, original *schema.Type) bool {
	wasReal := original.Base.Kind == express.NumberType || original.Base.Kind == express.RealType
	if !wasReal || c.Kind() != population.Real || c.Float() != math.Trunc(c.Float()) || math.Abs(c.Float()) >= math.MaxInt64 {
		return false
	}
	*c = population.NewCell(population.Integer, c.Pos, uint64(int64(c.Float())))
	return true
}

// ReadNumber makes the cell a number if text is one. It follows YAML 1.2, in which 010 is ten.
func ReadNumber(c *population.Cell, text string) {
	base := 10
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0o") {
		base = 0
	}
	if integer, err := strconv.ParseInt(text, base, 64); err == nil {
		*c = population.NewCell(population.Integer, c.Pos, uint64(integer))
	} else if value, err := strconv.ParseFloat(text, 64); err == nil && base == 10 && !math.IsNaN(value) && !math.IsInf(value, 0) {
		*c = population.RealCell(c.Pos, value)
	}
}

var logicals = map[string]uint64{"false": population.False, "unknown": population.Unknown, "true": population.True}

func (b *binder) readLogical(c *population.Cell) {
	if c.Kind() != population.Word && !b.isText(*c) {
		return
	}
	text := b.pop.TextOf(*c)
	if c.Kind() == population.Word && len(text) == 1 {
		if value := strings.IndexByte("FUT", text[0]&^0x20); value >= 0 {
			*c = population.NewCell(population.Logical, c.Pos, uint64(value))
		}
	} else if value, known := logicals[strings.ToLower(text)]; known {
		if b.Positional {
			b.deviations.Add("a logical is spelt out, where Part 21 has .T., .F. and .U.", c.Pos)
		}
		*c = population.NewCell(population.Logical, c.Pos, value)
	}
}

func (b *binder) bindItem(c *population.Cell, t *schema.Type) {
	var written string
	switch {
	case c.Kind() == population.Word || b.isText(*c):
		written = b.pop.TextOf(*c)
	case c.Kind() == population.Item:
		written = b.pop.Model.ItemByID(uint32(c.Data)).Key
	default:
		b.mismatch(c, t)
		return
	}
	items := t.Base.Items
	matches := func(item *schema.Item) bool {
		return len(item.Key) == len(written) && strings.EqualFold(item.Key, written)
	}
	if at := slices.IndexFunc(items, matches); at >= 0 {
		*c = population.NewCell(population.Item, c.Pos, uint64(items[at].ID))
		c.SetType(t.ID)
		return
	}
	nearest := suggest.Nearest(written, t.ItemNames())
	for i := 0; b.Positional && i < len(nearest); i++ {
		nearest[i] = strings.ToUpper(nearest[i])
	}
	finding := b.reject(diag.Enumeration, c, "%s takes %s, found %s", b.attribute.Name, b.expectation(t), b.pop.Describe(*c))
	*finding = respelt(*finding, b.file.Format, written, nearest)
}
