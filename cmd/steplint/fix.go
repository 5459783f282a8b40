package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/project/autofix"
	"github.com/steplint/steplint/internal/source"
)

// fixFlags are --fix and --dry-run.
type fixFlags struct{ enabled, dryRun bool }

func (f *fixFlags) add(command *cobra.Command) {
	command.Flags().BoolVar(&f.enabled, "fix", false, "first make every fix that has one right answer, in the files themselves")
	command.Flags().BoolVar(&f.dryRun, "dry-run", false, "with --fix, change no file and print the patch in place of the report")
}

func (f *fixFlags) check(arguments []string, stdinName string) error {
	switch {
	case f.dryRun && !f.enabled:
		return errors.New("--dry-run needs --fix: without it, no file is changed anyway")
	case f.enabled && (stdinName != "" || slices.Contains(arguments, project.Stdin)):
		return errors.New("--fix rewrites files, so it cannot take standard input")
	}
	return nil
}

// run fixes the targets, or prints the patch. The error names the files that it could not write.
// A target that cannot be checked is left to the check that follows, which says why.
func (f *fixFlags) run(command *cobra.Command, targets []*project.Target) error {
	if !f.enabled {
		return nil
	}
	var (
		errs         []error
		fixes, files int
	)
	for _, target := range targets {
		outcome, _ := autofix.Fix(command.Context(), target)
		for _, refusal := range outcome.Refusals {
			complain(command.ErrOrStderr(), refusal)
		}
		for _, change := range outcome.Changes {
			if f.dryRun {
				writePatch(command.OutOrStdout(), change)
			} else if err := writeChange(command, change); err != nil {
				errs = append(errs, cannotWrite(change.File, err))
				continue
			}
			fixes, files = fixes+change.Fixes, files+1
		}
	}
	verb := "fixed"
	if f.dryRun {
		verb = "would fix"
	}
	complain(command.ErrOrStderr(), fmt.Sprintf("%s %s in %s", verb, diag.Count(fixes, "finding"), diag.Count(files, "file")))
	return errors.Join(errs...)
}

func writeChange(command *cobra.Command, change *autofix.Change) error {
	path := followLinks(change.File)
	if present, err := os.ReadFile(path); err != nil || !bytes.Equal(present, change.Before) {
		return errors.New("it has changed since it was checked")
	}
	return replaceFile(command.Context(), path, writeBytes(change.After))
}

// writePatch writes a unified diff for "git apply". It has the file's own bytes, except in UTF-16 and
// in a line that a terminal or a CI log would act on.
func writePatch(w io.Writer, change *autofix.Change) {
	readable := func(raw []byte) []byte {
		if decoded, how, err := source.Decode(change.File, bytes.Clone(raw), nil); err == nil && how.Wide != "" {
			return []byte(decoded.Text)
		}
		return raw
	}
	name := filepath.ToSlash(filepath.Clean(change.File))
	_, patch, _ := strings.Cut(string(diff.Diff("a/"+name, readable(change.Before), "b/"+name, readable(change.After))), "\n--- ")
	for line := range strings.Lines("--- " + patch) {
		text := strings.TrimRight(line, "\r\n")
		if plain := strings.NewReplacer("\t", "", "\ufeff", "").Replace(strings.ToValidUTF8(text, "")); escape.Line(plain) != plain {
			line = escape.Line(text) + "\n"
		}
		fmt.Fprint(w, line)
	}
}
