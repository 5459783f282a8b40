package diag

import "slices"

// Causes is a set of the checks whose findings can keep other rules from a verdict.
type Causes uint16

// AnyCause stands for a fault that cannot be traced to one check.
const AnyCause = ^Causes(0)

var causeIDs = []string{
	Syntax, DuplicateID, DanglingReference, UnknownEntity, UnknownAttribute, AttributeCount, MissingAttribute, DerivedAttribute,
	TypeMismatch, Enumeration, SelectMembership, InverseCardinality, Mapping,
}

// CausesOf returns the set of these checks. It leaves out those that stop no rule.
func CausesOf(rules ...string) Causes {
	var causes Causes
	for _, rule := range rules {
		if at := slices.Index(causeIDs, rule); at >= 0 {
			causes |= 1 << at
		}
	}
	return causes
}
