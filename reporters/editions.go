package reporters

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
)

// editionsUsed is the sentence that ends a summary, if any file was checked against an edition.
func editionsUsed(result *checker.Result) string {
	counts := map[string]int{}
	for _, edition := range result.Editions {
		counts[edition]++
	}
	editions := slices.Sorted(maps.Keys(counts))
	switch {
	case len(editions) == 0:
		return ""
	case len(editions) == 1 && counts[editions[0]] == result.Summary.Files:
		return " Edition: " + escape.Text(editions[0]) + "."
	}
	for i, edition := range editions {
		editions[i] = fmt.Sprintf("%s (%s)", escape.Text(edition), diag.Count(counts[edition], "file"))
	}
	return " Editions: " + strings.Join(editions, ", ") + "."
}
