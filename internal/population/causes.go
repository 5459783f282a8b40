package population

import (
	"cmp"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// causeIndex tells which checks have found fault with a value or an instance.
type causeIndex struct {
	atPos      map[uint32]diag.Causes
	ofInstance map[ID]diag.Causes
	// ofLoss is to blame for instances that are missing altogether.
	ofLoss diag.Causes
}

// causes must not be called before Findings is complete.
func (p *Population) causes() *causeIndex {
	p.causesOnce.Do(func() {
		index, bases := &p.causeIndex, map[*source.File]uint32{}
		index.atPos, index.ofInstance = map[uint32]diag.Causes{}, map[ID]diag.Causes{}
		for _, file := range p.Files {
			bases[file.File] = file.Base
		}
		for i := range p.Findings {
			f := &p.Findings[i]
			if cause := diag.CausesOf(f.Rule); cause != 0 {
				index.atPos[bases[f.Place.File]+f.Place.Span.Start] |= cause
				index.ofInstance[f.Instance] |= cause
				index.ofLoss |= cause
			}
		}
		// The faults of an ARM view are those of its MIM, which it does not know.
		index.ofLoss = cmp.Or(index.ofLoss&diag.CausesOf(diag.Syntax, diag.UnknownEntity, diag.DuplicateID), diag.AnyCause)
	})
	return &p.causeIndex
}

// CausesAt returns why a cell is faulty. The result is never empty.
func (p *Population) CausesAt(c Cell) diag.Causes {
	switch causes := p.causes().atPos[c.Pos]; {
	case causes != 0:
		return causes
	case c.Kind() == Typed:
		return p.CausesAt(*p.Inner(c))
	case c.Kind() == Reference:
		return p.CausesOf(c.Target())
	}
	return p.causes().ofLoss
}

// CausesOf returns why an instance is unreadable or has faulty values. The result is never empty.
func (p *Population) CausesOf(id ID) diag.Causes {
	if id != diag.NoInstance && p.Instances[id].State&Ambiguous != 0 {
		return diag.CausesOf(diag.DuplicateID)
	}
	return cmp.Or(p.causes().ofInstance[id], p.causes().ofLoss)
}

// UserDoubts returns why UsersInDoubt holds, or nothing if it does not.
func (p *Population) UserDoubts(id ID, entity *schema.Entity) (causes diag.Causes) {
	if !p.UsersInDoubt(id, entity) {
		return 0
	}
	for _, user := range p.doubts[id] {
		causes |= p.CausesOf(user)
	}
	return cmp.Or(causes, p.causes().ofLoss)
}

// ExtentDoubts returns why ExtentInDoubt holds, or nothing if it does not.
func (p *Population) ExtentDoubts(entity *schema.Entity) diag.Causes {
	if !p.ExtentInDoubt(entity) {
		return 0
	}
	return p.causes().ofLoss
}
