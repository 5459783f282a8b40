package checker

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// isBounded reports whether an inverse attribute limits the number of users.
func isBounded(a *schema.Attribute) bool {
	t := a.Type
	return t.Element == nil || t.High.Expr != nil || t.Low.Dynamic() || t.Low.Value > 0
}

func (w *worker) checkInverse(id population.ID, a *schema.Attribute) {
	users := w.pop.UsersIn(id, a.For)
	if a.Type.Kind != express.BagType {
		users = w.pop.Distinct(users)
	}
	at, pos, wanted := site{id, a}, w.pop.Instances[id].Pos, ""
	if a.Type.Element != nil {
		wanted = w.sizeWanted(diag.InverseCardinality, at, pos, a.Type, len(users))
	} else if len(users) != 1 {
		wanted = "exactly 1"
	}
	if wanted == "" {
		return
	}
	tooFew := len(users) == 0 || int64(len(users)) < a.Type.Low.Value || a.Type.Low.Dynamic()
	if doubts := w.pop.UserDoubts(id, a.For.Entity); tooFew && doubts != 0 {
		w.block(doubts) // the missing user may be one that has a finding already
		return
	}
	finding := w.atValue(diag.InverseCardinality, at, pos, "%s is the %s of %s of %s, but %s takes %s",
		w.pop.Label(id), a.For.Attribute.Name, diag.Count(len(users), "instance"), a.For.Entity.Name, a.Name, wanted)
	const shownUsers = 5
	for _, user := range users[:min(len(users), shownUsers)] {
		finding = finding.WithNote(w.pop.Place(w.pop.Instances[user].Pos), "used by "+w.pop.Label(user))
	}
	w.add(finding)
}
