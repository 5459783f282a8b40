package rules

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/source"
)

// osFiles opens any path of the operating system, which os.DirFS would confine to one root.
type osFiles struct{}

func (osFiles) Open(name string) (fs.File, error) { return os.Open(name) }

func readText(files fs.FS, name string) (*source.File, error) {
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, source.WithoutPath(err))
	}
	if _, ours := files.(osFiles); !ours {
		data = bytes.Clone(data) // Decode keeps and may change them
	}
	file, _, err := source.Decode(name, data, nil)
	return file, err
}

// filesAt returns a file itself, or the files below a folder that have one of the extensions.
// It enters neither hidden folders nor links to folders.
func filesAt(files fs.FS, root string, extensions ...string) ([]string, error) {
	var found []string
	err := fs.WalkDir(files, root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", name, source.WithoutPath(err))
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
