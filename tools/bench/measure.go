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
	time time.Duration
	// memory is the peak resident size in bytes, or zero where the system does not tell.
	memory int64
}

func (u usage) String() string { return fmt.Sprintf("%.3f s", u.time.Seconds()) }

func megabytes(size int64) string { return fmt.Sprintf("%.0f MB", float64(size)/1e6) }

// measure runs a command several times. verify gets the path of what it printed, and the error it ended with.
func (b *bench) measure(verify func(output string, err error) error, name string, args ...string) (usage, error) {
	var (
		times  []time.Duration
		memory int64
	)
	for range b.runs {
		output, err := os.Create(filepath.Join(b.scratch, "output"))
		if err != nil {
			return usage{}, err
		}
		var complaints bytes.Buffer
		command := exec.Command(name, args...)
		command.Stdout, command.Stderr = output, &complaints
		started := time.Now()
		err = command.Run()
		times = append(times, time.Since(started))
		if errors.Is(err, exec.ErrNotFound) {
			err = fmt.Errorf("%w: %s is not installed", errUnavailable, name)
		} else if fault := verify(output.Name(), err); fault != nil {
			err = fmt.Errorf("%s %s: %w\n%s", name, strings.Join(args, " "), fault, &complaints)
		} else {
			err = nil // verify has accepted the exit status
		}
		err = errors.Join(err, output.Close())
		if err != nil {
			return usage{}, err
		}
		memory = max(memory, peakMemory(command.ProcessState))
	}
	slices.Sort(times)
	return usage{times[len(times)/2], memory}, nil
}

// printing demands a sign that the peer really read the file.
func printing(sign string) func(string, error) error {
	return func(output string, err error) error {
		text, readErr := os.ReadFile(output)
		if err == nil && readErr == nil && !bytes.Contains(text, []byte(sign)) {
			return fmt.Errorf("it did not print %q", sign)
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

func (b *bench) check(args ...string) (usage, error) {
	return b.measure(decidedAll, b.steplint, append([]string{"check", "--format", "json"}, args...)...)
}

func (b *bench) openCascade(path string) (usage, error) {
	return b.measure(printing(" read"), "occt-draw", "-b", "-c", "pload XSDRAW; xinit STEP; xload {"+filepath.ToSlash(path)+"}")
}

const openModel = `
const api = new (require(process.argv[1]).IfcAPI)();
api.Init().then(() => console.log('model', api.OpenModel(require('fs').readFileSync(process.argv[2]))));`

func (b *bench) webIFC(path string) (usage, error) {
	module, err := filepath.Abs(filepath.Join(b.nodeModules, "web-ifc", "web-ifc-api-node.js"))
	if _, missing := os.Stat(module); err != nil || missing != nil {
		return usage{}, fmt.Errorf("%w: no web-ifc in %s", errUnavailable, b.nodeModules)
	}
	return b.measure(printing("model 0"), "node", "-e", openModel, module, path)
}
