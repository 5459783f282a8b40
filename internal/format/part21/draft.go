package part21

import (
	"slices"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// draftSchema matches the names of a committee draft, its conformance classes and a draft international
// standard, and the versions -1 and 0 that their object identifiers have.
var draftSchema = memo.Regexp(`(?i)^\s*AUTOMOTIVE_DESIGN_CC|^\s*\w+_(?:CD|DIS)\b|10303\s+\d+\s+(?:-1|0)\s`)

// explainDraft says why a file that was written for a draft has entities that no edition knows.
func explainDraft(pop *population.Population, file *source.File) {
	if !slices.ContainsFunc(pop.Envelope.Schemas, draftSchema().MatchString) {
		return
	}
	for i := range pop.Findings {
		// An entity that is misspelt has its fix.
		if f := &pop.Findings[i]; f.Rule == diag.UnknownEntity && f.Place.File == file && f.Instance != diag.NoInstance && len(f.Fixes) == 0 {
			f.Message += "; the header names a draft of the schema, which had entities that the standard dropped; export the file for a published edition"
		}
	}
}
