package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source"
)

// Fixes returns, for each finding in the subject's file, the fixes that the checker does not
// suggest itself: adding missing attributes, and suppressing the finding.
func (s Subject) Fixes(findings []checker.Finding) [][]diag.Fix {
	fixes := make([][]diag.Fix, len(findings))
	v := s.read()
	var instances []instance
	if v.Root != nil {
		instances = v.instances(v.file)
	}
	for i, f := range findings {
		owner := v.ownerOf(f, instances)
		if owner != nil && (f.Rule == diag.MissingAttribute || f.Rule == diag.AttributeCount) {
			if fix := v.addMissing(owner); len(fix.Edits) > 0 {
				fixes[i] = append(fixes[i], fix)
			}
		}
		if fix := v.suppress(f, owner); len(fix.Edits) > 0 {
			fixes[i] = append(fixes[i], fix)
		}
	}
	return fixes
}

// isSuppressible is false for text that cannot be read, for a faulty suppression, and for a whole
// file of unknown entities, whose finding says why no rule has run.
func isSuppressible(f checker.Finding) bool {
	return f.Rule != diag.Syntax && f.Rule != diag.Suppression && (f.Rule != diag.UnknownEntity || f.Instance != "")
}

// ownerOf returns the instance that a finding is about, or nil.
func (v *view) ownerOf(f checker.Finding, instances []instance) *halftyped.Node {
	offset := int(v.Offset(source.Position{Line: f.Line, Column: f.Column}))
	if f.Instance == "" {
		return nil
	}
	if v.Records != nil {
		if index := v.Records.IndexAt(offset); index >= 0 {
			return v.Records.Record(index)
		}
		return nil
	}
	isOwner := func(n *halftyped.Node) bool { return v.isInstance(n) && v.label(n) == f.Instance }
	for n := v.at(offset); n != nil; n = n.Parent {
		if isOwner(n) {
			return n
		}
	}
	// The value is one that the instance has through an alias or a merge key.
	at := slices.IndexFunc(instances, func(i instance) bool { return nameOf(i.node) != nil && isOwner(i.node) })
	if at < 0 {
		return nil
	}
	return instances[at].node
}

func (f *file) insert(offset int, text string) diag.Edit {
	return f.replace(halftyped.Span{Start: offset, End: offset}, text)
}

// replace gives the text the file's own line ends.
func (f *file) replace(span halftyped.Span, text string) diag.Edit {
	if first := strings.IndexByte(f.Text, '\n'); first > 0 && f.Text[first-1] == '\r' {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return diag.Edit{Place: f.place(span), Text: text}
}

// appendTo adds members or elements, laid out like the last that is there.
func (f *file) appendTo(container *halftyped.Node, added ...string) diag.Edit {
	if len(container.Children) == 0 {
		return f.insert(container.Start+1, strings.Join(added, ", "))
	}
	last := container.Children[len(container.Children)-1]
	before, opensLine := f.indentAt(last.From())
	end, separator := last.End, ", "
	switch {
	case !container.Bracketed && container.Kind == halftyped.List:
		dash, _ := f.indentAt(container.Start)
		end, separator = halftyped.LineEnd(f.Text, end), "\n"+dash+"- "
	case !container.Bracketed:
		indent := strings.TrimSuffix(before, strings.TrimLeft(before, " \t-"))
		end, separator = halftyped.LineEnd(f.Text, end), "\n"+strings.ReplaceAll(indent, "-", " ")
	case opensLine:
		separator = ",\n" + before
	}
	return f.insert(end, separator+strings.Join(added, separator))
}
