package part28

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/base/iso8601"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
)

// header writes what the records of a Part 21 header say, unless that is nothing.
func (w writer) header() {
	values, start := w.headerValues(), len(w.Out)
	w.Put("  <exp:header>\n")
	empty := len(w.Out)
	for _, name := range headerFields {
		texts := values[name]
		if strings.TrimSpace(strings.Join(texts, "")) == "" {
			continue
		}
		w.Put("    <", name, ">")
		if name == "author" || name == "organization" {
			w.Put("<name>", textEscapes.Replace(texts[0]), "</name><address>")
			for _, line := range texts[1:] {
				w.Put("<address_line>", textEscapes.Replace(line), "</address_line>")
			}
			w.Put("</address>")
		} else {
			w.Put(textEscapes.Replace(strings.Join(texts, "\n")))
		}
		w.Put("</", name, ">\n")
	}
	if len(w.Out) == empty {
		w.Out = w.Out[:start]
	} else {
		w.Put("  </exp:header>\n")
	}
}

// headerValues returns the texts for each of headerFields.
func (w writer) headerValues() map[string][]string {
	h, values := w.HeaderWriter(), map[string][]string{}
	for _, id := range w.Header {
		shape, record := h.Begin(id), h.From.Place(h.From.Instances[id].Pos)
		if entity := w.EntityOfRecord(id); entity != output.FileDescription && entity != output.FileName {
			w.Refuse(record, "the header of XML has no place for %s", entity)
			continue
		}
		for slot, c := range h.From.Slots(id) {
			h.Field = shape.Slots[slot]
			name, cells := h.Field.Key, []population.Cell{c}
			if c.SoundKind() == population.Aggregate {
				cells = h.From.Elements(c)
			}
			if name == "description" {
				name = "documentation"
			}
			for _, c := range cells {
				if leaf, _ := h.Field.Type.Innermost(); c.SoundKind() > population.Absent {
					values[name] = append(values[name], h.Read(c, leaf, 0).Text)
				}
			}
			switch stamp := strings.TrimSpace(strings.Join(values[name], "")); {
			case name == "documentation" && len(values[name]) > 1:
				w.Note(h.From.Place(c.Pos), "XML has one description, so the output has these as its lines")
			case name != "time_stamp" || stamp == "":
			case DateTime(stamp) == "":
				w.Refuse(h.From.Place(c.Pos), "XML needs a time stamp such as 2024-12-31T09:00:00; give one with --date")
			default:
				values[name] = []string{DateTime(stamp)}
			}
		}
	}
	return values
}

// DateTime returns a date, or a date and time, of ISO 8601 in the form that XML Schema has too, or else "".
func DateTime(text string) string {
	s := iso8601.Split(text)
	if !iso8601.Valid(text) || s.Month == "" || s.Day == "" {
		return ""
	}
	zone := s.Sign
	if s.ZoneHour != "" {
		zone += s.ZoneHour + ":" + cmp.Or(s.ZoneMinute, "00")
	}
	return fmt.Sprintf("%s-%s-%sT%s:%s:%s%s%s", s.Year, s.Month, s.Day, cmp.Or(s.Hour, "00"), cmp.Or(s.Minute, "00"), cmp.Or(s.Second, "00"),
		strings.Replace(s.Fraction, ",", ".", 1), zone)
}
