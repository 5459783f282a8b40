package cel

import (
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"
	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

func (b *binder) entity(name string, at source.Place) (*schema.Entity, error) {
	switch candidates := b.vocabulary.Candidates(name); {
	case len(candidates) == 0:
		hint := suggest.DidYouMean(name, b.vocabulary.EntityNames())
		if b.model.IsMIM() {
			hint = ", a MIM schema (rules about ARM entities need --arm)" + hint
		}
		return nil, source.Errorf(at, "no entity %s in %s%s", source.Quote(name), b.model.RootNames(), hint)
	case len(candidates) > 1:
		return nil, source.Errorf(at, "more than one schema declares %s; write it as in %s", source.Quote(name), candidates[0].QualifiedName())
	case candidates[0].Entity == nil:
		return nil, source.Errorf(at, "%s is a defined type, not an entity", candidates[0].Name)
	default:
		return candidates[0].Entity, nil
	}
}

// withSubtypes returns each entity and each of their subtypes once.
func withSubtypes(entities []*schema.Entity) []*schema.Entity {
	all, seen := slices.Clone(entities), map[*schema.Entity]bool{}
	for i := 0; i < len(all); i++ {
		for _, subtype := range all[i].Subtypes {
			if !seen[subtype] {
				all, seen[subtype] = append(all, subtype), true
			}
		}
	}
	return all
}

// attribute resolves a name on values of an origin. The selection is empty if they cannot be instances.
func (in *inference) attribute(e ast.Expr, of origin, name string) (selection, origin) {
	if in.err != nil || len(of.types) == 0 && !of.inMaps {
		return selection{}, origin{}
	}
	key, entities := strings.ToLower(name), of.entities(in.vocabulary)
	candidates := withSubtypes(entities)
	// A complex instance may also be of a sibling entity, which the rule will have asked is() about.
	for _, tested := range in.tested {
		if slices.ContainsFunc(entities, func(e *schema.Entity) bool { return slices.ContainsFunc(e.Lineage, tested.IsA) }) {
			candidates = append(candidates, tested)
		}
	}
	found, holds := selection{selector: &selector{name: name, id: in.model.AttributeName(key)}}, origin{}
	for _, candidate := range candidates {
		if a := candidate.Attribute(key); a != nil {
			holds.add(a.Type)
			if found.result == nil {
				found.result = celType(a.Type)
			}
			found.result = commonType(found.result, celType(a.Type))
		}
	}
	switch {
	case of.inMaps:
		found.result, holds = types.DynType, holds.with(of)
	case found.result == nil:
		in.noAttribute(in.place(e, ".", name), schema.ListNames(of.types, 3), candidates, name)
		return selection{}, origin{}
	case len(entities) == 1:
		if actual := in.model.Entity(entities[0].Name); actual != nil {
			found.declared = actual.Attribute(key)
		}
	}
	return found, holds
}

func (in *inference) noAttribute(at source.Place, owner string, entities []*schema.Entity, name string) {
	var known []string
	for _, entity := range entities {
		known = slices.AppendSeq(known, entity.AttributeNames())
	}
	slices.Sort(known)
	known = slices.Compact(known)
	hint := suggest.DidYouMean(name, slices.Values(known))
	if hint == "" && len(known) > 0 {
		hint = "; it has " + schema.ListWords(known, 12)
	}
	in.fail(at, "%s has no attribute %s%s", owner, source.Quote(name), hint)
}

// walk handles the functions whose arguments name parts of the schema.
func (in *inference) walk(e ast.Expr, scope locals) origin {
	call := e.AsCall()
	function, args := call.FunctionName(), call.Args()
	if function == reachableFunction && len(args) == 1 {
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
	case len(args) == 0 || len(args) > 1 && function != reachableFunction || call.IsMemberFunction() == (function == instancesFunction):
		in.fail(in.place(e, "", ""), "%s is written as in %s", function, usages[function])
	}
	if in.err != nil {
		return origin{}
	}
	name, _ := stringLiteral(args[0])
	switch function {
	case isFunction:
		in.is(e, name)
	case instancesFunction:
		entity, err := in.entity(name, in.place(args[0], "", name))
		in.note(err)
		if err == nil {
			in.operations[e.ID()] = extentOf(in.model.Entity(name))
			return originOf(entity.Type)
		}
	case usedInFunction:
		if known, actual := in.role(args[0], name, true); in.err == nil {
			in.requireUsable(target, known.Attribute, in.place(args[0], "", name))
			in.operations[e.ID()] = usedIn(actual)
			return originOf(known.Entity.Type)
		}
	case reachableFunction:
		return in.reachable(e, args)
	}
	return origin{}
}

// requireUsable refuses a usedIn() that is always empty, over which all() would hold in silence.
// A select is given the benefit of the doubt, since other schemas may extend it.
func (in *inference) requireUsable(used origin, attribute *schema.Attribute, at source.Place) {
	held, _ := attribute.Type.Innermost()
	entities := used.entities(in.vocabulary)
	if held.Base.Entity == nil || len(entities) == 0 || used.inMaps {
		return
	}
	// A complex instance can join any entities that subtypes and supertypes connect.
	family, met := []*schema.Entity{held.Base.Entity}, map[*schema.Entity]bool{held.Base.Entity: true}
	for i := 0; i < len(family); i++ {
		for _, relative := range slices.Concat(family[i].Lineage, family[i].Subtypes) {
			if !met[relative] {
				family, met[relative] = append(family, relative), true
			}
		}
	}
	isOpen := func(t *schema.Type) bool { return t.Base.Entity == nil }
	if !slices.ContainsFunc(entities, func(e *schema.Entity) bool { return met[e] }) && !slices.ContainsFunc(used.types, isOpen) {
		in.fail(at, "%s is of type %s, so it never refers to %s", attribute, attribute.Type, schema.ListNames(used.types, 3))
	}
}

var usages = map[string]string{
	isFunction:        "x.is('Entity')",
	usedInFunction:    "x.usedIn('Entity.attribute')",
	reachableFunction: "x.reachable('Entity.attribute', '<- Entity.attribute', 'Relationship.from -> to')",
	instancesFunction: "instances('Entity')",
}

func (in *inference) is(e ast.Expr, name string) {
	target, actual := e.AsCall().Target(), in.model.Type(name)
	read, isAttribute := in.selections[target.ID()]
	// A CEL value keeps no defined type, so only the attribute that it comes from can tell.
	if t := in.vocabulary.Type(name); t != nil && t.Entity == nil && isAttribute {
		in.operations[e.ID()] = read.isOfType(actual)
		e.SetKindCase(factory.NewPresenceTest(e.ID(), target.AsSelect().Operand(), target.AsSelect().FieldName()))
		return
	}
	entity, err := in.entity(name, in.place(e.AsCall().Args()[0], "", name))
	in.note(err)
	if err == nil {
		in.tested, in.operations[e.ID()] = append(in.tested, entity), isOf(actual)
	}
}

// role resolves "Entity.attribute" in the vocabulary and in the model, where it may be empty.
// Only a stored attribute can be followed backwards.
func (in *inference) role(literal ast.Expr, text string, backwards bool) (known, actual schema.Role) {
	dot := strings.LastIndexByte(text, '.')
	if dot < 0 {
		in.fail(in.place(literal, "", text), "%s must name an entity and one of its attributes, as in 'Entity.attribute'", source.Quote(text))
		return known, actual
	}
	owner, name := strings.TrimSpace(text[:dot]), strings.TrimSpace(text[dot+1:])
	entity, err := in.entity(owner, in.place(literal, "", owner))
	in.note(err)
	if err != nil {
		return known, actual
	}
	key, at := strings.ToLower(name), in.place(literal, ".", name)
	known = schema.Role{Entity: entity, Attribute: entity.Attribute(key)}
	switch a := known.Attribute; {
	case a == nil:
		in.noAttribute(at, entity.Name, []*schema.Entity{entity}, name)
	case !a.Type.MayRefer():
		in.fail(at, "%s is of type %s, so it never refers to an instance", a, a.Type)
	case backwards && a.Root.Kind != express.Explicit:
		in.fail(at, "%s is derived or inverse; only an explicit attribute has users", a)
	}
	entity = in.model.Entity(owner)
	if entity != nil && entity.Attribute(key) != nil {
		actual = schema.Role{Entity: entity, Attribute: entity.Attribute(key).Root}
	}
	return known, actual
}

func (in *inference) reachable(e ast.Expr, steps []ast.Expr) (holds origin) {
	g := &graph{}
	for _, literal := range steps {
		text, _ := stringLiteral(literal)
		var (
			s     step
			known schema.Role
		)
		from, to, through := strings.Cut(text, "->")
		users, backwards := strings.CutPrefix(strings.TrimSpace(text), "<-")
		switch {
		case backwards:
			known, s.back = in.role(literal, users, true)
		case through:
			_, s.back = in.role(literal, from, true)
			known, s.forward = in.role(literal, from[:strings.LastIndexByte(from, '.')+1]+to, false)
		default:
			known, s.forward = in.role(literal, text, false)
		}
		switch {
		case in.err != nil:
			return origin{}
		case backwards:
			holds.add(known.Entity.Type)
		default:
			holds.add(known.Attribute.Type)
		}
		if s != (step{}) {
			g.steps = append(g.steps, s)
		}
	}
	in.operations[e.ID()] = g.reachable
	e.SetKindCase(factory.NewMemberCall(e.ID(), reachableFunction, e.AsCall().Target()))
	return holds
}
