package jsonyaml

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// yamlWords are the words that some YAML reader takes for a boolean.
var yamlWords = map[string]bool{"true": true, "false": true, "yes": true, "no": true, "on": true, "off": true, "y": true, "n": true}

// isPlain reports whether every YAML reader takes unquoted text for that string, whatever is due.
func isPlain(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return source.IsPlainName(text) && (unicode.IsLetter(first) || first == '$') && (len(text) > len("false") || !yamlWords[strings.ToLower(text)])
}

// Holds implements output.Format. References, items, logicals and binaries are spelt as strings,
// and YAML lets the type decide what is a number.
func (n Notation) Holds(w *output.Writer, c population.Cell, v output.Value, t *schema.Type) bool {
	kind := output.KindOf(t)
	isLogical := kind == express.BooleanType || kind == express.LogicalType
	readsStrings := kind == express.StringType || kind == express.BinaryType || kind == express.EnumerationType || t != nil && w.TakesOnlyInstances(t)
	switch v.Kind() {
	case population.Unset:
		return !c.Faulty() // no value is just what a derived attribute should have
	case population.Star:
		return false
	case population.String:
		return w.Textual || kind == express.StringType || !readsStrings && !isLogical
	case population.Item:
		return kind == express.EnumerationType
	case population.Binary:
		return kind == express.BinaryType
	case population.Typed:
		return w.From.Model.Types[c.Type()].Entity == nil
	case population.Logical:
		if v.Data == population.Unknown && !isLogical {
			return false
		}
	}
	return n == JSON || kind != express.GenericType && !readsStrings
}
