package engine

import (
	"regexp"
	"strings"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// jsonOpening matches a brace and a quoted key, with any comments before them.
var jsonOpening = regexp.MustCompile(`^(?:\s|//.*\n|/\*(?s:.*?)\*/)*\{(?:\s|//.*\n|/\*(?s:.*?)\*/)*"`)

// schemaRecord matches FILE_SCHEMA where a record can start, and so not inside a YAML value.
var schemaRecord = regexp.MustCompile(`(?m)(?:^|\);\s*)FILE_SCHEMA\s*\(`)

// FormatOf goes by content first, and by the file's name where the content could be several things.
func FormatOf(file *source.File) population.Format {
	const enough = 64 << 10
	start := strings.TrimLeft(file.Text[:min(len(file.Text), enough)], " \t\r\n")
	upper := strings.ToUpper(start[:min(len(start), len("ISO-10303-21"))])
	if upper == "ISO-10303-21" || strings.HasPrefix(upper, "HEADER;") {
		return population.Part21
	}
	isObject, commented := jsonOpening.MatchString(start[:min(len(start), 1024)]), strings.HasPrefix(start, "/*")
	switch {
	case commented && !isObject && source.StartsPart21([]byte(start)):
		return population.Part21
	case source.StartsXML(start), source.NamedXML(file.Name) && !isObject:
		return population.XML
	case source.NamedYAML(file.Name):
		return population.YAML
	case isObject || source.NamedJSON(file.Name):
		return population.JSON
	case source.NamedPart21(file.Name) || commented || schemaRecord.MatchString(start):
		return population.Part21
	}
	return population.YAML
}
