package schema

import "github.com/steplint/steplint/internal/diag"

// RuleDescriptions describes the model's domain, uniqueness and global rules.
func (m *Model) RuleDescriptions() []diag.Rule {
	var described []diag.Rule
	for _, t := range m.Types[:m.NamedTypes] {
		for _, rule := range t.Rules {
			described = append(described, rule.Description())
		}
		if t.Entity != nil {
			for _, unique := range t.Entity.Uniques {
				described = append(described, unique.Description())
			}
		}
	}
	for _, global := range m.Rules {
		for _, rule := range global.Where {
			described = append(described, rule.Description())
		}
	}
	return described
}
