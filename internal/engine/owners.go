package engine

import "github.com/steplint/steplint/internal/population/owner"

// Owners names the parts and elements that instances belong to, as findings do. The population must not be abandoned.
func (p *Population) Owners() *owner.Finder {
	return owner.NewFinder(p.rules.Words.builtin.owners(), p.data)
}
