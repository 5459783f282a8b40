package source

import (
	"path/filepath"
	"slices"
	"strings"
)

// NamedPart21 reports whether a file's name says that it holds Part 21, packed or not.
func NamedPart21(name string) bool {
	return hasExtension(name, ".stp", ".step", ".p21", ".ifc", ".210", ".stpz", ".ifczip")
}

// NamedJSON is NamedPart21 for JSON.
func NamedJSON(name string) bool { return hasExtension(name, ".json", ".jsonc", ".jsonl", ".ndjson") }

// NamedYAML is NamedPart21 for YAML.
func NamedYAML(name string) bool { return hasExtension(name, ".yaml", ".yml") }

// NamedStepXML is NamedPart21 for the extensions that only STEP and IFC data in XML have.
func NamedStepXML(name string) bool { return hasExtension(name, ".ifcxml", ".p28", ".stpx", ".stpxz") }

// NamedXML is NamedPart21 for XML of any kind.
func NamedXML(name string) bool { return hasExtension(name, ".xml") || NamedStepXML(name) }

// NamedCSV is NamedPart21 for one sheet as text.
func NamedCSV(name string) bool { return hasExtension(name, ".csv", ".tsv") }

// NamedWorkbook reports whether a file's name is that of a workbook, even of a kind that is not read.
func NamedWorkbook(name string) bool {
	return slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers"}, strings.ToLower(filepath.Ext(name)))
}

// NamedData reports whether a file's name is that of a format of population that needs no layout.
func NamedData(name string) bool {
	return NamedPart21(name) || NamedXML(name) || NamedJSON(name) || NamedYAML(name)
}

// NamedPacked reports whether a file's name says that it is compressed.
func NamedPacked(name string) bool {
	return slices.Contains([]string{".gz", ".zip", ".stpz", ".stpxz", ".ifczip"}, strings.ToLower(filepath.Ext(name)))
}

// hasExtension looks through ".gz" and ".zip".
func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".zip")))
}
