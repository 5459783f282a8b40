package express

import (
	"hash/maphash"
	"math/bits"
	"strings"
)

// words interns the words of a text, so that each spelling is put in lower case and classified once.
// It is a cache of fixed size: a long form has half a million words, and a map would take twice as long.
type words []spelling

// newWords makes the size a power of two.
func newWords(textLength int) words {
	const bytesPerEntry, most = 256, 1 << 11
	return make(words, min(4<<bits.Len(uint(textLength/bytesPerEntry)), most))
}

type spelling struct {
	written string
	token
}

var wordSeed = maphash.MakeSeed()

func (w words) token(written string) *token {
	entry := &w[maphash.String(wordSeed, written)&uint64(len(w)-1)]
	if entry.written != written {
		text := strings.ToLower(written)
		*entry = spelling{written, token{kind: identToken, text: text}}
		if reserved[text] {
			entry.kind, entry.operator = keywordToken, binaryOperators[text]
		}
	}
	return &entry.token
}

// shortOperators holds the binary operators of one character.
var shortOperators = func() (table [256]binaryOperator) {
	for symbol, operator := range binaryOperators {
		if len(symbol) == 1 {
			table[symbol[0]] = operator
		}
	}
	return table
}()
