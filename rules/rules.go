// Package rules finds and compiles what must hold of data: EXPRESS schemas, CEL rules and mappings.
//
// Build a [Set] once with [Load] and share it. Because data names its own schemas, a set
// compiles each combination of schemas when data first asks for it, and only once.
package rules

import (
	"embed"
	"io/fs"

	"github.com/steplint/steplint/internal/engine"
)

// Options says where rules come from. The zero value gives the built-in modules.
type Options struct {
	// Schemas are EXPRESS files, schema names or ids of editions. If there are any, their union
	// governs all data, whatever the data declares.
	Schemas []string
	// SchemaPaths are files and folders in which schemas are found by name, in order. After them
	// come the editions that "steplint schema fetch" has cached, if FS can open the cache's absolute
	// path, and then the built-in schemas. Nothing is ever downloaded.
	SchemaPaths []string
	// Rules are CEL rule files, folders of them, or the built-in packs "recommended" and "ifc".
	Rules []string
	// ARM also gives MIM data its ARM view, through the built-in mappings and Mappings. The ARM's
	// rules are checked on that view, and so are the CEL rules, instead of on the data itself.
	ARM bool
	// Mappings are mapping files that add to the built-in ones or replace their clauses. They imply ARM.
	Mappings []string
	// Errata are files that correct mistakes of schemas, besides the built-in corrections of published ones.
	Errata []string
	// Strict checks the schemas exactly as they are written, with no errata.
	Strict bool
	// ReferenceData are OWL files, in RDF/XML or Turtle, whose classes CEL rules can ask about.
	ReferenceData []string
	// Layout is a file that says what instances the rows of spreadsheets make. With it, package
	// loader reads a workbook, or the CSV files of one set of sheets together.
	Layout string
	// FS is where all of these paths lead. If it is nil, they are the operating system's.
	FS fs.FS
}

// Set is an immutable set of rules. It is safe for concurrent use.
type Set engine.RuleSet

//go:embed builtin
var builtinFiles embed.FS

func init() { engine.Embedded = engine.NewBuiltin(builtinFiles) }

// Load reads the rules that options name. An error in a file starts with file:line:column.
//
// CEL rules are checked against schemas once those are known: here if Options.Schemas chooses
// them, and otherwise when data that declares them is loaded.
func Load(options Options) (*Set, error) {
	set, err := engine.NewRuleSet(engine.Embedded, options)
	return (*Set)(set), err
}
