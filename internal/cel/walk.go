package cel

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population/step"
	"github.com/steplint/steplint/internal/source"
)

var usages = map[string]string{
	isFunction:        "x.is('Entity')",
	isExactlyFunction: "x.isExactly('Entity')",
	usedInFunction:    "x.usedIn('Entity.attribute')",
	reachableFunction: "x.reachable('Entity.attribute', '<- Entity.attribute', 'Relationship.from -> to')",
	followFunction:    "x.follow('Entity.attribute', '<- Entity.attribute', 'Relationship.from -> to', 'Entity')",
	instancesFunction: "instances('Entity')",
	headerFunction:    "header('file_name.author')",
}

// walk handles the functions whose arguments name parts of the schema.
func (in *inference) walk(e ast.Expr, scope locals) origin {
	call := e.AsCall()
	function, args := call.FunctionName(), call.Args()
	isMember := function != instancesFunction && function != headerFunction
	takesMany := isMember && function != usedInFunction
	if takesMany && len(args) == 1 {
		args = literalsIn(args[0])
	}
	var target origin
	if call.IsMemberFunction() {
		target = in.visit(call.Target(), scope)
	}
	wrong := slices.IndexFunc(args, func(arg ast.Expr) bool { _, isText := stringLiteral(arg); return !isText })
	switch {
	case wrong >= 0:
		in.fail(in.place(args[wrong], "", ""), "this must be a name in quotes, so that it can be checked against the schema, as in %s", usages[function])
	case len(args) == 0 && function != instancesFunction || len(args) > 1 && !takesMany || call.IsMemberFunction() != isMember:
		in.fail(in.place(e, "", ""), "%s is written as in %s", function, usages[function])
	}
	if in.err != nil {
		return origin{}
	}
	switch function {
	case instancesFunction:
		return in.instancesOf(e, args)
	case usedInFunction:
		return in.usedIn(e, target, args[0])
	case reachableFunction:
		return in.reachable(e, target, args)
	case followFunction:
		return in.follow(e, target, args)
	case headerFunction:
		in.header(e, args[0])
	default:
		before := len(in.tested)
		in.is(e, args)
		in.mayBeDead = in.mayBeDead || in.isDecided(target, in.tested[before:])
	}
	return origin{}
}

// namedEntity is nil if the name is wrong, or of an optional entity that is absent.
func (in *inference) namedEntity(literal ast.Expr, name string) *schema.Entity {
	entity, err := in.entity(name, in.place(literal, "", name))
	in.note(err)
	return entity
}

// anyInstance is the origin of an instance of which nothing is known.
func (in *inference) anyInstance() origin {
	var holds origin
	for _, entity := range in.vocabulary.Entities {
		if len(entity.Lineage) == 1 {
			holds.types = append(holds.types, entity.Type)
		}
	}
	return holds
}

func (in *inference) instancesOf(e ast.Expr, args []ast.Expr) origin {
	if len(args) == 0 {
		in.operations[e.ID()] = allInstances
		e.SetKindCase(factory.NewCall(e.ID(), instancesFunction, factory.NewLiteral(in.newID(), types.String(""))))
		return in.anyInstance()
	}
	name, _ := stringLiteral(args[0])
	in.operations[e.ID()] = extentOf(in.model.Entity(name))
	if entity := in.namedEntity(args[0], name); entity != nil {
		return originOf(entity.Type)
	}
	return origin{open: true}
}

func (in *inference) usedIn(e ast.Expr, target origin, literal ast.Expr) origin {
	written := in.step(literal, false)
	known, actual := in.role(literal, written.Entity, written.Attribute, backwards)
	in.operations[e.ID()] = usedIn(actual)
	if in.err != nil || known.Entity == nil {
		return origin{open: true}
	}
	if written.Back = true; !in.mayTake(target, written) {
		in.refuseStep(literal, target, written, spellUsedIn)
	}
	return originOf(known.Entity.Type)
}

func (in *inference) is(e ast.Expr, names []ast.Expr) {
	function, target := e.AsCall().FunctionName(), e.AsCall().Target()
	read, isAttribute := in.selections[target.ID()]
	test, hasDefined := &typeTest{exact: function == isExactlyFunction}, false
	for _, literal := range names {
		name, _ := stringLiteral(literal)
		if actual := in.model.Type(name); actual != nil {
			test.types = append(test.types, actual)
		}
		// Of CEL's values only a list keeps its defined type. For others, the attribute that they come from can tell.
		if t := in.vocabulary.Type(name); t != nil && t.Entity == nil && (isAttribute || t.Base.Element != nil) {
			hasDefined = true
		} else if entity := in.namedEntity(literal, name); entity != nil {
			in.tested = append(in.tested, entity)
		}
	}
	if hasDefined && isAttribute {
		in.operations[e.ID()] = test.ofAttribute(read.selector)
		e.SetKindCase(factory.NewPresenceTest(e.ID(), target.AsSelect().Operand(), target.AsSelect().FieldName()))
		return
	}
	if hasDefined {
		target = factory.NewCall(in.newID(), "dyn", target)
	}
	in.operations[e.ID()] = test.ofValue
	e.SetKindCase(factory.NewMemberCall(e.ID(), function, target, names[0]))
}

