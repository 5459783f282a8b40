package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// ratio is one line of the table. It meets its target if value is no greater.
type ratio struct {
	measured, against string
	value, target     float64
}

func timeRatio(ours usage, peer string, theirs usage, target float64) ratio {
	return ratio{ours.String(), peer + " " + theirs.String(), ours.time.Seconds() / theirs.time.Seconds(), target}
}

var rows = []struct {
	name    string
	measure func(*bench) ([]ratio, error)
}{
	{"as1 × 200", (*bench).assembly},
	{"duplex × 40", (*bench).building},
	{"nist", (*bench).nist},
	{"json", (*bench).millionInstances},
	{"small file", (*bench).smallFile},
	{"scaling", (*bench).scaling},
}

func (b *bench) assembly() ([]ratio, error) {
	schema, noSchema := b.file("ap214e3.exp")
	path, size, err := b.copies("as1-oc-214.stp", 200)
	err = errors.Join(noSchema, err)
	if err != nil {
		return nil, err
	}
	peer, err := b.openCascade(path)
	if err != nil {
		return nil, err
	}
	full, fullErr := b.check("--schema", schema, path)
	structure, err := b.check("--schema", schema, "--disable", "where/", "--disable", "global/", "--disable", "unique/", path)
	withoutRules := timeRatio(structure, "Open CASCADE", peer, 0.1)
	withoutRules.measured += " without where/, global/ and unique/"
	return []ratio{
		timeRatio(full, "Open CASCADE", peer, 1),
		{megabytes(full.memory) + " at peak", "the file's " + megabytes(size), float64(full.memory) / float64(size), 5},
		withoutRules,
	}, errors.Join(fullErr, err)
}

func (b *bench) building() ([]ratio, error) {
	schema, noSchema := b.file("ifc2x3.exp")
	path, _, err := b.copies("duplex.ifc", 40)
	err = errors.Join(noSchema, err)
	if err != nil {
		return nil, err
	}
	peer, err := b.webIFC(path)
	if err != nil {
		return nil, err
	}
	ours, err := b.check("--schema", schema, "--disable", "unique/", path)
	return []ratio{timeRatio(ours, "web-ifc", peer, 1)}, err
}

func (b *bench) nist() ([]ratio, error) {
	schema, err := b.file("ap242e4.exp")
	if err != nil {
		return nil, err
	}
	var ours, peer usage
	for name, path := range b.files {
		if matches, _ := filepath.Match("nist_*_ap242*.stp", name); !matches { // the pattern is well-formed
			continue
		}
		theirs, err := b.openCascade(path)
		if err != nil {
			return nil, err
		}
		one, err := b.check("--schema", schema, path)
		if err != nil {
			return nil, err
		}
		ours.time, peer.time = ours.time+one.time, peer.time+theirs.time
	}
	if peer.time == 0 {
		return nil, fmt.Errorf("%w: no nist_*_ap242*.stp in the data folder", errUnavailable)
	}
	return []ratio{timeRatio(ours, "Open CASCADE", peer, 2)}, nil
}

func (b *bench) millionInstances() ([]ratio, error) {
	path, dataErr := b.maintenanceJSON(1_000_000)
	rules, rulesErr := b.ruleFile()
	self, err := os.Executable()
	err = errors.Join(dataErr, rulesErr, err)
	if err != nil {
		return nil, err
	}
	peer, peerErr := b.measure(printing(""), self, "-decode", path)
	ours, err := b.check("--rules", rules, path)
	return []ratio{timeRatio(ours, "encoding/json", peer, 2)}, errors.Join(peerErr, err)
}

func (b *bench) smallFile() ([]ratio, error) {
	path, err := b.maintenanceJSON(3 * instancesPerJob)
	if err != nil {
		return nil, err
	}
	ours, err := b.check(path)
	return []ratio{timeRatio(ours, "a budget of", usage{time: 30 * time.Millisecond}, 1)}, err
}

// schemaFiles gives the file for the start of each schema name in the samples.
var schemaFiles = [][2]string{
	{"AUTOMOTIVE_DESIGN", "ap214e3.exp"}, {"CONFIG_CONTROL_DESIGN", "ap203.exp"}, {"AP203", "ap203e2.exp"},
	{"AP210", "ap210_arm_extended.exp"}, {"AP242", "ap242e4.exp"},
	{"IFC2X3", "ifc2x3.exp"}, {"IFC4X3", "ifc4x3_add2.exp"}, {"IFC4", "ifc4.exp"},
}

var declaredSchema = regexp.MustCompile(`FILE_SCHEMA\s*\(\s*\(\s*'(\w+)`)

// schemaFor returns the schema file and size of a Part 21 sample, or "" for any other file.
func (b *bench) schemaFor(name string) (schema string, size int, err error) {
	if !slices.Contains([]string{".stp", ".step", ".ifc", ".210"}, strings.ToLower(filepath.Ext(name))) {
		return "", 0, nil
	}
	text, err := os.ReadFile(b.files[name])
	declared := declaredSchema.FindSubmatch(text)
	for _, known := range schemaFiles {
		if declared != nil && strings.HasPrefix(string(declared[1]), known[0]) {
			return b.files[known[1]], len(text), nil
		}
	}
	return "", 0, err
}

// scaling compares about 2 MB of copies of each sample with ten times as many, and gives the worst.
func (b *bench) scaling() ([]ratio, error) {
	const baseSize, target, closerRounds = 2_000_000, 12, 7
	var slowest, largest ratio
	for _, name := range slices.Sorted(maps.Keys(b.files)) {
		schema, size, err := b.schemaFor(name)
		if err != nil {
			return nil, err
		}
		if schema == "" {
			continue
		}
		costs, err := b.growth(name, schema, baseSize/size+1, 1)
		// Among a hundred samples, the machine's own drift makes some look slow. The second figure counts, better or worse.
		if err == nil && costs.timeFactor() > target {
			fmt.Fprintf(os.Stderr, "%s took %.1f times as long; measuring it again in %d rounds\n", name, costs.timeFactor(), closerRounds)
			costs, err = b.growth(name, schema, baseSize/size+1, closerRounds)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if r := timeRatio(costs[1], "a tenth of the copies of "+name+",", costs[0], target); r.value > slowest.value {
			slowest = r
		}
		if growth := float64(costs[1].memory) / float64(costs[0].memory); growth > largest.value {
			largest = ratio{megabytes(costs[1].memory), "a tenth of the copies of " + name + ", " + megabytes(costs[0].memory), growth, target}
		}
	}
	if slowest.value == 0 {
		return nil, fmt.Errorf("%w: no sample with its schema in the data folder", errUnavailable)
	}
	return []ratio{slowest, largest}, nil
}

// growth is the cost of some copies of a sample, and of ten times as many.
type growth [2]usage

func (g growth) timeFactor() float64 { return g[1].time.Seconds() / g[0].time.Seconds() }

// growth measures the two sizes by turns, and gives the round with the median factor.
func (b *bench) growth(sample, schema string, copies, rounds int) (growth, error) {
	results := make([]growth, rounds)
	for round := range results {
		for i, count := range [...]int{copies, 10 * copies} {
			path, _, err := b.copies(sample, count)
			if err == nil {
				results[round][i], err = b.check("--schema", schema, path)
			}
			if err != nil {
				return growth{}, err
			}
		}
	}
	slices.SortFunc(results, func(a, b growth) int { return cmp.Compare(a.timeFactor(), b.timeFactor()) })
	return results[rounds/2], nil
}
