package population

import (
	"regexp"
	"strings"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
)

// plainScalar is compiled on demand: its Unicode classes would slow every start.
var plainScalar = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL\pN_$][\pL\pN_$./+-]*$`) })

// Spell writes a name or key in JSON or YAML. YAML also reads what is spelt for JSON.
func (f Format) Spell(text string) string {
	if f == YAML && plainScalar().MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	quoted, _ := jsontext.AppendQuote(nil, text) // it mends invalid UTF-8, which is all that it reports
	return string(quoted)
}
