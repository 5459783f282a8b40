package halftyped

import (
	"sort"
	"strings"
)

// Part21 is an index of a file's records. A record becomes a tree only when it is asked for.
type Part21 struct {
	text string
	// Records holds the names, such as #12, in the order of the text. A record reaches to the start of the next at most.
	Records []Span
	// Schemas holds the strings of FILE_SCHEMA.
	Schemas []*Node
	// HeaderStart is the offset after "HEADER;", or zero.
	HeaderStart int
}

// ScanPart21 indexes a file.
func ScanPart21(text string) *Part21 {
	file := &Part21{text: text}
	for l := (lexer{text: text}); l.skip() < len(text); {
		switch token := l.next(); {
		case text[token.Start] == '#' && startsRecord(text, token.Start):
			file.Records = append(file.Records, token)
		case len(file.Records) > 0:
		case strings.EqualFold(l.slice(token), "HEADER") && l.accept(';'):
			file.HeaderStart = l.at
		case strings.EqualFold(l.slice(token), "FILE_SCHEMA"):
			l.at = token.Start
			l.parameter(0).Walk(func(n *Node) {
				if n.Quoted {
					file.Schemas = append(file.Schemas, n)
				}
			})
		}
	}
	return file
}

// Record parses one of Records.
func (f *Part21) Record(index int) *Node {
	l, name := f.open(index), f.Records[index]
	record := &Node{Kind: Record, Span: Span{name.Start, l.at}, Word: name, Text: l.slice(name)}
	record.Bracketed = l.accept('(')
	for l.skip() < len(l.text) && l.text[l.at] != ';' {
		if isWordByte(l.text[l.at]) && (record.Bracketed || len(record.Children) == 0) {
			part := l.parameter(0)
			part.Kind = Call
			record.add(part)
		} else {
			record.End = l.next().End
		}
	}
	record.Closed = l.accept(';')
	if record.Closed {
		record.End = l.at
	}
	return record
}

// Keyword is the entity name of one of Records, or "" if it is complex. It is cheaper than Record.
func (f *Part21) Keyword(index int) string {
	if l := f.open(index); l.skip() < len(l.text) && isWordByte(l.text[l.at]) {
		return l.slice(l.next())
	}
	return ""
}

// open returns a lexer for what follows a record's "=".
func (f *Part21) open(index int) *lexer {
	l := &lexer{text: f.text, at: f.Records[index].End}
	if index+1 < len(f.Records) {
		l.text = f.text[:f.Records[index+1].Start]
	}
	l.accept('=')
	return l
}

// IndexAt returns the last of Records that starts at or before an offset, or -1.
func (f *Part21) IndexAt(offset int) int {
	return sort.Search(len(f.Records), func(i int) bool { return f.Records[i].Start > offset }) - 1
}

// At returns the innermost node at an offset, or nil if it is in no record and no schema's name.
func (f *Part21) At(offset int) *Node {
	if index := f.IndexAt(offset); index >= 0 {
		if record := f.Record(index); record.Holds(offset) {
			return record.At(offset)
		}
	}
	for _, name := range f.Schemas {
		if name.Holds(offset) {
			return name
		}
	}
	return nil
}

// SameName reports whether two words name the same instance, as #7 and #007 do.
func SameName(a, b string) bool {
	return len(a) > 1 && len(b) > 1 && a[0] == '#' && b[0] == '#' && strings.TrimLeft(a[1:], "0") == strings.TrimLeft(b[1:], "0")
}

// Find returns the first of Records that has a name, or -1.
func (f *Part21) Find(name string) int {
	for i, entry := range f.Records {
		if SameName(f.text[entry.Start:entry.End], name) {
			return i
		}
	}
	return -1
}

// References returns every place that refers to an instance.
func (f *Part21) References(name string) []Span {
	var found []Span
	for l := (lexer{text: f.text}); l.skip() < len(f.text); {
		if token := l.next(); SameName(l.slice(token), name) && !startsRecord(f.text, token.Start) {
			found = append(found, token)
		}
	}
	return found
}

