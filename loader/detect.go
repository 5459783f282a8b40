package loader

import (
	"regexp"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

const sniffLength = 64 << 10

// jsonOpening matches a brace and a quoted key, with any comments before them.
var jsonOpening = regexp.MustCompile(`^(?:\s|//.*\n|/\*(?s:.*?)\*/)*\{(?:\s|//.*\n|/\*(?s:.*?)\*/)*"`)

// schemaRecord matches FILE_SCHEMA where a record can start, and so not inside a YAML value.
var schemaRecord = regexp.MustCompile(`(?m)(?:^|\);\s*)FILE_SCHEMA\s*\(`)

func opening(text string) string {
	return strings.TrimLeft(text[:min(len(text), sniffLength)], " \t\r\n")
}

// detectFormat goes by content first, and by the file's name where the content could be several things.
func detectFormat(file *source.File) population.Format {
	start := opening(file.Text)
	upper := strings.ToUpper(start[:min(len(start), len("ISO-10303-21"))])
	if upper == "ISO-10303-21" || strings.HasPrefix(upper, "HEADER;") {
		return population.Part21
	}
	isObject := jsonOpening.MatchString(start[:min(len(start), 1024)])
	switch {
	case source.StartsXML(start), source.NamedXML(file.Name) && !isObject:
		return population.XML
	case source.NamedYAML(file.Name):
		return population.YAML
	case isObject || source.NamedJSON(file.Name):
		return population.JSON
	case source.NamedPart21(file.Name) || strings.HasPrefix(start, "/*") || schemaRecord.MatchString(start):
		return population.Part21
	}
	return population.YAML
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
