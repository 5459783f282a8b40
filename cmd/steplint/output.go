package main

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/internal/source/table"
	"github.com/steplint/steplint/loader"
)

// temporaryFileLock is held while a temporary file exists, so that an interrupt leaves none behind.
var temporaryFileLock sync.Mutex

func isStandardOutput(path string) bool { return path == "" || path == "-" || path == "/dev/stdout" }

// writeOutput writes to standard output, or replaces a file as a whole or not at all.
// It refuses to replace any of the inputs.
func writeOutput(command *cobra.Command, path string, inputs []string, write func(io.Writer) error) error {
	if isStandardOutput(path) {
		return write(command.OutOrStdout())
	}
	if err := checkOutput(path, inputs); err != nil {
		return err
	}
	var err error
	if isStream(path) {
		err = writeStream(path, write)
	} else {
		err = replaceFile(command.Context(), followLinks(path), write)
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func writeBytes(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

func cannotWrite(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, source.WithoutPath(err))
}

// checkOutput finds what can be known before the work is done.
func checkOutput(path string, inputs []string) error {
	if isStandardOutput(path) {
		return nil
	}
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return cannotWrite(path, err)
		}
		return nil
	case err != nil:
		return cannotWrite(path, err)
	case existing.IsDir():
		return cannotWrite(path, errors.New("it is a folder"))
	case !existing.Mode().IsRegular():
		return nil
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == "-" {
			input = "on standard input"
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(existing, info) {
			return cannotWrite(path, fmt.Errorf("it would overwrite the input %s", input))
		}
	}
	return nil
}

// projectFileKind says what an existing file is, if it can be no earlier report. The shell makes
// "--output *.stp" name a file that is no input of the run, but that nobody wants to lose.
func projectFileKind(path string) string {
	const enough = 4 << 20
	if isStandardOutput(path) || isStream(path) {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }() // it is only read
	start, _ := io.ReadAll(io.LimitReader(file, enough))
	switch {
	case len(bytes.TrimSpace(start)) == 0:
		return ""
	case engine.NamedSchema(path):
		return "schema"
	case source.NamedYAML(path):
		return "YAML file"
	case source.NamedCSV(path), isWorkbookOfData(path):
		return "spreadsheet"
	case source.NamedPart21(path), source.NamedStepXML(path), (source.NamedJSON(path) || source.NamedXML(path)) && loader.IsPopulation(path, start):
		return "data file"
	}
	if _, err := checker.ParseBaseline(path, start); err == nil {
		return "baseline"
	}
	return ""
}

// isWorkbookOfData holds for a workbook that is no earlier report.
func isWorkbookOfData(path string) bool {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = archive.Close() }() // it is only read
	list, err := archive.Open("xl/workbook.xml")
	if err != nil {
		return false
	}
	tabs, _ := io.ReadAll(io.LimitReader(list, 1<<20))
	return !bytes.Contains(tabs, []byte(`name="`+table.ReportTab+`"`))
}

// isStream holds for pipes, devices and open descriptors, which cannot be replaced.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/")
}

func writeStream(path string, write func(io.Writer) error) error {
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(source.WithoutPath(write(stream)), stream.Close())
}

// followLinks returns the absolute name of the file that a write to path should make or replace.
func followLinks(path string) string {
	const maxLinks = 40
	for range maxLinks {
		dir, base := filepath.Split(path)
		if target, err := filepath.EvalSymlinks(dir + "."); err == nil {
			dir = target
		}
		path = filepath.Join(dir, base)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = dir + string(filepath.Separator) + target
		}
	}
	return paths.Abs(path)
}

func replaceFile(ctx context.Context, path string, write func(io.Writer) error) (err error) {
	temporaryFileLock.Lock()
	defer temporaryFileLock.Unlock()
	temporary := filepath.Join(filepath.Dir(path), ".steplint-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_, _ = file.Close(), os.Remove(temporary) // the first failure is the one to report
		}
	}()
	if earlier, err := os.Stat(path); err == nil {
		if earlier.Mode().Perm()&0o222 == 0 {
			return errors.New("it is read-only")
		}
		_ = file.Chmod(earlier.Mode().Perm()) // some file systems have no modes
	}
	if err := write(interruptible{ctx, file}); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close(), ctx.Err()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (w interruptible) Write(data []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.w.Write(data)
}
