package part21

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// reportUnknown reports each unknown entity, unless the file is written in short names.
func reportUnknown(pop *population.Population, unknown []unknownName) {
	file := pop.Files[0].File
	if short, long, found := shortNames(pop, unknown); found {
		pop.Abandoned = true
		pop.Findings = []diag.Finding{diag.At(diag.UnknownEntity, source.Place{File: file, Span: short.span},
			"the file uses short entity names (%s, perhaps for %s), which a schema does not define; export it again with long names",
			short.written, strings.ToUpper(long))}
		return
	}
	var wording population.UnknownEntities
	for _, name := range unknown {
		pop.Findings = append(pop.Findings, wording.Finding(pop, name.instance, name.written, source.Place{File: file, Span: name.span}))
	}
}

// shortNames reports whether most instances have an abbreviated entity name, with an example.
func shortNames(pop *population.Population, unknown []unknownName) (example unknownName, long string, found bool) {
	const maxDistinct = 5000
	if len(unknown) < 2 || 2*len(unknown) <= len(pop.Instances) {
		return example, "", false
	}
	expansions, count := map[string]string{}, 0
	for _, name := range unknown {
		expansion, known := expansions[name.written]
		if !known && len(expansions) < maxDistinct {
			expansion = expand(pop.Model, name.written)
			expansions[name.written] = expansion
		}
		if expansion == "" {
			continue
		}
		count++
		if count == 1 {
			example, long = name, expansion
		}
	}
	return example, long, count >= 2 && 2*count > len(pop.Instances)
}

// expand finds an entity that a name could abbreviate. ISO's short names have at most six
// letters, taken in order from the long name, and are told apart by a final digit.
func expand(model *schema.Model, short string) string {
	const maxShortName = 6
	letters := strings.ToLower(strings.TrimRight(short, "0123456789"))
	if len(short) > maxShortName || letters == "" {
		return ""
	}
	best := ""
	for _, e := range model.Entities {
		if e.Key[0] == letters[0] && isSubsequence(letters, e.Key) && (best == "" || len(e.Key) < len(best)) {
			best = e.Key
		}
	}
	return best
}

func isSubsequence(letters, word string) bool {
	for i := 0; i < len(word) && letters != ""; i++ {
		if word[i] == letters[0] {
			letters = letters[1:]
		}
	}
	return letters == ""
}
