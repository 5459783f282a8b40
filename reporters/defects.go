package reporters

import (
	"fmt"

	"github.com/steplint/steplint/checker"
)

// foldDefects returns a result with one finding for each rule and file whose schema is at fault.
// Its message counts the others and gives the reason.
func foldDefects(result *checker.Result) *checker.Result {
	type kind struct{ file, rule, defect string }
	counts := map[kind]int{}
	for i := range result.Findings {
		if f := &result.Findings[i]; f.Defect != "" {
			counts[kind{f.File, f.Rule, f.Defect}]++
		}
	}
	if len(counts) == 0 {
		return result
	}
	folded := *result
	folded.Findings = nil
	for _, f := range result.Findings {
		if key := (kind{f.File, f.Rule, f.Defect}); f.Defect != "" {
			if counts[key] == 0 {
				continue
			}
			if counts[key] > 1 {
				f.Message += fmt.Sprintf(" (%d times in this file)", counts[key])
			}
			f.Message, counts[key] = f.Message+". The schema is at fault, not the data: "+f.Defect, 0
		}
		folded.Findings = append(folded.Findings, f)
	}
	return &folded
}
