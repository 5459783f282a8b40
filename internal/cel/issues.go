package cel

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/operators"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

var (
	undeclared = memo.Regexp(`^undeclared reference to '(.*?)'`)
	noOverload = memo.Regexp(`^found no matching overload for '(.*?)' applied to '(.*)'$`)
)

// syntaxHints says how CEL spells what authors bring from EXPRESS and other languages. Each pattern
// is matched against a finished message.
var syntaxHints = []struct {
	pattern func() *regexp.Regexp
	hint    string
}{
	{memo.Regexp(`error at: '['"].*\\.'$`), `a backslash starts an escape, so write a pattern as r'\d+'`},
	{memo.Regexp(`error at: '=`), "compare with =="},
	{memo.Regexp(`(?i)input '(and|or)'|unknown name "not"`), "the logical operators are &&, || and !"},
	{memo.Regexp(`(?i)unknown name "(len|length|sizeof|count)"`), "size() counts elements and characters"},
	{memo.Regexp(`(?i)unknown name "(to)?(lower|upper)(case)?"`), "lowerAscii() and upperAscii() change case"},
	{memo.Regexp(`(?i)unknown name "(now|today)"`), `the date is "now", without parentheses`},
	{memo.Regexp(`^"%" cannot be applied to \(.*double`), "convert a real with int()"},
	{memo.Regexp(`^"(sum|min|max)" cannot be applied to \(`), "it follows a list, as in [a, b].max()"},
	{memo.Regexp(`^"(add(Days|Months)|(days|months)Between|period|wholeDays|contains)" .*\binstance\b`), "read a date with date() or timestamp()"},
	{memo.Regexp(`^"[+-]" cannot be applied to \(timestamp, (int|double)\)`), "use addDays() or addMonths()"},
	{memo.Regexp(`applied to \((instance, timestamp|timestamp, instance)\)`), "read a date with timestamp()"},
	{memo.Regexp(`applied to \((instance, string|string, instance)\)|^error during formatting.*given instance`), "string() gives an instance's name"},
	{memo.Regexp(`^invalid duration`), "the largest unit is the hour, as in '720h'; addDays() and addMonths() follow the calendar"},
}

// firstIssue puts the first fault that cel-go found at its place in the rule file, in plainer
// words. in is nil for a fault of syntax.
func firstIssue(text rulefile.Text, issues *celgo.Issues, in *inference) error {
	if issues == nil || len(issues.Errors()) == 0 {
		return nil
	}
	issue := issues.Errors()[0]
	message, offset, guess := issue.Message, offsetOf(text, issue.Location), ""
	if match := undeclared().FindStringSubmatch(message); match != nil {
		message, guess = in.unknownName(match[1])
		if before := text.Value[:offset]; strings.HasSuffix(before, match[1]) {
			offset -= len(match[1]) // cel-go places a call at its parenthesis
		}
	} else if match := noOverload().FindStringSubmatch(message); match != nil {
		name := match[1]
		if symbol, _ := operators.FindReverse(name); symbol != "" {
			name = symbol
		}
		message = source.Quote(name) + " cannot be applied to " + match[2]
	}
	hint := suggest.Phrase(guess)
	for _, known := range syntaxHints {
		if !strings.HasPrefix(guess, selfName+".") && known.pattern().MatchString(message) {
			hint = "; " + known.hint
		}
	}
	return source.Errorf(text.PlaceIn(offset, offset+1), "%s%s", source.Printable(source.Clip(message, 300)), hint)
}

func (in *inference) unknownName(name string) (message, guess string) {
	env := in.rule.env
	message = "unknown name " + source.Quote(name)
	known := slices.AppendSeq([]string{selfName, variablesName}, maps.Keys(env.Functions()))
	for _, macro := range env.Macros() {
		known = append(known, macro.Function())
	}
	for _, f := range in.namedFunctions() {
		known = append(known, f.Name)
	}
	if in.row != nil {
		known = append(known, rowName)
	}
	for _, p := range in.parameters {
		known = append(known, p.name)
	}
	switch {
	case slices.ContainsFunc(in.namedFunctions(), func(f *rulefile.Function) bool { return f.Name == name }):
		return name + " is a function of the rule file; call it as in " + name + "(x), and not after a dot", ""
	case in.function == nil && slices.ContainsFunc(in.self.entities(in.vocabulary), func(e *schema.Entity) bool { return e.Attribute(strings.ToLower(name)) != nil }):
		return message, selfName + "." + name
	case slices.Contains(known, name):
		return name + "() cannot take these arguments", ""
	}
	// These are no functions, so a call of one is unknown, and gains nothing from its own spelling.
	values := slices.AppendSeq([]string{tablesName, atName}, maps.Keys(globals))
	if !slices.Contains(values, name) {
		known = append(known, values...)
	}
	return message, suggest.Closest(name, slices.Values(known))
}
