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
	kind := leaf.Base.Kind
	isNumeric := kind == express.IntegerType || kind == express.RealType || kind == express.NumberType
	for at, all := 0, written.text; at < len(all); at++ {
		if xmlscan.IsBlank(all[at]) {
			continue
		}
		word := text{pos: written.pos, start: decoded}
		if written.start != decoded {
			word.pos, word.start = written.start+at, written.start+at
		}
		cell, length := population.Cell{}, 0
		if isNumeric {
			cell, length = shortDecimal(all[at:], uint32(word.pos), kind)
		}
		if length == 0 {
			for at+length < len(all) && !xmlscan.IsBlank(all[at+length]) {
				length++
			}
			word.text = all[at : at+length]
			cell = r.scalar(word, leaf, t)
		}
		r.pop.Cells, at = append(r.pop.Cells, cell), at+length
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
