package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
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
	{"as1 × 2,000", (*bench).tenfoldAssembly},
	{"duplex × 40", (*bench).building},
	{"nist", func(b *bench) ([]ratio, error) { return b.folder("nist", "nist_*_ap242*.stp", 2) }},
	{"wild", func(b *bench) ([]ratio, error) { return b.folder("wild", "*", 1) }},
	{"json", (*bench).millionInstances},
	{"xml", (*bench).xmlRow},
	{"fleet", (*bench).fleet},
	{"diff", (*bench).comparison},
	{"small file", (*bench).smallFiles},
	{"scaling", (*bench).scaling},
}

func (b *bench) assembly() ([]ratio, error) {
	schema, noSchema := b.file("ap214e3.exp")
	path, size, err := b.copies("as1-oc-214.stp", 200)
	err = errors.Join(noSchema, err)
	if err != nil {
		return nil, err
	}
	peer, err := b.peer(path)
	if err != nil {
		return nil, err
	}
	full := b.check("--schema", schema, path)
	// The peer may slow down the process after it, so the variants are compared with a second run.
	processes := []process{peer, full, full, b.check("--schema", schema, "--disable", "receiver/", path)}
	if b.release != "" {
		processes = append(processes, process{decidedAll, append([]string{b.release}, full.args[1:]...)})
	}
	costs, err := b.measure(processes...)
	if err != nil {
		return nil, err
	}
	ratios := []ratio{
		timeRatio(costs[1], "Open CASCADE", costs[0], 0.07),
		{megabytes(costs[1].memory) + " at peak", "the file's " + megabytes(size), float64(costs[1].memory) / float64(size), 3},
		timeRatio(costs[2], "the same without receiver/,", costs[3], 1.1),
	}
	if b.release != "" {
		ratios = append(ratios, timeRatio(costs[2], "the release", costs[4], 0.7))
	}
	return ratios, nil
}

func (b *bench) tenfoldAssembly() ([]ratio, error) {
	schema, err := b.file("ap214e3.exp")
	if err != nil {
		return nil, err
	}
	return b.growth("as1-oc-214.stp", 200, 11, "--schema", schema)
}

func (b *bench) building() ([]ratio, error) {
	schema, noSchema := b.file("ifc2x3.exp")
	path, _, err := b.copies("duplex.ifc", 40)
	err = errors.Join(noSchema, err)
	if err != nil {
		return nil, err
	}
	costs, err := b.against(path, []string{"--schema", schema, "--disable", "unique/"}, []string{"--schema", schema, "--disable", "unique/", "--rules", "ifc"})
	if err != nil {
		return nil, err
	}
	return []ratio{timeRatio(costs[1], "web-ifc", costs[0], 0.25), timeRatio(costs[2], "the same without --rules ifc,", costs[1], 2)}, nil
}

// editions returns the flags that let each file choose its edition.
func (b *bench) editions() ([]string, error) {
	one, err := b.file("ap214e1.exp")
	return []string{"--schema-path", filepath.Dir(one)}, err
}

// samples returns the names of the Part 21 files that match a pattern, in a folder of one name.
func (b *bench) samples(folder, pattern string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(b.files)), func(name string) bool {
		matches, _ := filepath.Match(pattern, name) // the patterns are well-formed
		return !matches || filepath.Base(filepath.Dir(b.files[name])) != folder || !slices.Contains([]string{".stp", ".step", ".ifc"}, filepath.Ext(name))
	})
}

// folder adds up one process for each file, so that no file gains from another.
func (b *bench) folder(name, pattern string, target float64) ([]ratio, error) {
	flags, err := b.editions()
	samples := b.samples(name, pattern)
	if err != nil || len(samples) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%w: no %s/%s in the data folder", errUnavailable, name, pattern))
	}
	var ours, peers usage
	count := 0
	for _, sample := range samples {
		costs, err := b.against(b.files[sample], flags)
		if errors.Is(err, errRefused) {
			continue
		}
		if err != nil {
			return nil, err
		}
		count++
		peers.time, ours.time = peers.time+costs[0].time, ours.time+costs[1].time
	}
	return []ratio{timeRatio(ours, fmt.Sprintf("the peers on the %d of %d files that they open,", count, len(samples)), peers, target)}, nil
}

func (b *bench) millionInstances() ([]ratio, error) {
	path, dataErr := b.maintenanceJSON(1_000_000)
	rules, rulesErr := b.ruleFile()
	self, err := os.Executable()
	err = errors.Join(dataErr, rulesErr, err)
	if err != nil {
		return nil, err
	}
	costs, err := b.measure(process{printing(""), []string{self, "-decode", path}}, b.check("--rules", rules, path))
	if err != nil {
		return nil, err
	}
	return []ratio{timeRatio(costs[1], "encoding/json", costs[0], 2)}, nil
}

// smallFiles takes more rounds, since each lasts only milliseconds.
func (b *bench) smallFiles() ([]ratio, error) {
	builtin, dataErr := b.maintenanceJSON(3 * instancesPerJob)
	schema, noSchema := b.file("ap242e4.exp")
	part, err := b.file("sg1-c5-214.stp")
	err = errors.Join(dataErr, noSchema, err)
	if err != nil {
		return nil, err
	}
	often := *b
	often.runs *= 7
	costs, err := often.measure(b.check(builtin), b.check("--schema", schema, part))
	if err != nil {
		return nil, err
	}
	underAP242 := timeRatio(costs[1], "the built-in modules", costs[0], 2)
	underAP242.measured += " under AP242"
	return []ratio{timeRatio(costs[0], "a budget of", usage{time: 30 * time.Millisecond}, 1), underAP242}, nil
}

// scaling compares about 2 MB of copies of each sample with ten times as many, and gives the worst.
func (b *bench) scaling() ([]ratio, error) {
	const baseSize, target = 2_000_000, 11
	flags, err := b.editions()
	if err != nil {
		return nil, err
	}
	worst := make([]ratio, 2)
	for _, folder := range []string{"ap214", "exporters", "nist", "wild"} {
		for _, name := range b.samples(folder, "*") {
			info, err := os.Stat(b.files[name])
			if err != nil {
				return nil, err
			}
			ratios, err := b.growth(name, baseSize/int(info.Size()+1)+1, target, flags...)
			if err != nil {
				return nil, err
			}
			for i, r := range ratios {
				if r.value > worst[i].value {
					worst[i] = r
				}
			}
		}
	}
	if worst[0].value == 0 {
		return nil, fmt.Errorf("%w: no sample in the data folder", errUnavailable)
	}
	return worst, nil
}

// growth compares some copies of a sample with ten times as many, in time and memory. It takes
// processor time, which the machine's other work disturbs less than the clock.
func (b *bench) growth(sample string, copies int, target float64, flags ...string) ([]ratio, error) {
	few, _, fewErr := b.copies(sample, copies)
	many, _, err := b.copies(sample, 10*copies)
	err = errors.Join(fewErr, err)
	if err != nil {
		return nil, err
	}
	costs, err := b.measure(b.check(append(slices.Clip(flags), few)...), b.check(append(slices.Clip(flags), many)...))
	err = errors.Join(err, os.Remove(few), os.Remove(many))
	if err != nil {
		return nil, err
	}
	tenth := "a tenth of the copies of " + sample + ","
	return []ratio{
		timeRatio(usage{time: costs[1].processor}, tenth, usage{time: costs[0].processor}, target),
		{megabytes(costs[1].memory), tenth + " " + megabytes(costs[0].memory), float64(costs[1].memory) / float64(costs[0].memory), target},
	}, nil
}