// startsRecord reports whether "#1 =" is at an offset.
func startsRecord(text string, at int) bool {
	if at >= len(text) || text[at] != '#' {
		return false
	}
	l := lexer{text: text, at: at + 1}
	for l.at < len(text) && '0' <= text[l.at] && text[l.at] <= '9' {
		l.at++
	}
	return l.at > at+1 && l.accept('=')
}

type lexer struct {
	text string
	at   int
}

func isWordByte(c byte) bool { return c > ' ' && strings.IndexByte("(),;='/", c) < 0 }

func (l *lexer) slice(s Span) string { return l.text[s.Start:s.End] }

// skip passes blanks and comments, and returns the offset that it reaches.
func (l *lexer) skip() int {
	for l.at < len(l.text) {
		switch {
		case l.text[l.at] <= ' ':
			l.at++
		case strings.HasPrefix(l.text[l.at:], "/*"):
			l.at = after(l.text, l.at+2, "*/")
		default:
			return l.at
		}
	}
	return l.at
}

// after returns the offset after the next closer, or the end of the text.
func after(text string, from int, closer string) int {
	if length := strings.Index(text[from:], closer); length >= 0 {
		return from + length + len(closer)
	}
	return len(text)
}

func (l *lexer) accept(c byte) bool {
	found := l.skip() < len(l.text) && l.text[l.at] == c
	if found {
		l.at++
	}
	return found
}

// next reads the token that skip has reached.
func (l *lexer) next() Span {
	start := l.at
	l.at++
	switch {
	case l.text[start] == '\'':
		l.stringRest()
	case isWordByte(l.text[start]):
		for l.at < len(l.text) && isWordByte(l.text[l.at]) {
			l.at++
		}
	}
	return Span{start, l.at}
}

// stringRest ends an open string before the next record, so that it swallows no more than its own.
func (l *lexer) stringRest() {
	for ; l.at < len(l.text); l.at++ {
		switch rest := l.text[l.at:]; {
		case strings.HasPrefix(rest, "''"):
			l.at++
		case strings.HasPrefix(rest, `\\`):
			l.at++
		case strings.HasPrefix(rest, `\S\'`):
			l.at += 3
		case rest[0] == '\'':
			l.at++
			return
		case rest[0] == '\n' && startsRecord(l.text, len(l.text)-len(strings.TrimLeft(rest[1:], " \t"))):
			return
		}
	}
}

// parameter reads the value that skip has reached.
func (l *lexer) parameter(depth int) *Node {
	token := l.next()
	n := &Node{Span: token, Word: token}
	switch first := l.text[token.Start]; {
	case depth > maxDepth:
	case first == '\'':
		n.Quoted, n.Closed = true, token.End-token.Start > 1 && l.text[token.End-1] == '\''
		n.Word.Start++
		if n.Closed {
			n.Word.End--
		}
	case first == '(':
		n.Kind, n.Word.End = List, token.Start
		l.parameters(n, depth)
	case first != '#' && l.accept('('):
		n.Kind, n.End = Call, l.at
		l.parameters(n, depth)
	}
	n.Text = l.slice(n.Word)
	return n
}

// parameters reads to the closing bracket. Each comma makes one child, even if the value is left out.
func (l *lexer) parameters(n *Node, depth int) {
	n.Bracketed = true
	for given := false; l.skip() < len(l.text) && l.text[l.at] != ';'; {
		c := l.text[l.at]
		if !given && (c == ',' || c == ')' && len(n.Children) > 0) {
			n.add(&Node{Span: Span{l.at, l.at}, Word: Span{l.at, l.at}})
		}
		given = c != ','
		if c != ',' && c != ')' {
			n.add(l.parameter(depth + 1))
			continue
		}
		l.at++
		n.End, n.Closed = l.at, c == ')'
		if n.Closed {
			return
		}
	}
}
