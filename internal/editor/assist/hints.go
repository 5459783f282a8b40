package assist

import (
	"github.com/steplint/steplint/internal/format"
)

// maxHints matters to editors that ask about the whole file, and not only what they show.
const maxHints = 10_000

// Hint names the attribute of the Part 21 parameter that starts at an offset.
type Hint struct {
	Offset    int
	Attribute string
}

// Hints returns those from one offset to another. JSON and YAML need none.
func (s Subject) Hints(from, to int) []Hint {
	if !format.Detect(s.File).Traits().Positional {
		return nil
	}
	v := s.read()
	var hints []Hint
	for i, last := max(v.Records.IndexAt(from), 0), v.Records.IndexAt(to); i <= last && len(hints) < maxHints; i++ {
		for _, part := range v.Records.Record(i).Children {
			_, fields := v.parametersOf(part)
			for j, parameter := range part.Children[:min(len(part.Children), len(fields))] {
				if from <= parameter.Start && parameter.Start <= to {
					hints = append(hints, Hint{parameter.Start, fields[j].Name})
				}
			}
		}
	}
	return hints[:min(len(hints), maxHints)]
}
