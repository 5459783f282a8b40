package flow

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/steplint/steplint/internal/source"
)

// outlines holds Mermaid's brackets for each shape.
var outlines = map[string][2]string{
	"start": {"([", "])"}, "end": {"([", "])"}, "exit": {"(", ")"}, "step": {"[", "]"}, "call": {"[[", "]]"}, "sequence": {">", "]"},
	"parallel": {"[/", "/]"}, "choice": {"{{", "}}"}, "decision": {"{", "}"}, "while": {"{", "}"}, "until": {"{", "}"},
}

const maxLabel = 200

// chart is the text of a flowchart.
type chart struct {
	lines         strings.Builder
	boxes, arrows int
	hasMarks      bool
}

// box adds a box at the end of the arrows. A mark is a sign as well as a colour, for those who cannot tell colours apart.
func (c *chart) box(shape, label string, marked bool, in []loose) int {
	sign, class := "", ""
	if marked {
		sign, class, c.hasMarks = "⚠ ", ":::faulty", true
	}
	c.boxes++
	fmt.Fprintf(&c.lines, "\n  n%d%s\"%s%s\"%s%s", c.boxes, outlines[shape][0], sign, literal(label), outlines[shape][1], class)
	c.lead(in, c.boxes)
	return c.boxes
}

func (c *chart) lead(arrows []loose, to int) {
	for _, arrow := range arrows {
		text := literal(arrow.text)
		if text != "" {
			text = `|"` + text + `"|`
		}
		c.arrows++
		fmt.Fprintf(&c.lines, "\n  n%d -->%s n%d", arrow.from, text, to)
	}
}

func (c *chart) String() string {
	if c.hasMarks {
		return "flowchart TD" + c.lines.String() + "\n  classDef faulty fill:#fdd,stroke:#c00,stroke-width:2px,color:#000"
	}
	return "flowchart TD" + c.lines.String()
}

// literal writes by number every character that Mermaid, or the Markdown and HTML inside its labels, could act on.
func literal(text string) string {
	runes := []rune(source.Printable(source.Clip(strings.Join(strings.Fields(text), " "), maxLabel)))
	var out strings.Builder
	hasLetter := false
	for i, r := range runes {
		hasLetter = hasLetter || unicode.IsLetter(r)
		endsWord := i+1 == len(runes) || runes[i+1] == ' '
		switch {
		case r == 'ﬂ': // Mermaid's own stand-in for "&#"
			out.WriteString("fl")
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == ' ' || r == ',' || r == '?',
			hasLetter && (r == '-' || r == '(' || r == ')' || r == '.' && endsWord):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "#%d;", r)
		}
	}
	return out.String()
}
