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

func summaryLine(s checker.Summary, failures int) string {
	checked := diag.Count(s.Instances, "instance")
	if s.Entities == 1 {
		checked = "1 entity"
	} else if s.Entities > 1 {
		checked = fmt.Sprintf("%d entities", s.Entities)
	}
	line := fmt.Sprintf("Checked %s in %s: %s, %s, %s not evaluated", checked, diag.Count(s.Files, "file"),
		diag.Count(s.Errors, "error"), diag.Count(s.Warnings, "warning"), diag.Count(s.NotEvaluated, "rule"))
	if s.Blocked > 0 {
		line += fmt.Sprintf(", %d blocked by other findings", s.Blocked)
	}
	if s.Suppressed > 0 {
		line += fmt.Sprintf(", %d suppressed", s.Suppressed)
	}
	if s.Baselined > 0 {
		line += fmt.Sprintf(", %d in the baseline", s.Baselined)
	}
	if s.Unmapped > 0 {
		line += fmt.Sprintf("; no mapping covers %s", diag.Count(s.Unmapped, "instance"))
	}
	if failures > 0 {
		line += fmt.Sprintf("; %s could not be checked", diag.Count(failures, "file"))
	}
	return line + "."
}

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

// incompleteNotice is what every report says if some rule has no verdict, and otherwise "".
func incompleteNotice(s checker.Summary) string {
	if s.NotEvaluated == 0 {
		return ""
	}
	return "The check is incomplete: " + counted(s.NotEvaluated, "rule") + " could not be evaluated, so faults may have gone unnoticed."
}

// isFailedUserRule holds for the finding of a CEL rule that failed as it ran.
func isFailedUserRule(f checker.Finding) bool { return strings.HasPrefix(f.Undecided, "cel/") }
