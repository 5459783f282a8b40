package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// usage is what a process cost.
type usage struct {
	// time is by the clock, and processor that of all its threads.
	time, processor time.Duration
	// memory is the peak resident size in bytes, or zero where the system does not tell.
	memory int64
}

func (u usage) String() string { return fmt.Sprintf("%.3f s", u.time.Seconds()) }

func megabytes(size int64) string { return fmt.Sprintf("%.0f MB", float64(size)/1e6) }

// process is a command. verify gets the path of what it printed, and the error it ended with.
type process struct {
	verify func(output string, err error) error
	args   []string
}

// measure runs the processes by turns, so that a drift of the machine meets all alike. It gives
// the median times and the highest memory of each.
func (b *bench) measure(processes ...process) ([]usage, error) {
	rounds := make([][]usage, len(processes))
	for range b.runs {
		for i, p := range processes {
			cost, err := b.once(p)
			if err != nil {
				return nil, err
			}
			rounds[i] = append(rounds[i], cost)
		}
	}
	costs := make([]usage, len(processes))
	for i, all := range rounds {
		var times, processor []time.Duration
		for _, cost := range all {
			times, processor, costs[i].memory = append(times, cost.time), append(processor, cost.processor), max(costs[i].memory, cost.memory)
		}
		slices.Sort(times)
		slices.Sort(processor)
		costs[i].time, costs[i].processor = times[b.runs/2], processor[b.runs/2]
	}
	return costs, nil
}

func (b *bench) once(p process) (cost usage, err error) {
	output, err := os.Create(filepath.Join(b.scratch, "output"))
	if err != nil {
		return usage{}, err
	}
	defer func() { err = errors.Join(err, output.Close()) }()
	var complaints bytes.Buffer
	command := exec.Command(p.args[0], p.args[1:]...)
	command.Stdout, command.Stderr = output, &complaints
	started := time.Now()
	err = command.Run()
	elapsed := time.Since(started)
	if command.ProcessState == nil {
		return usage{}, fmt.Errorf("%w: %w", errUnavailable, err)
	}
	err = p.verify(output.Name(), err)
	if err != nil {
		return usage{}, fmt.Errorf("%s: %w\n%s", strings.Join(p.args, " "), err, &complaints)
	}
	state := command.ProcessState
	return usage{elapsed, state.UserTime() + state.SystemTime(), peakMemory(state)}, nil
}

var errRefused = errors.New("the peer did not open the file")

// printing demands a sign that the peer really read the file.
func printing(sign string) func(string, error) error {
	return func(output string, err error) error {
		text, readErr := os.ReadFile(output)
		if err == nil && readErr == nil && !bytes.Contains(text, []byte(sign)) {
			return fmt.Errorf("%w: it did not print %q", errRefused, sign)
		}
		return errors.Join(err, readErr)
	}
}

// decidedAll demands a whole report in which no rule is left undecided. It reads only the
// report's end: a child's peak memory starts from this process's, which must stay small.
func decidedAll(output string, err error) error {
	if exit, failed := errors.AsType[*exec.ExitError](err); err != nil && (!failed || exit.ExitCode() != 1) {
		return err
	}
	tail, err := lastBytes(output, 1024)
	if err != nil {
		return err
	}
	_, rest, _ := bytes.Cut(tail, []byte(`"summary":`))
	var summary struct{ Files, NotEvaluated int }
	if err := json.NewDecoder(bytes.NewReader(rest)).Decode(&summary); err != nil {
		return fmt.Errorf("no summary in the report: %w", err)
	}
	if summary.Files == 0 || summary.NotEvaluated > 0 {
		return fmt.Errorf("%d files checked, %d rules not evaluated", summary.Files, summary.NotEvaluated)
	}
	return nil
}

func lastBytes(path string, count int64) (tail []byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	tail = make([]byte, min(count, info.Size()))
	_, err = file.ReadAt(tail, info.Size()-int64(len(tail)))
	return tail, err
}

func (b *bench) check(args ...string) process {
	return process{decidedAll, append([]string{b.steplint, "check", "--no-config", "--format", "json"}, args...)}
}

// peer only opens a STEP or IFC file.
func (b *bench) peer(path string) (process, error) {
	if filepath.Ext(path) != ".ifc" {
		return process{printing(" read"), []string{"occt-draw", "-b", "-c", "pload XSDRAW; xinit STEP; xload {" + filepath.ToSlash(path) + "}"}}, nil
	}
	module, err := filepath.Abs(filepath.Join(b.nodeModules, "web-ifc", "web-ifc-api-node.js"))
	if _, missing := os.Stat(module); err != nil || missing != nil {
		return process{}, fmt.Errorf("%w: no web-ifc in %s", errUnavailable, b.nodeModules)
	}
	return process{printing("model 0"), []string{"node", "-e", openModel, module, path}}, nil
}

// against measures a peer on a file, and then a check of it with each list of flags.
func (b *bench) against(path string, flags ...[]string) ([]usage, error) {
	peer, err := b.peer(path)
	if err != nil {
		return nil, err
	}
	processes := []process{peer}
	for _, some := range flags {
		processes = append(processes, b.check(append(slices.Clip(some), path)...))
	}
	return b.measure(processes...)
}

const openModel = `
const api = new (require(process.argv[1]).IfcAPI)();
api.Init().then(() => console.log('model', api.OpenModel(require('fs').readFileSync(process.argv[2]))));`
