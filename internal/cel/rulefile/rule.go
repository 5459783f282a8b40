// Package rulefile reads files of CEL rules. It knows their layout, and nothing of CEL.
package rulefile

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Prefix starts the id of every CEL rule.
const Prefix = "cel/"

// Rule is one rule as written.
type Rule struct {
	// ID is lower case and starts with Prefix. Place is where it is written.
	ID    string
	Place source.Place
	// For names the entities that the rule is about. With none it is about the population.
	For []Text
	// Schemas holds patterns for the names of the schemas that the rule is for. None means any.
	Schemas []string
	// Optional holds, in lower case, the entities that a schema may lack.
	Optional                            []string
	When, Assert, At, MessageExpression Text
	Message, Help                       string
	Severity                            diag.Severity
	// Impact is empty if the rule states none.
	Impact diag.Impact
	// cases are rules with the same ID. A rule that has any has no condition of its own.
	cases []*Rule
	// whole is set in a case, to the rule that has it.
	whole *Rule
	// Variables holds the file's and then the rule's own. Each may use those before it.
	Variables []Variable
	Examples  []Example
	// Common holds the data files that are read together with each example.
	Common []Text
	// ExampleNow is the date on which the examples are checked, and ExampleClasses the text of their reference data.
	ExampleNow, ExampleClasses Text
	// Tables and Functions hold those that the file has named so far.
	Tables    []*Table
	Functions []*Function
	// Guessed is set if the file is not UTF-8, to the first character whose meaning was guessed.
	Guessed source.Place
}

// Text is a scalar of a rule file. The zero value stands for one that is left out.
type Text struct {
	Value string
	yamlnode.Node
	// argument stands in for the node, in a text from Argument.
	argument *source.File
}

// Argument is a text from the command line. Its faults are placed as if it were a file of this name.
func Argument(name, value string) Text {
	return Text{Value: value, argument: source.NewFile(name, value)}
}

// Exists reports whether the text is given.
func (t Text) Exists() bool { return t.argument != nil || t.Node.Exists() }

// Place is where the text is written.
func (t Text) Place() source.Place {
	if t.argument != nil {
		return t.PlaceIn(0, len(t.Value))
	}
	return t.Node.Place()
}

// PlaceIn is where some bytes of the value are written.
func (t Text) PlaceIn(start, end int) source.Place {
	if t.argument != nil {
		return source.Place{File: t.argument, Span: source.SpanOf(min(start, len(t.Value)), min(end, len(t.Value)))}
	}
	return t.Node.PlaceIn(start, end)
}

// Errorf makes a *source.Error at the text.
func (t Text) Errorf(format string, args ...any) error {
	return source.Errorf(t.Place(), format, args...)
}

// Variable is a named expression.
type Variable struct {
	Name       string
	Expression Text
	// Shared variables belong to the file, and may not suit each of its rules.
	Shared bool
}

// Example is a population that keeps a rule, or that breaks it.
type Example struct {
	Data    Text
	Failing bool
}

// Builtin reports whether the rule is of a pack inside the program.
func (r *Rule) Builtin() bool { return strings.HasPrefix(r.Place.File.Name, schema.BuiltinPrefix) }

// Cases returns what there is to evaluate: the rule's cases, or else the rule itself.
func (r *Rule) Cases() []*Rule {
	if len(r.cases) == 0 {
		return []*Rule{r}
	}
	return r.cases
}

// IsFor reports whether the rule's schemas, if it names any, include one of a model's.
func (r *Rule) IsFor(model *schema.Model) bool {
	return len(r.Schemas) == 0 || slices.ContainsFunc(r.Schemas, func(pattern string) bool {
		return slices.ContainsFunc(model.Schemas, func(s *schema.Schema) bool {
			matches, _ := path.Match(strings.ToLower(pattern), s.Key) // the reader has checked the pattern
			return matches
		})
	})
}

