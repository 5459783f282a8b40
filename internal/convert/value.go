package convert

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
)

// maxDepth leaves room in the readers' nesting limit for what stands around a value.
const maxDepth = min(jsonyaml.MaxNesting, part21.MaxNesting) - 6

// value is what a cell means, in no format's spelling. Its kind is none of those that only
// loaders write, nor Absent. The Data of a Reference is the target's number in the output.
type value struct {
	population.Cell
	// text is that of a String, Binary or Item.
	text string
}

func valueOf(kind population.Kind, data uint64, text string) value {
	return value{population.NewCell(kind, 0, data), text}
}

// kindOf takes nil for the type of what is inside a faulty value, where nothing is expected.
func kindOf(t *schema.Type) express.TypeKind {
	if t == nil {
		return express.InvalidType
	}
	return t.Base.Kind
}

func elementOf(t *schema.Type) *schema.Type {
	if t == nil {
		return nil
	}
	return t.Base.Element
}

// read returns the value of a cell where type t is expected. It refuses one that the output
// would give another meaning or another finding.
func (w *writer) read(c population.Cell, t *schema.Type, depth int) value {
	v := w.meaning(c, t)
	switch {
	case depth > maxDepth:
		w.refuse(w.from.Place(c.Pos), "nesting limit of %d levels passed", maxDepth)
	case v.Kind() == population.External:
		w.refuse(w.from.Place(c.Pos), "%s refers to a constant, or to something in another file", w.field.Name)
	case c.Faulty() && c.Kind() == population.Absent:
		w.refuse(w.from.Place(c.Pos), "the value of %s cannot be read; steplint check says why", w.field.Name)
	case !w.holds(c, v, t):
		w.cannotHold(c)
	default:
		return v
	}
	return value{}
}

func (w *writer) cannotHold(c population.Cell) {
	wanted := w.field.Type.String()
	if w.field.Kind == express.Derived {
		wanted = "derived"
	}
	w.refuse(w.from.Place(c.Pos), "%s (%s) has %s, which %s cannot express there", w.field.Name, wanted, w.from.Describe(c), formatNames[w.to])
}

// meaning also interprets the cells that binding has left as they were read, because they or
// the values around them are faulty.
func (w *writer) meaning(c population.Cell, t *schema.Type) value {
	switch c.Kind() {
	case population.Absent:
		return value{}
	case population.Reference:
		if w.from != w.pop {
			return value{Cell: c}
		}
		return valueOf(population.Reference, w.names.numbers[c.Target()], "")
	case population.Number:
		if _, found := w.from.ByNumber(c.Data); !found {
			w.names.ofAbsent("#" + strconv.FormatUint(c.Data, 10))
		}
		return valueOf(population.Reference, c.Data, "")
	case population.Link:
		return w.reference(w.from.TextOf(c))
	case population.Item:
		return valueOf(population.Item, 0, w.from.Model.ItemByID(uint32(c.Data)).Key)
	case population.Binary:
		return value{c, w.from.TextOf(c)}
	case population.Word:
		return meaningOfWord(w.from.TextOf(c), t)
	case population.String, population.Plain:
		return w.meaningOfText(c, t)
	}
	return value{Cell: c}
}

func (w *writer) reference(name string) value {
	if id, found := w.from.ByName[name]; found {
		return valueOf(population.Reference, w.names.numbers[id], "")
	}
	return valueOf(population.Reference, w.names.ofAbsent(name), "")
}

var logicalWords = map[string]uint64{"f": population.False, "t": population.True, "u": population.Unknown}

func meaningOfWord(word string, t *schema.Type) value {
	word = strings.ToLower(word)
	if logical, found := logicalWords[word]; found && kindOf(t) != express.EnumerationType {
		return valueOf(population.Logical, logical, "")
	}
	return valueOf(population.Item, 0, word)
}

func (w *writer) meaningOfText(c population.Cell, t *schema.Type) value {
	text, kind := w.from.TextOf(c), kindOf(t)
	switch {
	case !w.textual || kind == express.StringType:
	case w.takesOnlyInstances(t):
		return w.reference(text)
	case kind == express.EnumerationType:
		return valueOf(population.Item, 0, text)
	case kind == express.BinaryType && strings.Trim(text, "01") == "":
		return valueOf(population.Binary, 0, text)
	case isLogical(kind) && strings.EqualFold(text, "unknown"):
		return valueOf(population.Logical, population.Unknown, "")
	case c.Kind() != population.Plain || kind == express.BinaryType:
	case strings.EqualFold(text, "true") || strings.EqualFold(text, "false"):
		return meaningOfWord(text[:1], nil)
	default:
		binder.ReadNumber(&c, text)
		if c.Kind() != population.Plain {
			return value{Cell: c}
		}
	}
	return valueOf(population.String, 0, text)
}

func isLogical(kind express.TypeKind) bool {
	return kind == express.BooleanType || kind == express.LogicalType
}

// holds reports whether the output's reader takes v for what it is. JSON and YAML spell
// references, items, logicals and binaries as strings, and YAML lets the type decide what is a number.
func (w *writer) holds(c population.Cell, v value, t *schema.Type) bool {
	kind, toPart21 := kindOf(t), w.to == population.Part21
	if kind == express.GenericType && c.Kind() == population.Plain {
		return false // it has a finding only because it is unquoted
	}
	switch v.Kind() {
	case population.Unset:
		// In JSON and YAML, no value is just what a derived attribute should have.
		return toPart21 || !c.Faulty()
	case population.Star:
		return toPart21
	case population.Reference:
		return w.from == w.pop
	case population.String:
		return toPart21 || w.textual || kind == express.StringType || !w.readsStrings(t) && !isLogical(kind)
	case population.Item:
		return toPart21 && part21.IsItem(v.text) || !toPart21 && kind == express.EnumerationType
	case population.Binary:
		return toPart21 || kind == express.BinaryType
	case population.Typed:
		return c.Type() != 0 && (toPart21 || w.from.Model.Types[c.Type()].Entity == nil)
	case population.Logical:
		if toPart21 && kind == express.EnumerationType || !toPart21 && v.Data == population.Unknown && !isLogical(kind) {
			return false
		}
	case population.Real:
		if c.Faulty() && strings.Trim(w.from.Place(c.Pos).Text(), "+-0123456789") == "" {
			return false // an integer past 64 bits, which was rounded
		}
	case population.Aggregate:
		return true
	}
	return w.to != population.YAML || kind != express.GenericType && !w.readsStrings(t)
}

// readsStrings reports whether a number or logical that is unquoted in YAML would be taken for text.
func (w *writer) readsStrings(t *schema.Type) bool {
	kind := kindOf(t)
	return kind == express.StringType || kind == express.BinaryType || kind == express.EnumerationType || w.takesOnlyInstances(t)
}

// appendReal appends the fewest digits that give the same bits, always with a decimal point.
// After the point comes fraction, if the number has none of its own.
func appendReal(out []byte, number float64, exponentMark byte, fraction string) []byte {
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
