package eval

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
)

var symbolicFormat = memo.Regexp(`^([+-]?)(0?)(\d{0,3})(?:\.(\d{1,3}))?([IFE])$`)

// format is FORMAT (ISO 10303-11, 15.9): a symbolic format such as +7.2F, or a picture such as ###.##.
func (*Machine) format(number, pattern Value) Value {
	if !number.isNumber() || pattern.Kind() != String {
		return Value{}
	}
	spec := pattern.Text()
	switch {
	case spec != "":
	case number.Kind() == Integer:
		spec = "7I"
	default:
		spec = "10E"
	}
	if parts := symbolicFormat().FindStringSubmatch(spec); parts != nil {
		return textValue(String, formatSymbolic(number.Float(), parts))
	}
	if !strings.Contains(spec, "#") {
		return Value{}
	}
	return textValue(String, formatPicture(number.Float(), spec))
}

func formatSymbolic(number float64, parts []string) string {
	plus, zeros, letter := parts[1] == "+", parts[2] == "0", parts[5]
	width, _ := strconv.Atoi(parts[3])
	decimals, err := strconv.Atoi(parts[4])
	sign, magnitude := "", math.Abs(number)
	if number < 0 {
		sign = "-"
	} else if plus {
		sign = "+"
	}
	var digits string
	switch letter {
	case "I":
		digits = strconv.FormatFloat(math.Round(magnitude), 'f', 0, 64)
	case "F":
		if err != nil {
			decimals = 2
		}
		digits = strconv.FormatFloat(magnitude, 'f', decimals, 64)
	default:
		if err != nil {
			decimals = max(width-len("+0.E+00"), 1)
		}
		digits = strconv.FormatFloat(magnitude, 'E', decimals, 64)
	}
	if zeros {
		digits = strings.Repeat("0", max(width-len(sign)-len(digits), 0)) + digits
	}
	return fmt.Sprintf("%*s", width, sign+digits)
}

// formatPicture takes the last separator for the decimal one, unless it is a comma that no point precedes.
func formatPicture(number float64, picture string) string {
	point := strings.LastIndexAny(picture, ".,")
	if point < 0 || picture[point] == ',' && !strings.Contains(picture, ".") {
		point = len(picture)
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(number), 'f', strings.Count(picture[point:], "#"), 64), ".")
	if number < 0 && !strings.ContainsAny(picture, "+-(") {
		whole = "-" + whole
	}
	out := []byte(picture)
	for i := point; i < len(out); i++ {
		if out[i] == '#' {
			out[i], fraction = fraction[0], fraction[1:]
		}
	}
	for i := point - 1; i >= 0; i-- {
		switch isSeparator := out[i] == ',' || out[i] == '.'; {
		case out[i] != '#' && !isSeparator:
		case whole == "":
			out[i] = ' '
		case !isSeparator || whole == "-":
			out[i], whole = whole[len(whole)-1], whole[:len(whole)-1]
		}
	}
	signs := strings.NewReplacer("+", "-")
	if number >= 0 {
		signs = strings.NewReplacer("-", " ", "(", " ", ")", " ")
	}
	first := strings.IndexByte(picture, '#')
	return signs.Replace(string(out[:first]) + whole + string(out[first:]))
}
