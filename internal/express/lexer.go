package express

import (
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/source"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	identToken
	keywordToken
	symbolToken
	integerToken
	realToken
	stringToken
	encodedToken
	binaryToken
	unclosedToken
)

type token struct {
	kind tokenKind
	// operator is zero unless the token is a binary one.
	operator binaryOperator
	// text is lower case for words, and as written for the rest.
	text string
	span source.Span
}

// The words added in 2004 (BASED_ON, EXTENSIBLE, WITH, ...) and the names of built-ins are
// left out: they are recognised by context, so older schemas may use them as names.
var reserved = wordSet(`abstract aggregate alias and andor array as bag begin binary boolean by case
	constant derive div else end end_alias end_case end_constant end_entity end_function end_if end_local
	end_procedure end_repeat end_rule end_schema end_subtype_constraint end_type entity enumeration escape
	false fixed for from function generic if in integer inverse like list local logical mod not number of
	oneof optional or otherwise procedure query real reference repeat return rule schema select self set
	skip string subtype supertype then to true type unique unknown until use var where while xor`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isWordByte(c byte) bool { return wordBytes[c] }

var wordBytes = func() (table [256]bool) {
	for c := range table {
		table[c] = isLetter(byte(c)) || isDigit(byte(c)) || c == '_'
	}
	return table
}()

func skipWhile(text string, i int, belongs func(byte) bool) int {
	for i < len(text) && belongs(text[i]) {
		i++
	}
	return i
}

const noBreakSpace = "\u00a0"

// skipBlanks passes white space and remarks. If a remark never ends, unclosed is its start; otherwise -1.
func skipBlanks(text string, i int) (next, unclosed int) {
	for i < len(text) {
		switch c := text[i]; {
		case c <= ' ':
			i++
		case c == '-' && strings.HasPrefix(text[i:], "--"):
			end := strings.IndexByte(text[i:], '\n')
			if end < 0 {
				return len(text), -1
			}
			i += end
		case c == '(' && strings.HasPrefix(text[i:], "(*"):
			end := remarkEnd(text, i)
			if end < 0 {
				return len(text), i
			}
			i = end
		case c == noBreakSpace[0] && strings.HasPrefix(text[i:], noBreakSpace):
			i += len(noBreakSpace)
		default:
			return i, -1
		}
	}
	return i, -1
}

// remarkEnd finds the end of an embedded remark; they nest.
func remarkEnd(text string, start int) int {
	depth, consumed := 1, start+2
	for i := consumed; ; i++ {
		star := strings.IndexByte(text[i:], '*')
		if star < 0 {
			return -1
		}
		i += star
		switch {
		case i > consumed && text[i-1] == '(':
			depth++
		case strings.HasPrefix(text[i:], "*)"):
			i++
			depth--
			if depth == 0 {
				return i + 1
			}
		}
		consumed = i + 1
	}
}

var longSymbols = []string{":<>:", ":=:", ":=", "<=", ">=", "<>", "<*", "**", "||"}

// scanToken returns the kind and end of the token that starts at i. Every word is an identToken.
func scanToken(text string, i int) (tokenKind, int) {
	switch c := text[i]; {
	case isLetter(c):
		return identToken, skipWhile(text, i, isWordByte)
	case isDigit(c):
		return scanNumber(text, i)
	case c == '\'' || c == '"':
		return scanString(text, i)
	case c == '%':
		return binaryToken, skipWhile(text, i+1, func(c byte) bool { return c == '0' || c == '1' })
	case c == ':' || c == '<' || c == '>' || c == '*' || c == '|':
		for _, symbol := range longSymbols {
			if symbol[0] == c && strings.HasPrefix(text[i:], symbol) {
				return symbolToken, i + len(symbol)
			}
		}
	}
	_, size := utf8.DecodeRuneInString(text[i:])
	return symbolToken, i + size
}

func scanNumber(text string, i int) (tokenKind, int) {
	kind := integerToken
	i = skipWhile(text, i, isDigit)
	if i < len(text) && text[i] == '.' {
		kind, i = realToken, skipWhile(text, i+1, isDigit)
	}
	if i < len(text) && text[i]|0x20 == 'e' {
		digits := i + 1
		if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
			digits++
		}
		if end := skipWhile(text, digits, isDigit); end > digits {
			return realToken, end
		}
	}
	return kind, i
}

func scanString(text string, start int) (tokenKind, int) {
	quote := text[start]
	for i := start + 1; ; i++ {
		next := strings.IndexByte(text[i:], quote)
		if next < 0 {
			return unclosedToken, start + 1
		}
		i += next + 1
		if quote == '"' {
			return encodedToken, i
		}
		if i == len(text) || text[i] != quote {
			return stringToken, i
		}
	}
}

// SchemaNames lists the schemas that a file declares, without parsing it.
func SchemaNames(text string) []Ident { return namesAfter("schema", text) }

// EntityNames is SchemaNames for entities.
func EntityNames(text string) []Ident { return namesAfter("entity", text) }

func namesAfter(keyword, text string) []Ident {
	var names []Ident
	afterKeyword := false
	for span := range Tokens(text) {
		word := text[span.Start:span.End]
		if afterKeyword && isLetter(word[0]) {
			names = append(names, Ident{Name: word, Key: strings.ToLower(word), Span: span})
		}
		afterKeyword = strings.EqualFold(word, keyword)
	}
	return names
}
