package cel_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/testkit/property"
)

const shiftSchema = `SCHEMA shifts; ENTITY Shift; who : STRING; starts : OPTIONAL INTEGER; ends : INTEGER; END_ENTITY; END_SCHEMA;`

// previousOfEach gives a line for each shift that has a previous one, or another finding.
func previousOfEach(arguments, data string) string {
	rule := ruleFor("Shift", "size(variables.p) == 0", "messageExpression: string(variables.p[0])",
		`variables: [{name: p, expression: "self.previous(s, `+arguments+`)"}]`)
	return report(shiftSchema, rule, part21("SHIFTS", data))
}

func TestPreviousIsThatOfASearch(t *testing.T) {
	type shift struct{ who, starts, ends int }
	small := rapid.IntRange(0, 5)
	property.Check(t, func(t *rapid.T) {
		shifts := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) shift {
			return shift{small.Draw(t, "who") % 2, small.Draw(t, "starts"), small.Draw(t, "ends")}
		}), 1, 12).Draw(t, "shifts")
		arguments, rank := "[s.who], s.starts", func(s shift) int { return s.starts }
		if rapid.Bool().Draw(t, "ranked") {
			arguments, rank = "s.who, s.starts, s.ends", func(s shift) int { return 10*s.ends + s.starts }
		}
		var data, want []string
		for i, s := range shifts {
			data = append(data, fmt.Sprintf("\n#%d=SHIFT('%d',%d,%d);", i+1, s.who, s.starts, s.ends))
			best := -1
			for j, other := range shifts {
				if other.who == s.who && other.starts < s.starts && (best < 0 || rank(other) >= rank(shifts[best])) {
					best = j
				}
			}
			if best >= 0 {
				want = append(want, fmt.Sprintf("cel/r@#%d #%[1]d (Shift): #%d", i+1, best+1))
			}
		}
		if got := previousOfEach(arguments, strings.Join(data, "")); got != strings.Join(want, "\n") {
			t.Fatalf("got %s\nwant %s", got, strings.Join(want, "\n"))
		}
	})
}

func TestPreviousBesideAFault(t *testing.T) {
	const others = "#1=SHIFT('a',1,0);#2=SHIFT('a',3,0);#3=SHIFT('a',5,0);#4=SHIFT('b',1,0);#5=SHIFT('b',2,0);"
	for fault, wants := range map[string][]string{
		"#6=SHIFT(7,4,0);":     {"cel/r@#2 ", "cel/r@#5 ", "type-mismatch"}, // it could come before #3 alone
		"#6=SHIFT('a','x',0);": {"cel/r@#5 ", "type-mismatch"},
		"#6=SHIFT(7,'x',0);":   {"type-mismatch", "type-mismatch"},
		"#6=SHIFT('a',$,0);":   {"cel/r@#2 ", "cel/r@#3 ", "cel/r@#5 ", "not-evaluated@#6 cel/r was not evaluated: s.starts fails"},
	} {
		expectLines(t, fault, previousOfEach("s.who, s.starts", others+fault), wants...)
	}
}

func TestPreviousIsLinear(t *testing.T) {
	const count = 20_000
	var data strings.Builder
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&data, "#%d=SHIFT('a',%d,%d);\n", i, count-i, count-i+1+i/count)
	}
	rule := ruleFor("Shift", "self.previous(s, s.who, s.starts, s.ends).all(s, s.ends <= self.starts)")
	expectLines(t, "one overlap", report(shiftSchema, rule, part21("SHIFTS", data.String())),
		"cel/r@#19999 #19999 (Shift): fails s.ends <= self.starts, where s is #20000 (Shift), s.ends is 2 and self.starts is 1")
}

func TestFaultyPrevious(t *testing.T) {
	for assert, want := range map[string]string{
		`self.previous(s, s.who) == []`:            `5:12: previous is written as in`,
		`self.previous(s, self.who, s.ends) == []`: `5:28: this is worked out once for each instance, so it must read s and not self`,
		`self.previous(s, s.who, s) == []`:         `5:31: this gives instance, which has no order`,
		`self.previous(s, s.woh, s.ends) == []`:    `5:26: Shift has no attribute "woh"`,
		`self.who.previous(s, 1, s.ends) == []`:    `5:24: "previous" cannot be applied to string.()`,
	} {
		expectLines(t, assert, report(shiftSchema, ruleFor("Shift", assert), part21("SHIFTS", "")), "r.yaml:"+want)
	}
}

func TestCostlyKeyIsGivenUp(t *testing.T) {
	got := previousOfEach("lists.range(99999999), s.ends", "#1=SHIFT('a',1,0);#2=SHIFT('a',2,0);")
	const stopped = " cel/r was not evaluated: CEL step limit"
	expectLines(t, "key", got, "not-evaluated@#1"+stopped, "not-evaluated@#2"+stopped)
}
