package part21

import (
	"context"
	"sort"
	"strings"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

const minStretchSize = 1 << 20

// Read reads what follows the header. The population still has to be bound.
func Read(ctx context.Context, header *Header, model *schema.Model) (*population.Population, error) {
	// Long stretches keep the cores off each other's pages, and several for each core keep them all busy.
	const stretchesPerCore = 6
	return read(ctx, header, model, max(minStretchSize, len(header.Population.Text)/(stretchesPerCore*parallel.Workers())), false)
}

// read takes the size of a stretch. With plain it does without the quick way of usualInstance.
func read(ctx context.Context, header *Header, model *schema.Model, size int, plain bool) (*population.Population, error) {
	pop := population.New(model, header.Population.Files[0])
	cuts := cutPoints(pop.Text, header.end, size)
	readers, err := readStretches(ctx, pop, cuts, plain)
	if err != nil {
		return nil, err
	}
	for i, r := range readers {
		if r.at != cuts[i+1] && len(readers) > 1 {
			// A cut fell inside a string or a comment.
			return read(ctx, header, model, len(pop.Text), plain)
		}
		if r.err != nil {
			return nil, r.err
		}
	}
	join(pop, header, readers)
	return pop, nil
}

// cutPoints divides the text at lines that seem to start a record. It returns from, the cuts and the end.
func cutPoints(text string, from, size int) []int {
	cuts := []int{from}
	for at := from + size; at < len(text); {
		found := strings.Index(text[at:], "\n#")
		if found < 0 {
			break
		}
		at += found + 1
		if startsStatement(text, at) && strings.HasSuffix(strings.TrimRight(text[:at], " \r\n"), ";") {
			cuts, at = append(cuts, at), at+size
		}
	}
	return append(cuts, len(text))
}

// readStretches gives each reader its own part of the population's arrays, so nothing is copied
// later. Every cell follows a "(" or a ",", and nearly every instance has a "=", which bounds
// the parts; what goes unused is never touched, and so takes no memory.
func readStretches(ctx context.Context, pop *population.Population, cuts []int, plain bool) ([]*reader, error) {
	count := len(cuts) - 1
	cellEnds, instanceEnds := make([]int, count+1), make([]int, count+1)
	err := parallel.Do(ctx, parallel.Workers(), count, func(_, i int) {
		const cached = 16 << 10
		for from := cuts[i]; from < cuts[i+1]; from += cached {
			piece := pop.Text[from:min(from+cached, cuts[i+1])]
			cellEnds[i+1] += strings.Count(piece, "(") + strings.Count(piece, ",")
			instanceEnds[i+1] += strings.Count(piece, "=")
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range count {
		cellEnds[i+1] += cellEnds[i]
		instanceEnds[i+1] += instanceEnds[i]
	}
	pop.Cells, pop.Instances = hugepages.Make[population.Cell](cellEnds[count]), hugepages.Make[population.Instance](instanceEnds[count])
	readers := make([]*reader, count)
	return readers, parallel.Do(ctx, parallel.Workers(), count, func(_, i int) {
		r := newReader(pop, cuts[i])
		r.plain, r.cellBase, r.cells = plain, cellEnds[i], pop.Cells[cellEnds[i]:cellEnds[i]:cellEnds[i+1]]
		r.instances = pop.Instances[instanceEnds[i]:instanceEnds[i]:instanceEnds[i+1]]
		r.statements(cuts[i+1], func() bool { return ctx.Err() != nil })
		r.overflowed = len(r.instances) > instanceEnds[i+1]-instanceEnds[i]
		readers[i] = r
	})
}

// join numbers the readers' instances in file order and makes the checks that need all of them.
func join(pop *population.Population, header *Header, readers []*reader) {
	var (
		sections   []section
		unknown    []unknownName
		comments   = header.comments
		deviations population.Deviations
		habits     tallies
	)
	deviations.Merge(&header.deviations)
	// A file in another encoding has a warning about that.
	if how := pop.Files[0].Decoding; header.onlyASCII() && how.Guessed == 0 && how.Wide == "" {
		deviations.Merge(&header.beyondASCII)
		for _, r := range readers {
			deviations.Merge(&r.beyondASCII)
		}
	}
	pop.Envelope.Schemas = header.Schemas
	pop.Header, pop.Instances, pop.Findings = header.Population, pop.Instances[:0], append(pop.Findings, header.Syntax...)
	for _, r := range readers {
		if r.overflowed {
			pop.Instances = nil // closing the gaps in place would overwrite the next reader's
		}
	}
	for _, r := range readers {
		offset := len(pop.Instances)
		if to := pop.Instances[offset:cap(pop.Instances)]; len(to) > 0 && len(r.instances) > 0 && &to[0] == &r.instances[0] {
			pop.Instances = pop.Instances[:offset+len(r.instances)]
		} else {
			pop.Instances = append(pop.Instances, r.instances...)
		}
		for _, finding := range r.findings {
			if finding.Instance != diag.NoInstance {
				finding.Instance += uint32(offset)
			}
			pop.Findings = append(pop.Findings, finding)
		}
		for _, mention := range r.mentions {
			if mention.User != diag.NoInstance {
				mention.User += uint32(offset)
			}
			pop.Mentions = append(pop.Mentions, mention)
		}
		for _, miscount := range r.miscounts {
			miscount.Instance += uint32(offset)
			pop.Miscounts = append(pop.Miscounts, miscount)
		}
		for _, text := range r.skipped {
			obscure(pop, text)
		}
		for _, name := range r.unknown {
			unknown = append(unknown, unknownName{name.instance + uint32(offset), name.written, name.span})
		}
		for _, s := range r.sections {
			sections = append(sections, section{s.keyword, s.span, s.after + offset})
		}
		comments = append(comments, r.suppressions...)
		deviations.Merge(&r.deviations)
		habits.merge(&r.habits, uint32(offset))
	}
	pop.Findings = append(pop.Findings, habits.findings()...)
	reportUnknown(pop, unknown)
	if pop.Abandoned {
		return
	}
	deviations.Report(pop)
	checkSections(pop, sections)
	checkOutsideNames(pop, readers)
	pop.IndexNumbers(countInOrder(readers), pop.Duplicate)
	for _, anchored := range readers[0].anchored {
		if _, found := pop.ByNumber(anchored.Data); !found {
			pop.Findings = append(pop.Findings, pop.Finding(diag.DanglingReference, diag.NoInstance, anchored.Pos,
				"an anchor refers to #%d, which is not in the file", anchored.Data))
		}
	}
	for _, comment := range comments {
		pop.Suppressions = append(pop.Suppressions, suppression(pop, comment, header.end))
	}
}

// countInOrder returns how many instances, from the first on, are numbered one by one.
func countInOrder(readers []*reader) (count int) {
	first := readers[0].firstNumber
	for _, r := range readers {
		if r.firstNumber < first || r.firstNumber-first != uint64(count) {
			break
		}
		count += int(r.inOrder)
		if r.inOrder < uint64(len(r.instances)) {
			break
		}
	}
	return count
}

// suppression gives a comment to the instance that it stands in or ends the line of, or else to
// the next one. In the header it is about the file.
func suppression(pop *population.Population, comment source.Span, headerEnd int) population.Suppression {
	s, _ := population.SuppressionIn(strings.Trim(pop.Text[comment.Start:comment.End], "/*\r\n"))
	s.Place, s.Instance = source.Place{File: pop.Files[0].File, Span: comment}, diag.NoInstance
	if int(comment.Start) < headerEnd {
		return s
	}
	next := sort.Search(len(pop.Instances), func(i int) bool { return pop.Instances[i].Pos > comment.Start })
	if next < len(pop.Instances) {
		s.Instance = population.ID(next)
	}
	if next == 0 {
		return s
	}
	record := newScanner(pop.Text[:comment.Start], int(pop.Instances[next-1].Pos))
	for c := record.peek(); c != ';' && record.at < len(record.text); c = record.peek() {
		end := tokenEnd(record.text, record.at)
		if c == '\'' {
			end = max(end, stringEnd(record.text, record.at)) // tokenEnd gives up on a long string
		}
		record.at = end
	}
	leadsNext := next < len(pop.Instances) && !strings.Contains(pop.Text[comment.End:pop.Instances[next].Pos], "\n")
	if record.at == len(record.text) || !strings.Contains(record.text[record.at:], "\n") && !leadsNext {
		s.Instance = population.ID(next - 1)
	}
	return s
}
