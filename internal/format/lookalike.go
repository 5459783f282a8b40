package format

import "regexp"

// lookalikes are the formats that get a STEP file's name by mistake.
var lookalikes = []struct{ name, opening string }{
	{"a PDF document", `%PDF-`},
	{"an STL mesh", `\s*solid\b.*\s+facet\b`},
	{"an IGES file", `.{72}S[ 0]{6}1\b`},
	{"a DXF drawing", `\s*0\s+SECTION\b`},
	{"a Parasolid file", `\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ`},
	{"an EXPRESS schema", `(?:\s|--.*\n|\(\*(?s:.*?)\*\))*SCHEMA\s+\w+`},
}

// Lookalike ends a message with what the text seems to be, if that is known.
func Lookalike(text string) string {
	const enough = 64 << 10
	for _, other := range lookalikes {
		if regexp.MustCompile("^" + other.opening).MatchString(text[:min(len(text), enough)]) {
			return "; it looks like " + other.name
		}
	}
	return ""
}
