package rulefile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// File is what a rule file holds. Functions includes those that it imports.
type File struct {
	Rules     []*Rule
	Functions []*Function
	Tables    []*Table
}

// Read reads a file, which must have rules or functions. With no importer it follows no import. The error is a *source.Error.
func Read(file *source.File, importer Importer) (*File, error) {
	documents, err := yamlnode.Parse(file)
	if err != nil {
		return nil, err
	}
	// common is what the file has said so far for all of its rules.
	var common Rule
	r := fileReader{file: &File{}, importer: importer}
	for _, document := range documents {
		fields := r.Fields(document, "rules", "variables", "functions", "import", "schemas", "optional", "tables")
		common.Tables = r.tables(common.Tables, fields["tables"])
		common.Functions = r.functions(common.Functions, fields["import"], fields["functions"])
		r.scope(&common, fields, true)
		for _, node := range r.List(fields["rules"]) {
			r.file.Rules = append(r.file.Rules, r.rule(node, common))
		}
	}
	r.file.Functions, r.file.Tables = common.Functions, common.Tables
	switch {
	case r.Err != nil:
		return nil, r.Err
	case len(r.file.Rules)+len(r.file.Functions) == 0:
		return nil, source.Errorf(source.Place{File: file}, `the file has no rules; list them under "rules:", each with an id and an assert`)
	}
	return r.file, nil
}

var rulesKey = memo.Regexp(`(?m)^[ {]*["']?rules["']? *:`)

// LooksLike reports whether a file is meant as a rule file, though it may be a faulty one.
func LooksLike(file *source.File) bool { return rulesKey().MatchString(file.Text) }

type reader struct{ yamlnode.Reader }

// text reads a scalar that may be left out, but not left empty.
func (r *reader) text(node yamlnode.Node, key string) Text {
	value := r.Text(node)
	if node.Written() && strings.TrimSpace(value) == "" {
		r.Note(node.Errorf("%q is empty", key))
	}
	return Text{Value: value, Node: node}
}

func (r *reader) required(owner yamlnode.Node, what string, fields map[string]yamlnode.Node, key string) Text {
	if !fields[key].Written() {
		r.Note(owner.Errorf("the %s has no %q", what, key))
	}
	return r.text(fields[key], key)
}

const badName = `the name %s may hold only letters, digits and "_", and cannot start with a digit`

var namePattern = memo.Regexp(`^[A-Za-z_][A-Za-z0-9_]*$`)

func isID(id string) bool {
	isForeign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./", r)
	}
	return !strings.ContainsFunc(id, isForeign) && !slices.Contains(strings.Split(id, "/"), "")
}

// scope adds the keys that a file hands down to its rules, and a rule to its cases.
func (r *reader) scope(rule *Rule, fields map[string]yamlnode.Node, shared bool) {
	rule.Variables = r.variables(rule.Variables, fields["variables"], shared)
	for _, name := range fields["optional"].OneOrMore() {
		rule.Optional = append(slices.Clip(rule.Optional), strings.ToLower(r.text(name, "optional").Value))
	}
	if fields["schemas"].Written() {
		rule.Schemas = r.schemas(fields["schemas"])
	}
	if !fields["for"].Written() {
		return
	}
	rule.For = nil
	for _, entity := range fields["for"].OneOrMore() {
		rule.For = append(rule.For, r.text(entity, "for"))
	}
	if len(rule.For) == 0 {
		r.Note(fields["for"].Errorf(`"for" is empty; name an entity, or leave it out for a rule about the whole population`))
	}
}

var schemaPattern = memo.Regexp(`^[A-Za-z0-9_*]+$`)

func (r *reader) schemas(node yamlnode.Node) (patterns []string) {
	for _, element := range node.OneOrMore() {
		pattern := r.text(element, "schemas")
		if !schemaPattern().MatchString(pattern.Value) {
			r.Note(pattern.Errorf(`the schema name %s may hold only letters, digits, "_" and "*"`, source.Quote(pattern.Value)))
		}
		patterns = append(patterns, pattern.Value)
	}
	if len(patterns) == 0 {
		r.Note(node.Errorf(`"schemas" is empty; name a schema, or leave it out for a rule about any`))
	}
	return patterns
}

var (
	scopeKeys     = []string{"schemas", "optional", "for", "variables"}
	conditionKeys = []string{"when", "assert", "at", "message", "messageExpression"}
)