// Expressions returns all the CEL that the file has.
func (f *File) Expressions() []Text {
	var texts []Text
	for _, function := range f.Functions {
		if function.File == f {
			texts = append(texts, function.Body)
		}
	}
	for _, r := range f.Rules {
		for _, c := range r.Cases() {
			for _, v := range c.Variables {
				texts = append(texts, v.Expression)
			}
			texts = append(texts, c.When, c.Assert, c.At, c.MessageExpression)
		}
	}
	return slices.DeleteFunc(texts, func(t Text) bool { return !t.Exists() })
}

// Description explains the rule to users.
func (r *Rule) Description() diag.Rule {
	if r.whole != nil {
		return r.whole.Description()
	}
	subject := "The population"
	if len(r.For) > 0 {
		subject = "Each instance of " + r.entities()
	}
	summary := fmt.Sprintf("%s must satisfy the rule %s.", subject, strings.TrimPrefix(r.ID, Prefix))
	var sources []string
	for _, c := range r.Cases() {
		sources = append(sources, c.source())
	}
	return diag.Rule{
		ID: r.ID, Severity: r.Severity, Impact: r.Impact, Summary: cmp.Or(firstSentence(r.Help), summary),
		Help: cmp.Or(r.Help, r.Message, summary), Source: strings.Join(sources, "\n\n"), Language: "cel",
	}
}

func (r *Rule) entities() string {
	names := make([]string, len(r.For))
	for i, entity := range r.For {
		names[i] = entity.Value
	}
	return strings.Join(names, ", ")
}

var abbreviations = []string{"e.g.", "i.e.", "cf.", "vs.", "no.", "fig.", "approx.", "incl.", "max.", "min.", "ed."}

func firstSentence(text string) string {
	words := strings.Fields(text)
	for i, word := range words {
		if strings.HasSuffix(word, ".") && !slices.Contains(abbreviations, strings.ToLower(strings.TrimPrefix(word, "("))) {
			return strings.Join(words[:i+1], " ")
		}
	}
	return strings.Join(words, " ")
}

// OneLine replaces each run of blanks and line breaks with one space.
func OneLine(text string) string {
	// Each of many findings has a message, and nearly all are as they should be.
	isOne := true
	for i := 0; i < len(text) && isOne; i++ {
		isOne = text[i] > ' ' && text[i] < utf8.RuneSelf || text[i] == ' ' && i > 0 && i+1 < len(text) && text[i+1] != ' '
	}
	if isOne {
		return text
	}
	return strings.Join(strings.Fields(text), " ")
}

// source is the assertion, after comments that give all that it depends on.
func (r *Rule) source() string {
	var lines []string
	needed := r.When.Value + " " + r.Assert.Value + " " + r.At.Value
	for i := len(r.Variables) - 1; i >= 0; i-- {
		if v := r.Variables[i]; strings.Contains(needed, "variables."+v.Name) {
			needed += " " + v.Expression.Value
			lines = append([]string{"// variables." + v.Name + " = " + OneLine(v.Expression.Value)}, lines...)
		}
	}
	for _, f := range calledBy(needed, r.Functions) {
		lines = append([]string{"// " + f.String() + " = " + OneLine(f.Body.Value)}, lines...)
	}
	if len(r.For) > 0 {
		lines = append([]string{"// for " + r.entities()}, lines...)
	}
	if len(r.Schemas) > 0 {
		lines = append([]string{"// in " + strings.Join(r.Schemas, ", ")}, lines...)
	}
	if r.When.Exists() {
		lines = append(lines, "// when "+OneLine(r.When.Value))
	}
	if !r.Assert.Exists() {
		return strings.Join(append(lines, "// a finding at each of", strings.TrimSpace(r.At.Value)), "\n")
	}
	if r.At.Exists() {
		lines = append(lines, "// at "+OneLine(r.At.Value))
	}
	return strings.Join(append(lines, strings.TrimSpace(r.Assert.Value)), "\n")
}
