// Command bench measures steplint and its peers side by side, as whole processes, and prints ratios.
// See docs/performance.md for the files and peers that it needs.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
)

// bench holds the settings and scratch folder of one run.
type bench struct {
	steplint, release, profile, nodeModules, scratch string
	runs                                             int
	// files maps the base name of each file under the data folder to its path.
	files map[string]string
}

// errUnavailable marks a row that lacks a file or a peer.
var errUnavailable = errors.New("not measured")

func main() {
	var b bench
	data := flag.String("data", filepath.Join("..", "shared"), "folder that holds the schemas and sample files, at any depth")
	only := flag.String("only", "", "measure only rows whose name matches this regular expression")
	decode := flag.String("decode", "", "only pass over this JSON or XML file with the standard library: the peer of those rows")
	flag.StringVar(&b.profile, "profile", "", "measure nothing, but write a profile for the compiler to this file, such as cmd/steplint/default.pgo")
	flag.StringVar(&b.steplint, "steplint", "", "binary to measure (default: build this checkout)")
	flag.StringVar(&b.release, "release", "", "binary of an earlier release, to compare the large assembly with")
	flag.StringVar(&b.nodeModules, "node-modules", "node_modules", "folder that holds web-ifc")
	flag.IntVar(&b.runs, "runs", 3, "runs of each process; the median time and the highest memory count")
	flag.Parse()

	var err error
	switch filepath.Ext(*decode) {
	case "":
		err = b.run(*data, *only)
	case ".xml":
		err = tokenPass(*decode)
	default:
		err = decodeJSON(*decode)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func decodeJSON(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var decoded any
	return json.Unmarshal(text, &decoded)
}

func (b *bench) run(data, only string) (err error) {
	chosen, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if b.runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	b.scratch, err = os.MkdirTemp("", "steplint-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if err := b.prepare(data); err != nil {
		return err
	}
	if b.profile != "" {
		return b.writeProfile()
	}
	fmt.Printf("%s/%s, %d cores, median of %d\n\n| row | measured | against | ratio | target |\n|---|---|---|---|---|\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)
	missed := 0
	for _, row := range rows {
		if !chosen.MatchString(row.name) {
			continue
		}
		ratios, err := row.measure(b)
		if errors.Is(err, errUnavailable) {
			fmt.Printf("| %s | %v | | | |\n", row.name, err)
		} else if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		for _, r := range ratios {
			verdict := "met"
			if r.value > r.target {
				verdict, missed = "MISSED", missed+1
			}
			fmt.Printf("| %s | %s | %s | %.3g | %g, %s |\n", row.name, r.measured, r.against, r.value, r.target, verdict)
		}
	}
	if missed > 0 {
		return fmt.Errorf("%d targets missed", missed)
	}
	return nil
}

func (b *bench) prepare(data string) error {
	b.files = map[string]string{}
	err := filepath.WalkDir(data, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			b.files[entry.Name()] = path
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if b.steplint != "" {
		return nil
	}
	b.steplint = filepath.Join(b.scratch, "steplint.exe")
	build := []string{"build", "-o", b.steplint}
	if b.profile != "" {
		build = append(build, "-tags=profile", "-pgo=off", "-trimpath")
	}
	return runTool("go", append(build, "github.com/steplint/steplint/cmd/steplint")...)
}

func runTool(name string, args ...string) error {
	if output, err := exec.Command(name, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s %s: %w\n%s", name, args[0], err, output)
	}
	return nil
}

func (b *bench) file(name string) (string, error) {
	if path := b.files[name]; path != "" {
		return path, nil
	}
	return "", fmt.Errorf("%w: no %s in the data folder", errUnavailable, name)
}
