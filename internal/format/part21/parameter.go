package part21

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// keyword reads an entity's or type's name and looks it up.
func (r *reader) keyword() *keyword {
	// Records of one entity mostly come in runs.
	if last := r.lastKeyword; last != nil {
		if rest, same := strings.CutPrefix(r.text[r.at:], last.written); same && strings.HasPrefix(rest, "(") {
			r.at += len(last.written)
			return last
		}
	}
	start := r.at
	userDefined := r.text[start] == '!'
	if userDefined {
		r.at++
	}
	written := r.run(keywordBytes)
	if userDefined {
		written = "!" + written
	}
	word := r.keywords[written]
	if word == nil {
		word = &keyword{written: written, lowerCase: hasLowerCase(written)}
		if t := r.pop.Model.Type(written); t != nil {
			word.typeID, word.entity = t.ID, t.Entity
		}
		r.keywords[written] = word
	}
	if word.lowerCase {
		r.deviations.Add(lowerCaseKeyword, uint32(start))
	} else {
		r.lastKeyword = word
	}
	return word
}

type keyword struct {
	written   string
	lowerCase bool
	typeID    schema.TypeID
	entity    *schema.Entity
	// shape is that of a record of this entity alone, once one has been read.
	shape   *schema.Shape
	shapeID population.ShapeID
	// successor came after this one the last time, and so is the likeliest to do so again.
	successor *keyword
}

func startsKeyword(c byte) bool { return classes[c]&(upper|lower) != 0 || c == '!' }

// parameters reads a bracketed list and leaves its cells on the stack.
func (r *reader) parameters(depth int) {
	if !r.expect('(') || r.accept(')') {
		return
	}
	if depth > format.MaxNesting {
		r.fail(r.at, "nesting limit of %d levels passed", format.MaxNesting)
		return
	}
	if depth == 0 && !r.plain && r.failure == nil {
		if end := r.usualParameters(r.text, r.at); end >= 0 {
			r.at = end
			return
		}
	}
	for {
		cell := r.parameter(depth)
		if r.failure != nil {
			return
		}
		r.stack = append(r.stack, cell)
		if r.at < len(r.text) && r.text[r.at] == ',' {
			r.at++
			continue
		}
		switch r.peek() {
		case ',':
			r.at++
		case ')':
			r.at++
			return
		default:
			r.expected(`"," or ")"`)
			return
		}
	}
}

// store moves the cells above mark from the stack into the population and returns the first one's index.
func (r *reader) store(mark int) int {
	first := r.cellBase + len(r.cells)
	r.cells = append(r.cells, r.stack[mark:]...)
	r.stack = r.stack[:mark]
	return first
}

func (r *reader) parameter(depth int) population.Cell {
	c := r.peek()
	pos := uint32(r.at)
	switch {
	case c == '#' && r.at+1 < len(r.text) && classes[r.text[r.at+1]] != upper:
		r.at++
		return population.NewCell(population.Number, pos, r.instanceNumber())
	case classes[c]&(digit|sign) != 0:
		return r.number()
	case c == '\'':
		return r.string()
	case c == '(':
		mark := len(r.stack)
		r.parameters(depth + 1)
		count := len(r.stack) - mark
		return population.AggregateCell(pos, r.store(mark), count)
	case c == '$':
		r.at++
		return population.NewCell(population.Unset, pos, 0)
	case c == '*':
		r.at++
		return population.NewCell(population.Star, pos, 0)
	case c == '.':
		return r.word()
	case startsKeyword(c):
		return r.typedParameter(depth)
	case c == '"':
		return r.binary()
	case c == '#' || c == '@':
		// Edition 3 names for a value in another file, or for a constant.
		r.at++
		if name := r.run(keywordBytes); name != "" {
			r.outside = append(r.outside, outsideName{pos: pos, sigil: c, name: name})
			return population.NewCell(population.External, pos, 0)
		}
		r.at = int(pos)
	}
	if !r.rejectNonFinite(int(pos)) {
		r.expected("a parameter")
	}
	return population.Cell{}
}

func mayBeNonFinite(text string) bool {
	return len(text) >= 3 && (text[0]|0x20 == 'n' && strings.EqualFold(text[1:3], "an") || text[0]|0x20 == 'i' && strings.EqualFold(text[1:3], "nf"))
}

