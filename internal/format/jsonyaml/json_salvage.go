package jsonyaml

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source"
)

var (
	jsonDocumentStart = memo.Regexp(`^\{\s*"(?:\$?schema|instances)"`)
	jsonInstanceStart = memo.Regexp(`^(?:"[^"\n]*"\s*:\s*)?\{`)
	// jsonKey is loose enough for a key whose quotes or colon are the fault.
	jsonKey = memo.Regexp(`^["']?([^"':{}\[\],\n]*)["']?`)
)

// salvagedLevels are the top level and the instances.
const salvagedLevels = 2

// salvage reads malformed JSON. The tolerant tree tells where the members of the top level and
// the instances lie, and each is decoded alone, so that a fault costs no more than the member that it is in.
func (p *jsonParser) salvage() {
	for at := skipBlanks(p.json, 0); at < len(p.json) && p.err == nil; {
		s := &jsonSalvager{jsonParser: p, json: p.json[:p.nextDocument(at)], at: at}
		s.documents(halftyped.ParseTop(s.json, at, true, salvagedLevels))
		at = len(s.json)
	}
}

func (p *jsonParser) nextDocument(from int) int {
	for {
		length := strings.Index(p.json[from:], "\n{")
		if length < 0 {
			return len(p.json)
		}
		from += length + 1
		if jsonDocumentStart().MatchString(p.json[from:]) {
			return from
		}
	}
}

// jsonSalvager reads up to the next line that clearly starts a document.
type jsonSalvager struct {
	*jsonParser
	json string
	at   int
	// exhausted is set once a fault accounts for the rest of the text, closing brackets included.
	exhausted bool
}

func (s *jsonSalvager) documents(outline *halftyped.Node) {
	for faults := len(s.faults); s.peek() != 0 && s.err == nil; {
		if s.peek() == '{' {
			s.container(s.within(outline), true)
			continue
		}
		// After a fault, what seems to follow the document is more likely a part of it.
		fault, mark := none, len(s.nodes)
		if len(s.faults) == faults {
			failure := s.unexpected(`"{", which starts a population`)
			if s.peek() == '[' {
				_, inner := s.value(s.at, len(s.json))
				s.nodes = s.nodes[:mark]
				if inner != nil {
					failure = inner
				}
			}
			fault = s.report(s.at, failure)
		}
		s.addBroken(s.at, len(s.json), fault)
		return
	}
}

// peek moves to the next token and returns its first byte, or zero at the end.
func (s *jsonSalvager) peek() byte {
	s.at = skipBlanks(s.json, s.at)
	if s.at == len(s.json) {
		return 0
	}
	return max(s.json[s.at], 1)
}

func (s *jsonSalvager) unexpected(wanted string) *malformed {
	if s.peek() == 0 {
		return &malformed{pos: s.at, cause: io.ErrUnexpectedEOF}
	}
	return &malformed{pos: s.at, cause: fmt.Errorf("expected %s, found %s", wanted, source.Quote(s.json[s.at:wordEnd(s.json, s.at)]))}
}

// container reads a document's object, or the object or list of its instances.
func (s *jsonSalvager) container(outline *halftyped.Node, isTop bool) {
	opening, k := s.at, jsonKinds[s.json[s.at]]
	container := s.open(k, opening)
	for s.at++; !s.exhausted && s.err == nil; {
		if c := s.peek(); c == closerOf(k) {
			s.at++
			break
		} else if c != 0 {
			s.member(outline, k, isTop)
			continue
		}
		s.fault(opening, opening+1, "this %q is never closed; the file may be cut short", s.json[opening:opening+1])
		s.exhausted, s.truncated = true, s.truncated || !isTop
	}
	s.close(container, s.at)
}

// within returns the child of an outline that opens at the current bracket.
func (s *jsonSalvager) within(outline *halftyped.Node) *halftyped.Node {
	if before := len(outline.Children) - len(outline.After(s.at)); before > 0 {
		return outline.Children[before-1]
	}
	return outline
}

func closerOf(container kind) byte { return [...]byte{object: '}', list: ']'}[container] }

// member reads one member and the comma after it.
func (s *jsonSalvager) member(outline *halftyped.Node, container kind, isTop bool) {
	s.err = s.ctx.Err()
	if s.err != nil {
		return
	}
	start, mark := s.at, len(s.nodes)
	fence := s.fence(outline, start)
	var failure *malformed
	if container == object {
		failure = s.key(fence)
	}
	if c := s.peek(); failure == nil && isTop && (c == '{' || c == '[') && strings.EqualFold(s.text(index(mark)), KeyInstances) {
		faults := len(s.faults)
		s.container(s.within(outline), false)
		if !s.exhausted {
			s.afterInstances(len(s.faults) > faults)
		}
		return
	}
	if failure == nil {
		s.at, failure = s.value(min(s.at, fence), fence)
	}
	if failure == nil {
		failure = s.separator(container, fence, isTop)
	}
	if failure != nil && s.err == nil {
		s.nodes = s.nodes[:mark]
		s.skip(container, start, fence, failure)
	}
}

func (s *jsonSalvager) key(fence int) (failure *malformed) {
	if s.peek() != '"' {
		return s.unexpected("a key in double quotes")
	}
	s.at, failure = s.value(s.at, fence)
	if failure != nil {
		return failure
	}
	if s.peek() != ':' {
		return s.unexpected(`":" after the key`)
	}
	s.at++
	return nil
}

