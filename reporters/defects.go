package reporters

import (
	"fmt"

	"github.com/steplint/steplint/checker"
)

// defect is what the findings that fold into one have in common.
type defect struct {
	file, rule, reason string
	impact             checker.Impact
}

func defectOf(f *checker.Finding) defect { return defect{f.File, f.Rule, f.Defect, f.Impact} }

func countDefects(findings []checker.Finding) map[defect]int {
	counts := map[defect]int{}
	for i := range findings {
		if findings[i].Defect != "" {
			counts[defectOf(&findings[i])]++
		}
	}
	return counts
}

// foldDefects returns a result with one finding for each rule and file whose schema is at fault.
// Its message counts the others and gives the reason.
func foldDefects(result *checker.Result) *checker.Result {
	counts := countDefects(result.Findings)
	if len(counts) == 0 {
		return result
	}
	folded := *result
	folded.Findings = nil
	for _, f := range result.Findings {
		if f.Defect != "" {
			key := defectOf(&f)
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
