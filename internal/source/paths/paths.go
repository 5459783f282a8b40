// Package paths relates file names to each other, whatever symbolic links lie on the way.
package paths

import (
	"os"
	"path/filepath"
	"strings"
)

// Abs is filepath.Abs from the real working directory, where ".." means what it does to the system.
func Abs(name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	absolute, err := filepath.Abs(name)
	if err != nil {
		return name
	}
	// On Windows, "\a" and "C:a" are neither absolute nor relative to the working directory.
	if dir, err := os.Getwd(); err == nil && absolute == filepath.Join(dir, name) {
		return filepath.Join(Resolve(dir), name)
	}
	return absolute
}

// Beside returns a path that a file in dir has written. A backslash separates folders too, since
// what was written on Windows is also read by CI on Linux.
func Beside(dir, written string) string {
	written = filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
	if filepath.IsAbs(written) {
		return written
	}
	return filepath.Join(dir, written)
}

// Resolve is Abs with links followed, as far as the path exists.
func Resolve(name string) string {
	name = Abs(name)
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	if parent := filepath.Dir(name); parent != name {
		return filepath.Join(Resolve(parent), filepath.Base(name))
	}
	return name
}

// Relative spells a file's path from a folder, with forward slashes, and tells whether it is
// inside. It follows links only if the file is not inside as written.
func Relative(dir, file string) (path string, inside bool) {
	dir, file = Abs(dir), Abs(file)
	relative, err := filepath.Rel(dir, file)
	if err != nil || !filepath.IsLocal(relative) {
		relative, err = filepath.Rel(Resolve(dir), filepath.Join(Resolve(filepath.Dir(file)), filepath.Base(file)))
	}
	if err != nil {
		return filepath.ToSlash(file), false // it is on another drive
	}
	return filepath.ToSlash(relative), filepath.IsLocal(relative)
}

// Checkout returns the root of the Git checkout around a path, or "".
func Checkout(path string) string {
	for dir, previous := Abs(path), ""; dir != previous; dir, previous = filepath.Dir(dir), dir {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
	}
	return ""
}