func (r *reader) typedParameter(depth int) population.Cell {
	start, mark := r.at, len(r.stack)
	if mayBeNonFinite(r.text[start:]) && r.rejectNonFinite(start) {
		return population.Cell{}
	}
	word := r.keyword()
	if r.peek() != '(' {
		r.notAParameter(start)
	} else {
		r.parameters(depth + 1)
		if len(r.stack) != mark+1 {
			isReal := func(int) bool { return word.typeID != 0 && takesReal(r.pop.Model.Types[word.typeID]) }
			r.fail(start, "a typed parameter holds exactly one value%s", r.pop.CommaHint(r.stack[mark:], 1, 1, isReal))
		}
	}
	return population.TypedCell(uint32(start), word.typeID, r.store(mark))
}

func (r *reader) word() population.Cell {
	start := r.at
	if next := skipBreaks(r.text, start+1); next < len(r.text) && classes[r.text[next]] == digit {
		return r.unusualNumber()
	}
	r.at++
	name := r.run(keywordBytes)
	end := follows(r.text, r.at, ".")
	if name == "" || end < 0 {
		r.fail(start, "an enumeration item is a name between two dots, such as .TRUE.")
		return population.Cell{}
	}
	r.at = end
	if hasLowerCase(name) {
		r.deviations.Add(lowerCaseKeyword, uint32(start))
	}
	if end-start != len(name)+2 {
		return r.pop.TextCell(population.Word, uint32(start), name)
	}
	return population.SourceCell(population.Word, uint32(start), start+1, len(name))
}

const beyondASCII = `a string has characters outside ASCII, which the header's implementation level does not allow; ` +
	`some readers garble them, so write \X2\ escapes, or declare the level '4;1'`

func (r *reader) string() population.Cell {
	text, start := r.text, r.at
	if cell, end := usualString(text, start); end >= 0 {
		r.at = end
		return cell
	}
	end := stringEnd(text, start)
	if end < 0 {
		r.fail(start, "this string is never closed")
		return population.Cell{}
	}
	r.at = end
	if r.wrappedString < 0 && strings.IndexByte(text[start:end], '\n') >= 0 {
		r.wrappedString = start
	}
	if !source.IsASCII(text[start:end]) {
		r.beyondASCII.AddLoss(beyondASCII, uint32(start))
	}
	decoded, faults := decodeString(text[start+1 : end-1])
	cell := population.SourceCell(population.String, uint32(start), start+1, len(decoded))
	if decoded != text[start+1:end-1] {
		cell = r.pop.TextCell(population.String, uint32(start), decoded)
	}
	if faults.damage != "" {
		at := advance(text, start+1, faults.damageAt)
		r.damaged = append(r.damaged, syntaxError{at: at, end: advance(text, at, wideOpening-1) + 1, message: faults.damage})
		return cell.AsFaulty()
	}
	if faults.lone {
		r.deviations.Add(`a string has a lone backslash, which is read as itself; Part 21 doubles it`, uint32(start))
	}
	if faults.lowerCase {
		r.deviations.AddLoss(`an escape in a string has lower-case hexadecimal digits, where Part 21 has capitals; some readers then lose the text`, uint32(start))
	}
	if faults.empty {
		r.deviations.Add(`a string has a \X2\ or \X4\ escape with no digits, which is read as nothing`, uint32(start))
	}
	return cell
}

// reportDamage reports the damaged strings of a statement that could be read. In any other they
// may be no strings at all.
func (r *reader) reportDamage(id population.ID) {
	for _, damage := range r.damaged {
		r.report(diag.Syntax, id, source.SpanOf(damage.at, damage.end), "%s", damage.message)
	}
	r.damaged = r.damaged[:0]
}

func (r *reader) binary() population.Cell {
	start := r.at
	r.at++
	bits, ok := decodeBinary(r.run(keywordBytes))
	end := follows(r.text, r.at, `"`)
	if !ok || end < 0 {
		r.fail(start, "double quotes hold a binary: a digit from 0 to 3, then hexadecimal digits; a string takes single quotes")
		return population.Cell{}
	}
	r.at = end
	return r.pop.TextCell(population.Binary, uint32(start), bits)
}
