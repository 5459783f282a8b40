package express

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/source"
)

// chunkSize is the least text that is worth another goroutine.
const chunkSize = 128 << 10

// chunk is a run of declarations. Its start is a guess, which may lie in a remark or a function,
// so it counts only if the parser of the whole file comes to a declaration just there.
type chunk struct {
	start, end uint32
	Declarations
	taken atomic.Bool
	// done is closed at the end. After a syntax error, end is zero, and the first parser finds the error again.
	done chan struct{}
}

// declarationAfter returns the offset of the first word that seems to start a declaration, or -1.
func declarationAfter(text string, offset int) int {
	for span := range Tokens(text[offset:]) {
		start := offset + int(span.Start)
		switch strings.ToLower(text[start : offset+int(span.End)]) {
		case "entity", "function", "rule", "type":
			return start
		}
	}
	return -1
}

// parseAhead cuts a long form into chunks. Other cores take them from the end, until they meet
// the parser of the whole file.
func parseAhead(file *source.File, skims bool) []*chunk {
	var ahead []*chunk
	for cut := chunkSize; cut+chunkSize <= len(file.Text); cut += chunkSize {
		// From the start of a line, the scan is unlikely to begin inside a string.
		window := file.Text[:cut+chunkSize/8]
		start := declarationAfter(window, skipWhile(window, cut, func(c byte) bool { return c != '\n' }))
		if start >= 0 {
			ahead = append(ahead, &chunk{start: uint32(start), done: make(chan struct{})})
		}
	}
	for range min(parallel.Workers()-1, len(ahead)) {
		go func() {
			limit, fresh := uint32(len(file.Text)), newParser(file, len(file.Text))
			fresh.skims = skims
			for _, s := range slices.Backward(ahead) {
				if !s.taken.Swap(true) {
					s.parse(*fresh, limit)
				}
				limit = s.start
			}
		}()
	}
	return ahead
}

func (s *chunk) parse(fresh parser, limit uint32) {
	defer close(s.done)
	s.end, _ = parseWith(&fresh, s.start, func(p *parser) uint32 {
		for p.tok.span.Start < limit && p.outerDeclaration(&s.Declarations) {
		}
		return p.previousEnd
	})
}

// adoptChunk takes over the next chunk, if the parser has come to it and another has begun it.
func (p *parser) adoptChunk(into *Declarations) bool {
	if len(p.ahead) == 0 || p.ahead[0].start > p.tok.span.Start {
		return false
	}
	s := p.ahead[0]
	p.ahead = p.ahead[1:]
	if !s.taken.Swap(true) || s.start != p.tok.span.Start {
		return p.adoptChunk(into)
	}
	<-s.done
	if s.end <= s.start {
		return false
	}
	into.Constants, into.Types = append(into.Constants, s.Constants...), append(into.Types, s.Types...)
	into.Entities, into.Algorithms = append(into.Entities, s.Entities...), append(into.Algorithms, s.Algorithms...)
	into.Constraints = append(into.Constraints, s.Constraints...)
	p.resumeAt(s.end)
	return true
}
