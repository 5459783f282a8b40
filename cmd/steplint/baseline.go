package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

type baselineFlags struct{ read, write string }

func (f *baselineFlags) add(command *cobra.Command) {
	command.Flags().StringVar(&f.read, "baseline", "", "hide the findings that this `FILE` knows; \"\" for none")
	command.Flags().Var(fileName(&f.write), "write-baseline", "record the findings of the checked files in `FILE` as known")
}

// toApply is project.Options.Baseline. A new baseline has to see every finding.
func (f *baselineFlags) toApply(command *cobra.Command) *string {
	switch {
	case f.write != "":
		return new("")
	case command.Flags().Changed("baseline"):
		return &f.read
	}
	return nil
}

// prepare returns the file that will be written, if any, once it is sure that it is a baseline.
func (f *baselineFlags) prepare(inputs []string) ([]string, error) {
	if f.write == "" {
		return nil, nil
	}
	if err := checkOutput(f.write, inputs); err != nil {
		return nil, err
	}
	_, _, err := f.earlier()
	return []string{f.write}, err
}

// earlier returns the baseline that will be rewritten, and the name that its paths are relative to.
// Those of a stream are relative to the working directory.
func (f *baselineFlags) earlier() (baseline *checker.Baseline, name string, err error) {
	var content []byte
	name = "standard output"
	if !isStandardOutput(f.write) && !isStream(f.write) {
		name = f.write
		if content, err = os.ReadFile(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, "", fmt.Errorf("%s: %w", name, source.WithoutPath(err))
		}
	}
	baseline, err = checker.ParseBaseline(name, content)
	return baseline, name, err
}

// rewrite records a result if that was asked for, and returns what is left to report. It drops
// the entries of files that have gone from the searched folders.
func (f *baselineFlags) rewrite(command *cobra.Command, result *checker.Result, searched, inputs []string) (*checker.Result, error) {
	if f.write == "" {
		return result, nil
	}
	// It is read again, since another run may have added to it meanwhile.
	earlier, name, err := f.earlier()
	if err != nil {
		return result, err
	}
	content, err := earlier.Updated(result, func(path string) bool {
		_, err := os.Lstat(path)
		return errors.Is(err, fs.ErrNotExist) && slices.ContainsFunc(searched, func(dir string) bool {
			relative, inside := paths.Relative(dir, path)
			return inside && relative != "."
		})
	})
	if err != nil {
		return result, err
	}
	if err := writeOutput(command, f.write, inputs, writeBytes(content)); err != nil {
		return result, err
	}
	written, err := checker.ParseBaseline(name, content)
	if err != nil {
		return result, err
	}
	left := written.Filter(result)
	notice := fmt.Sprintf("recorded %s in %s", diag.Count(left.Summary.Baselined, "finding"), f.write)
	if len(left.Findings) > 0 {
		notice += ", but nothing new of files that cannot be read to their end; mend or exclude those"
	}
	complain(command.ErrOrStderr(), notice)
	return left, nil
}
