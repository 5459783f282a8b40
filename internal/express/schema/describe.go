package schema

import (
	"fmt"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/diag"
)

// Description explains a WHERE clause to users.
func (r *Rule) Description() diag.Rule {
	var summary string
	switch owner := r.Scope.Self; {
	case owner == nil:
		summary = fmt.Sprintf("The population must satisfy the global rule %s.", r.Name)
	case owner.Entity != nil:
		summary = fmt.Sprintf("Each instance of %s must satisfy the domain rule %s.", owner.Name, r.Name)
	default:
		summary = fmt.Sprintf("Each value of type %s must satisfy the domain rule %s.", owner.Name, r.Name)
	}
	return diag.Rule{
		ID: r.ID, Severity: diag.Error, Summary: summary, Source: r.Text(), Language: "express",
		Help: fmt.Sprintf("Schema %s declares this rule. Only FALSE violates it; UNKNOWN does not.", r.Scope.Schema.Name),
	}
}

// Description explains a uniqueness rule to users.
func (u *Unique) Description() diag.Rule {
	return diag.Rule{
		ID: u.ID, Severity: diag.Error, Source: "UNIQUE " + u.Text(), Language: "express",
		Summary: fmt.Sprintf("No two instances may have the same values under the uniqueness rule %s.", u.Name),
		Help:    "The rule covers the entity with all its subtypes. An instance with an unset value clashes with none.",
	}
}

// RuleDescriptions describes the model's domain, uniqueness and global rules.
func (m *Model) RuleDescriptions() []diag.Rule {
	return lists.Map(m.Statements(), func(s Statement) diag.Rule {
		if s.unique != nil {
			return s.unique.Description()
		}
		return s.rule.Description()
	})
}
