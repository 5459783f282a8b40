package part28

import (
	"encoding/base64"
	"encoding/hex"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// text is a value as XML gives it.
type text struct {
	text string
	// pos is where findings point, and start is where the file has just this text, or else decoded.
	pos, start int
}

const decoded = -1

func (r *reader) textOf(v xmlscan.Value, pos int) text {
	if v.Verbatim() {
		return text{r.text[v.Start:v.End], pos, v.Start}
	}
	return text{v.In(r.text), pos, decoded}
}

func (r *reader) textCell(kind population.Kind, t text) population.Cell {
	if t.start == decoded {
		return r.pop.TextCell(kind, uint32(t.pos), t.text)
	}
	return population.SourceCell(kind, uint32(t.pos), t.start, len(t.text))
}

// nextWord returns the first word of a text from an offset on, and its end. The word is empty if there is none.
func (r *reader) nextWord(t text, from int) (word text, end int) {
	for from < len(t.text) && xmlscan.IsBlank(t.text[from]) {
		from++
	}
	for end = from; end < len(t.text) && !xmlscan.IsBlank(t.text[end]); {
		end++
	}
	if t.start == decoded {
		return text{t.text[from:end], t.pos, decoded}, end
	}
	return text{t.text[from:end], t.start + from, t.start + from}, end
}

// fromText reads a simple value, or a list of them between spaces.
func (r *reader) fromText(written text, wanted *schema.Type, t *tag) population.Cell {
	if wanted.Base.Element == nil {
		return r.scalar(written, wanted, t)
	}
	leaf, depth := wanted.Innermost()
	if leaf.MayRefer() && trim(written.text) != "" {
		return r.textCell(population.String, written)
	}
	// Words hold no other cells, so they can go straight to their place.
	first := len(r.pop.Cells)
	for word, end := r.nextWord(written, 0); word.text != ""; word, end = r.nextWord(written, end) {
		cell := r.scalar(word, leaf, t)
		if len(r.pop.Cells) == cap(r.pop.Cells) {
			r.growCells()
		}
		r.pop.Cells = append(r.pop.Cells, cell)
	}
	return r.shape(t, wanted, depth, first)
}

// scalar leaves text that is not of the wanted type as a string, for the binder to report.
func (r *reader) scalar(written text, wanted *schema.Type, t *tag) population.Cell {
	var (
		cell population.Cell
		read bool
	)
	switch kind, word := wanted.Base.Kind, trim(written.text); kind {
	case express.IntegerType, express.RealType, express.NumberType:
		cell, read = number(word, uint32(written.pos), kind)
	case express.BooleanType, express.LogicalType:
		cell, read = r.logical(word, uint32(written.pos))
	case express.EnumerationType:
		if word != written.text {
			written.text, written.start = word, decoded
		}
		cell, read = r.textCell(population.Word, written), word != ""
	case express.BinaryType:
		cell, read = r.binary(word, written.pos, t)
	}
	if !read {
		return r.textCell(population.String, written)
	}
	return cell
}

// exactPowers are the powers of ten by which a number of up to 15 digits is divided with one rounding.
var exactPowers = [...]float64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// number reads XML Schema's spellings, but for INF and NaN, which EXPRESS lacks. Most bytes of a
// mesh are short decimals, so those are converted in one pass.
func number(word string, pos uint32, wanted express.TypeKind) (population.Cell, bool) {
	digits, negative := strings.CutPrefix(word, "-")
	mantissa, count, point := int64(0), 0, -1
	for i := range len(digits) {
		switch c := digits[i]; {
		case c-'0' <= 9 && count < len(exactPowers)-1:
			mantissa, count = mantissa*10+int64(c-'0'), count+1
		case c == '.' && point < 0:
			point = count
		default:
			return unusualNumber(word, pos, wanted)
		}
	}
	if point < 0 && wanted != express.RealType {
		if negative {
			mantissa = -mantissa
		}
		return population.NewCell(population.Integer, pos, uint64(mantissa)), count > 0
	}
	value := float64(mantissa)
	if point >= 0 {
		value /= exactPowers[count-point]
	}
	if negative {
		value = -value
	}
	return population.RealCell(pos, value), count > 0
}

func unusualNumber(word string, pos uint32, wanted express.TypeKind) (population.Cell, bool) {
	for i := range len(word) {
		if c := word[i]; c-'0' > 9 && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return population.Cell{}, false
		}
	}
	if wanted != express.RealType {
		if integer, err := strconv.ParseInt(word, 10, 64); err == nil {
			return population.NewCell(population.Integer, pos, uint64(integer)), true
		}
	}
	value, err := strconv.ParseFloat(word, 64)
	return population.RealCell(pos, value), err == nil
}

var logicals = map[string]uint64{
	"false": population.False, "0": population.False, "true": population.True, "1": population.True, "unknown": population.Unknown,
}

func (r *reader) logical(word string, pos uint32) (population.Cell, bool) {
	lower := strings.ToLower(word)
	value, known := logicals[lower]
	if known && lower != word {
		r.deviations.Add("a logical has capitals, where XML has true, false and unknown", pos)
	}
	return population.NewCell(population.Logical, pos, value), known
}

// binary takes text for base64 only if the element says so, or if it cannot be hexadecimal.
func (r *reader) binary(word string, pos int, t *tag) (population.Cell, bool) {
	word = strings.Join(strings.Fields(word), "")
	octets, err := hex.DecodeString(word)
	if strings.HasPrefix(t.name, base64Element) || t.typeName.text == base64Element || err != nil && !strings.HasPrefix(t.name, "hexBinary") {
		octets, err = base64.StdEncoding.DecodeString(word)
	}
	extra := uint64(0)
	if err == nil && t.extraBits.given() {
		extra, err = strconv.ParseUint(t.extraBits.text, 10, 3)
	}
	if err != nil || int(extra) > 8*len(octets) {
		return population.Cell{}, false
	}
	bits := make([]byte, 8*len(octets)-int(extra))
	for i := range bits {
		bits[i] = '0' + octets[i/8]>>(7-i%8)&1
	}
	return r.pop.TextCell(population.Binary, uint32(pos), string(bits)), true
}
