package refpath_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/mapping/refpath"
)

func outline(path refpath.Path) string {
	kinds := []string{"type", "attribute", "text", "number", "item", "template", "constraint", "not", "all", "either", "some", "exactly", "repeat", "continue"}
	var words []string
	for _, term := range path.Terms {
		parts := strings.Fields(term.Name.Text + " " + term.Attribute.Text)
		for _, index := range term.Indexes {
			parts = append(parts, fmt.Sprint(index))
		}
		for _, section := range term.Sections {
			parts = append(parts, outline(section))
		}
		words = append(words, fmt.Sprintf("%s%s(%s)", term.Link, kinds[term.Kind], strings.Join(parts, ",")))
	}
	return strings.Join(words, " ") + string(path.Open)
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"a.b[i]->c<-d.e[2][n]":          "attribute(a,b,0) ->type(c) <-attribute(d,e,2,0)",
		"a=>b<=c*>d<*e=f":               "type(a) =>type(b) <=type(c) *>type(d) <*type(e) =type(f)",
		"a \\\r\n => -- why\r\n\u00a0b": "type(a) =>type(b)",
		"#1: (a) #2: (b =>) c":          "either(type(a),type(b)=>) type(c)",
		"a [b][c] <d><e> |f| |g|":       "type(a) all(type(b),type(c)) some(type(d),type(e)) exactly(type(f)) exactly(type(g))",
		"{a}{b} !{c}":                   "constraint(type(a)) constraint(type(b)) not(type(c))",
		"{a}* {b} *{c} (d)(e) *":        "repeat(type(a)) constraint(type(b)) continue(type(c)) repeat(type(d),type(e))",
		"= 'it''s -- \\\n  long'":       "=text(it's,--,long)",
		"a.b = -1.5E3 a.c = .TRUE.":     "attribute(a,b) =number(-1.5E3) attribute(a,c) =item(TRUE)",
		"/SUBTYPE(A)/ /supertype(B)/":   "template(A,subtype) template(B,supertype)",
		"":                              "0: expected a name or a section, found the end of the path",
		"a ->":                          "4: expected a name or a section, found the end of the path",
		"a -> => b":                     `5: expected a name or a section, found "=>"`,
		"{a":                            `2: expected "}", found the end of the path`,
		"(a]":                           `2: expected a name or a section, found "]"`,
		"a {}":                          `3: expected a name or a section, found "}"`,
		"a.":                            "2: expected a name, found the end of the path",
		"a.b[0]":                        "4: an index is i, n or a whole number from 1",
		"a ! b":                         `4: expected "{", found "b"`,
		"a -< b":                        `2: unexpected "-"`,
		"a = 'x":                        "4: this string has no closing quote",
		"a = ‘x’":                       "4: a string goes between plain single quotes, as in 'start date'",
		"/SUBTPYE(A)/":                  `1: unknown template "SUBTPYE"; did you mean "SUBTYPE"?`,
		strings.Repeat("{", 40):         "32: limit of 32 nested sections passed",
		strings.Repeat("a ", 6000):      "10000: limit of 5000 names and symbols in one path passed",
	} {
		path, _, err := refpath.Parse(text)
		var got string
		if err != nil {
			got = fmt.Sprintf("%d: %v", err.Span.Start, err)
		} else {
			got = outline(path)
		}
		if got != want {
			t.Errorf("%.60q:\ngot  %s\nwant %s", text, got, want)
		}
	}
}
