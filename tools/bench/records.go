package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// sheets generates some jobs, perhaps for a crew of some size, and returns their folder with its check.
func (b *bench) sheets(jobs string, crew ...string) (string, process, error) {
	generator, err := b.file("sheets")
	folder := filepath.Join(b.scratch, "fleet"+jobs+"-"+strings.Join(crew, ""))
	if err == nil {
		err = runTool(generator, append([]string{"--grow", jobs, folder}, crew...)...)
	}
	return folder, b.check("--layout", "examples/fleet/layout.yaml", "--rules", "examples/fleet/rules", "--rules", "recommended", folder), err
}

// fleet checks generated job cards whole, against a program that only runs their seven rules in SQLite.
// It must be run from the root of the checkout, where the example is.
func (b *bench) fleet() ([]ratio, error) {
	const jobs, crew, mostMemory = 200_000, "40", 1_500_000_000
	peer, err := b.file("fleet-sql")
	if err != nil {
		return nil, err
	}
	var processes []process
	for i, size := range [][]string{{strconv.Itoa(jobs)}, {strconv.Itoa(jobs / 10)}, {strconv.Itoa(jobs), crew}, {strconv.Itoa(jobs / 10), crew}} {
		folder, check, err := b.sheets(size[0], size[1:]...)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			processes = append(processes, process{printing("cel/fleet/licensed"), []string{peer, folder}})
		}
		processes = append(processes, check)
	}
	costs, err := b.measure(processes...)
	if err != nil {
		return nil, err
	}
	return []ratio{
		timeRatio(costs[1], "SQLite", costs[0], 3),
		{megabytes(costs[1].memory) + " at peak", "a budget of " + megabytes(mostMemory), float64(costs[1].memory) / mostMemory, 1},
		timeRatio(costs[1], "a tenth of the jobs,", costs[2], 12),
		timeRatio(costs[3], "a tenth of the jobs, both by "+crew+" people,", costs[4], 12),
	}, nil
}

// comparison compares an assembly with one that has a copy more.
func (b *bench) comparison() ([]ratio, error) {
	schema, err := b.file("ap214e3.exp")
	var paths []string
	for _, count := range []int{200, 201, 20, 21} {
		path, _, copyErr := b.copies("as1-oc-214.stp", count)
		paths, err = append(paths, path), errors.Join(err, copyErr)
	}
	if err != nil {
		return nil, err
	}
	diff := func(old, current string) process {
		differs := func(output string, err error) error {
			if exit, failed := errors.AsType[*exec.ExitError](err); !failed || exit.ExitCode() != 1 {
				return errors.Join(errors.New("no difference was found"), err)
			}
			return printing(" added, 0 removed")(output, nil)
		}
		return process{differs, []string{b.steplint, "diff", "--no-config", "--schema", schema, old, current}}
	}
	costs, err := b.measure(diff(paths[0], paths[1]), b.check("--schema", schema, paths[0], paths[1]), diff(paths[2], paths[3]))
	if err != nil {
		return nil, err
	}
	return []ratio{timeRatio(costs[0], "checking both", costs[1], 1), timeRatio(costs[0], "a tenth of the copies,", costs[2], 12)}, nil
}
