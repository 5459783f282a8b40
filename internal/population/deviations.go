package population

import (
	"fmt"

	"github.com/steplint/steplint/internal/diag"
)

// Deviations counts each kind of nonstandard spelling, so that it is reported once. The key is
// the message. The zero value is ready to use, by one goroutine.
type Deviations struct{ kinds map[string]*deviation }

type deviation struct {
	first uint32
	count int
	// impact is set where a reader may lose text by it.
	impact diag.Impact
}

// Add counts one occurrence at an offset of Population.Text.
func (d *Deviations) Add(message string, pos uint32) { d.AddCount(message, pos, 1) }

// AddLoss is Add for a spelling by which some readers lose text.
func (d *Deviations) AddLoss(message string, pos uint32) {
	d.Add(message, pos)
	d.kinds[message].impact = diag.Degrades
}

// AddCount counts several occurrences, of which the first is at pos.
func (d *Deviations) AddCount(message string, pos uint32, count int) {
	kind := d.kinds[message]
	if kind == nil {
		if d.kinds == nil {
			d.kinds = map[string]*deviation{}
		}
		kind = &deviation{first: pos}
		d.kinds[message] = kind
	}
	kind.first, kind.count = min(kind.first, pos), kind.count+count
}

// Merge adds what another goroutine counted.
func (d *Deviations) Merge(other *Deviations) {
	for message, kind := range other.kinds {
		d.AddCount(message, kind.first, kind.count)
		d.kinds[message].impact = kind.impact
	}
}

// Report adds one nonstandard finding for each kind to the population.
func (d *Deviations) Report(p *Population) {
	for message, kind := range d.kinds {
		if kind.count > 1 {
			message = fmt.Sprintf("%s (%d times in this file)", message, kind.count)
		}
		finding := p.Finding(diag.Nonstandard, diag.NoInstance, kind.first, "%s", message)
		finding.Impact = kind.impact
		p.Findings = append(p.Findings, finding)
	}
}
