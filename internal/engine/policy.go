package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
)

// Policy gives the severity that the user has chosen for rule ids and prefixes, in lower case.
type Policy map[string]diag.Severity

// NewPolicy takes checker.Options.Severities.
func NewPolicy[S ~string](severities map[string]S) (Policy, error) {
	p := Policy{}
	for pattern, chosen := range severities {
		severity := diag.Severity(chosen)
		if severity != diag.Error && severity != diag.Warning && severity != diag.Off {
			return nil, fmt.Errorf("the severity of %s must be error, warning or off, not %q", pattern, severity)
		}
		p[strings.ToLower(pattern)] = severity
	}
	return p, nil
}

// reported returns the severity that the user has chosen for a rule's findings, or "".
func (p Policy) reported(rule string) diag.Severity {
	if !p.enabled(rule) {
		return ""
	}
	return diag.SettingFor(p, rule)
}

func (p Policy) enabled(rule string) bool { return diag.SettingFor(p, rule) != diag.Off }

// disabled returns the ids and prefixes that are off, in order.
func (p Policy) disabled() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p)), func(pattern string) bool { return p[pattern] != diag.Off })
}
