package source

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// OSFiles opens any path of the operating system, which os.DirFS would confine to one root.
type OSFiles struct{}

// Open implements fs.FS.
func (OSFiles) Open(name string) (fs.File, error) { return os.Open(name) }

// FilesAt returns a file itself, or the files below a folder that have one of the extensions.
// It enters neither hidden folders nor links to folders.
func FilesAt(files fs.FS, root string, extensions ...string) ([]string, error) {
	var found []string
	err := fs.WalkDir(files, root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", name, WithoutPath(err))
		case name == root && !entry.IsDir():
			found = append(found, name)
		case name != root && strings.HasPrefix(entry.Name(), "."):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case !entry.IsDir() && slices.Contains(extensions, strings.ToLower(path.Ext(name))):
			found = append(found, name)
		}
		return nil
	})
	return found, err
}
