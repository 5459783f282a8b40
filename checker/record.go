package checker

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

const (
	// maxRecords is how many findings of one rule get a Record. No report lists more.
	maxRecords = 2_000
	// recordMargin is how far a record's first and last line are followed, and recordStretch is how
	// much is kept at each end of a long stretch. Both are in bytes.
	recordMargin, recordStretch = 60, 160
)

// addRecords quotes the finding's own instance, and those of its related places that hold a value at fault.
func addRecords(f *Finding, e *engine.Finding) {
	if e.Instance != diag.NoInstance {
		f.Record = recordOf(e.Pop, e.Instance, e.Place, e.Reads)
	}
	for i, note := range e.Related {
		at := slices.IndexFunc(e.Reads, func(read diag.Read) bool { return namePlace(e.Pop, read.Instance) == note.Place })
		if at >= 0 {
			f.Related[i].Record = recordOf(e.Pop, e.Reads[at].Instance, note.Place, e.Reads)
		}
	}
}

func namePlace(pop *population.Population, id population.ID) source.Place {
	return pop.Place(pop.Instances[id].Pos)
}

// recordOf marks the place if that is a value. If it is the instance's name, it marks the values that were read.
func recordOf(pop *population.Population, id population.ID, at source.Place, reads []diag.Read) Excerpt {
	name, file := namePlace(pop, id), pop.FileAt(pop.Instances[id].Pos)
	if name.File != at.File {
		return Excerpt{}
	}
	inFile := func(pos uint32) bool { return pos >= file.Base && int(pos-file.Base) < len(file.Text) }
	slots, marked, isName := pop.Slots(id), at.Span, at == name
	for _, read := range reads {
		if read.Instance != id || at != name || int(read.Slot) >= len(slots) {
			continue
		}
		if c := slots[read.Slot]; c.Kind() != population.Absent && inFile(c.Pos) {
			value := pop.Place(c.Pos).Span
			if isName {
				marked, isName = value, false
			}
			marked = source.Span{Start: min(marked.Start, value.Start), End: max(marked.End, value.End)}
		}
	}
	// The last value's end is not asked for, since finding it can take as long as the value is.
	end := max(marked.End, name.Span.End)
	for _, c := range slots {
		if pos := lastPos(pop, c); inFile(pos) {
			end = max(end, pos-file.Base)
		}
	}
	if next := int(id) + 1; slots == nil && next < len(pop.Instances) && inFile(pop.Instances[next].Pos) {
		end = max(end, uint32(len(strings.TrimRight(file.Text[:pop.Instances[next].Pos-file.Base], " \t\r\n"))))
	}
	text := file.Text
	from, to := int(min(name.Span.Start, marked.Start)), min(int(end), len(text))
	start, stop := min(int(marked.Start), to), min(int(marked.End), to)
	return Excerpt{
		Before: indentation(text, from) + shortened(text[from:start]),
		Marked: shortened(text[start:stop]),
		After:  shortened(text[stop:to]) + restOfLine(text, to),
	}
}

// lastPos is the offset of the last value inside a cell.
func lastPos(pop *population.Population, c population.Cell) uint32 {
	for c.Kind() == population.Aggregate && c.Len() > 0 {
		c = pop.Elements(c)[c.Len()-1]
	}
	return c.Pos
}

// indentation returns the blanks before an offset, so that the record's lines stay aligned.
func indentation(text string, offset int) string {
	before := text[max(offset-recordMargin, 0):offset]
	return strings.Clone(before[len(strings.TrimRight(before, " \t")):])
}

func restOfLine(text string, offset int) string {
	rest := text[offset:min(offset+recordMargin+utf8.UTFMax, len(text))]
	if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
		rest = rest[:end]
	}
	return strings.Clone(source.Clip(rest, recordMargin))
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// shortened keeps both ends of a long text. It copies, so that the file need not stay in memory.
func shortened(text string) string {
	if len(text) > 3*recordStretch {
		tail := len(text) - recordStretch
		for tail < len(text) && !utf8.RuneStart(text[tail]) {
			tail++
		}
		text = source.Clip(text[:tail], recordStretch) + text[tail:]
	}
	return strings.Clone(lineEnds.Replace(text))
}
