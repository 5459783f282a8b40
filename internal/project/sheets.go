package project

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// IsSheet reports whether a file has the extension of a CSV file or a workbook.
func IsSheet(path string) bool { return source.NamedCSV(path) || source.NamedWorkbook(path) }

// isRecords reports whether a spreadsheet is one that a layout describes. It is not the lock that
// Excel keeps beside an open workbook, nor a table that rules look things up in.
func (w *Workspace) isRecords(c *config, path string) bool {
	settings := w.inForce(c.settingsAt(c.relative(path)))
	if settings.Layout == "" || strings.HasPrefix(filepath.Base(path), "~$") {
		return false
	}
	set, err := w.ruleSet(settings)
	return err != nil || !set.ReadsTable(path) // loading the file says what is wrong with the rules
}

// addSiblings makes one population of the CSV files in a folder, as the tabs of a workbook are.
func (f *finder) addSiblings(c *config, target *Target) error {
	dir := filepath.Dir(target.Files[0])
	entries, err := f.files.ReadDir(dir)
	if err != nil {
		return fmt.Errorf("%s: %w", dir, source.WithoutPath(err))
	}
	own := paths.Resolve(target.Files[0])
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if real := paths.Resolve(path); real != own && !f.taken[real] && source.NamedCSV(path) && !c.passesOver(path, false) && f.mayBeData(path, entry) &&
			!c.isGrouped(c.relative(path)) && f.covers(f.ctx, c, path) && f.inForce(c.settingsAt(c.relative(path))).Layout == target.Settings.Layout {
			f.taken[real], target.Files = true, append(target.Files, path)
		}
	}
	slices.SortFunc(target.Files, func(a, b string) int { return strings.Compare(filepath.Base(a), filepath.Base(b)) })
	target.identity = filepath.ToSlash(filepath.Join(filepath.Dir(target.identity), "*.csv"))
	return nil
}

// addOne is add, and also takes a folder that holds one set of sheets and nothing else.
func (f *finder) addOne(path string) error {
	if info, err := f.files.Stat(path); err != nil || !info.IsDir() || path == Stdin {
		return f.add(path)
	}
	found, err := f.Find(f.ctx, path)
	if err != nil {
		return err
	}
	if len(found) != 1 || !IsSheet(found[0].Files[0]) {
		return fmt.Errorf("%s is a folder; name the files to convert, or any one file of a group", path)
	}
	return f.add(found[0].Files[0])
}

// isLayout keeps a layout that has instances of its own from being taken for a population.
func (w *Workspace) isLayout(c *config, path string) bool {
	isFile := func(s Settings) bool { return s.Layout != "" && paths.Resolve(s.Layout) == paths.Resolve(path) }
	return isFile(w.options.Chosen) || slices.ContainsFunc(c.layers(), isFile)
}
