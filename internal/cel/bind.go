package cel

import (
	"slices"
	"sync"

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
)

// Rule is a rule that is ready to run on populations of one model. It is safe for concurrent use.
type Rule struct {
	*rulefile.Rule
	// entities holds those of For that the model has.
	entities                  []*schema.Entity
	env                       *celgo.Env
	when, assert, at, message *expression
	// variables is indexed like Variables, and nil for a shared one that the rule does not use.
	variables []*expression
	// expressions lists all of the above, and operandSlots is the room that their meters need.
	expressions  []*expression
	operandSlots int
	// deferred is set, and all but entities are not, in a rule from Defer.
	deferred func() *Rule
}

// Defer returns a rule that knows its subjects, and leaves the rest to bind until Ready is called.
func Defer(rule *rulefile.Rule, model *schema.Model, bind func() *Rule) *Rule {
	deferred := &Rule{Rule: rule, deferred: sync.OnceValue(bind)}
	for _, name := range rule.For {
		if entity := model.Entity(name.Value); entity != nil {
			deferred.entities = append(deferred.entities, entity)
		}
	}
	return deferred
}

// Ready returns the rule to evaluate, or nil if it was deferred and does not suit the model.
func (r *Rule) Ready() *Rule {
	if r.deferred != nil {
		return r.deferred()
	}
	return r
}

// expression is one checked and lowered CEL expression.
type expression struct {
	index      int
	tree       *ast.AST
	operations map[int64]operation
	functions  map[int64]function
	result     *types.Type
	holds      origin
	usesSelf   bool
	// lastID is the highest that a part of the tree has.
	lastID int64
}

func (x *expression) newID() int64 {
	x.lastID++
	return x.lastID
}

// binder binds one rule.
type binder struct {
	rule *Rule
	// vocabulary decides what a rule may name, and model what those names stand for.
	vocabulary, model *schema.Model
	fields            *fieldTypes
	self              origin
	// at is what that name stands for. It is nil but in the message of a rule that has the key.
	at *origin
	// tested holds the entities that is() has asked about so far.
	tested []*schema.Entity
}

// Bind checks a rule against vocabulary and prepares it for populations of model. The two may be
// the same; an entity that only vocabulary has is one with no instances. A fault of the rule is
// a *source.Error.
func Bind(rule *rulefile.Rule, vocabulary, model *schema.Model) (*Rule, error) {
	b := &binder{rule: &Rule{Rule: rule, variables: make([]*expression, len(rule.Variables))}, vocabulary: vocabulary, model: model}
	for _, name := range rule.For {
		entity, err := b.entity(name.Value, name.Place())
		if err != nil {
			return nil, err
		}
		if entity != nil {
			b.self.add(entity.Type)
		}
		if actual := model.Entity(name.Value); actual != nil {
			b.rule.entities = append(b.rule.entities, actual)
		}
	}
	if len(rule.For) > 0 && len(b.self.types) == 0 {
		return b.rule, nil // the schema lacks them all, so there is nothing to check self against, nor to run on
	}
	base, err := baseEnv()
	if err != nil {
		return nil, err
	}
	b.fields = &fieldTypes{Provider: base.CELTypeProvider()}
	b.rule.env, err = base.Extend(celgo.CustomTypeProvider(b.fields), celgo.CustomTypeAdapter(adapter{}))
	if err != nil {
		return nil, err
	}
	b.rule.when, err = b.typed(rule.When, "when", types.BoolType)
	if err != nil {
		return nil, err
	}
	b.rule.assert, err = b.typed(rule.Assert, "assert", types.BoolType)
	if err != nil {
		return nil, err
	}
	if err := b.places(rule.At); err != nil {
		return nil, err
	}
	b.rule.message, err = b.typed(rule.MessageExpression, "messageExpression", types.StringType)
	if err != nil {
		return nil, err
	}
	for i, v := range rule.Variables {
		if v.Shared {
			continue
		}
		if _, err := b.variable(i); err != nil {
			return nil, err
		}
	}
	return b.rule, nil
}

// places compiles the key "at", if the rule has it.
func (b *binder) places(text rulefile.Text) (err error) {
	if !text.Exists() {
		return nil
	}
	b.rule.at, err = b.compile(text, b.rule.Variables)
	if err != nil {
		return err
	}
	element := b.rule.at.result
	if element.Kind() == types.ListKind {
		element = element.Parameters()[0]
	}
	if element.Kind() != types.StructKind && element.Kind() != types.DynKind {
		return text.Errorf("at must give an instance or a list of them, but this gives %s", b.rule.at.result)
	}
	b.at = &b.rule.at.holds
	return nil
}

// typed compiles the value of a key that must be of one type, if the rule has the key.
func (b *binder) typed(text rulefile.Text, key string, want *types.Type) (*expression, error) {
	if !text.Exists() {
		return nil, nil
	}
	compiled, err := b.compile(text, b.rule.Variables)
	if err == nil && !slices.Contains([]types.Kind{want.Kind(), types.DynKind}, compiled.result.Kind()) {
		return nil, text.Errorf("%s must give a %s, but this gives %s", key, want, compiled.result)
	}
	return compiled, err
}

func (b *binder) variable(index int) (compiled *expression, err error) {
	if b.rule.variables[index] == nil {
		b.rule.variables[index], err = b.compile(b.rule.Variables[index].Expression, b.rule.Variables[:index])
	}
	return b.rule.variables[index], err
}

func (b *binder) compile(text rulefile.Text, visible []rulefile.Variable) (*expression, error) {
	parsed, err := parse(text)
	if err != nil {
		return nil, err
	}
	compiled := &expression{tree: parsed.NativeRep(), operations: map[int64]operation{}, functions: map[int64]function{}}
	compiled.lastID = ast.MaxID(compiled.tree)
	in := &inference{binder: b, expression: compiled, text: text, visible: visible, selections: map[int64]selection{}}
	compiled.holds = in.visit(compiled.tree.Expr(), nil)
	if in.err != nil {
		return nil, in.err
	}
	checked, issues := b.rule.env.Check(parsed)
	if err := firstIssue(b.rule.env, text, issues, b.self.entities(b.vocabulary)...); err != nil {
		return nil, err
	}
	compiled.tree, compiled.result, compiled.index = checked.NativeRep(), checked.OutputType(), len(b.rule.expressions)
	b.rule.expressions = append(b.rule.expressions, compiled)
	lower(b.rule, compiled)
	return compiled, nil
}
