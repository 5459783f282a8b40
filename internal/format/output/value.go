package output

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
)

// maxDepth leaves room in the readers' nesting limit for what stands around a value.
const maxDepth = format.MaxNesting - 6

// Value is what a cell means, in no format's spelling. Its kind is none of those that only
// loaders write, nor Absent. The Data of a Reference is the target's number in the output.
type Value struct {
	population.Cell
	// Text is that of a String, Binary or Item.
	Text string
	// Shape is that of a Reference's target, unless that is absent.
	Shape *schema.Shape
}

func valueOf(kind population.Kind, data uint64, text string) Value {
	return Value{Cell: population.NewCell(kind, 0, data), Text: text}
}

// KindOf takes nil for the type of what is inside a faulty value, where nothing is expected.
func KindOf(t *schema.Type) express.TypeKind {
	if t == nil {
		return express.InvalidType
	}
	return t.Base.Kind
}

// ElementOf takes nil as KindOf does.
func ElementOf(t *schema.Type) *schema.Type {
	if t == nil {
		return nil
	}
	return t.Base.Element
}

// Read returns the value of a cell where type t is expected. It refuses one that the output
// would give another meaning or another finding.
func (w *Writer) Read(c population.Cell, t *schema.Type, depth int) Value {
	v := w.meaning(c, t)
	switch {
	case depth > maxDepth:
		w.Refuse(w.From.Place(c.Pos), "nesting limit of %d levels passed", maxDepth)
	case v.Kind() == population.External:
		w.Refuse(w.From.Place(c.Pos), "%s refers to a constant, or to something in another file", w.Field.Name)
	case c.Faulty() && c.Kind() == population.Absent:
		w.Refuse(w.From.Place(c.Pos), "the value of %s cannot be read; steplint check says why", w.Field.Name)
	case !w.holds(c, v, t):
		w.CannotHold(c)
	default:
		return v
	}
	return Value{}
}

// CannotHold refuses a value of the current Field.
func (w *Writer) CannotHold(c population.Cell) {
	wanted := w.Field.Type.String()
	if w.Field.Kind == express.Derived {
		wanted = "derived"
	}
	w.Refuse(w.From.Place(c.Pos), "%s (%s) has %s, which %s cannot express there", w.Field.Name, wanted, w.From.Describe(c), w.to.Name())
}

// meaning also interprets the cells that binding has left as they were read, because they or
// the values around them are faulty.
func (w *Writer) meaning(c population.Cell, t *schema.Type) Value {
	switch c.Kind() {
	case population.Absent:
		return Value{}
	case population.Reference:
		if w.From != w.Pop {
			return Value{Cell: c}
		}
		return w.instanceValue(c.Target())
	case population.Number:
		if len(w.Pop.Files) > 1 {
			w.Refuse(w.From.Place(c.Pos), "#%d is not in its file, and in the output could be taken for an instance of another", c.Data)
		} else if id, found := w.From.ByNumber(c.Data); found && w.From == w.Pop {
			return w.instanceValue(id)
		} else {
			w.names.ofAbsent("#" + strconv.FormatUint(c.Data, 10))
		}
		return valueOf(population.Reference, c.Data, "")
	case population.Link:
		return w.reference(w.From.TextOf(c))
	case population.Item:
		return valueOf(population.Item, 0, w.From.Model.ItemByID(uint32(c.Data)).Key)
	case population.Binary:
		return Value{Cell: c, Text: w.From.TextOf(c)}
	case population.Word:
		return meaningOfWord(w.From.TextOf(c), t)
	case population.String, population.Plain:
		return w.meaningOfText(c, t)
	}
	return Value{Cell: c}
}

func (w *Writer) instanceValue(id population.ID) Value {
	return Value{Cell: population.NewCell(population.Reference, 0, w.names.numbers[id]), Shape: w.From.ShapeOf(id)}
}

func (w *Writer) reference(name string) Value {
	if id, found := w.From.ByName[name]; found {
		return w.instanceValue(id)
	}
	return valueOf(population.Reference, w.names.ofAbsent(name), "")
}

var logicalWords = map[string]uint64{"f": population.False, "t": population.True, "u": population.Unknown}

func meaningOfWord(word string, t *schema.Type) Value {
	word = strings.ToLower(word)
	if logical, found := logicalWords[word]; found && KindOf(t) != express.EnumerationType {
		return valueOf(population.Logical, logical, "")
	}
	return valueOf(population.Item, 0, word)
}

func (w *Writer) meaningOfText(c population.Cell, t *schema.Type) Value {
	text, kind := w.From.TextOf(c), KindOf(t)
	switch {
	case !w.Textual || kind == express.StringType:
	case w.TakesOnlyInstances(t):
		return w.reference(text)
	case kind == express.EnumerationType:
		return valueOf(population.Item, 0, text)
	case kind == express.BinaryType && strings.Trim(text, "01") == "":
		return valueOf(population.Binary, 0, text)
	case (kind == express.BooleanType || kind == express.LogicalType) && strings.EqualFold(text, "unknown"):
		return valueOf(population.Logical, population.Unknown, "")
	case c.Kind() != population.Plain || kind == express.BinaryType:
	case strings.EqualFold(text, "true") || strings.EqualFold(text, "false"):
		return meaningOfWord(text[:1], nil)
	default:
		binder.ReadNumber(&c, text)
		if c.Kind() != population.Plain {
			return Value{Cell: c}
		}
	}
	return valueOf(population.String, 0, text)
}

// AppendReal appends the fewest digits that give the same bits, always with a decimal point.
// After the point comes fraction, if the number has none of its own.
func AppendReal(out []byte, number float64, exponentMark byte, fraction string) []byte {
	format := byte('f')
	if size := math.Abs(number); size != 0 && (size < 1e-4 || size >= 1e15) {
		format = exponentMark
	}
	var buffer [32]byte
	digits := strconv.AppendFloat(buffer[:0], number, format, -1, 64)
	if bytes.IndexByte(digits, '.') >= 0 {
		return append(out, digits...)
	}
	end := bytes.IndexByte(digits, exponentMark)
	if end < 0 {
		end = len(digits)
	}
	out = append(append(out, digits[:end]...), '.')
	return append(append(out, fraction...), digits[end:]...)
}

// holds is the part of Format.Holds that is the same for all formats.
func (w *Writer) holds(c population.Cell, v Value, t *schema.Type) bool {
	switch {
	case KindOf(t) == express.GenericType && c.Kind() == population.Plain:
		return false // it has a finding only because it is unquoted
	case v.Kind() == population.Reference:
		return w.From == w.Pop
	case v.Kind() == population.Typed && c.Type() == 0:
		return false
	case v.Kind() == population.Real && c.Faulty() && strings.Trim(w.From.Place(c.Pos).Text(), "+-0123456789") == "":
		return false // an integer past 64 bits, which was rounded
	}
	return v.Kind() == population.Aggregate || w.to.Holds(w, c, v, t)
}
