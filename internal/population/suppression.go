package population

import (
	"slices"
	"strings"
	"unicode"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

// SuppressionKeyword starts a comment that suppresses findings.
const SuppressionKeyword = "steplint-ignore"

// Suppression hides findings of some rules at one instance, or at the file as a whole if
// Instance is diag.NoInstance. One without Rules or without a Reason hides nothing.
type Suppression struct {
	Instance ID
	// Rules holds lower-case rule ids, and prefixes that end in "/".
	Rules  []string
	Reason string
	Place  source.Place
}

// IsStray keeps a Part 21 or XML comment that has lost its instance from silencing the whole file.
func (p *Population) IsStray(s *Suppression) bool {
	if s.Instance != diag.NoInstance {
		return false
	}
	file := p.FileWith(s.Place)
	first := slices.IndexFunc(p.Instances, func(i Instance) bool { return i.Pos >= file.Base })
	return file.Format.Traits().CommentsLead && first >= 0 && file.Base+s.Place.Span.Start > p.Instances[first].Pos
}

// ParseSuppression reads "RULE, RULE: reason"; " -- " may stand for the colon.
func ParseSuppression(text string) Suppression {
	rules, reason, _ := strings.Cut(text, ":")
	if before, after, found := strings.Cut(text, " -- "); found && len(before) < len(rules) {
		rules, reason = before, after
	}
	isSeparator := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	return Suppression{Rules: strings.FieldsFunc(strings.ToLower(rules), isSeparator), Reason: strings.TrimSpace(reason)}
}

// SuppressionIn reads the text of a comment, without its delimiters, if it starts with SuppressionKeyword.
func SuppressionIn(comment string) (Suppression, bool) {
	rest, found := strings.CutPrefix(strings.TrimSpace(comment), SuppressionKeyword)
	if !found {
		return Suppression{}, false
	}
	return ParseSuppression(strings.TrimPrefix(rest, ":")), true
}
