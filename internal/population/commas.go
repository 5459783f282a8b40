package population

import (
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

// A program that prints numbers in its user's locale writes 1,000.5 for 1000.5, or 12,5 for 12.5.
// Where commas part values, each is then read as two.
var (
	groupedNumber = memo.Regexp(`^[#+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?\b`)
	// Some exporters add a point to a number in which they find none.
	commaNumber = memo.Regexp(`^([+-]?\d+,\d+\.?(?:[Ee][+-]?\d+)?)\s*[,)]`)
)

const longestNumber = 40

// GroupedAt returns the text, such as 1,000.5 or #1,000, that starts at an offset and could be one number.
func GroupedAt(text string, at uint32) string {
	return groupedNumber().FindString(text[at:min(int(at)+longestNumber, len(text))])
}

// SeparatorHint ends a message about a number that GroupedAt has found.
func SeparatorHint(written string) string {
	return fmt.Sprintf("; the commas in %s look like thousands separators, which Part 21 does not have", source.Quote(written))
}

// DecimalCommaHint ends a message about a number such as 12,5.
func DecimalCommaHint(written string) string {
	return fmt.Sprintf("; the comma in %s looks like a decimal comma, where a point is needed", source.Quote(written))
}

// CommaHint ends a message about more than most values of Part 21, if commas inside numbers account
// for the surplus. takesReal is asked about the positions that the values would then have.
func (p *Population) CommaHint(values []Cell, least, most int, takesReal func(position int) bool) string {
	if len(values) <= most {
		return ""
	}
	grouped, groupedCount := rejoin(values, func(c Cell, _ int) string { return GroupedAt(p.Text, c.Pos) })
	decimal, decimalCount := rejoin(values, func(c Cell, position int) string {
		match := commaNumber().FindStringSubmatch(p.Text[c.Pos:min(int(c.Pos)+longestNumber, len(p.Text))])
		if match == nil || !takesReal(position) {
			return ""
		}
		return match[1]
	})
	switch isDecimal := least <= decimalCount && decimalCount <= most; {
	case isDecimal && groupedCount <= most:
		return fmt.Sprintf("; the comma in %s looks like a decimal comma or a thousands separator, and Part 21 has neither", source.Quote(grouped))
	case isDecimal:
		return DecimalCommaHint(decimal)
	case groupedCount <= most:
		return SeparatorHint(grouped)
	}
	return ""
}

// rejoin counts the values that are left if each number that is found at one takes in those after its commas.
func rejoin(values []Cell, numberAt func(c Cell, position int) string) (first string, count int) {
	for i := 0; i < len(values); count++ {
		written := numberAt(values[i], count)
		if first == "" {
			first = written
		}
		i += 1 + strings.Count(written, ",")
	}
	return first, count
}
