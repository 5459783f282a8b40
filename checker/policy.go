package checker

import (
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/diag"
)

// policy is Options.Severities with lower-case keys.
type policy map[string]Severity

func newPolicy(severities map[string]Severity) (policy, error) {
	p := policy{}
	for pattern, severity := range severities {
		if severity != Error && severity != Warning && severity != Off {
			return nil, fmt.Errorf("the severity of %s must be error, warning or off, not %q", pattern, severity)
		}
		p[strings.ToLower(pattern)] = severity
	}
	return p, nil
}

// reported returns the severity that the user has chosen for a rule's findings, or "".
func (p policy) reported(rule string) Severity {
	if !p.enabled(rule) {
		return ""
	}
	return diag.SettingFor(p, rule)
}

func (p policy) enabled(rule string) bool { return diag.SettingFor(p, rule) != Off }
