package lift

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// blame is what the findings of the MIM's rules rest on.
type blame struct {
	values map[site]bool
	// users holds the instances whose users a rule objects to, and entities those whose entities one does.
	users, entities map[population.ID]bool
}

// site is a root attribute of an instance.
type site struct {
	instance  population.ID
	attribute *schema.Attribute
}

func newBlame(mim *population.Population, reported []diag.Finding) blame {
	b := blame{values: map[site]bool{}, users: map[population.ID]bool{}, entities: map[population.ID]bool{}}
	for _, f := range reported {
		if f.Instance == diag.NoInstance || f.Rule == diag.NotEvaluated {
			continue
		}
		switch shape := mim.ShapeOf(f.Instance); {
		case shape == nil:
		case f.Rule == diag.AbstractEntity || f.Rule == diag.SubtypeConstraint:
			b.entities[f.Instance] = true
		case f.Attribute != "":
			b.name(mim, f.Instance, strings.ToLower(f.Attribute))
		default:
			for _, e := range shape.Entities {
				for _, rule := range e.Rules {
					if rule.ID == f.Rule {
						b.expression(mim, f.Instance, rule.Expr())
					}
				}
			}
		}
	}
	return b
}

func (b blame) name(mim *population.Population, id population.ID, key string) {
	field := mim.ShapeOf(id).FieldNamed(mim.Model.AttributeName(key))
	if field == nil || b.values[site{id, field.Root}] {
		return
	}
	b.values[site{id, field.Root}] = true
	switch field.Kind {
	case express.Derived:
		b.expression(mim, id, field.Syntax.Value)
	case express.Inverse:
		b.users[id] = true
	}
}

// expression blames what a rule reads of its own instance. A function that is given SELF may read anything.
func (b blame) expression(mim *population.Population, id population.ID, e *express.Expr) {
	isOwn := func(e *express.Expr) bool {
		return e.Op == express.Self || e.Op == express.Group && e.Args[0].Op == express.Self
	}
	switch {
	case e.Op == express.Name || e.Op == express.Attr && isOwn(e.Args[0]):
		b.name(mim, id, e.Text)
	case e.IsCall("usedin", 2) && isOwn(e.Args[0]):
		b.users[id] = true
	case e.IsCall("typeof", 1) && isOwn(e.Args[0]):
	case e.Op == express.Self:
		b.users[id] = true
		for _, field := range mim.ShapeOf(id).Fields {
			b.values[site{id, field.Root}] = true
		}
	default:
		for _, argument := range e.Args {
			b.expression(mim, id, argument)
		}
	}
}
