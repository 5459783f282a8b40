package checker

import (
	"fmt"
	"strings"

	"github.com/steplint/steplint/internal/ruleid"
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

// severity returns the user's choice for a rule, or "".
func (p policy) severity(rule string) Severity {
	for pattern := range ruleid.Patterns(rule) {
		if severity := p[pattern]; severity != "" {
			return severity
		}
	}
	return ""
}

func (p policy) enabled(rule string) bool { return p.severity(rule) != Off }
