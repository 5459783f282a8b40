package cel_test

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/testkit/property"
)

// grammar gives the forms of an expression of each type: Bool, Int, Text, Part, and a List of parts.
// The first two of each have no parts. p and i are in scope everywhere, and inner macros hide them.
var grammar = map[byte][]string{
	'B': {
		"true", "has(p.note)", "(<B> && <B>)", "(<B> || <B>)", "!<B>", "(<B> ? <B> : <B>)", "(<I> < <I>)", "(<T> == <T>)", "(<P>.name != <T>)",
		"(<P> == <P>)", "(<P> in <L>)", "(<L> == <L>)", "<L>.all(p, <B>)", "<L>.exists(p, <B>)", "<L>.exists_one(p, <B>)", "<L>.all(i, p, <B>)",
		"cel.bind(p, <P>, <B>)", "<P>.is('Valve')", "(now.addDays(<I>) <= now.addDays(<I>))", "period(now, now.addDays(<I>)).contains(now.addDays(<I>))",
		"<L>.groupBy(p, <T>).exists(key, group, size(group) > <I>)", "dyn(<I>)",
	},
	'I': {
		"1", "i", "(<I> - <I>)", "(4 / <I>)", "size(<L>)", "size(<T>)", "<L>.sum(p, <I>)", "<L>.map(p, [<I>]).flatten().max()", "count(<P>)",
		"<L>.transformMap(i, p, <I>)[0]", "cel.bind(i, <I>, <I>)",
	},
	'T': {"'bolt'", "p.name", "<P>.name", "<P>.note", "<P>.?note.orValue(<T>)", "(<T> + <T>)", "<L>.map(p, <T>).join()", "label(<L>)"},
	'P': {"self", "p", "<L>[0]", "<L>[2]", "<L>[<I>]", "(<B> ? <P> : <P>)", "head(<P>)", "<L>.first().orValue(<P>)"},
	'L': {
		"self.parts", "instances('Part')", "<P>.parts", "<P>.wholes", "<L>.filter(p, <B>)", "<L>.map(p, <P>)", "<L>.map(p, <B>, <P>)", "(<L> + <L>)",
		"[<P>, <P>]", "<L>.follow('Part.parts')", "<L>.sortBy(p, <T>)", "<L>.transformList(i, p, <B>, <P>)", "held(<P>)", "<L>.distinct()",
		"<L>.without(<L>)", "<L>.reverse()",
	},
}

var placeholder = regexp.MustCompile(`<[BITPL]>`)

func drawExpression(t *rapid.T, kind byte, depth int) string {
	forms := grammar[kind]
	if depth == 0 {
		forms = forms[:2]
	}
	// Rapid prefers early elements, and the later forms matter as much.
	form := forms[rapid.IntRange(0, 1<<16).Draw(t, "form")%len(forms)]
	return placeholder.ReplaceAllStringFunc(form, func(part string) string { return drawExpression(t, part[1], depth-1) })
}

func TestQuickProgramsAgreeWithPlainOnes(t *testing.T) {
	const functions = "functions: {'head(x)': 'x.parts[0]', 'count(x)': size(x.wholes), 'held(x)': 'x.parts.filter(p, true)'}\n"
	property.Check(t, func(t *rapid.T) {
		assert := "cel.bind(p, self, cel.bind(i, 0, " + drawExpression(t, 'B', 4) + "))"
		for line := range strings.Lines(onPlant(functions + ruleFor("Part", assert))) {
			if !strings.HasPrefix(line, "cel/r@") && !strings.HasPrefix(line, "not-evaluated@") || strings.Contains(line, "internal error") {
				t.Fatalf("%s:\n%s", assert, onPlant(functions+ruleFor("Part", assert)))
			}
		}
	})
}
