package part28

import (
	"math"
	"strconv"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// shortDecimal converts the first word of a text in one pass, since such words are most of a mesh.
// The length is zero if the word is anything else.
func shortDecimal(text string, pos uint32, wanted express.TypeKind) (cell population.Cell, length int) {
	const exactDigits = 15 // so many are divided by a power of ten with one rounding
	first, sign := 0, int64(1)
	if text != "" && text[0] == '-' {
		first, sign = 1, -1
	}
	end, mantissa := format.Digits(text, first, 0)
	whole, fraction, hasPoint := end-first, 0, end < len(text) && text[end] == '.'
	if hasPoint {
		end, mantissa = format.Digits(text, end+1, mantissa)
		fraction = end - first - whole - 1
	}
	switch {
	case whole == 0 || whole+fraction > exactDigits || end < len(text) && !xmlscan.IsBlank(text[end]):
		return cell, 0
	case !hasPoint && wanted != express.RealType:
		return population.NewCell(population.Integer, pos, uint64(sign*int64(mantissa))), end
	}
	return population.RealCell(pos, float64(sign)*(float64(mantissa)/math.Pow10(fraction))), end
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
