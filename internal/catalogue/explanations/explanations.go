// Package explanations reads what rules demand in plain words, and finds the words for a rule by its text.
package explanations

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Entry explains the rules that have certain texts, whatever their labels.
type Entry struct {
	// Name tells the entry from others, and names its example.
	Name string
	// Text says what the rule demands, and the usual remedy.
	Text string
	// Impact, if set, is the worst that breaking the rule can cost.
	Impact diag.Impact
	// OfExports is set if the remedy is only for data that a program has exported.
	OfExports bool
	// Culprits is CEL for the instances at fault, and Note is what to say at each.
	// Detail is CEL for one more sentence. All are optional.
	Culprits, Detail yamlnode.Node
	Note             string

	hashes, functions []string
}

// Index holds all entries. The zero value is empty.
type Index struct {
	// ByDeclaration has them under the lower-case name of each declaration that they are for, and ByCheck under the id of a built-in check.
	ByDeclaration map[string][]*Entry
	ByCheck       map[string]*Entry
}

// Read adds the entries of a file. The error is a *source.Error.
func (x *Index) Read(file *source.File) error {
	if x.ByCheck == nil {
		*x = Index{map[string][]*Entry{}, map[string]*Entry{}}
	}
	documents, err := yamlnode.Parse(file)
	r := yamlnode.Reader{Err: err}
	for _, document := range documents {
		lists := r.Fields(document, "explanations", "checks", "checks-of-exports")
		for _, list := range []string{"checks", "checks-of-exports"} {
			for _, check := range r.Entries(lists[list]) {
				x.ByCheck[check.Name] = &Entry{Name: check.Name, Text: r.Line(check.Value), OfExports: list != "checks"}
			}
		}
		for _, node := range lists["explanations"].OneOrMore() {
			fields := r.Fields(node, "name", "in", "hashes", "functions", "impact", "demands", "remedy", "culprits", "note", "detail")
			r.Require(node, fields, "name", "in", "hashes", "demands", "remedy")
			if fields["culprits"].Exists() || fields["detail"].Exists() {
				r.Require(node, fields, "culprits", "note")
			}
			entry := &Entry{
				Name: r.Line(fields["name"]), Text: r.Line(fields["demands"]) + " " + r.Line(fields["remedy"]),
				Impact:   ReadImpact(&r, fields["impact"]),
				Culprits: fields["culprits"], Detail: fields["detail"], Note: r.Line(fields["note"]),
				hashes: r.Names(fields["hashes"]), functions: r.Names(fields["functions"]),
			}
			for _, declaration := range r.Names(fields["in"]) {
				x.ByDeclaration[declaration] = append(x.ByDeclaration[declaration], entry)
			}
		}
	}
	return r.Err
}

// Find returns the entry that was written for this text of a rule and of the functions that it calls, or nil.
func (x *Index) Find(s schema.Statement) *Entry {
	candidates := x.ByDeclaration[s.Declaration.Key]
	if len(candidates) == 0 {
		return nil
	}
	hash := s.Hash()
	for _, entry := range candidates {
		isUnknown := func(function string) bool { return !slices.Contains(entry.functions, function) }
		if slices.Contains(entry.hashes, hash) && !slices.ContainsFunc(s.FunctionHashes(), isUnknown) {
			return entry
		}
	}
	return nil
}

// ReadImpact returns "" for a node that does not exist.
func ReadImpact(r *yamlnode.Reader, node yamlnode.Node) diag.Impact {
	name, err := node.Choice("impact", string(diag.Breaks), string(diag.Degrades), string(diag.Formal))
	r.Note(err)
	return diag.Impact(name)
}
