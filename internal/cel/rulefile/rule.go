// Package rulefile reads files of CEL rules. It knows their layout, and nothing of CEL.
package rulefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	For                             []Text
	When, Assert, MessageExpression Text
	Message, Help                   string
	Severity                        diag.Severity
	// Variables holds the file's and then the rule's own. Each may use those before it.
	Variables []Variable
	Examples  []Example
	// Guessed is set if the file is not UTF-8, to the first character whose meaning was guessed.
	Guessed source.Place
}

// Text is a scalar of a rule file. The zero value stands for one that is left out.
type Text struct {
	Value string
	yamlnode.Node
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

// Expressions returns all the CEL that the rule has or can see.
func (r *Rule) Expressions() []Text {
	var texts []Text
	for _, v := range r.Variables {
		texts = append(texts, v.Expression)
	}
	return slices.DeleteFunc(append(texts, r.When, r.Assert, r.MessageExpression), func(t Text) bool { return !t.Exists() })
}

// Description explains the rule to users.
func (r *Rule) Description() diag.Rule {
	subject := "The population"
	if len(r.For) > 0 {
		subject = "Each instance of " + r.entities()
	}
	summary := fmt.Sprintf("%s must satisfy the rule %s.", subject, strings.TrimPrefix(r.ID, Prefix))
	return diag.Rule{
		ID: r.ID, Severity: r.Severity, Summary: cmp.Or(firstSentence(r.Help), summary),
		Help: cmp.Or(r.Help, r.Message, summary), Source: r.source(), Language: "cel",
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
func OneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// source is the assertion, after comments that give all that it depends on.
func (r *Rule) source() string {
	var lines []string
	needed := r.When.Value + " " + r.Assert.Value
	for i := len(r.Variables) - 1; i >= 0; i-- {
		if v := r.Variables[i]; strings.Contains(needed, "variables."+v.Name) {
			needed += " " + v.Expression.Value
			lines = append([]string{"// variables." + v.Name + " = " + OneLine(v.Expression.Value)}, lines...)
		}
	}
	if len(r.For) > 0 {
		lines = append([]string{"// for " + r.entities()}, lines...)
	}
	if r.When.Exists() {
		lines = append(lines, "// when "+OneLine(r.When.Value))
	}
	return strings.Join(append(lines, strings.TrimSpace(r.Assert.Value)), "\n")
}
