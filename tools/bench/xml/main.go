// Command xml compares a whole check of Part 28 XML with a bare token pass of encoding/xml.
//
//	go run ./tools/bench/xml -steplint ./steplint SAMPLE [FLAG OF CHECK]...
//
// It repeats the sample's instances under new ids, and compares the processor time of two processes.
package main

import (
	"bufio"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const target = 1.5

var (
	steplint  = flag.String("steplint", "steplint", "the `PROGRAM` to measure")
	megabytes = flag.Int("mb", 95, "size of the file")
	runs      = flag.Int("runs", 3, "runs, of which the median counts")
	keep      = flag.String("keep", "", "write the large file to `FILE`, and leave it there")
	bare      = flag.Bool("bare", false, "only make the token pass over the file that is named")
)

func main() {
	flag.Parse()
	err := run()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	if flag.NArg() == 0 || *runs < 1 {
		return errors.New("usage: xml [flags] SAMPLE [FLAG OF CHECK]")
	}
	if *bare {
		return tokenPass(flag.Arg(0))
	}
	large := *keep
	if large == "" {
		dir, err := os.MkdirTemp("", "steplint-xml")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }() // the system clears what is left
		large = filepath.Join(dir, "large.xml")
	}
	self, err := os.Executable()
	if err == nil {
		err = generate(flag.Arg(0), large)
	}
	if err != nil {
		return err
	}
	var checks, passes []time.Duration
	var report string
	for range *runs {
		pass, _, failed := measure(self, "-bare", large)
		check, output, err := measure(*steplint, slices.Concat([]string{"check", "--no-config", large}, flag.Args()[1:])...)
		if err != nil || failed != nil {
			return errors.Join(err, failed)
		}
		checks, passes, report = append(checks, check), append(passes, pass), strings.TrimSpace(output)
	}
	slices.Sort(checks)
	slices.Sort(passes)
	check, pass := checks[*runs/2].Seconds(), passes[*runs/2].Seconds()
	fmt.Printf("%s\nsteplint %.2f s, encoding/xml %.2f s, ratio %.2f, target %.1f\n", report[strings.LastIndexByte(report, '\n')+1:], check, pass, check/pass, target)
	if check > target*pass {
		return errors.New("the target is missed")
	}
	return nil
}

// measure takes findings for no failure: they are part of a check.
func measure(program string, arguments ...string) (time.Duration, string, error) {
	command := exec.Command(program, arguments...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil && (arguments[0] != "check" || command.ProcessState.ExitCode() != 1) {
		return 0, "", fmt.Errorf("%s: %w", program, err)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), string(output), nil
}

func tokenPass(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	decoder := xml.NewDecoder(bufio.NewReaderSize(file, 1<<20))
	for err == nil {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(err, file.Close())
}

var (
	// unit splits a sample into what stands before, among and after its instances.
	unit = regexp.MustCompile(`(?s)^(.*?<(?:\w+:)?(?:uos|ifcXML)\b[^>]*>(?:.*?</(?:\w+:)?header>)?)(.*)(</(?:\w+:)?(?:uos|ifcXML)>.*)$`)
	name = regexp.MustCompile(`\s(?:id|ref|href)\s*=\s*["']`)
	// globalID matches the start of an IFC GUID up to the characters that a copy's number replaces.
	globalID = regexp.MustCompile(`(GlobalId(?:>|=")[0-3])[\w$]{6}`)
)

func generate(sample, path string) error {
	text, err := os.ReadFile(sample)
	if err != nil {
		return err
	}
	parts := unit.FindStringSubmatch(string(text))
	if parts == nil || parts[2] == "" {
		return fmt.Errorf("%s holds no uos or ifcXML with instances", sample)
	}
	template := globalID.ReplaceAllString(name.ReplaceAllString(parts[2], "${0}c\x00-"), "${1}\x01")
	large := []byte(parts[1])
	for i := 0; len(large) < *megabytes*1e6; i++ {
		large = append(large, strings.NewReplacer("\x00", strconv.Itoa(i), "\x01", fmt.Sprintf("%06x", i)).Replace(template)...)
	}
	return os.WriteFile(path, append(large, parts[3]...), 0o600)
}
