package project

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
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
		if severity := diag.SettingFor(s.settings.Severities, id); severity != "" {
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

// LintSchemas is checker.LintSchemas, after which each finding gets the severity that is configured
// for its file. As in check, "off" does not hide that a file could not be read.
func (w *Workspace) LintSchemas(ctx context.Context, set *engine.RuleSet, options checker.Options, files ...checker.SchemaFile) (*checker.Result, error) {
	report, err := engine.LintSchemas(ctx, set, options.Severities, files)
	if err != nil {
		return nil, err
	}
	kept := report.Findings[:0]
	for _, f := range report.Findings {
		severities, _, err := w.PolicyFor(f.Place.File.Name)
		if err != nil {
			return nil, err
		}
		switch severity := diag.SettingFor(severities, f.Rule); {
		case severity != checker.Off:
			f.Severity = cmp.Or(diag.Severity(severity), f.Severity)
		case f.Rule != diag.Syntax:
			continue
		}
		kept = append(kept, f)
	}
	report.Findings = kept
	return checker.Publish(report, nil)
}
