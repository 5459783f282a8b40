package part28

import (
	"strconv"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// exactPowers are the powers of ten by which a number of up to 15 digits is divided with one rounding.
var exactPowers = [...]float64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

func accumulate(text string, at int, value int64) (int, int64) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		value = value*10 + int64(text[at]-'0')
	}
	return at, value
}

// shortDecimal converts the first word of a text in one pass, since such words are most of a mesh.
// The length is zero if the word is anything else.
func shortDecimal(text string, pos uint32, wanted express.TypeKind) (cell population.Cell, length int) {
	first, sign := 0, int64(1)
	if text != "" && text[0] == '-' {
		first, sign = 1, -1
	}
	end, mantissa := accumulate(text, first, 0)
	whole, fraction, hasPoint := end-first, 0, end < len(text) && text[end] == '.'
	if hasPoint {
		end, mantissa = accumulate(text, end+1, mantissa)
		fraction = end - first - whole - 1
	}
	switch {
	case whole == 0 || whole+fraction >= len(exactPowers) || end < len(text) && !xmlscan.IsBlank(text[end]):
		return cell, 0
	case !hasPoint && wanted != express.RealType:
		return population.NewCell(population.Integer, pos, uint64(sign*mantissa)), end
	}
	return population.RealCell(pos, float64(sign)*(float64(mantissa)/exactPowers[fraction])), end
}

// number reads XML Schema's spellings, but for INF and NaN, which EXPRESS lacks.
func number(word string, pos uint32, wanted express.TypeKind) (population.Cell, bool) {
	cell, length := shortDecimal(word, pos, wanted)
	if length > 0 && length == len(word) {
		return cell, true
	}
	for i := range len(word) {
		c := word[i]
		if c-'0' > 9 && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return population.Cell{}, false
		}
	}
	if wanted != express.RealType {
		integer, err := strconv.ParseInt(word, 10, 64)
		if err == nil {
			return population.NewCell(population.Integer, pos, uint64(integer)), true
		}
	}
	value, err := strconv.ParseFloat(word, 64)
	return population.RealCell(pos, value), err == nil
}
