package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

var inverses = &Check{
	Rules: []diag.Rule{{
		ID: diag.InverseCardinality, Severity: diag.Error, Summary: "Too many or too few instances refer to this one.",
		Help: "An INVERSE attribute bounds how many instances may use this one in a given role.",
	}},
	Plan: planInverses,
}

func planInverses(p *Pass, shape population.ShapeID) Step {
	// Each attribute has its declarations, the most specific first.
	var attributes [][]*schema.Attribute
	for _, field := range p.Pop.Shapes[shape].Fields {
		if field.Kind == express.Inverse && slices.ContainsFunc(field.Declarations(), isBounded) {
			attributes = append(attributes, slices.DeleteFunc(field.Declarations(), func(a *schema.Attribute) bool { return !isBounded(a) }))
		}
	}
	if len(attributes) == 0 || !p.Enabled(diag.InverseCardinality) {
		return Step{}
	}
	return ForEach(func(w *Worker, id population.ID) {
		for _, declarations := range attributes {
			for i, mark := 0, len(w.findings); i < len(declarations) && len(w.findings) == mark; i++ {
				w.checkInverse(id, declarations[i])
			}
		}
	})
}

// isBounded reports whether an inverse attribute limits the number of users.
func isBounded(a *schema.Attribute) bool {
	t := a.Type
	return t.Element == nil || t.High.Expr != nil || t.Low.Dynamic() || t.Low.Value > 0
}

func (w *Worker) checkInverse(id population.ID, a *schema.Attribute) {
	users := w.Pop.UsersIn(id, a.For)
	if a.Type.Kind != express.BagType {
		users = w.Pop.Distinct(users)
	}
	if a.Type.Element != nil && plainlyHolds(a.Type, len(users)) {
		return
	}
	at, pos, wanted := site{id, a}, w.Pop.Instances[id].Pos, ""
	if a.Type.Element != nil {
		wanted = w.sizeWanted(diag.InverseCardinality, at, pos, a.Type, len(users))
	} else if len(users) != 1 {
		wanted = "exactly 1"
	}
	if wanted == "" {
		return
	}
	tooFew := len(users) == 0 || int64(len(users)) < a.Type.Low.Value || a.Type.Low.Dynamic()
	if doubts := w.Pop.UserDoubts(id, a.For.Entity); tooFew && doubts != 0 {
		w.block(doubts) // the missing user may be one that has a finding already
		return
	}
	finding := w.atValue(diag.InverseCardinality, at, pos, "%s is the %s of %s of %s, but %s takes %s",
		w.Pop.Label(id), a.For.Attribute.Name, diag.Count(len(users), "instance"), a.For.Entity.Name, a.Name, wanted)
	const shownUsers = 5
	for _, user := range users[:min(len(users), shownUsers)] {
		finding = finding.WithNote(w.Pop.Place(w.Pop.Instances[user].Pos), "used by "+w.Pop.Label(user))
	}
	w.Report(finding)
}