func (s *jsonSalvager) afterInstances(faulty bool) {
	failure := s.separator(object, len(s.json), true)
	if failure == nil {
		return
	}
	fault := none
	if !faulty {
		fault = s.report(s.at, failure)
	}
	s.addText(quoted, s.at, s.at, "")
	s.addBroken(s.at, len(s.json), fault)
	s.at, s.exhausted = len(s.json), true
}

// separator passes over the comma after a member. A member that only lacks its comma is kept.
func (s *jsonSalvager) separator(container kind, fence int, isTop bool) *malformed {
	end := s.at
	switch c := s.peek(); {
	case c == ',':
		s.at++
	case c == 0:
	case c == closerOf(container) && (isTop || !s.siblingAt(fence, end)):
	case c == '"' && container == object && (s.at == fence || isTop || jsonInstanceStart().MatchString(s.json[s.at:])),
		c == '{' && container == list:
		fault := s.fault(end-1, end, `a "," is missing after this`)
		s.faults[fault].Fixes = []diag.Fix{diag.Replace(`Add ","`, s.tree.at(end, end), ",")}
	case c == closerOf(container):
		return &malformed{pos: s.at, cause: errors.New("this bracket closes the instances, although more follow")}
	default:
		return s.unexpected(fmt.Sprintf(`"," or "%c"`, closerOf(container)))
	}
	return nil
}

// siblingAt reports whether an instance starts at the fence, with only a comma and brackets from end to there.
func (s *jsonSalvager) siblingAt(fence, end int) bool {
	return fence < len(s.json) && jsonInstanceStart().MatchString(s.json[fence:]) && strings.Trim(s.json[end:fence], blanks+"}]") == "," &&
		!strings.HasPrefix(s.json[fence:], `"$`) && !strings.HasPrefix(s.json[fence:], `"`+KeyInstances)
}

// fence returns where the member at start has ended: at the next one that opens a line and is
// indented no more, or at the line that ends its container. Without lines it is the end of the text.
func (s *jsonSalvager) fence(outline *halftyped.Node, start int) int {
	indent := indentAt(s.json, start)
	// If a member's own lines are not indented, they cannot be told from the next member's.
	if indent < 0 || start >= outline.End || indent == 0 && lineAt(s.json, start).endsIn("{[:") {
		return len(s.json)
	}
	for _, next := range outline.After(start) {
		if own := indentAt(s.json, next.Lead); own >= 0 && own <= indent {
			return next.Lead
		}
	}
	if outline.Closed && indentAt(s.json, outline.End-1) >= 0 {
		return outline.End - 1
	}
	return skipBlanks(s.json, lineEnd(s.json, outline.End))
}

// skip puts a broken node in the place of a member, and moves to the next one.
func (s *jsonSalvager) skip(container kind, start, fence int, failure *malformed) {
	fault, valueStart := s.report(start, failure), start
	s.at = fence
	if fence == len(s.json) {
		s.at = s.afterBrackets(start, failure.pos)
	}
	if s.peek() == 0 {
		s.exhausted, s.truncated = true, s.truncated || errors.Is(failure.cause, io.ErrUnexpectedEOF)
		s.hidesSchema = s.hidesSchema || schemaKey().MatchString(s.json[start:])
	}
	if container == object {
		key := jsonKey().FindStringSubmatch(s.json[start:s.at])
		valueStart += len(key[0])
		s.addText(quoted, start, valueStart, strings.TrimSpace(key[1]))
	}
	s.addBroken(valueStart, trimmedEnd(s.json, valueStart, s.at), fault)
}

// afterBrackets finds the next instance where lines give no help, as in minified text. It trusts
// the brackets only if they enclose the fault and an instance follows them.
func (s *jsonSalvager) afterBrackets(start, fault int) int {
	if opening := jsonInstanceStart().FindString(s.json[start:]); opening != "" {
		end, closed := bracketedEnd(s.json, start+len(opening)-1)
		if comma := skipBlanks(s.json, end); closed && end > fault && strings.HasPrefix(s.json[comma:], ",") {
			if next := skipBlanks(s.json, comma+1); jsonInstanceStart().MatchString(s.json[next:]) {
				return next
			}
		}
	}
	return len(s.json)
}

// report words a failure in the member that starts at start.
func (s *jsonSalvager) report(start int, failure *malformed) uint32 {
	pos, message := failure.pos, failure.cause.Error()
	rest := s.json[pos:]
	switch {
	case errors.Is(failure.cause, io.ErrUnexpectedEOF):
		end := trimmedEnd(s.json, start, min(pos, len(s.json)))
		if pos < len(s.json) {
			return s.fault(max(start, end-1), end, "a value or a closing bracket is missing here")
		}
		return s.fault(end, end, "the text ends in the middle of a value; the file may be cut short")
	case strings.HasPrefix(rest, "'"):
		message += "; JSON strings take double quotes"
	case strings.HasPrefix(rest, `\`):
		message += `; write a backslash as \\`
	case strings.HasPrefix(rest, "\n") || strings.HasPrefix(rest, "\r"):
		message = `a string is not closed at the end of its line; write a line break in one as \n`
	}
	return s.fault(pos, wordEnd(s.json, pos), "%s", message)
}
