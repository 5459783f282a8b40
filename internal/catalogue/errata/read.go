// Package errata reads corrections of published schemas, and applies them to each copy of the
// text that they are for.
package errata

import (
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

const version = "1"

// Erratum is one mistake of a schema's authors, with what mends it.
type Erratum struct {
	Reason      string
	corrections []correction
}

// correction mends the parts of one declaration that have certain hashes.
type correction struct {
	declaration string
	hashes      []string
	// replace holds the expressions in the part that with stands for. Without any, it stands for the whole part.
	replace []yamlnode.Node
	with    yamlnode.Node
}

// Read returns the errata of a file. The error is a *source.Error.
func Read(file *source.File) ([]*Erratum, error) {
	documents, err := yamlnode.Parse(file)
	if err != nil {
		return nil, err
	}
	var (
		r   reader
		all []*Erratum
	)
	for _, document := range documents {
		fields := r.Fields(document, "version", "errata")
		if r.text(document, fields, "version") != version && r.Err == nil {
			r.Note(fields["version"].Errorf("this steplint reads only version %s of errata", version))
		}
		for _, node := range r.list(document, fields, "errata") {
			all = append(all, r.erratum(node))
		}
	}
	if r.Err == nil && len(all) == 0 {
		return nil, source.Errorf(source.Place{File: file}, `the file is empty; errata have "version: %s" and "errata:"`, version)
	}
	return all, r.Err
}

type reader struct{ yamlnode.Reader }

func (r *reader) list(owner yamlnode.Node, fields map[string]yamlnode.Node, key string) []yamlnode.Node {
	nodes := fields[key].OneOrMore()
	if len(nodes) == 0 {
		r.Note(owner.Errorf("the key %q is missing or empty", key))
	}
	return nodes
}

func (r *reader) text(owner yamlnode.Node, fields map[string]yamlnode.Node, key string) string {
	text := r.Line(fields[key])
	if text == "" {
		r.Note(owner.Errorf("the key %q is missing or empty", key))
	}
	return text
}

var hashPattern = memo.Regexp(`^[0-9a-f]{16}$`)

func (r *reader) erratum(node yamlnode.Node) *Erratum {
	fields := r.Fields(node, "reason", "evidence", "corrections")
	erratum := &Erratum{Reason: r.text(node, fields, "reason")}
	r.text(node, fields, "evidence")
	for _, node := range r.list(node, fields, "corrections") {
		fields := r.Fields(node, "in", "hashes", "replace", "with")
		c := correction{declaration: r.text(node, fields, "in"), replace: fields["replace"].OneOrMore(), with: fields["with"]}
		r.text(node, fields, "with")
		for _, node := range r.list(node, fields, "hashes") {
			hash, err := node.Text()
			r.Note(err)
			if !hashPattern().MatchString(strings.ToLower(hash)) {
				r.Note(node.Errorf(`%s is not a hash of 16 hexadecimal digits; "steplint schema hash %s" prints them`, source.Quote(hash), c.declaration))
			}
			c.hashes = append(c.hashes, strings.ToLower(hash))
		}
		erratum.corrections = append(erratum.corrections, c)
	}
	return erratum
}
