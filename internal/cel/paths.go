package cel

import (
	"slices"
	"strings"

	"github.com/google/cel-go/common/ast"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population/step"
)

// A step that no data could take gives an empty list, over which all() would hold in silence.
// This file refuses such steps, and looks for the ones that were meant.

// maxSuggestedSteps is how many steps may be offered. Among more, a list would be a guess.
const maxSuggestedSteps = 3

// startOf returns what a step can be taken from, or nil if that is not known.
func (in *inference) startOf(s step.Step) *schema.Type {
	entity := in.vocabulary.Entity(s.Entity)
	switch {
	case entity == nil:
		return nil
	case s.Back:
		return entity.Attribute(strings.ToLower(s.Attribute)).Type
	}
	return entity.Type
}

// mayTake reports whether an instance of an origin could take a step whose names are right.
// A built-in rule serves many editions, and so may have steps that one of them never takes.
func (in *inference) mayTake(from origin, s step.Step) bool {
	start := in.startOf(s)
	if start == nil || len(from.types) == 0 || from.open || from.inMaps || in.mayBeDead || in.rule.Place.File == nil || in.rule.Builtin() {
		return true
	}
	return mayMeet(from.entities(in.vocabulary), originOf(start).entities(in.vocabulary))
}

// isDecided reports whether all instances of an origin are of the entities, or none can be.
func (in *inference) isDecided(of origin, entities []*schema.Entity) bool {
	here := of.entities(in.vocabulary)
	isOther := func(e *schema.Entity) bool { return !slices.ContainsFunc(entities, e.IsA) }
	return len(entities) > 0 && (!slices.ContainsFunc(here, isOther) || !mayMeet(here, entities))
}

// mayMeet reports whether one instance can be of an entity from each list.
func mayMeet(these, those []*schema.Entity) bool {
	return isRelated(these, those) || slices.ContainsFunc(these, func(a *schema.Entity) bool {
		family := familyOf(a)
		return slices.ContainsFunc(those, func(b *schema.Entity) bool { return family[b] && !areExclusive(a, b) })
	})
}

// isRelated is mayMeet without complex instances.
func isRelated(these, those []*schema.Entity) bool {
	return slices.ContainsFunc(schema.WithSubtypes(these...), func(e *schema.Entity) bool { return slices.ContainsFunc(those, e.IsA) })
}

// familyOf returns the entities that subtypes and supertypes connect, which a complex instance can join.
func familyOf(entity *schema.Entity) map[*schema.Entity]bool {
	family := map[*schema.Entity]bool{entity: true}
	for queue := []*schema.Entity{entity}; len(queue) > 0; queue = queue[1:] {
		for _, relative := range slices.Concat(queue[0].Supertypes, queue[0].Subtypes) {
			if !family[relative] {
				queue, family[relative] = append(queue, relative), true
			}
		}
	}
	return family
}

// areExclusive reports whether a ONEOF keeps two entities apart.
func areExclusive(a, b *schema.Entity) bool {
	var separates func(c *schema.Combination) bool
	separates = func(c *schema.Combination) bool {
		mentionsBoth := func(c *schema.Combination) bool {
			return slices.ContainsFunc(c.Mentioned, func(e *schema.Entity) bool { return a.IsA(e) && !b.IsA(e) }) &&
				slices.ContainsFunc(c.Mentioned, func(e *schema.Entity) bool { return b.IsA(e) && !a.IsA(e) })
		}
		if c.Op != express.OneOf {
			return slices.ContainsFunc(c.Operands, separates)
		}
		return mentionsBoth(c) && !slices.ContainsFunc(c.Operands, func(o *schema.Combination) bool { return mentionsBoth(o) && !separates(o) })
	}
	return slices.ContainsFunc(a.Lineage, func(supertype *schema.Entity) bool {
		return slices.ContainsFunc(supertype.Constraints, func(c *schema.Constraint) bool { return c.Subtypes != nil && separates(c.Subtypes) })
	})
}

// refuseStep says why a step leads nowhere from an origin. spell writes a suggested step as the rule would.
func (in *inference) refuseStep(literal ast.Expr, from origin, s step.Step, spell func(step.Step) string) {
	text, _ := stringLiteral(literal)
	here, start := schema.ListNames(from.types, 3), in.startOf(s)
	reason := "this step starts from " + start.String() + ", but it is taken from " + here + ", which is never one"
	if s.Back {
		reason = s.Entity + "." + s.Attribute + " is of type " + start.String() + ", so it never refers to " + here
	}
	hint := ""
	if meant := in.stepsInPlaceOf(from, s); len(meant) > 0 {
		hint = "; did you mean " + listSteps(meant, spell) + "?"
	} else if missing := in.stepsBefore(from, start); len(missing) > 0 {
		hint = "; did you mean to follow " + listSteps(missing, quoteStep) + " first?"
	}
	in.fail(in.place(literal, "", text), "%s%s", reason, hint)
}

