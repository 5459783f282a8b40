package assist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

var (
	// keptName matches the comment in which "steplint convert" keeps an instance's other name.
	keptName = memo.Regexp(`/\*\s*steplint-name\s+(#\d+)`)
	// brokenName matches a name with a line break in it, which the reader joins and the outline does not.
	brokenName = memo.Regexp(`#\d*[\r\n]+\d`)
)

var errNoInstanceName = errors.New("only the name of an instance can be renamed")

// nameAt returns an instance's name, and where it is written at an offset.
func (v *view) nameAt(offset int) (string, source.Place, error) {
	m, at := v.meaningAt(offset), v.at(offset)
	if m.instance.node == nil || at == nil || at.Kind == halftyped.Alias {
		return "", source.Place{}, errNoInstanceName
	}
	return at.Text, v.place(at.Word), nil
}

// Renamable returns the name of the instance at an offset and its place there, or why there is none.
func (s Subject) Renamable(offset int) (string, source.Place, error) { return s.read().nameAt(offset) }

// Rename returns the edits that give the instance at an offset another name, in order of file and
// position. It refuses where it might miss a reference or change something else.
func (s Subject) Rename(offset int, to string) ([]diag.Edit, error) {
	v := s.read()
	from, _, err := v.nameAt(offset)
	if err != nil {
		return nil, err
	}
	var edits []diag.Edit
	switch {
	case v.Records != nil:
		edits, err = v.renameRecord(from, to)
	case s.Partial:
		err = errors.New("other files may refer to the instance, but the configuration or a file of the group cannot be read")
	default:
		edits, err = v.renameObject(from, to)
	}
	slices.SortFunc(edits, func(a, b diag.Edit) int {
		return cmp.Or(strings.Compare(a.Place.File.Name, b.Place.File.Name), cmp.Compare(a.Place.Span.Start, b.Place.Span.Start))
	})
	return edits, err
}

func taken(name string) error {
	return fmt.Errorf("%s is already the name of an instance", source.Quote(name))
}

func ambiguous(name string) error {
	return fmt.Errorf("several instances are named %s, so its references could mean any; change one name by hand", source.Quote(name))
}

func (v *view) renameRecord(from, typed string) ([]diag.Edit, error) {
	number, err := strconv.ParseUint(strings.TrimPrefix(strings.TrimSpace(typed), "#"), 10, 63)
	if err != nil || number == 0 {
		return nil, fmt.Errorf("%s is no Part 21 name; write # and a number above zero, such as #12", source.Quote(typed))
	}
	to := "#" + strconv.FormatUint(number, 10)
	if !halftyped.SameName(from, to) && v.Records.Find(to) >= 0 {
		return nil, taken(to)
	}
	if broken := brokenName().FindStringIndex(v.Text); broken != nil {
		return nil, fmt.Errorf("a name is broken over two lines at %s; join it first", v.place(halftyped.Span{Start: broken[0], End: broken[1]}))
	}
	isOther := func(name halftyped.Span) bool { return !halftyped.SameName(v.Text[name.Start:name.End], from) }
	names := slices.DeleteFunc(slices.Clone(v.Records.Records), isOther)
	if len(names) > 1 {
		return nil, ambiguous(from)
	}
	for _, match := range keptName().FindAllStringSubmatchIndex(v.Text, -1) {
		if name := (halftyped.Span{Start: match[2], End: match[3]}); !isOther(name) {
			names = append(names, name)
		}
	}
	var edits []diag.Edit
	for _, name := range append(names, v.Records.References(from)...) {
		edits = append(edits, diag.Edit{Place: v.place(name), Text: to})
	}
	return edits, nil
}

func (v *view) renameObject(from, to string) ([]diag.Edit, error) {
	if strings.TrimSpace(to) == "" || strings.HasPrefix(to, "$") || to == halftyped.MergeKey {
		return nil, fmt.Errorf(`%s cannot name an instance; choose a name that is not blank or "<<", and does not start with "$"`, source.Quote(to))
	}
	if _, isTaken := v.find(to); isTaken && to != from {
		return nil, taken(to)
	}
	named := slices.DeleteFunc(v.instances(v.files...), func(i instance) bool { return nameOf(i.node) == nil || nameOf(i.node).Text != from })
	if len(named) != 1 {
		return nil, ambiguous(from)
	}
	var (
		edits []diag.Edit
		doubt error
	)
	for _, f := range v.files {
		f.Root.Walk(func(n *halftyped.Node) {
			if n == named[0].node && n.Key == nameOf(n) {
				edits = append(edits, diag.Edit{Place: f.place(n.Key.Span), Text: f.spell(to)})
			}
			if n.Resolved().Kind != halftyped.Scalar || n.Resolved().Text != from {
				return
			}
			isName := v.isReference(n) || n.IsUnder(jsonyaml.KeyID) && n.Parent == named[0].node || isInSection(n)
			switch {
			case n.Kind == halftyped.Alias || isName && n.FirstAlias != nil:
				doubt = fmt.Errorf("an alias repeats the text %s at %s; write it out first", source.Quote(from), f.place(n.Span))
			case isName:
				edits = append(edits, diag.Edit{Place: f.place(n.Span), Text: f.spell(to)})
			case v.slotOf(n).field == nil && mayBeAttribute(n):
				doubt = fmt.Errorf("%s at %s may be a reference, but its attribute is not known; mend that first", source.Quote(from), f.place(n.Span))
			}
		})
	}
	if at := slices.IndexFunc(edits, func(e diag.Edit) bool { return source.NamedPacked(e.Place.File.Name) }); at >= 0 {
		doubt = fmt.Errorf("%s has the name too, and is compressed", edits[at].Place.File.Name)
	}
	if doubt != nil {
		return nil, doubt
	}
	return edits, nil
}

// keysAbove returns the lower-case keys that lead from a document to a node.
func keysAbove(n *halftyped.Node) []string {
	var keys []string
	for ; n != nil; n = n.Parent {
		if n.Key != nil {
			keys = append(keys, strings.ToLower(n.Key.Text))
		}
	}
	slices.Reverse(keys)
	return keys
}

func isInSection(n *halftyped.Node) bool {
	return slices.Equal(keysAbove(n), []string{jsonyaml.KeySections, jsonyaml.KeyInstances})
}

// mayBeAttribute rules out what is under a reserved key.
func mayBeAttribute(n *halftyped.Node) bool {
	keys := keysAbove(n)
	return len(keys) > 0 && keys[0] != jsonyaml.KeySchema && !slices.ContainsFunc(keys, func(key string) bool { return strings.HasPrefix(key, "$") })
}
