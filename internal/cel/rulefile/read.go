package rulefile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Read returns the rules of a file, which must have some. The error is a *source.Error.
func Read(file *source.File) ([]*Rule, error) {
	documents, err := yamlnode.Parse(file)
	if err != nil {
		return nil, err
	}
	var (
		r      reader
		rules  []*Rule
		shared []Variable
	)
	for _, document := range documents {
		fields := r.fields(document, "rules", "variables")
		shared = r.variables(shared, fields["variables"], true)
		for _, node := range r.list(fields["rules"]) {
			rules = append(rules, r.rule(node, shared))
		}
	}
	switch {
	case r.err != nil:
		return nil, r.err
	case len(rules) == 0:
		return nil, source.Errorf(source.Place{File: file}, `the file has no rules; list them under "rules:", each with an id and an assert`)
	}
	return rules, nil
}

// reader keeps the first fault, so that reading need not stop at each step to look for one.
type reader struct{ err error }

func (r *reader) note(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *reader) fields(node yamlnode.Node, known ...string) map[string]yamlnode.Node {
	fields, err := node.Fields(known...)
	r.note(err)
	return fields
}

func (r *reader) list(node yamlnode.Node) []yamlnode.Node {
	elements, err := node.List()
	r.note(err)
	return elements
}

// text reads a scalar that may be left out, but not left empty.
func (r *reader) text(node yamlnode.Node, key string) Text {
	value, err := node.Text()
	r.note(err)
	if node.Written() && strings.TrimSpace(value) == "" {
		r.note(node.Errorf("%q is empty", key))
	}
	return Text{value, node}
}

// prose reads a scalar that changes no verdict, and so may be empty.
func (r *reader) prose(node yamlnode.Node) string {
	value, err := node.Text()
	r.note(err)
	return strings.TrimSpace(value)
}

func (r *reader) required(owner yamlnode.Node, what string, fields map[string]yamlnode.Node, key string) Text {
	if !fields[key].Written() {
		r.note(owner.Errorf("the %s has no %q", what, key))
	}
	return r.text(fields[key], key)
}

var namePattern = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func isID(id string) bool {
	isForeign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./", r)
	}
	return !strings.ContainsFunc(id, isForeign) && !slices.Contains(strings.Split(id, "/"), "")
}

func (r *reader) rule(node yamlnode.Node, shared []Variable) *Rule {
	fields := r.fields(node, "id", "for", "variables", "when", "assert", "message", "messageExpression", "severity", "help", "examples")
	id := r.required(node, "rule", fields, "id")
	if r.err != nil {
		return nil
	}
	if !isID(id.Value) {
		r.note(id.Errorf(`the id %s may hold only letters, digits, "-", "_", "." and "/" between them`, source.Quote(id.Value)))
	}
	severity, err := fields["severity"].Choice("severity", string(diag.Error), string(diag.Warning))
	r.note(err)
	rule := &Rule{
		ID: Prefix + strings.TrimPrefix(strings.ToLower(id.Value), Prefix), Place: id.Place(),
		Variables:         r.variables(shared, fields["variables"], false),
		When:              r.text(fields["when"], "when"),
		Assert:            r.required(node, "rule", fields, "assert"),
		MessageExpression: r.text(fields["messageExpression"], "messageExpression"),
		Message:           OneLine(r.prose(fields["message"])),
		Help:              r.prose(fields["help"]),
		Severity:          cmp.Or(diag.Severity(severity), diag.Error),
		Examples:          r.examples(fields["examples"]),
	}
	for _, entity := range fields["for"].OneOrMore() {
		rule.For = append(rule.For, r.text(entity, "for"))
	}
	if fields["for"].Written() && len(rule.For) == 0 {
		r.note(fields["for"].Errorf(`"for" is empty; name an entity, or leave it out for a rule about the whole population`))
	}
	return rule
}

// MaxVariables bounds the variables that one rule can see.
const MaxVariables = 500

func (r *reader) variables(earlier []Variable, node yamlnode.Node, shared bool) []Variable {
	if node.IsMapping() {
		r.note(node.Errorf(`variables are a list, each with a "name" and an "expression"`))
	}
	variables := slices.Clip(earlier)
	for _, element := range r.list(node) {
		fields := r.fields(element, "name", "expression")
		name := r.required(element, "variable", fields, "name")
		switch {
		case r.err != nil:
			return nil
		case !namePattern.MatchString(name.Value):
			r.note(name.Errorf(`the name %s may hold only letters, digits and "_", and cannot start with a digit`, source.Quote(name.Value)))
		case slices.ContainsFunc(variables, func(v Variable) bool { return v.Name == name.Value }):
			r.note(name.Errorf("there is already a variable %s", source.Quote(name.Value)))
		case len(variables) == MaxVariables:
			r.note(name.Errorf("limit of %d variables passed", MaxVariables))
		}
		variables = append(variables, Variable{name.Value, r.required(element, "variable", fields, "expression"), shared})
	}
	return variables
}

func (r *reader) examples(node yamlnode.Node) []Example {
	var examples []Example
	fields := r.fields(node, "passing", "failing")
	for _, key := range []string{"passing", "failing"} {
		for _, data := range fields[key].OneOrMore() {
			if data.IsMapping() {
				r.note(data.Errorf(`an example is the text of a data file; write "- |" on the line before it`))
			}
			examples = append(examples, Example{Data: r.text(data, key), Failing: key == "failing"})
		}
	}
	return examples
}