func quoteStep(s step.Step) string { return "'" + s.String() + "'" }

// spellUsedIn writes a step in the place of a call of usedIn().
func spellUsedIn(s step.Step) string {
	if s.Back && s.Onward == "" {
		return "usedIn('" + s.Entity + "." + s.Attribute + "')"
	}
	return "follow(" + quoteStep(s) + ")"
}

func listSteps(steps []step.Step, spell func(step.Step) string) string {
	words := make([]string, len(steps))
	for i, s := range steps {
		words[i] = spell(s)
	}
	return strings.Join(words, " or ")
}

// stepsInPlaceOf returns the steps that differ from an impossible one by an arrow, an attribute or the entity, and can be taken.
func (in *inference) stepsInPlaceOf(from origin, s step.Step) []step.Step {
	entity, here := in.vocabulary.Entity(s.Entity), from.entities(in.vocabulary)
	attribute := entity.Attribute(strings.ToLower(s.Attribute))
	if attribute == nil {
		return nil
	}
	var reversed, sideways, renamed []step.Step
	for _, a := range in.references(entity) {
		other := step.Step{Back: true, Entity: entity.Name, Attribute: a.Name}
		switch {
		case !in.mayHold(a, here):
		case a.Root == attribute.Root:
			reversed = append(reversed, other)
		case s.Back && s.Onward == "":
			sideways = append(sideways, other)
		default:
			other.Onward = attribute.Name
			if s.Onward != "" && !strings.EqualFold(s.Onward, a.Name) {
				other.Onward = s.Onward
			}
			sideways = append(sideways, other)
		}
	}
	for _, e := range here {
		if a := e.Attribute(attribute.Key); a != nil {
			renamed = append(renamed, step.Step{Entity: e.Name, Attribute: a.Name})
		}
	}
	for _, steps := range [][]step.Step{reversed, renamed, sideways} {
		if len(steps) > 0 && len(steps) <= maxSuggestedSteps {
			return steps
		}
	}
	return nil
}

// stepsBefore returns the single steps that lead from an origin to where an impossible step starts.
// Each has an end that is declared as an entity, since two selects connect nearly everything.
func (in *inference) stepsBefore(from origin, start *schema.Type) []step.Step {
	here, there := from.entities(in.vocabulary), originOf(start).entities(in.vocabulary)
	isExact := func(a *schema.Attribute) bool { held, _ := a.Type.Innermost(); return held.Base.Entity != nil }
	var direct, through []step.Step
	for _, entity := range in.vocabulary.Entities {
		for _, a := range entity.Explicit {
			if slices.ContainsFunc(here, func(e *schema.Entity) bool { return e.IsA(entity) }) && in.mayHold(a, there) {
				direct = append(direct, step.Step{Entity: entity.Name, Attribute: a.Name})
			}
			if !in.mayHold(a, here) {
				continue
			}
			if isExact(a) && slices.ContainsFunc(there, entity.IsA) {
				direct = append(direct, step.Step{Back: true, Entity: entity.Name, Attribute: a.Name})
			}
			for _, onward := range entity.Explicit {
				if onward != a && isExact(a) && in.mayHold(onward, there) {
					through = append(through, step.Step{Back: true, Entity: entity.Name, Attribute: a.Name, Onward: onward.Name})
				}
			}
		}
	}
	for _, steps := range [][]step.Step{direct, through} {
		if len(steps) > 0 && len(steps) <= maxSuggestedSteps {
			return steps
		}
	}
	return nil
}

// references returns the explicit attributes of an entity, inherited ones included, that hold instances.
func (in *inference) references(entity *schema.Entity) (found []*schema.Attribute) {
	for _, field := range in.vocabulary.Shape(entity).Slots {
		if field.Type.MayRefer() {
			found = append(found, field.Attribute)
		}
	}
	return found
}

// mayHold reports whether an attribute takes a supertype or subtype of one of the entities.
func (in *inference) mayHold(a *schema.Attribute, entities []*schema.Entity) bool {
	return slices.ContainsFunc(originOf(a.Type).entities(in.vocabulary), func(held *schema.Entity) bool {
		return slices.ContainsFunc(entities, func(e *schema.Entity) bool { return e.IsA(held) || held.IsA(e) })
	})
}
