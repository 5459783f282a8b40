package schema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/internal/testkit/schematest"
)

// expression draws a supertype expression over distinct subtypes, with its evaluated set (ISO
// 10303-11, annex B). A combination of subtypes is a bit mask.
func expression(t *rapid.T, subtypes []int) (text string, evaluated []uint) {
	if len(subtypes) == 1 {
		return fmt.Sprintf("e%d", subtypes[0]), []uint{1 << subtypes[0]}
	}
	operator := rapid.SampledFrom([]string{"ONEOF", "AND", "ANDOR"}).Draw(t, "operator")
	var operands []string
	for rest := subtypes; len(rest) > 0; {
		size := rapid.IntRange(1, min(len(rest), len(subtypes)-1)).Draw(t, "size")
		operand, set := expression(t, rest[:size])
		var product []uint
		for _, a := range evaluated {
			for _, b := range set {
				product = append(product, a|b)
			}
		}
		switch {
		case operator == "ONEOF" || operands == nil:
			evaluated = append(evaluated, set...)
		case operator == "AND":
			evaluated = product
		default:
			evaluated = slices.Concat(evaluated, set, product)
		}
		operands, rest = append(operands, operand), rest[size:]
	}
	if operator == "ONEOF" {
		return "ONEOF (" + strings.Join(operands, ", ") + ")", evaluated
	}
	return "(" + strings.Join(operands, " "+operator+" ") + ")", evaluated
}

func TestConstraintsAllowExactlyTheEvaluatedSet(t *testing.T) {
	const count = 7
	all := []int{1, 2, 3, 4, 5, 6, 7}
	some := func(t *rapid.T) (subtypes []int, mask uint) {
		subtypes = rapid.Permutation(all).Draw(t, "order")[:rapid.IntRange(1, count).Draw(t, "mentioned")]
		for _, i := range subtypes {
			mask |= 1 << i
		}
		return subtypes, mask
	}
	property.Check(t, func(rt *rapid.T) {
		first, inFirst := some(rt)
		second, inSecond := some(rt)
		cover, inCover := some(rt)
		firstText, firstSet := expression(rt, first)
		secondText, secondSet := expression(rt, second)
		total := ""
		if rapid.Bool().Draw(rt, "total") {
			total = "TOTAL_OVER (e" + strings.ReplaceAll(strings.Trim(fmt.Sprint(cover), "[]"), " ", ", e") + ");"
		}
		text := fmt.Sprintf("SCHEMA s; ENTITY top SUPERTYPE OF (%s); END_ENTITY; %s SUBTYPE_CONSTRAINT c FOR top; %s %s; END_SUBTYPE_CONSTRAINT; END_SCHEMA;",
			firstText, schematest.Repeat(count, "ENTITY e%[1]d SUBTYPE OF (top); END_ENTITY;"), total, secondText)
		model := schematest.Compile(t, source.NewFile("t.exp", text))
		// Subtypes that an expression does not mention combine freely with its evaluated set.
		fits := func(part uint, set []uint) bool { return part == 0 || slices.Contains(set, part) }
		for mask := uint(0); mask < 2<<count; mask += 2 {
			names := "top"
			for _, i := range all {
				if mask&(1<<i) != 0 {
					names += fmt.Sprintf("+e%d", i)
				}
			}
			want := fits(mask&inFirst, firstSet) && fits(mask&inSecond, secondSet) && (total == "" || mask&inCover != 0)
			if got := allows(shape(model, names)); got != want {
				rt.Fatalf("%s is allowed: %v, want %v, in\n%s", names, got, want, text)
			}
		}
	})
}
