package project

import (
	"path/filepath"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/ruleid"
)

// ConfiguredSeverity is what a configuration makes of a rule for some files.
type ConfiguredSeverity struct {
	Severity checker.Severity
	// Files lists the patterns of an override or group. It is empty for the top level.
	Files string
}

// ConfiguredSeverities returns each setting of a rule's severity in the working directory's
// configuration. Later ones win.
func (w *Workspace) ConfiguredSeverities(id string) ([]ConfiguredSeverity, error) {
	c, err := w.configIn(".")
	if err != nil {
		return nil, err
	}
	var found []ConfiguredSeverity
	for _, s := range append([]*section{{settings: c.settings}}, c.sections...) {
		if severity := ruleid.Lookup(s.settings.Severities, id); severity != "" {
			var files []string
			for _, p := range s.files {
				files = append(files, p.glob)
			}
			found = append(found, ConfiguredSeverity{severity, strings.Join(files, ", ")})
		}
	}
	return found, nil
}

// PolicyFor returns the severities that a file's configuration gives it, and whether it excludes the file.
func (w *Workspace) PolicyFor(path string) (severities map[string]checker.Severity, excluded bool, err error) {
	c, err := w.configIn(filepath.Dir(path))
	if err != nil {
		return nil, false, err
	}
	relative := c.relative(path)
	return c.settingsAt(relative).Severities, c.exclude.match(relative), nil
}
