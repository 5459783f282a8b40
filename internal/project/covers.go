package project

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/steplint/steplint/internal/source/paths"
)

// Covers reports whether a search of a file's project takes the file. The project is the folder of
// its configuration, or else its Git checkout. Folders above that may be hidden.
func (w *Workspace) Covers(ctx context.Context, path string) (bool, error) {
	c, err := w.configIn(filepath.Dir(path))
	if err != nil {
		return false, err
	}
	root := c.dir
	if c.relative(path) == "" {
		root = cmp.Or(paths.Checkout(path), filepath.Dir(path))
	}
	relative, _ := paths.Relative(root, path)
	return w.reaches(ctx, root, relative, path)
}

// CoversFrom reports whether a search of a folder takes a file. For one outside it, it is Covers.
func (w *Workspace) CoversFrom(ctx context.Context, root, path string) (bool, error) {
	relative, inside := paths.Relative(root, path)
	if !inside {
		return w.Covers(ctx, path)
	}
	return w.reaches(ctx, root, relative, path)
}

// reaches makes the decisions of walk and visit along one path, without listing any folder.
func (w *Workspace) reaches(ctx context.Context, root, relative, path string) (bool, error) {
	at, names := filepath.Clean(root), strings.Split(relative, "/")
	for i, name := range names {
		c, err := w.configIn(at)
		at = filepath.Join(at, name)
		if err != nil || c.passesOver(at, i < len(names)-1) {
			return false, err
		}
	}
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return false, nil
	}
	c, err := w.configIn(filepath.Dir(path))
	return err == nil && w.covers(ctx, c, path), err
}
