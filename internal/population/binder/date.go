package binder

import (
	"cmp"
	"strings"

	"github.com/steplint/steplint/internal/base/iso8601"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

var otherDate = memo.Regexp(`^(\d\d?[-/. ]\w+[-/. ]\d{4}|\d{4}\.\d\d?\.\d\d?|(19|20)\d\d[01]\d[0-3]\d)$`)

// moment holds the values of a date or time under the attribute names of ISO 10303-41, without
// the underscores that IFC leaves out.
type moment map[string]string

// readMoment returns nil for text that is no date. Where day and month could be either way
// round, it gives another date as an example.
func readMoment(text string) moment {
	if otherDate().MatchString(text) {
		text = "2024-12-31"
	}
	s := iso8601.Split(text)
	if !strings.ContainsAny(text, "-/:") || s.Year+s.Hour == "" || s.Year != "" && (s.Month == "" || s.Day == "") || s.Hour != "" && s.Minute == "" {
		return nil
	}
	m := moment{
		"yearcomponent": s.Year, "monthcomponent": s.Month, "daycomponent": s.Day, "hourcomponent": s.Hour,
		"minutecomponent": s.Minute, "secondcomponent": s.Second, "houroffset": s.ZoneHour, "minuteoffset": s.ZoneMinute,
	}
	for name, digits := range m {
		if digits != "" {
			m[name] = cmp.Or(strings.TrimLeft(digits, "0"), "0")
		}
	}
	if s.Second != "" {
		m["secondcomponent"] += cmp.Or(strings.Replace(s.Fraction, ",", ".", 1), ".0")
	}
	if s.Hour != "" {
		m["houroffset"], m["sense"] = cmp.Or(m["houroffset"], "0"), cmp.Or(map[string]string{"+": "ahead", "-": "behind"}[s.Sign], "exact")
	}
	return m
}

// dateHint shows the instance to write for a date that is given as text, or returns "".
func (b *binder) dateHint(c population.Cell) string {
	if c.Kind() != population.String && c.Kind() != population.Plain {
		return ""
	}
	m := readMoment(b.pop.TextOf(c))
	if m == nil {
		return ""
	}
	wanted, _ := b.attribute.Type.Innermost()
	switch written, used := b.spellBest(m, wanted, 0); {
	case used == 0:
		return ""
	case !b.Positional:
		return "; a date or time is an instance, written like " + written
	default:
		return "; a date or time is an instance of its own, to refer to by its number: " + written
	}
}

// spellBest writes the instance of a type that holds the most of a moment, and counts what it holds.
func (b *binder) spellBest(m moment, t *schema.Type, depth int) (best string, most int) {
	const deepest = 2 // the zone of the time of a date and time
	if depth > deepest || !t.HoldsInstances() {
		return "", 0
	}
	for _, leaf := range t.Leaves() {
		if leaf.Entity == nil {
			continue
		}
		for _, e := range leaf.Entity.Descendants() {
			if written, used := b.spell(m, e, depth); used > most {
				best, most = written, used
			}
		}
	}
	return best, most
}

// spell uses nothing of the moment if the entity needs anything else.
func (b *binder) spell(m moment, e *schema.Entity, depth int) (written string, used int) {
	if e.Abstract {
		return "", 0
	}
	var values []string
	for _, field := range b.pop.Model.Shape(e).Slots {
		value, count := m[strings.ReplaceAll(field.Key, "_", "")], 1
		if field.Type.Base.Kind == express.EnumerationType && value != "" && b.Positional {
			value = "." + strings.ToUpper(value) + "."
		}
		if value == "" {
			value, count = b.spellBest(m, field.Type, depth+1)
		}
		used += count
		switch {
		case value == "" && field.Mandatory:
			return "", 0
		case b.Positional && value != "" && field.Type.HoldsInstances():
			values = append(values, "#...")
		case b.Positional:
			values = append(values, cmp.Or(value, "$"))
		case value != "":
			values = append(values, b.entry(field.Name, value, field.Type.Base.Kind == express.EnumerationType))
		}
	}
	if b.Positional {
		return strings.ToUpper(e.Name) + "(" + strings.Join(values, ",") + ")", used
	}
	return "{" + b.entry("$type", e.Name, true) + ", " + strings.Join(values, ", ") + "}", used
}

func (b *binder) entry(key, value string, isWord bool) string {
	if isWord {
		value = b.file.Format.Spell(population.Word, value)
	}
	return b.file.Format.Spell(population.Word, key) + ": " + value
}
