package halftyped

import "strings"

// Parse outlines YAML, or JSON with comments. It returns a list of the file's documents.
func Parse(text string, isJSON bool) *Node { return ParseTop(text, 0, isJSON, maxDepth) }

// ParseTop is Parse for the text from an offset on. It keeps only so many levels of members, so
// that a large file takes little memory.
func ParseTop(text string, from int, isJSON bool, levels int) *Node {
	p := &parser{text: text, isJSON: isJSON, levels: levels}
	root := p.documents(from)
	if p.unbalanced {
		p = &parser{text: text, isJSON: isJSON, levels: levels, trustIndent: true}
		root = p.documents(from)
	}
	return root
}

type parser struct {
	text   string
	isJSON bool
	at     int
	// lineStart and indent describe the line that skip has reached, and first is where its content starts.
	lineStart, indent, first int
	// depth counts the lists and objects that are open, of which the outermost levels keep their members.
	depth, levels int
	anchors       map[string]*Node
	// If brackets are unbalanced, the text is read again and indentation ends what they leave open.
	unbalanced, trustIndent bool
}

func (p *parser) documents(from int) *Node {
	root := &Node{Kind: List, Span: Span{from, len(p.text)}}
	p.anchors, p.at = map[string]*Node{}, from
	for p.startLine(from); p.skip(); {
		switch start := p.at; {
		case p.atMarker():
			p.at += len("---")
		case p.text[p.at] == '%':
			p.at = LineEnd(p.text, p.at)
		case p.isJSON:
			p.unbalanced = p.unbalanced || isCloser(p.text[p.at])
			root.add(p.flowValue(-1))
			p.at = max(p.at, start+1)
		default:
			root.add(p.blockValue(-1, false))
			p.at = max(p.at, start+1)
		}
	}
	return root
}

func (p *parser) addMember(container, member *Node, lead int) {
	member.Lead, container.End = lead, max(container.End, member.End)
	if p.depth <= p.levels {
		container.add(member)
	}
}

func (p *parser) startLine(at int) {
	p.lineStart, p.first = at, at
	for p.first < len(p.text) && (p.text[p.first] == ' ' || p.text[p.first] == '\t') {
		p.first++
	}
	p.indent = p.first - at
}

// moveTo goes forward to an offset that may be on a later line.
func (p *parser) moveTo(end int) {
	if newline := strings.LastIndexByte(p.text[p.at:end], '\n'); newline >= 0 {
		p.startLine(p.at + newline + 1)
	}
	p.at = end
}

// LineEnd returns the offset of the next line break, or the text's length.
func LineEnd(text string, from int) int {
	length := strings.IndexAny(text[from:], "\r\n")
	if length < 0 {
		return len(text)
	}
	return from + length
}

// skip passes blanks and comments, and reports whether anything follows.
func (p *parser) skip() bool {
	for p.at < len(p.text) {
		switch rest := p.text[p.at:]; {
		case rest[0] == '\n':
			p.startLine(p.at + 1)
			p.at = p.first
		case rest[0] <= ' ':
			p.at++
		case !p.isJSON && rest[0] == '#', p.isJSON && strings.HasPrefix(rest, "//"):
			p.at = LineEnd(p.text, p.at)
		case p.isJSON && strings.HasPrefix(rest, "/*"):
			p.moveTo(after(p.text, p.at+2, "*/"))
		default:
			return true
		}
	}
	return false
}

func (p *parser) isBlank(at int) bool { return at >= len(p.text) || p.text[at] <= ' ' }
func (p *parser) opensLine() bool     { return p.at == p.first }
func (p *parser) column() int         { return p.at - p.lineStart }
func (p *parser) atDash() bool        { return p.text[p.at] == '-' && p.isBlank(p.at+1) }

func (p *parser) atMarker() bool {
	rest := p.text[p.at:]
	return p.at == p.lineStart && (strings.HasPrefix(rest, "---") || strings.HasPrefix(rest, "...")) && p.isBlank(p.at+3)
}

// continues skips to what follows, and reports whether it lies inside a block with this indentation.
func (p *parser) continues(outer int) bool {
	return p.skip() && !p.atMarker() && (!p.opensLine() || p.indent > outer)
}

func empty(at int) *Node { return &Node{Span: Span{at, at}, Word: Span{at, at}} }

// property reads an anchor or a tag, if one is there, and stores the anchor's name.
func (p *parser) property(anchor *string) bool {
	c := p.text[p.at]
	if p.isJSON || c != '&' && c != '!' {
		return false
	}
	if name := p.name(); c == '&' {
		*anchor = name
	}
	return true
}

// name reads what follows "&", "!" or "*".
func (p *parser) name() string {
	start := p.at + 1
	for p.at = start; !p.isBlank(p.at) && !isFlowMark(p.text[p.at]); {
		p.at++
	}
	return p.text[start:p.at]
}

