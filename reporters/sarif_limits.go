package reporters

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"slices"

	"github.com/steplint/steplint/checker"
)

// GitHub rejects a log with more than 25,000 results, or of more than 10 MB when gzipped.
const (
	maxResults = 24_999
	// maxGzipped leaves room for another compressor, and for what the upload action adds.
	maxGzipped = 9_000_000
	// keptPerRule is how many findings of each rule go before all others.
	keptPerRule = 10
)

// byImportance orders the indexes of findings so that any prefix is the best choice of its size:
// the first few of every rule, then errors, then warnings, with rules taking turns.
func byImportance(findings []checker.Finding) []int {
	type kind struct {
		rule     string
		severity checker.Severity
	}
	type rank struct{ sample, warning, turn int }
	ranks, order, seen := make([]rank, len(findings)), make([]int, len(findings)), map[kind]int{}
	for i := range findings {
		key := kind{findings[i].Rule, findings[i].Severity}
		order[i], ranks[i] = i, rank{sample: min(seen[key], keptPerRule), turn: seen[key]}
		if !isError(&findings[i]) {
			ranks[i].warning = 1
		}
		seen[key]++
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := ranks[i], ranks[j]
		return cmp.Or(a.sample-b.sample, a.warning-b.warning, a.turn-b.turn, i-j)
	})
	return order
}

// fitting estimates how many of a log's results fit GitHub's size limit. It is count if all do.
func fitting(log []byte, count int) int {
	if len(log) <= maxGzipped {
		return count
	}
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	_, _ = compressor.Write(log) // a bytes.Buffer takes everything
	_ = compressor.Close()
	if packed.Len() <= maxGzipped {
		return count
	}
	return int(0.97 * float64(count) * maxGzipped / float64(packed.Len()))
}

func cutNotice(kept, total int) string {
	return fmt.Sprintf("%d of %d findings are left out of the SARIF log, to stay below GitHub's limits of 25,000 results and 10 MB gzipped", total-kept, total)
}
