package halftyped

import (
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

func isFlowMark(c byte) bool { return strings.IndexByte(",[]{}", c) >= 0 }
func isCloser(c byte) bool   { return c == '}' || c == ']' }

// flowValue reads the value that skip has reached, in a block whose indentation is outer.
func (p *parser) flowValue(outer int) *Node {
	anchor := ""
	for p.property(&anchor) {
		if !p.skip() {
			return empty(p.at)
		}
	}
	var n *Node
	switch c := p.text[p.at]; {
	case c == '{' && p.depth < maxDepth:
		n = p.bracketed(Object, '}', outer)
	case c == '[' && p.depth < maxDepth:
		n = p.bracketed(List, ']', outer)
	case c == ',' || isCloser(c):
		n = empty(p.at)
	default:
		n = p.scalar(true)
	}
	if anchor != "" {
		p.anchors[anchor] = n
	}
	return n
}

func (p *parser) bracketed(kind Kind, closer byte, outer int) *Node {
	n, level := &Node{Kind: kind, Span: Span{p.at, p.at + 1}, Bracketed: true}, p.indent
	p.at++
	p.depth++
	isBlock := p.isJSON && p.skip() && p.indent > level
	// Text that is not indented at all says nothing by its indentation, unless it has an instance to a line.
	if isBlock || p.isJSON && (level > 0 || p.depth > 2 && !p.opensLine()) {
		outer = level
	}
	for ended := false; !ended && p.insideBrackets(outer); {
		// In a block, a bracket on a member's line may be one too many, which shows if more members follow.
		mayBeStray := isBlock && p.trustIndent && p.indent > level
		switch c, lead := p.text[p.at], p.at; {
		case c == closer && (!mayBeStray || !n.Closed):
			p.at++
			n.End, n.Closed, ended = p.at, true, !mayBeStray
		case c == ',' || c == ':' || isCloser(c) && mayBeStray:
			p.at++
		case isCloser(c):
			ended = true
		case kind == List:
			n.Closed = false
			p.addMember(n, p.flowValue(outer), lead)
		default:
			n.Closed = false
			p.addMember(n, p.flowMember(outer), lead)
		}
	}
	p.depth--
	p.unbalanced = p.unbalanced || !n.Closed
	return n
}

func (p *parser) insideBrackets(outer int) bool {
	if !p.skip() || p.atMarker() {
		return false
	}
	return !p.trustIndent || !p.opensLine() || p.indent > outer || p.indent == outer && isCloser(p.text[p.at])
}

func (p *parser) flowMember(outer int) *Node {
	key := p.flowValue(outer)
	value := empty(key.End)
	key.Closed = p.skip() && p.text[p.at] == ':'
	if key.Closed {
		p.at++
		value = empty(p.at)
		if p.insideBrackets(outer) && !p.atFlowKey() {
			value = p.flowValue(outer)
		}
	}
	value.Key, key.Parent = key, value
	return value
}

// atFlowKey tells the next key from the value of one that has none yet.
func (p *parser) atFlowKey() bool {
	if strings.IndexByte(",[]{}&!*", p.text[p.at]) >= 0 {
		return false
	}
	ahead := *p
	ahead.scalar(true)
	return ahead.skip() && p.text[ahead.at] == ':'
}

// scalar reads at least one byte: a quoted or plain scalar, or an alias.
func (p *parser) scalar(inFlow bool) *Node {
	start := p.at
	switch c := p.text[start]; {
	case c == '"' || c == '\'':
		return p.quoted()
	case c == '*' && !p.isJSON:
		n := &Node{Kind: Alias, Text: p.name()}
		n.Span, n.Word = Span{start, p.at}, Span{start, p.at}
		// An anchor is known only once its value has ended, so no alias leads in a circle.
		if target := p.anchors[n.Text]; target != nil && n.Text != "" {
			n.Target = target.Resolved()
			if n.Target.FirstAlias == nil || n.Target.FirstAlias.Start == start {
				n.Target.FirstAlias = n
			}
		}
		return n
	}
	for p.at++; p.at < len(p.text) && !p.endsPlain(inFlow); {
		p.at++
	}
	text := strings.TrimRight(p.text[start:p.at], " \t")
	span := Span{start, start + len(text)}
	return &Node{Span: span, Word: span, Text: text}
}

func (p *parser) endsPlain(inFlow bool) bool {
	switch c := p.text[p.at]; c {
	case '\n', '\r':
		return true
	case ':':
		return p.isJSON || p.isBlank(p.at+1) || inFlow && isFlowMark(p.text[p.at+1])
	case '#':
		return p.isBlank(p.at - 1)
	case ' ', '\t', '"':
		return p.isJSON
	default:
		return inFlow && isFlowMark(c)
	}
}

func (p *parser) quoted() *Node {
	start, quote := p.at, p.text[p.at]
	n := &Node{Quoted: true}
	if closer := p.closingQuote(); closer >= 0 {
		n.Span, n.Word, n.Closed = Span{start, closer + 1}, Span{start + 1, closer}, true
	} else {
		end := start + 1
		for end < len(p.text) && strings.IndexByte(",]}\r\n", p.text[end]) < 0 {
			end++
		}
		n.Span, n.Word = Span{start, end}, Span{start + 1, end}
	}
	p.moveTo(n.End)
	n.Text = p.text[n.Word.Start:n.Word.End]
	if quote == '\'' {
		n.Text = strings.ReplaceAll(n.Text, "''", "'")
	} else if strings.Contains(n.Text, `\`) {
		n.Text = unescape(p.text[n.Start:n.End], n.Text)
	}
	return n
}

// closingQuote returns -1 if the string is open. The quote that opens the next string does not close it.
func (p *parser) closingQuote() int {
	quote := p.text[p.at]
	for at := p.at + 1; at < len(p.text); at++ {
		switch c := p.text[at]; {
		case c == '\\' && quote == '"', c == '\'' && quote == '\'' && strings.HasPrefix(p.text[at:], "''"):
			at++
		case c == '\n':
			next := parser{text: p.text}
			next.startLine(at + 1)
			if p.isJSON || next.indent <= p.indent && !p.isBlank(next.first) {
				return -1
			}
		case c == quote:
			if p.isBlank(at+1) || strings.IndexByte(",:]}/", p.text[at+1]) >= 0 {
				return at
			}
			return -1
		}
	}
	return -1
}

// unescape knows the escapes of JSON, and those that YAML shares with Go.
func unescape(quoted, otherwise string) string {
	if text, err := jsontext.AppendUnquote(nil, quoted); err == nil {
		return string(text)
	}
	if text, err := strconv.Unquote(quoted); err == nil {
		return text
	}
	return otherwise
}
