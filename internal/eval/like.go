package eval

import (
	"strings"
	"unicode"
)

// like is the LIKE operator (ISO 10303-11, 12.2.5). It tracks every position that the pattern
// so far can reach, so no pattern takes exponential time.
func (m *Machine) like(subject, pattern Value) Logical {
	if subject.Kind() != String || pattern.Kind() != String {
		return Unknown
	}
	if subject.form() != text && m.sameName(subject, pattern) {
		return True
	}
	// Schemas ask for the end of a type's name, of each of an instance's types.
	if ending, isEnding := strings.CutPrefix(pattern.Text(), "*"); isEnding && !strings.ContainsAny(ending, `@^?&#$*\!`) {
		m.spendOnText(len(ending))
		return truth(strings.HasSuffix(subject.Text(), ending))
	}
	characters, symbols := []rune(subject.Text()), []rune(pattern.Text())
	reached, following := make([]bool, len(characters)+1), make([]bool, len(characters)+1)
	reached[0] = true
	for i := 0; i < len(symbols); i++ {
		m.spend(len(reached))
		negated := symbols[i] == '!' && i+1 < len(symbols)
		if negated {
			i++
		}
		literal := symbols[i] == '\\' && i+1 < len(symbols)
		if literal {
			i++
		}
		clear(following)
		if symbol := symbols[i]; !literal && !negated && (symbol == '*' || symbol == '&' || symbol == '$') {
			advanceByRun(symbol, characters, reached, following)
		} else {
			for at, character := range characters {
				following[at+1] = reached[at] && matchesCharacter(symbol, literal, character) != negated
			}
		}
		reached, following = following, reached
	}
	return truth(reached[len(characters)])
}

// advanceByRun matches * (any characters), & (the rest) or $ (up to a space or the end).
func advanceByRun(symbol rune, characters []rune, reached, following []bool) {
	open := false
	for at := range reached {
		open = open || reached[at]
		atEnd := at == len(characters)
		atSpace := !atEnd && characters[at] == ' '
		following[at] = open && (symbol == '*' || atEnd || symbol == '$' && atSpace)
		open = open && (symbol != '$' || !atSpace)
	}
}

func matchesCharacter(symbol rune, literal bool, character rune) bool {
	switch {
	case literal:
	case symbol == '@':
		return unicode.IsLetter(character)
	case symbol == '^':
		return unicode.IsUpper(character)
	case symbol == '#':
		return '0' <= character && character <= '9'
	case symbol == '?':
		return true
	}
	return symbol == character
}
