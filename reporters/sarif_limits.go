package reporters

import (
	"bytes"
	"compress/gzip"
	"fmt"
)

// GitHub rejects a log with more than 25,000 results, or of more than 10 MB when gzipped.
const (
	maxResults = 24_999
	// maxGzipped leaves room for another compressor, and for what the upload action adds.
	maxGzipped = 9_000_000
)

// resultsThatFit estimates how many of a log's results fit GitHub's size limit. It is count if all do.
func resultsThatFit(log []byte, count int) int {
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
