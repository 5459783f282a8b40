// Package fingerprint tells findings apart by what they are about, wherever that stands in the file.
//
// Fingerprints are stored in baselines and in GitHub's alerts. Any change to what this package
// computes makes every known finding new, and so needs a new version of the baseline.
package fingerprint

import (
	"encoding/binary"
	"encoding/hex"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// digest is a 64-bit hash that is the same on every machine and run.
type digest uint64

// with mixes in a number, with the finaliser of SplitMix64.
func (d digest) with(n digest) digest {
	d = (d ^ n) + 0x9e3779b97f4a7c15 + d<<7
	d = (d ^ d>>30) * 0xbf58476d1ce4e5b9
	d = (d ^ d>>27) * 0x94d049bb133111eb
	return d ^ d>>31
}

// withText mixes in a text's FNV-1a hash.
func (d digest) withText(text string) digest {
	sum := digest(0xcbf29ce484222325)
	for i := range len(text) {
		sum = (sum ^ digest(text[i])) * 0x100000001b3
	}
	return d.with(sum)
}

func (d digest) String() string {
	return hex.EncodeToString(binary.BigEndian.AppendUint64(nil, uint64(d)))
}

// Memo remembers the content of instances from one finding to the next.
type Memo map[*population.Population]*contents

// Of returns the fingerprint of a finding. pop is nil for a finding about a schema.
func (m Memo) Of(pop *population.Population, f *diag.Finding) string {
	d := digest(0).withText(f.Rule).withText(f.Undecided)
	if f.Instance == diag.NoInstance {
		return withFileSubject(d, pop, f).String()
	}
	if m[pop] == nil {
		m[pop] = &contents{pop: pop, layouts: make([]*layout, len(pop.Shapes))}
	}
	return m[pop].withSubject(d, f).String()
}

var digitsAndBlanks = memo.Regexp(`[\d\s]+`)

// withFileSubject tells apart the findings that belong to no instance.
func withFileSubject(d digest, pop *population.Population, f *diag.Finding) digest {
	// These are placed at the first of many occurrences, or at the declaration for want of a place.
	if f.Rule == diag.Nonstandard || diag.CausesOf(f.Undecided) != 0 || pop != nil && f.Place == pop.Declaration() {
		return d
	}
	const enough = 200
	return d.withText(source.Clip(digitsAndBlanks().ReplaceAllString(source.Clip(f.Place.Text(), 20*enough), ""), enough))
}

func (c *contents) withSubject(d digest, f *diag.Finding) digest {
	id := f.Instance
	if rule := uniqueRule(c.pop.ShapeOf(id), f.Rule); rule != nil {
		// Which of the twins is blamed depends on their order, but what they share does not.
		for _, a := range rule.Attributes {
			if field, slots := c.pop.ShapeOf(id).Field(a), c.pop.Slots(id); field.Slot >= 0 && slots != nil {
				d = d.with(c.value(slots[field.Slot], field.Type, contentDepth))
			}
		}
		return d
	}
	d = d.withText(strings.ToLower(f.Attribute))
	if f.Rule == diag.DuplicateID && c.pop.Names == nil {
		return d
	}
	d = d.with(c.instance(id, contentDepth))
	if c.isNamed(id) || !c.pop.Instances[id].Readable() {
		return d
	}
	// A date or time that is itself at fault is no mere time stamp.
	readsOwnValues := f.Attribute == "" && !strings.HasPrefix(f.Rule, "global/") && f.Rule != diag.InverseCardinality
	for _, slot := range c.layout(id).slots {
		if slot.clock && (slot.Name == f.Attribute || readsOwnValues && slot.ofClockEntity) {
			d = d.with(c.value(c.pop.Slots(id)[slot.Slot], slot.Type, 0))
		}
	}
	return d
}

func uniqueRule(shape *schema.Shape, id string) *schema.Unique {
	if shape == nil || !strings.HasPrefix(id, "unique/") {
		return nil
	}
	for _, entity := range shape.Entities {
		for _, rule := range entity.Uniques {
			if rule.ID == id {
				return rule
			}
		}
	}
	return nil
}
