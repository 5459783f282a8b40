package schema

import "github.com/steplint/steplint/internal/diag"

// RuleDescriptions describes the model's domain, uniqueness and global rules.
func (m *Model) RuleDescriptions() []diag.Rule {
	var described []diag.Rule
	for _, s := range m.Statements() {
		if s.unique != nil {
			described = append(described, s.unique.Description())
		} else {
			described = append(described, s.rule.Description())
		}
	}
	return described
}
