package binder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

var commaNumber = memo.Regexp(`^[+-]?\d+,\d+(?:[Ee][+-]?\d+)?$`)

// commaHint names the comma that keeps a text from being a number or a logical, or returns "".
func (b *binder) commaHint(c population.Cell, t *schema.Type) string {
	if c.Kind() != population.String && c.Kind() != population.Plain {
		return ""
	}
	text := strings.TrimSpace(b.pop.TextOf(c))
	switch {
	case c.Kind() == population.Plain && strings.HasSuffix(text, ","):
		return "; take the comma off its end: YAML has commas only inside [ ] and { }"
	case !isNumeric(t) || b.Positional:
	case text != "" && population.GroupedAt(text, 0) == text && (t.Base.Kind == express.IntegerType || !commaNumber().MatchString(text)):
		return "; write it without thousands separators"
	case commaNumber().MatchString(text) && t.Base.Kind != express.IntegerType:
		return population.DecimalCommaHint(text)
	}
	return ""
}

func isNumeric(t *schema.Type) bool {
	return t.Base.Kind == express.RealType || t.Base.Kind == express.NumberType || t.Base.Kind == express.IntegerType
}

// rejectSplitNumbers reports a Part 21 list that is too long only because its numbers have commas in them.
// Rules would read its elements as other numbers than were meant.
func (b *binder) rejectSplitNumbers(c *population.Cell, t *schema.Type) bool {
	list := t.Base
	least, most := int(list.Low.Value), int(list.High.Value)
	if list.Kind == express.ArrayType {
		least, most = most-least+1, most-least+1
	}
	if c.Len() <= most || !list.High.Constant || list.Low.Dynamic() || !b.Positional || !isNumeric(list.Element) {
		return false
	}
	hint := b.pop.CommaHint(b.pop.Elements(*c), least, most, func(int) bool { return list.Element.Base.Kind != express.IntegerType })
	if hint != "" {
		b.reject(diag.AggregateSize, c, "%s has %s, but %s takes at most %d%s", b.attribute.Name, diag.Count(c.Len(), "element"), list, most, hint)
	}
	return hint != ""
}

// maxMismatches is how many elements of one attribute get a finding each for not being of their type.
const maxMismatches = 10

// foldMismatches makes one finding of those from first on, if the attribute has had too many.
func (b *binder) foldMismatches(first int) {
	if b.mismatches > maxMismatches {
		isMismatch := func(f diag.Finding) bool { return f.Rule == diag.TypeMismatch }
		first += slices.IndexFunc(b.findings[first:], isMismatch)
		b.findings[first].Message += fmt.Sprintf(" (%d more of its elements do not fit either)", b.mismatches-1)
		b.findings = b.findings[:first+1+len(slices.DeleteFunc(b.findings[first+1:], isMismatch))]
	}
	b.mismatches = 0
}
