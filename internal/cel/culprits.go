package cel

import (
	"strings"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// culpritSteps bounds the work for one finding, whatever the size of the population.
const culpritSteps = 100_000

// BindCulprits prepares an expression for the instances that make an EXPRESS rule fail, and an optional
// one for a sentence about them, which reads them as variables.culprits. entity is nil for a rule with no self.
func BindCulprits(culprits, detail yamlnode.Node, entity *schema.Entity, model *schema.Model) (*Rule, error) {
	var r yamlnode.Reader
	text := func(node yamlnode.Node) rulefile.Text { return rulefile.Text{Value: r.Text(node), Node: node} }
	rule := &rulefile.Rule{Variables: []rulefile.Variable{{Name: "culprits", Expression: text(culprits)}}, MessageExpression: text(detail)}
	if entity != nil {
		rule.For = []rulefile.Text{{Value: entity.Name, Node: culprits}}
	}
	if r.Err != nil {
		return nil, r.Err
	}
	return Bind(rule, model, model)
}

// Culprits evaluates a rule from BindCulprits. It returns at most limit
// instances, and nothing if the evaluation fails: the finding stands without them.
func (e *Evaluator) Culprits(rule *Rule, subject population.ID, limit int) (ids []population.ID, detail string) {
	e.Begin(rule, 1)
	e.share = culpritSteps
	e.setSubject(subject)
	halted := e.attempt(func() {
		found, isList := e.rule.variables[0].memoized(e, nil).(traits.Lister)
		for i := 0; isList && i < min(sizeOf(found), limit); i++ {
			if id, isInstance := elementAt(found, i).(instance); isInstance {
				ids = append(ids, population.ID(id))
			}
		}
	})
	if halted != nil || len(ids) == 0 {
		return nil, ""
	}
	if e.rule.message != nil {
		if text, isText := e.evaluate(e.rule.message).(types.String); isText && e.halted == nil {
			detail = strings.Clone(rulefile.OneLine(source.Clip(string(text), maxMessage)))
		}
	}
	return ids, detail
}
