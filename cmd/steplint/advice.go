package main

import (
	"io"
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/engine"
)

// packAdvice gathers the packs that were made for the data and left out. A nil one gathers nothing.
type packAdvice struct {
	mutex sync.Mutex
	packs []string
}

func (a *packAdvice) consider(set *engine.RuleSet, pop *engine.Population) {
	if a == nil || pop.Rules() == nil {
		return
	}
	packs := set.UnusedPacks(pop.Rules().Model)
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.packs = append(a.packs, packs...)
}

// write mentions each pack once.
func (a *packAdvice) write(w io.Writer) {
	if a == nil {
		return
	}
	slices.Sort(a.packs)
	for _, pack := range slices.Compact(a.packs) {
		complain(w, "more rules are built in for this kind of data; add --rules "+pack+", or see 'steplint rules list cel/"+pack+"/'")
	}
}
