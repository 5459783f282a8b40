package project

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

// Settings say how a population is checked. They come in layers: the configuration's own, those
// of its sections, and the command line's. A nil list or empty text leaves the layer below in force.
type Settings struct {
	Schemas, SchemaPaths, Rules []string
	Mappings, Errata            []string
	ReferenceData               []string
	// ARM and Strict are nil unless the layer turns them on or off.
	ARM, Strict      *bool
	Layout, Encoding string
	Severities       map[string]checker.Severity
}

// under returns the settings with another layer on top.
func (s Settings) under(top Settings) Settings {
	pick := func(top, below []string) []string {
		if top != nil {
			return top
		}
		return below
	}
	// A prefix in the upper layer wins even over whole ids in the lower.
	severities := map[string]checker.Severity{}
	for id, severity := range s.Severities {
		if !slices.ContainsFunc(slices.Collect(diag.IDPatterns(id)), func(pattern string) bool { return top.Severities[pattern] != "" }) {
			severities[id] = severity
		}
	}
	maps.Copy(severities, top.Severities)
	return Settings{
		Schemas: pick(top.Schemas, s.Schemas), SchemaPaths: pick(top.SchemaPaths, s.SchemaPaths), Rules: pick(top.Rules, s.Rules),
		Mappings: pick(top.Mappings, s.Mappings), ARM: cmp.Or(top.ARM, s.ARM), Errata: pick(top.Errata, s.Errata), Strict: cmp.Or(top.Strict, s.Strict),
		ReferenceData: pick(top.ReferenceData, s.ReferenceData), Layout: cmp.Or(top.Layout, s.Layout),
		Encoding: cmp.Or(top.Encoding, s.Encoding), Severities: severities,
	}
}

func (s Settings) equal(other Settings) bool {
	return s.ruleSetKey() == other.ruleSetKey() && s.Encoding == other.Encoding && maps.Equal(s.Severities, other.Severities)
}

// ruleSetKey is equal for settings that can share a rule set.
func (s Settings) ruleSetKey() string {
	return fmt.Sprintf("%q%q%q%q%t%q%t%q%q", s.Schemas, s.SchemaPaths, s.Rules, s.Mappings, s.lifts(), s.Errata, s.isStrict(), s.ReferenceData, s.Layout)
}

func (s Settings) isStrict() bool { return s.Strict != nil && *s.Strict }

// lifts reports whether data gets an ARM view. Mappings ask for one, unless it is turned off.
func (s Settings) lifts() bool {
	if s.ARM != nil {
		return *s.ARM
	}
	return len(s.Mappings) > 0
}

// mention is a rule id or prefix in a configuration.
type mention struct {
	pattern string
	place   source.Place
}
