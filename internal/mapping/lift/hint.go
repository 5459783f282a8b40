package lift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// maxHints bounds the paths that are followed again just to word a finding.
const maxHints = 10_000

// addHints says, for each ARM value that is missing, what the MIM data lacks: its author
// cannot write the ARM attribute.
func (l *lifter) addHints() {
	for i := range l.arm.Findings[:min(len(l.arm.Findings), maxHints)] {
		f := &l.arm.Findings[i]
		if f.Rule != diag.MissingAttribute || l.err != nil {
			continue
		}
		shape := l.arm.ShapeOf(f.Instance)
		field := shape.FieldNamed(l.arm.Model.AttributeName(strings.ToLower(f.Attribute)))
		if field == nil || field.Slot < 0 || l.arm.Slots(f.Instance)[field.Slot].Kind() != population.Absent {
			continue
		}
		var hints []string
		for _, clause := range l.mapping.Clauses(shape, field) {
			if hint := l.hint(firstAlternative(clause.Steps), l.view.Origin[f.Instance]); hint != "" && !slices.Contains(hints, hint) {
				hints = append(hints, hint)
			}
		}
		if len(hints) > 0 {
			f.Message += "; in the MIM data, " + strings.Join(hints[:min(len(hints), 2)], ", or ")
		}
	}
}

// firstAlternative takes the first of each set of alternatives, since one way to a value is enough.
func firstAlternative(steps []mapping.Step) []mapping.Step {
	var way []mapping.Step
	for _, step := range steps {
		if step.Op >= mapping.Union {
			way = append(way, firstAlternative(step.Branches[0])...)
		} else {
			way = append(way, step)
		}
	}
	return way
}

// hint finds the last move that the data lets a path start, and describes the rest from there.
func (l *lifter) hint(way []mapping.Step, origin population.ID) string {
	for i, step := range slices.Backward(way) {
		if step.Op != mapping.Users && step.Op != mapping.Read {
			continue
		}
		reached := found{goal: goal{limit: 1}}
		l.follow(way[:i], origin, &reached)
		if len(reached.values) == 0 || reached.values[0].Kind() != population.Reference {
			continue
		}
		at, attribute := reached.values[0].Target(), step.Role.Attribute
		if step.Op == mapping.Users {
			return fmt.Sprintf("add an instance of %s whose %s refers to %s%s", userOf(way[i:]), attribute.Name, l.mim.Name(at), describeRest(way[i+1:]))
		}
		if field := l.mim.ShapeOf(at).Field(attribute); field != nil && field.Kind != express.Explicit {
			return fmt.Sprintf("add what %s of %s follows from", attribute.Name, l.mim.Label(at))
		}
		return fmt.Sprintf("set %s of %s%s", attribute.Name, l.mim.Label(at), conditions(way[i+1:], attribute.Name))
	}
	return ""
}

// userOf names the entity that a Users step looks for, as narrowed by the steps after it.
func userOf(way []mapping.Step) string {
	user := way[0].Role.Entity
	for _, step := range way[1:] {
		if step.Op > mapping.Forbid {
			break
		}
		if step.Op <= mapping.IsExactly && step.Type.Entity != nil && step.Type.Entity.IsA(user) {
			user = step.Type.Entity
		}
	}
	return user.Name
}

// describeRest says what a new instance must hold, and where the value goes.
func describeRest(way []mapping.Step) string {
	text := conditions(way, "")
	var reads []string
	for _, step := range way {
		switch step.Op {
		case mapping.Read:
			reads = append(reads, step.Role.Attribute.Name)
		case mapping.Users:
			return text + ", and then an instance of " + step.Role.Entity.Name
		}
	}
	if len(reads) > 0 {
		text += ", with the value in " + strings.Join(reads, ".")
	}
	return text
}

// conditions lists the fixed texts that a path demands before it turns to other users.
func conditions(way []mapping.Step, path string) string {
	text := ""
	for _, step := range way {
		switch {
		case step.Op == mapping.Users:
			return text
		case step.Op == mapping.Read:
			path = strings.TrimPrefix(path+"."+step.Role.Attribute.Name, ".")
		case step.Op == mapping.Require:
			text += conditions(firstAlternative(step.Branches[0]), path)
		case step.Op == mapping.Equals && !step.Literal.IsNumber:
			text += fmt.Sprintf(", where %s is '%s'", path, step.Literal.Text)
		}
	}
	return text
}