// blockValue reads what follows a key or a dash in a block whose indentation is outer.
func (p *parser) blockValue(outer int, afterKey bool) *Node {
	if p.depth >= maxDepth {
		p.at = LineEnd(p.text, p.at)
	}
	n, anchor := empty(p.at), ""
	// A list may be indented like its key.
	for p.depth < maxDepth && (p.continues(outer) || afterKey && p.at < len(p.text) && p.indent == outer && p.atDash()) {
		if !p.property(&anchor) {
			n = p.blockContent(outer, afterKey)
			break
		}
		n = empty(p.at)
	}
	p.anchors[anchor] = n
	return n
}

func (p *parser) blockContent(outer int, afterKey bool) *Node {
	mayNest := !afterKey || p.opensLine()
	switch c := p.text[p.at]; {
	case c == '{' || c == '[':
		return p.flowValue(outer)
	case c == '|' || c == '>':
		return p.blockScalar(outer)
	case mayNest && p.atDash():
		return p.sequence(outer)
	case mayNest && p.startsMapping():
		return p.mapping(outer)
	}
	return p.wrappedScalar(outer)
}

// startsMapping also holds for a first key that has no colon yet, if another key is below it.
func (p *parser) startsMapping() bool {
	ahead, column := *p, p.column()
	if ahead.key().Closed {
		return true
	}
	ahead.at = LineEnd(ahead.text, ahead.at)
	return ahead.continues(column-1) && ahead.key().Closed
}

func (p *parser) key() *Node {
	key := p.scalar(false)
	colon := p.at
	for colon < len(p.text) && p.text[colon] == ' ' {
		colon++
	}
	key.Closed = colon < len(p.text) && p.text[colon] == ':'
	if key.Closed {
		p.at = colon + 1
	}
	return key
}

// mapping takes every line that is deeper than outer, so that a slip in indentation loses nothing.
func (p *parser) mapping(outer int) *Node {
	n := &Node{Kind: Object, Span: Span{p.at, p.at}}
	p.depth++
	defer func() { p.depth-- }()
	for first, column := p.column(), p.column(); ; {
		key := p.key()
		value := empty(p.at)
		if key.Closed {
			value = p.blockValue(column, true)
		}
		value.Key, key.Parent = key, value
		p.addMember(n, value, key.Start)
		if !p.nextLine(outer) {
			return n
		}
		column = p.meantColumn(first)
	}
}

// meantColumn is that of the member reached, or the first one's if only the member's own line is indented less.
func (p *parser) meantColumn(first int) int {
	if ahead := *p; p.column() < first {
		if ahead.at = LineEnd(p.text, p.at); ahead.continues(first) {
			return first
		}
	}
	return p.column()
}

// nextLine passes over what is left of the line, and is otherwise like continues.
func (p *parser) nextLine(outer int) bool {
	if p.skip() && !p.opensLine() {
		p.at = LineEnd(p.text, p.at)
	}
	return p.continues(outer)
}

// sequence, like mapping, also takes the items that are indented less than the first.
func (p *parser) sequence(outer int) *Node {
	n := &Node{Kind: List, Span: Span{p.at, p.at}}
	p.depth++
	defer func() { p.depth-- }()
	for first := p.column(); ; {
		dash, column := p.at, max(p.column(), first)
		p.at++
		p.addMember(n, p.blockValue(column, false), dash)
		for p.nextLine(max(outer, column-1)) && !p.atDash() {
			p.at = LineEnd(p.text, p.at)
		}
		if !p.continues(min(outer, first-1)) || !p.atDash() {
			return n
		}
	}
}

func (p *parser) blockScalar(outer int) *Node {
	start := p.at
	end := LineEnd(p.text, start)
	body := end
	header, _, _ := strings.Cut(p.text[start:end], "#")
	keepsBlankLines := strings.Contains(header, "+")
	for p.at = end; p.at < len(p.text); p.at = LineEnd(p.text, p.at) {
		p.moveTo(after(p.text, p.at, "\n"))
		if p.isBlank(p.first) {
			if keepsBlankLines && p.first < len(p.text) {
				end = LineEnd(p.text, p.at)
			}
			continue
		}
		p.at = p.first
		if p.indent <= max(outer, 0) {
			break
		}
		end = LineEnd(p.text, p.at)
	}
	return &Node{Span: Span{start, end}, Word: Span{start, end}, Quoted: true, Closed: true, Text: strings.TrimSpace(p.text[body:end])}
}

// wrappedScalar reads a scalar, which may go on over deeper lines that hold no key.
func (p *parser) wrappedScalar(outer int) *Node {
	n := p.scalar(false)
	for !n.Quoted && n.Kind == Scalar {
		ahead := *p
		if !ahead.continues(max(outer, 0)) || !ahead.opensLine() {
			break
		}
		more := ahead.key()
		if more.Closed {
			break
		}
		*p, n.End = ahead, more.End
	}
	if n.End > n.Word.End && !n.Quoted {
		n.Word, n.Text = n.Span, strings.Join(strings.Fields(p.text[n.Start:n.End]), " ")
	}
	return n
}
