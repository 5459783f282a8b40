// Package explanations reads what rules demand in plain words, and finds the words for a rule by its text.
package explanations

import (
	"slices"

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
	// Culprits is CEL for the instances at fault, and Note is what to say at each.
	// Detail is CEL for one more sentence. All are optional.
	Culprits, Detail yamlnode.Node
	Note             string

	hashes, functions []string
}

// Index holds entries by the lower-case name of each declaration that they are for.
type Index map[string][]*Entry

// Read adds the entries of a file. The error is a *source.Error.
func (x Index) Read(file *source.File) error {
	documents, err := yamlnode.Parse(file)
	r := yamlnode.Reader{Err: err}
	for _, document := range documents {
		for _, node := range r.Fields(document, "explanations")["explanations"].OneOrMore() {
			fields := r.Fields(node, "name", "in", "hashes", "functions", "demands", "remedy", "culprits", "note", "detail")
			r.Require(node, fields, "name", "in", "hashes", "demands", "remedy")
			if fields["culprits"].Exists() || fields["detail"].Exists() {
				r.Require(node, fields, "culprits", "note")
			}
			entry := &Entry{
				Name: r.Line(fields["name"]), Text: r.Line(fields["demands"]) + " " + r.Line(fields["remedy"]),
				Culprits: fields["culprits"], Detail: fields["detail"], Note: r.Line(fields["note"]),
				hashes: r.Names(fields["hashes"]), functions: r.Names(fields["functions"]),
			}
			for _, declaration := range r.Names(fields["in"]) {
				x[declaration] = append(x[declaration], entry)
			}
		}
	}
	return r.Err
}

// Find returns the entry that was written for this text of a rule and of the functions that it calls, or nil.
func (x Index) Find(s schema.Statement) *Entry {
	candidates := x[s.Declaration.Key]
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
