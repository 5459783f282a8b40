package reporters

import (
	"fmt"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
)

// unmapped lists the instances that the summary counts, so that the reader can judge what the ARM view lacks.
func (w textWriter) unmapped(instances []checker.Unmapped) {
	for _, u := range instances[:min(len(instances), maxShown)] {
		fmt.Fprintln(w, escape.Text(fmt.Sprintf("%s: note: %s (%s) is not in the ARM view", position(u.Location), u.Instance, u.Entity)))
	}
	if len(instances) > maxShown {
		fmt.Fprintf(w, "... and %d more; --format json lists them all\n", len(instances)-maxShown)
	}
}
