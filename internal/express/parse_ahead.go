package express

import (
	"regexp"

	"github.com/steplint/steplint/internal/source"
)

// minSplitSize is the least text that is worth a second goroutine.
const minSplitSize = 256 << 10

// stretch is a run of declarations. Its start is a guess, which may lie in a remark or a function,
// so it counts only if the parser of the whole file comes to a declaration just there.
type stretch struct {
	start, end uint32
	Declarations
	// done is closed at the end. After a syntax error, end is zero, and the first parser finds the error again.
	done chan struct{}
}

var declarationStart = regexp.MustCompile(`\n\s*((?i:entity|function|rule|type))\s`)

// parseAhead starts on the latter half of a long form, or returns nil.
func parseAhead(file *source.File) *stretch {
	if len(file.Text) < minSplitSize {
		return nil
	}
	middle := len(file.Text) / 2
	found := declarationStart.FindStringSubmatchIndex(file.Text[middle:][:minSplitSize/16])
	if found == nil {
		return nil
	}
	s := &stretch{start: uint32(middle + found[2]), done: make(chan struct{})}
	go func() {
		defer close(s.done)
		s.end, _ = parseWith(file, s.start, func(p *parser) uint32 {
			for p.outerDeclaration(&s.Declarations) {
			}
			return p.previousEnd
		})
	}()
	return s
}

// catchUp takes over the stretch ahead, if the parser has come to it.
func (p *parser) catchUp(into *Declarations) bool {
	s := p.ahead
	if s == nil || s.start != p.tok.span.Start {
		return false
	}
	<-s.done
	p.ahead = nil
	if s.end <= s.start {
		return false
	}
	into.Constants, into.Types = append(into.Constants, s.Constants...), append(into.Types, s.Types...)
	into.Entities, into.Algorithms = append(into.Entities, s.Entities...), append(into.Algorithms, s.Algorithms...)
	into.Constraints = append(into.Constraints, s.Constraints...)
	p.resumeAt(s.end)
	return true
}