func (in *inference) typeNames(e ast.Expr, scope locals) {
	args := e.AsCall().Args()
	in.visitAll(args, scope)
	if len(args) != 1 || e.AsCall().IsMemberFunction() || in.selectors[args[0].ID()] == nil {
		in.fail(in.placeOfName(e), "typeNames takes an attribute, as in typeNames(x.value_component)")
		return
	}
	in.callTyped(e, types.NewListType(types.StringType), []ast.Expr{args[0].AsSelect().Operand()}, in.selectors[args[0].ID()].typeNames)
}

// step reads an argument that names an attribute. Only in a path may it have an arrow, or be step.Any.
func (in *inference) step(literal ast.Expr, inPath bool) step.Step {
	text, _ := stringLiteral(literal)
	s, ok := step.Parse(text)
	if !ok || s.Back && !inPath || s.Attribute == "" && (!inPath || s != step.Step{Entity: step.Any}) {
		text = strings.TrimSpace(text)
		in.fail(in.place(literal, "", text), "%s must name an entity and one of its attributes, as in 'Entity.attribute'", source.Quote(text))
	}
	return s
}

// move resolves one argument of reachable() or follow(). It also returns the attribute that the
// step ends in, if any, as the vocabulary has it.
func (in *inference) move(literal ast.Expr, use roleUse) (s move, holds origin, last *schema.Attribute) {
	var known schema.Role
	switch written := in.step(literal, true); {
	case written.Entity == step.Any:
		return move{everyAttribute: true}, in.anyInstance(), nil
	case written.Onward != "":
		_, s.back = in.role(literal, written.Entity, written.Attribute, backwards)
		known, s.forward = in.role(literal, written.Entity, written.Onward, use)
	case written.Back:
		known, s.back = in.role(literal, written.Entity, written.Attribute, backwards)
		if holds.open = known.Entity == nil; !holds.open {
			holds.add(known.Entity.Type)
		}
		return s, holds, nil
	default:
		known, s.forward = in.role(literal, written.Entity, written.Attribute, use)
	}
	if holds.open = known.Attribute == nil; !holds.open {
		holds.add(known.Attribute.Type)
	}
	return s, holds, known.Attribute
}

func (in *inference) reachable(e ast.Expr, from origin, steps []ast.Expr) (holds origin) {
	g := &graph{}
	for _, literal := range steps {
		s, leadsTo, _ := in.move(literal, forwards)
		holds = holds.with(leadsTo)
		if s != (move{}) {
			g.steps = append(g.steps, s)
		}
	}
	// Rules list every step of a structure, though their subjects lie at some depth. It is enough that one can start.
	if in.err == nil && !slices.ContainsFunc(steps, func(literal ast.Expr) bool { return in.mayTake(from, in.step(literal, true)) }) {
		in.refuseStep(steps[0], from, in.step(steps[0], true), quoteStep)
	}
	in.operations[e.ID()] = g.reachable
	e.SetKindCase(factory.NewMemberCall(e.ID(), reachableFunction, e.AsCall().Target()))
	return holds
}

func (in *inference) follow(e ast.Expr, holds origin, steps []ast.Expr) origin {
	p, result := &route{}, instancesType
	for i, literal := range steps {
		if name, _ := stringLiteral(literal); !strings.ContainsAny(name, ".*<>") {
			entity := in.namedEntity(literal, name)
			in.requireStep(literal, holds, step.Step{Entity: name})
			p.steps, holds = append(p.steps, move{only: in.model.Entity(name)}), origin{open: true}
			if entity != nil {
				holds = originOf(entity.Type)
			}
			continue
		}
		use := forwards
		if i == len(steps)-1 {
			use = forValues
		}
		s, leadsTo, last := in.move(literal, use)
		in.requireStep(literal, holds, in.step(literal, true))
		s.strict = true
		p.steps, holds = append(p.steps, s), leadsTo
		if use == forValues && holds.open {
			result = types.NewListType(types.DynType) // the schema lacks the entity, and so cannot tell
		}
		if last != nil && holdsOnlyValues(last.Type) {
			p.endsInValues, result = true, types.NewListType(celType(last.Type))
		}
	}
	in.operations[e.ID()] = p.follow
	e.SetKindCase(factory.NewMemberCall(e.ID(), followFunction, e.AsCall().Target(), in.witness(steps[0].ID(), result)))
	return holds
}

func (in *inference) requireStep(literal ast.Expr, from origin, s step.Step) {
	if in.err == nil && !in.mayTake(from, s) {
		in.refuseStep(literal, from, s, quoteStep)
	}
}

func (in *inference) header(e, literal ast.Expr) {
	text, _ := stringLiteral(literal)
	entity, attribute, _ := strings.Cut(strings.ToLower(text), ".")
	if !slices.Contains(headerAttributes, entity+"."+attribute) {
		hint := cmp.Or(suggest.DidYouMean(text, slices.Values(headerAttributes)), "; write it as in "+usages[headerFunction])
		in.fail(in.place(literal, "", text), "%s is not in a Part 21 header%s", source.Quote(text), hint)
	}
	in.operations[e.ID()] = headerTexts(entity, attribute)
}
