package reporters_test

import (
	"log"
	"os"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

func ExampleText() {
	result := &checker.Result{
		Findings: []checker.Finding{{
			Rule: "where/pipe.wr1", Severity: checker.Error, Message: "#7 violates pipe.wr1: bore > 0.0",
			Location: checker.Location{File: "plant.stp", Line: 14, Column: 1, EndLine: 14, EndColumn: 8},
			Excerpt:  checker.Excerpt{Marked: "#7=PIPE", After: "('inlet',-2.0);"},
		}},
		Summary: checker.Summary{Files: 1, Instances: 7, Errors: 1},
	}
	if err := reporters.Text(os.Stdout, result, reporters.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// plant.stp:14:1: error: #7 violates pipe.wr1: bore > 0.0 [where/pipe.wr1]
	//   14 | #7=PIPE('inlet',-2.0);
	//      | ^^^^^^^
	//
	// Checked 7 instances in 1 file: 1 error, 0 warnings, 0 rules not evaluated.
}
