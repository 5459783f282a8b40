package part21

import (
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Nearly all records are simple, well formed and of an entity that has been met before. They are
// read here in one loop, which reports nothing. At anything else it gives up and leaves no trace,
// and the reader for all records starts again at the "#".

// maxUsualDepth is how deep lists and typed parameters nest in a usual record.
const maxUsualDepth = 8

// opening is a bracket that is not yet closed.
type opening struct {
	pos uint32
	// typeID is zero for a list.
	typeID schema.TypeID
	// mark is the height of the stack at the bracket.
	mark int
}

// nextMark returns the first byte from an offset on that is no blank, or zero at the end.
func nextMark(text string, at int) (byte, int) {
	for ; uint(at) < uint(len(text)); at++ {
		if c := text[at]; c > ' ' || classes[c] != blank {
			return c, at
		}
	}
	return 0, at
}

// endsValue reports whether a value cannot go on at an offset, as it could after a line break.
func endsValue(text string, at int) bool {
	at = skipBreaks(text, at)
	return at < len(text) && (text[at] == ',' || text[at] == ')' || text[at] == ' ')
}

// usualName reads the digits of an instance's name. For more than fit, or a line break among them, end is -1.
func usualName(text string, start int) (number uint64, end int) {
	const safeDigits = 19
	end, number = accumulateMany(text, start, 0)
	if end == start || end-start > safeDigits || end == len(text) || text[end] <= '\r' && !endsValue(text, end) {
		return 0, -1
	}
	return number, end
}

// usualKeyword finds a name in upper case that has been met before. end is after its opening bracket.
func (r *reader) usualKeyword(text string, at int) (_ *keyword, end int) {
	word := r.lastKeyword
	if word != nil {
		word = word.successor
	}
	if word == nil || !strings.HasPrefix(text[at:], word.written) || runEnd(text, at+len(word.written), keywordBytes) > at+len(word.written) {
		if word = r.keywords[text[at:runEnd(text, at, keywordBytes)]]; word == nil || word.lowerCase {
			return nil, -1
		}
		if r.lastKeyword != nil {
			r.lastKeyword.successor = word
		}
	}
	c, at := nextMark(text, at+len(word.written))
	if c != '(' {
		return nil, -1
	}
	r.lastKeyword = word
	return word, at + 1
}

// usualInstance reads "#1=NAME(...);", starting at the "#", or reports that it has read nothing.
func (r *reader) usualInstance() bool {
	text, start := r.text, r.at
	number, at := usualName(text, start+1)
	if number == 0 {
		return false
	}
	c, at := nextMark(text, at)
	if c != '=' {
		return false
	}
	_, at = nextMark(text, at+1)
	word, at := r.usualKeyword(text, at)
	if word == nil || word.shape == nil {
		return false
	}
	storedBefore := r.cells
	r.stack = r.stack[:0]
	if at = r.usualParameters(text, at); at >= 0 {
		c, at = nextMark(text, at)
	}
	if c != ';' || len(r.stack) != len(word.shape.Slots) {
		r.cells = storedBefore
		return false
	}
	r.noteNumber(number)
	r.instances = append(r.instances, population.Instance{Pos: uint32(start), First: uint32(r.store(0)), Shape: word.shapeID})
	r.at = at + 1
	return true
}

// usualParameters is parameters from after the opening bracket. It returns the offset after the closing one, or -1.
func (r *reader) usualParameters(text string, at int) int {
	var room [maxUsualDepth]opening
	stack, cells, open := r.stack, r.cells, room[:0]
	for {
		var (
			c    byte
			cell population.Cell
		)
		c, at = nextMark(text, at)
		switch pos := uint32(at); c {
		case '#':
			var number uint64
			number, at = usualName(text, at+1)
			cell = population.NewCell(population.Number, pos, number)
		case '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
			cell, at = usualNumber(text, at)
		case '\'':
			cell, at = usualString(text, at)
		case '$':
			cell, at = population.NewCell(population.Unset, pos, 0), at+1
		case '*':
			cell, at = population.NewCell(population.Star, pos, 0), at+1
		case '.':
			cell, at = usualWord(text, at)
		default:
			bracket := opening{pos: pos, mark: len(stack)}
			if strings.HasPrefix(text[at:], "()") {
				cell, at = population.AggregateCell(pos, r.cellBase+len(cells), 0), at+2
				break
			}
			if c == '(' {
				at++
			} else if word, end := r.usualKeyword(text, at); word != nil && word.typeID != 0 && !mayBeNonFinite(word.written) {
				bracket.typeID, at = word.typeID, end
			} else {
				return -1
			}
			if len(open) == len(room) {
				return -1
			}
			open = append(open, bracket)
			continue
		}
		if at < 0 {
			return -1
		}
		stack = append(stack, cell)
		for c, at = nextMark(text, at); c == ')'; c, at = nextMark(text, at+1) {
			if len(open) == 0 {
				r.stack, r.cells = stack, cells
				return at + 1
			}
			bracket, first := open[len(open)-1], r.cellBase+len(cells)
			inside := stack[bracket.mark:]
			cell = population.AggregateCell(bracket.pos, first, len(inside))
			if bracket.typeID != 0 {
				if cell = population.TypedCell(bracket.pos, bracket.typeID, first); len(inside) != 1 {
					return -1
				}
			}
			cells = append(cells, inside...)
			stack, open = append(stack[:bracket.mark], cell), open[:len(open)-1]
		}
		if c != ',' {
			return -1
		}
		at++
	}
}

// usualString reads a string of ASCII on one line that has no escape. For any other, end is -1.
func usualString(text string, start int) (_ population.Cell, end int) {
	at := start + 1
	for at < len(text) && text[at] != '\'' && text[at] != '\\' && text[at] != '\n' && text[at] < utf8.RuneSelf {
		at++
	}
	if at+1 < len(text) && text[at] == '\'' && (text[at+1] > '\'' || endsValue(text, at+1)) {
		return population.SourceCell(population.String, uint32(start), start+1, at-start-1), at + 1
	}
	return population.Cell{}, -1
}

// usualWord reads an enumeration item in upper case on one line. For any other, end is -1.
func usualWord(text string, start int) (_ population.Cell, end int) {
	end = runEnd(text, start+1, upper|digit)
	if end == len(text) || text[end] != '.' || classes[text[start+1]] != upper {
		return population.Cell{}, -1
	}
	return population.SourceCell(population.Word, uint32(start), start+1, end-start-1), end + 1
}
