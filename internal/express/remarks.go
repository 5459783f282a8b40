package express

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
)

// Remarks holds the tagged remarks of a file (ISO 10303-11, 7.1.6.3), each on one line.
// A key is a lower-case name in full, such as "plant.pipe.wr1".
type Remarks map[string]string

// TaggedRemarks finds a file's tagged remarks. A tag may leave out the names of the scopes that its
// remark is in. A remark between schemas counts as part of the one before it, or else of the first.
func TaggedRemarks(text string) Remarks {
	if !mayHaveTags(text) {
		return nil
	}
	remarks, scopes, opening := Remarks{}, []string{""}, ""
	if names := SchemaNames(text); len(names) > 0 {
		scopes[0] = names[0].Key
	}
	for i := 0; ; {
		start, _ := skipBlanks(text, i)
		remarks.addAll(text[i:start], scopes)
		if start >= len(text) {
			return remarks
		}
		_, i = scanToken(text, start)
		word := strings.ToLower(text[start:i])
		closed, closes := strings.CutPrefix(word, "end_")
		switch {
		case opening == "schema":
			scopes = []string{word}
		case slices.Contains(scopeKeywords, opening):
			scopes = append(scopes, word)
		case closes && slices.Contains(scopeKeywords, closed) && len(scopes) > 1:
			scopes = scopes[:len(scopes)-1]
		}
		opening = word
	}
}

var (
	scopeKeywords = []string{"entity", "type", "rule", "function", "procedure"}
	// ISO's annotated schemas write a rule's label as in "wr:WR1".
	remarkTag = memo.Regexp(`^[ \t]*"((?:\w+\.)*)(?:\w+:)?(\w+)"`)
)

// mayHaveTags saves most published schemas from being scanned.
func mayHaveTags(text string) bool {
	for before := range strings.SplitSeq(text, `"`) {
		if before := strings.TrimRight(before, " \t"); strings.HasSuffix(before, "(*") || strings.HasSuffix(before, "--") {
			return true
		}
	}
	return false
}

// addAll reads the remarks between two tokens.
func (r Remarks) addAll(blanks string, scopes []string) {
	for i := 0; i < len(blanks); {
		switch {
		case strings.HasPrefix(blanks[i:], "--"):
			line, _, _ := strings.Cut(blanks[i+2:], "\n")
			r.add(line, scopes)
			i += 2 + len(line)
		case strings.HasPrefix(blanks[i:], "(*"):
			i = r.addEmbedded(blanks, i, scopes, maxRemarkNesting)
		default:
			i++
		}
	}
}

// maxRemarkNesting keeps the search linear, since each level reads the text inside it again.
const maxRemarkNesting = 4

// addEmbedded reads a remark and those inside it, and returns its end.
func (r Remarks) addEmbedded(text string, start int, scopes []string, levels int) int {
	end := remarkEnd(text, start)
	if end < 0 {
		return len(text)
	}
	body := text[start+2 : end-2]
	r.add(body, scopes)
	for i := 0; levels > 1; {
		inner := strings.Index(body[i:], "(*")
		if inner < 0 {
			break
		}
		i = r.addEmbedded(body, i+inner, scopes, levels-1)
	}
	return end
}

// maxRemark is the length past which further remarks with the same tag are dropped.
const maxRemark = 2000

// add files a remark under each name that its tag could stand for. Remarks with one tag are joined.
func (r Remarks) add(body string, scopes []string) {
	tag := remarkTag().FindStringSubmatch(body)
	if tag == nil {
		return
	}
	words := strings.Join(strings.Fields(body[len(tag[0]):]), " ")
	// Rules belong to declarations of the schema itself, so deeper scopes add no name of one.
	for depth := range min(len(scopes), 2) + 1 {
		name := strings.Join(append(scopes[:depth:depth], strings.ToLower(tag[1]+tag[2])), ".")
		if len(r[name]) < maxRemark {
			r[name] = strings.TrimSpace(r[name] + " " + words)
		}
	}
}
