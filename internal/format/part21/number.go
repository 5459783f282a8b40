package part21

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

var wholePowers = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// accumulateMany is format.Digits for up to eight digits at once, by adding up neighbours within one
// word. It has no branch that depends on their number, which a processor could not foresee.
func accumulateMany(text string, at int, value uint64) (int, uint64) {
	const ones = 0x0101010101010101
	for at+8 <= len(text) {
		word := binary.LittleEndian.Uint64([]byte(text[at:at+8])) - '0'*ones
		count := uint(bits.TrailingZeros64((word|(word+(0x7f-9)*ones))&(0x80*ones))) / 8
		word <<= 64 - 8*count
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		at, value = at+int(count), value*wholePowers[count]+(word*10000+word>>32)&0xffffffff
		if count < 8 {
			return at, value
		}
	}
	return format.Digits(text, at, value)
}

// number reads an integer or real.
func (s *scanner) number() population.Cell {
	cell, end := usualNumber(s.text, s.at)
	if end < 0 {
		return s.unusualNumber()
	}
	s.at = end
	return cell
}

// exactPowers are those of ten that a float64 holds exactly.
var exactPowers = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// usualNumber converts the usual spellings in one pass, since most bytes of a CAD file are numbers. For any other, end is -1.
func usualNumber(text string, start int) (_ population.Cell, end int) {
	const safeDigits = 18
	first := start
	if text[first] == '-' {
		first++
	}
	at, mantissa := format.Digits(text, first, 0)
	digits, exponent, isReal := at-first, 0, at < len(text) && text[at] == '.'
	if digits == 0 {
		return population.Cell{}, -1
	}
	if isReal {
		fraction := at + 1
		at, mantissa = accumulateMany(text, fraction, mantissa)
		digits, exponent = digits+at-fraction, fraction-at
		if at+2 < len(text) && text[at] == 'E' && classes[text[at+1]] == sign {
			end, magnitude := format.Digits(text, at+2, 0)
			if end == at+2 || end > at+5 {
				return population.Cell{}, -1
			}
			if text[at+1] == '-' {
				magnitude = -magnitude
			}
			at, exponent = end, exponent+int(magnitude)
		}
	}
	if at == len(text) || text[at] != ',' && !endsValue(text, at) || !isReal && digits > safeDigits {
		return population.Cell{}, -1
	}
	if !isReal {
		if first > start {
			mantissa = -mantissa
		}
		return population.NewCell(population.Integer, uint32(start), mantissa), at
	}
	// Zeros in front do not count towards the 19 digits that a mantissa holds.
	for i := first; digits > safeDigits+1 && (text[i] == '0' || text[i] == '.'); i++ {
		if text[i] == '0' {
			digits--
		}
	}
	// One multiplication or division of exact operands is correctly rounded.
	var value float64
	switch isWhole := digits <= safeDigits+1; {
	case isWhole && mantissa <= 1<<53 && 0 <= exponent && exponent < len(exactPowers):
		value = float64(int64(mantissa)) * exactPowers[exponent]
	case isWhole && mantissa <= 1<<53 && exponent < 0 && -exponent < len(exactPowers):
		value = float64(int64(mantissa)) / exactPowers[-exponent]
	case isWhole && exponent < 0 && -exponent < len(powersOfFive):
		value = dividedByTens(mantissa, -exponent)
	default:
		var err error
		if value, err = strconv.ParseFloat(text[first:at], 64); err != nil {
			return population.Cell{}, -1
		}
	}
	if first > start {
		value = -value
	}
	return population.RealCell(uint32(start), value), at
}

var powersOfFive = func() (powers [28]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// dividedByTens serves the many exporters that write 17 to 19 digits, which no float64 holds. It divides
// whole numbers by 5^count to 62 bits or more, and sets the last if anything remains. Rounding that
// once gives what rounding the exact quotient would, and the 2^count goes into the exponent.
func dividedByTens(mantissa uint64, count int) float64 {
	if mantissa == 0 {
		return 0
	}
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(powersOfFive[count])
	quotient, remainder := bits.Div64(mantissa<<up>>2, mantissa<<up<<62, powersOfFive[count]<<down)
	const bias, fractionBits = 1023, 52
	return float64(int64(quotient|min(remainder, 1))) * math.Float64frombits(uint64(bias+down-up-62-count)<<fractionBits)
}

func (s *scanner) unusualNumber() population.Cell {
	start := s.at
	if s.rejectNonFinite(start) {
		return population.Cell{}
	}
	written := s.run(numberBytes)
	if integer, err := strconv.ParseInt(written, 10, 64); err == nil {
		return population.NewCell(population.Integer, uint32(start), uint64(integer))
	}
	if strings.Trim(written, "0123456789+-.Ee") != "" {
		s.fail(start, "%s is not a number", source.Quote(written))
		return population.Cell{}
	}
	cell := s.real(start, written)
	switch whole, _, hasPoint := strings.Cut(strings.TrimLeft(written, "+-"), "."); {
	case s.failure != nil:
	case !hasPoint:
		s.deviations.Add("a real has no decimal point", uint32(start))
	case whole == "":
		s.deviations.Add("a real has no digit before its decimal point", uint32(start))
	case hasLowerCase(written):
		s.deviations.Add("a real has a lower-case e", uint32(start))
	}
	return cell
}

// nonFinite matches NaN and infinity as C, Java and Windows print them, and with the point that an exporter adds.
var nonFinite = memo.Regexp(`^(?i)[+-]?(?:(nan[qs]?(?:\(\w*\))?|1\.#(?:IND|[QS]NAN)\d*)|inf(?:inity)?|1\.#INF\d*|∞)\.?0?(?:E[+-]?\d+)?(\s*[,)])`)

// rejectNonFinite fails if a value that no REAL can have starts at an offset.
func (s *scanner) rejectNonFinite(start int) bool {
	const longest = 40
	rest := s.text[start:min(start+longest, len(s.text))]
	// Unusual numbers may be most of a file, so few of them get as far as the pattern.
	if word, _, _ := strings.Cut(rest, ","); s.failure != nil || !strings.ContainsAny(word, "Nn∞") {
		return false
	}
	match := nonFinite().FindStringSubmatchIndex(rest)
	if match == nil {
		return false
	}
	what := "infinite"
	if match[2] >= 0 {
		what = "undefined (NaN)"
	}
	s.fail(start, "%s is not a number: the exporter computed a value that is %s, often from degenerate geometry; mend the model and export it again",
		source.Quote(rest[:match[4]]), what)
	s.failure.end = start + match[4]
	return true
}

func (s *scanner) real(start int, written string) population.Cell {
	value, err := strconv.ParseFloat(written, 64)
	if math.IsInf(value, 0) {
		s.fail(start, "%s is too large for a 64-bit real", source.Quote(written))
	} else if err != nil {
		s.fail(start, "%s is not a number", source.Quote(written))
	}
	return population.RealCell(uint32(start), value)
}

// instanceNumber reads the digits after a "#".
func (s *scanner) instanceNumber() uint64 {
	const safeDigits = 19
	start := s.at
	end, number := format.Digits(s.text, start, 0)
	if end > start && end-start <= safeDigits && end < len(s.text) && s.text[end] > '\r' {
		s.at = end
		return number
	}
	digits := s.run(digit)
	number, err := strconv.ParseUint(digits, 10, 64)
	if digits == "" {
		s.fail(start-1, `"#" must be followed by an instance number`)
	} else if err != nil {
		s.fail(start-1, "the instance number is too large for 64 bits")
	}
	return number
}
