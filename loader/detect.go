package loader

import (
	"regexp"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

const sniffLength = 64 << 10

func opening(text string) string {
	return strings.TrimLeft(text[:min(len(text), sniffLength)], " \t\r\n")
}

func isLFSPointer(text string) bool {
	return strings.HasPrefix(opening(text), "version https://git-lfs.")
}

var conflictEnd = regexp.MustCompile(`(?m)^=======\r?$(?s:.*?)^>>>>>>> `)

// notData names the cause if a file is something else than it was meant to be. Reading it
// anyway would give a finding for each line, and none that helps.
func (in input) notData() (diag.Finding, bool) {
	text, start := in.Text, opening(in.Text)
	at := len(text[:min(len(text), sniffLength)]) - len(start)
	var cause string
	switch {
	case in.noData:
		cause = source.ErrNoData.Error()
	case strings.TrimSpace(text) == "":
		at, cause = 0, "the file is empty"
	case isLFSPointer(text):
		cause = `this is a Git LFS pointer, not the data; fetch it with "git lfs pull", or check out with lfs: true`
	case conflictMarker(text) >= 0:
		at, cause = conflictMarker(text), "the file has merge-conflict markers; resolve the conflict first"
	case strings.Count(start[:min(len(start), 1024)], "\x00") > 1:
		at, cause = 0, "this is a binary file, not Part 21, XML, JSON or YAML"+resemblance(text)
	default:
		return diag.Finding{}, false
	}
	line, _, _ := strings.Cut(text[at:min(at+80, len(text))], "\n")
	return diag.At(diag.Syntax, in.at(at, at+len(strings.ToValidUTF8(strings.TrimSpace(line), ""))), "%s", cause), true
}

// lookalikes are the formats that get a STEP file's name by mistake.
var lookalikes = []struct{ name, opening string }{
	{"a PDF document", `%PDF-`},
	{"an STL mesh", `\s*solid\b.*\s+facet\b`},
	{"an IGES file", `.{72}S[ 0]{6}1\b`},
	{"a DXF drawing", `\s*0\s+SECTION\b`},
	{"a Parasolid file", `\*\*ABCDEFGHIJKLMNOPQRSTUVWXYZ`},
	{"an EXPRESS schema", `(?:\s|--.*\n|\(\*(?s:.*?)\*\))*SCHEMA\s+\w+`},
}

// resemblance ends a message with what the text seems to be, if that is known.
func resemblance(text string) string {
	for _, format := range lookalikes {
		if regexp.MustCompile("^" + format.opening).MatchString(text[:min(len(text), sniffLength)]) {
			return "; it looks like " + format.name
		}
	}
	return ""
}

// conflictMarker returns the offset of the line that opens a merge conflict, or -1.
func conflictMarker(text string) int {
	const marker = "<<<<<<< "
	for from := 0; ; from += len(marker) {
		found := strings.Index(text[from:], marker)
		if found < 0 {
			return -1
		}
		from += found
		if from > 0 && text[from-1] != '\n' {
			continue
		}
		if conflictEnd.MatchString(text[from:]) {
			return from
		}
		return -1
	}
}