func (r *reader) rule(node yamlnode.Node, rule Rule) *Rule {
	fields := r.Fields(node, slices.Concat([]string{"id"}, scopeKeys, conditionKeys, []string{"cases", "severity", "impact", "help", "examples"})...)
	id := r.required(node, "rule", fields, "id")
	if r.Err != nil {
		return nil
	}
	if !isID(id.Value) {
		r.Note(id.Errorf(`the id %s may hold only letters, digits, "-", "_", "." and "/" between them`, source.Quote(id.Value)))
	}
	severity, err := fields["severity"].Choice("severity", string(diag.Error), string(diag.Warning))
	r.Note(err)
	impact, err := fields["impact"].Choice("impact", string(diag.Breaks), string(diag.Degrades), string(diag.Formal))
	r.Note(err)
	rule.Impact = diag.Impact(impact)
	rule.ID, rule.Place = Prefix+strings.TrimPrefix(strings.ToLower(id.Value), Prefix), id.Place()
	rule.Help, rule.Severity = strings.TrimSpace(r.Text(fields["help"])), cmp.Or(diag.Severity(severity), diag.Error)
	r.scope(&rule, fields, fields["cases"].Written())
	if fields["cases"].Written() {
		rule.cases = r.cases(&rule, fields)
	} else {
		r.condition(&rule, node, "rule", fields)
	}
	r.examples(&rule, fields["examples"])
	return &rule
}

func (r *reader) condition(rule *Rule, node yamlnode.Node, what string, fields map[string]yamlnode.Node) {
	rule.When, rule.At = r.text(fields["when"], "when"), r.text(fields["at"], "at")
	if fields["assert"].Written() || !fields["at"].Written() {
		rule.Assert = r.required(node, what, fields, "assert")
	}
	rule.Message, rule.MessageExpression = r.Line(fields["message"]), r.text(fields["messageExpression"], "messageExpression")
}

func (r *reader) cases(rule *Rule, fields map[string]yamlnode.Node) (cases []*Rule) {
	for _, key := range conditionKeys {
		if fields[key].Written() {
			r.Note(fields[key].Errorf(`the rule has "cases", so %q belongs in one of them`, key))
		}
	}
	for _, node := range r.List(fields["cases"]) {
		c, own := *rule, r.Fields(node, slices.Concat(scopeKeys, conditionKeys)...)
		c.whole = rule
		r.scope(&c, own, false)
		r.condition(&c, node, "case", own)
		cases = append(cases, &c)
	}
	if len(cases) == 0 {
		r.Note(fields["cases"].Errorf(`"cases" is empty`))
	}
	return cases
}

// MaxVariables bounds the variables that one rule can see.
const MaxVariables = 500

func (r *reader) variables(earlier []Variable, node yamlnode.Node, shared bool) []Variable {
	if node.IsMapping() {
		r.Note(node.Errorf(`variables are a list, each with a "name" and an "expression"`))
	}
	variables := slices.Clip(earlier)
	for _, element := range r.List(node) {
		fields := r.Fields(element, "name", "expression")
		name := r.required(element, "variable", fields, "name")
		switch {
		case r.Err != nil:
			return nil
		case !namePattern().MatchString(name.Value):
			r.Note(name.Errorf(badName, source.Quote(name.Value)))
		case slices.ContainsFunc(variables, func(v Variable) bool { return v.Name == name.Value }):
			r.Note(name.Errorf("there is already a variable %s", source.Quote(name.Value)))
		case len(variables) == MaxVariables:
			r.Note(name.Errorf("limit of %d variables passed", MaxVariables))
		}
		variables = append(variables, Variable{name.Value, r.required(element, "variable", fields, "expression"), shared})
	}
	return variables
}

func (r *reader) examples(rule *Rule, node yamlnode.Node) {
	fields := r.Fields(node, "common", "passing", "failing", "now", "reference-data")
	for _, key := range []string{"passing", "failing"} {
		for _, data := range r.dataFiles(fields[key], key) {
			rule.Examples = append(rule.Examples, Example{Data: data, Failing: key == "failing"})
		}
	}
	rule.Common, rule.ExampleNow = r.dataFiles(fields["common"], "common"), r.text(fields["now"], "now")
	rule.ExampleClasses = r.text(fields["reference-data"], "reference-data")
}

func (r *reader) dataFiles(node yamlnode.Node, key string) (files []Text) {
	for _, data := range node.OneOrMore() {
		if data.IsMapping() {
			r.Note(data.Errorf(`an example is the text of a data file; write "- |" on the line before it`))
		}
		files = append(files, r.text(data, key))
	}
	return files
}
