package lift

import (
	"math"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/population"
)

// slot is an attribute of an ARM instance, with what its clauses have found.
type slot struct {
	id    population.ID
	field *schema.Field
	// candidates are the MIM values, each with its clause. Equal ones that count once are there once.
	candidates []candidate
	unmapped   []population.Cell
	gaps
}

type candidate struct {
	population.Cell
	clause *mapping.Clause
}

// fillInstances gives the ARM instances their values.
func (l *lifter) fillInstances() {
	clauses := make([][][]*mapping.Clause, len(l.arm.Shapes))
	for id, shape := range l.arm.Shapes[1:] {
		for _, field := range shape.Slots {
			clauses[id+1] = append(clauses[id+1], l.mapping.Clauses(shape, field))
		}
	}
	l.arm.Cells = make([]population.Cell, 0, len(l.mim.Cells))
	var (
		s      slot
		result found
	)
	for i := range l.arm.Instances {
		instance, first := &l.arm.Instances[i], len(l.arm.Cells)
		if !instance.Readable() || l.err != nil {
			continue
		}
		l.filling = population.ID(i)
		fields := l.arm.Shapes[instance.Shape].Slots
		instance.First, l.arm.Cells = uint32(first), append(l.arm.Cells, make([]population.Cell, len(fields))...)
		for n, field := range fields {
			s = slot{id: population.ID(i), field: field, candidates: s.candidates[:0]}
			c := population.NewCell(population.Absent, instance.Pos, 0)
			if field.Kind == express.Explicit {
				l.gather(&s, clauses[instance.Shape][n], &result)
				c = l.value(&s)
			}
			l.arm.Cells[first+n] = c
		}
	}
}

// gather follows each clause. result is scratch space.
func (l *lifter) gather(s *slot, clauses []*mapping.Clause, result *found) {
	origin, pos := l.view.Origin[s.id], l.arm.Instances[s.id].Pos
	var (
		all      = found{goal: goal{limit: math.MaxInt}}
		earlier  = overlap{}
		presence *candidate
	)
	for _, clause := range clauses {
		if result.borrowed {
			result.values = nil
		}
		*result = found{goal: goalOf(clause), values: result.values[:0]}
		led := l.follow(clause.Steps, origin, result)
		s.merge(result.gaps)
		s.unmapped = append(s.unmapped, result.unmapped...)
		switch {
		case clause.Presence:
			if presence == nil {
				presence = &candidate{population.NewCell(population.Logical, pos, population.False), clause}
			}
			if led {
				presence.Data = population.True
			}
			continue
		case clause.Join != nil && led:
			result.values = []population.Cell{l.joined(result.values, *clause.Join)}
		}
		l.spend(len(result.values))
		values, counted := result.values, result.equal == keepEachArrival && clause.Join == nil
		if len(clauses) > 1 && counted {
			values = l.withoutEarlier(earlier, values)
		}
		for _, c := range values {
			if len(clauses) > 1 && !counted {
				if l.has(&all, c) {
					continue
				}
				l.add(&all, c)
			}
			s.candidates = append(s.candidates, candidate{c, clause})
		}
	}
	if presence != nil && len(s.candidates) == 0 {
		s.candidates = append(s.candidates, *presence)
	}
}

func (l *lifter) joined(values []population.Cell, separator string) population.Cell {
	var texts []string
	for _, c := range values {
		c = l.unwrapped(c)
		switch c.Kind() {
		case population.Item:
			texts = append(texts, l.mim.Model.ItemByID(uint32(c.Data)).Key)
		case population.String:
			texts = append(texts, l.arm.TextOf(c))
		}
	}
	return l.arm.TextCell(population.String, values[0].Pos, strings.Join(texts, separator))
}

// value makes a slot's cell from its candidates.
func (l *lifter) value(s *slot) population.Cell {
	t, pos := s.field.Type, l.arm.Instances[s.id].Pos
	absent := population.NewCell(population.Absent, pos, 0)
	isAggregate := t.Base.Element != nil
	if isAggregate || len(s.candidates) == 0 {
		for _, c := range s.unmapped {
			l.omit(s, c)
		}
	}
	if s.blamed || !isAggregate && (s.incomplete || len(s.candidates) > 1) {
		if !s.doubtful() {
			l.reportReadings(s)
		}
		for _, c := range s.candidates {
			l.doubtTargets(c.Cell, s.id)
		}
		return absent.AsFaulty()
	}
	hasGap := s.incomplete || len(s.unmapped) > 0
	switch {
	case len(s.candidates) == 0 && hasGap:
		return absent.AsFaulty()
	case len(s.candidates) == 0 && (!isAggregate || !s.field.Mandatory || t.Base.Low.Value > 0):
		if s.unsetAt != 0 {
			absent.Pos = s.unsetAt
		}
		return absent
	case !isAggregate:
		return l.convert(s, s.candidates[0].Cell, t, s.candidates[0].clause.To)
	}
	count := len(s.candidates)
	if hasGap {
		count++ // a faulty element stands for what is not known
	}
	first := l.reserve(count, absent.AsFaulty())
	for i, c := range s.candidates {
		converted := l.convert(s, c.Cell, t.Base.Element, c.clause.To)
		l.arm.Cells[first+i] = converted
	}
	return population.AggregateCell(pos, first, count)
}

func (l *lifter) reserve(count int, c population.Cell) (first int) {
	first = len(l.arm.Cells)
	for range count {
		l.arm.Cells = append(l.arm.Cells, c)
	}
	return first
}

func (l *lifter) describe(c population.Cell) string {
	if inner := l.unwrapped(c); inner.Kind() == population.String || inner.Kind() == population.Binary {
		return l.arm.Describe(inner) // the view also has the texts that lifting made
	}
	return l.mim.Describe(l.unwrapped(c))
}

func (l *lifter) ambiguity(s *slot, readings []string) diag.Finding {
	listed := strings.Join(readings[:min(len(readings), maxCandidates-1)], ", ")
	if len(readings) >= maxCandidates {
		listed += " and more"
	}
	finding := l.arm.Finding(diag.Mapping, s.id, l.arm.Instances[s.id].Pos, "%s of %s has more than one reading: %s",
		s.field.Name, l.arm.Label(s.id), listed)
	finding.Attribute = s.field.Name
	return finding
}

func (l *lifter) reportReadings(s *slot) {
	readings := lists.Map(s.candidates, func(c candidate) string { return l.describe(c.Cell) })
	finding := l.ambiguity(s, readings)
	for i, c := range s.candidates[:min(len(readings), maxCandidates-1)] {
		finding = finding.WithNote(l.mim.Place(c.Pos), "it could be "+readings[i])
	}
	l.arm.Findings = append(l.arm.Findings, finding)
}
