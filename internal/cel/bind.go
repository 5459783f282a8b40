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
	calls      map[int64]procedure
	parameters []parameter
	// These tell the operations that only read an attribute, only pay for steps, or stand for a value that nothing reads.
	selectors      map[int64]*selector
	meters, unread map[int64]bool
	// extremes holds the calls of min() and max().
	extremes map[int64]types.Int
	quick    func() *quickTree
	result   *types.Type
	holds    origin
	usesSelf bool
	// lastID is the highest that a part of the tree has, and lastWrittenID the highest that the parser gave.
	lastID, lastWrittenID int64

	// The rest serves to explain a failure. within names the function that this is the body of, if any.
	text    rulefile.Text
	within  string
	written func() writtenTree
	traced  func() *ast.AST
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
	// bodies holds the named functions that are compiled, and calling those that are being so.
	bodies  map[signature]*expression
	calling []*rulefile.Function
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
		b.self.open = b.self.open || entity == nil
		if actual := model.Entity(name.Value); actual != nil {
			b.rule.entities = append(b.rule.entities, actual)
		}
	}
	if len(rule.For) > 0 && len(b.self.types) == 0 {
		return b.rule, nil // the schema lacks them all, so there is nothing to check self against, nor to run on
	}
	err := b.newEnv()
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

func (b *binder) newEnv() error {
	base, err := baseEnv()
	if err != nil {
		return err
	}
	b.fields, b.bodies = &fieldTypes{Provider: base.CELTypeProvider()}, map[signature]*expression{}
	b.rule.env, err = base.Extend(celgo.CustomTypeProvider(b.fields), celgo.CustomTypeAdapter(adapter{}))
	return err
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
	return b.compileWith(&inference{text: text, visible: visible}, nil)
}

// compileWith takes an inference that has its text and what that may read. If part is not nil, it compiles only that part of the text.
func (b *binder) compileWith(in *inference, part ast.Expr) (*expression, error) {
	parsed, err := parse(in.text)
	if err != nil {
		return nil, err
	}
	x := &expression{text: in.text, tree: parsed.NativeRep(), operations: map[int64]operation{}, calls: map[int64]procedure{}}
	x.selectors, x.meters, x.unread = map[int64]*selector{}, map[int64]bool{}, map[int64]bool{}
	x.extremes = map[int64]types.Int{}
	x.lastID = ast.MaxID(x.tree)
	x.lastWrittenID = x.lastID
	if part != nil {
		ast.PostOrderVisit(part, ast.NewExprVisitor(func(e ast.Expr) { x.lastID = max(x.lastID, e.ID()) }))
		replaceRoot(x.tree, part)
	}
	scope := locals{}
	for _, p := range in.parameters {
		scope[p.name] = p.holds
	}
	in.binder, in.expression, in.selections = b, x, map[int64]selection{}
	x.holds = in.visit(x.tree.Expr(), scope)
	if in.err != nil {
		return nil, in.err
	}
	checked, issues := in.check(parsed)
	if err := firstIssue(in.text, issues, in); err != nil {
		return nil, err
	}
	x.tree, x.result, x.parameters = checked.NativeRep(), checked.OutputType(), in.parameters
	ast.PostOrderVisit(x.tree.Expr(), ast.NewExprVisitor(in.checkOperands))
	if in.err != nil {
		return nil, in.err
	}
	if in.function != nil {
		x.within = " in " + in.function.String()
	}
	x.written, x.traced = sync.OnceValue(func() writtenTree { return asWritten(x.text.Value) }), sync.OnceValue(x.withTraceCalls)
	x.quick = sync.OnceValue(x.newQuickTree)
	x.index, b.rule.expressions = len(b.rule.expressions), append(b.rule.expressions, x)
	lower(b.rule, x)
	return x, nil
}
