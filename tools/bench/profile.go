package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
)

// writeProfile runs a mix of all that people check, and merges the profiles. Most of it is the
// files of many exporters, so that the compiler does not favour those of the table.
func (b *bench) writeProfile() error {
	const sampleSize, instances, jobs = 10_000_000, 300_000, "50000"
	flags, noEditions := b.editions()
	jsonPath, noJSON := b.maintenanceJSON(instances)
	rules, noRules := b.ruleFile()
	_, sheets, noSheets := b.sheets(jobs)
	if err := errors.Join(noEditions, noJSON, noRules, noSheets, os.Setenv("STEPLINT_PROFILES", b.scratch)); err != nil {
		return err
	}
	mix := []process{b.check("--rules", rules, jsonPath), sheets}
	for _, name := range slices.Concat(b.samples("ap214", "*"), b.samples("exporters", "*"), b.samples("nist", "*")) {
		path, err := b.copiesOfSize(name, sampleSize)
		if err != nil {
			return err
		}
		more := []string{"--disable", "unique/", path}
		if filepath.Ext(name) == ".ifc" {
			more = append(more, "--rules", "ifc")
		}
		mix = append(mix, b.check(slices.Concat(flags, more)...))
	}
	if _, err := b.measure(mix...); err != nil {
		return err
	}
	profiles, _ := filepath.Glob(filepath.Join(b.scratch, "*.pprof")) // the pattern is well-formed
	return runTool("go", append([]string{"tool", "pprof", "-proto", "-output", b.profile}, profiles...)...)
}

func (b *bench) copiesOfSize(sample string, size int64) (string, error) {
	info, err := os.Stat(b.files[sample])
	if err != nil {
		return "", err
	}
	path, _, err := b.copies(sample, int(size/(info.Size()+1))+1)
	return path, err
}
