package engine

import (
	"slices"

	"github.com/steplint/steplint/internal/catalogue/errata"
	"github.com/steplint/steplint/internal/source"
)

// readErrata returns the built-in errata and then the user's, or none for a strict check.
func readErrata(builtin *Builtin, options Options) ([]*errata.Erratum, error) {
	if options.Strict {
		return nil, nil
	}
	all, err := builtin.errata()
	for i := 0; i < len(options.Errata) && err == nil; i++ {
		var (
			file *source.File
			read []*errata.Erratum
		)
		file, _, err = readText(options.FS, options.Errata[i])
		if err == nil {
			read, err = errata.Read(file)
		}
		all = slices.Concat(all, read)
	}
	return all, err
}
