package sheet

import (
	"math"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/source/table"
)

// groupMarks stand between thousands, whatever the decimal mark.
const groupMarks = " '’"

// readNumber reads a number with one decimal mark. The other can then only stand between thousands.
func readNumber(text, decimalMark, otherMark string) item {
	text = strings.Replace(table.Fold(text), "−", "-", 1)
	if hundredths, isPercent := strings.CutSuffix(text, "%"); isPercent && !strings.Contains(hundredths, "e") {
		text = strings.TrimSpace(hundredths) + "e-2" // as a workbook stores it
	}
	whole, fraction, _ := strings.Cut(text, decimalMark)
	if strings.ContainsAny(whole, groupMarks+otherMark) {
		groups := strings.FieldsFunc(whole, func(r rune) bool { return strings.ContainsRune(groupMarks+otherMark, r) })
		if len(groups) < 2 || len(strings.TrimLeft(groups[0], "+-")) > 3 || strings.Trim(groups[0], "+-0") == "" {
			return item{}
		}
		for _, group := range groups[1:] {
			if len(group) != 3 || strings.Trim(group, "0123456789") != "" {
				return item{}
			}
		}
		whole = strings.Join(groups, "")
	}
	if fraction != "" {
		whole += "." + fraction
	}
	number, err := strconv.ParseFloat(whole, 64)
	if err != nil || math.IsInf(number, 0) || strings.ContainsFunc(whole, func(r rune) bool { return !strings.ContainsRune("0123456789+-.e", r) }) {
		return item{}
	}
	return item{number: number, state: filled}
}
