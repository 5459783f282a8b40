// Package halftyped finds the structure of Part 21, JSON, YAML and EXPRESS text, however unfinished it is.
//
// It serves an editor's questions about a position, and tells the reader of JSON and YAML where
// the instances of a broken file start. It accepts any text, reports no faults and knows no schema. Offsets are in bytes.
package halftyped

import (
	"slices"
	"sort"
	"strings"
)

// maxDepth bounds recursion. The loaders refuse anything deeper.
const maxDepth = 300

// Kind tells what a Node is.
type Kind uint8

// The kinds of node.
const (
	// Scalar is a word or a string. One of no length stands for a value that is left out.
	Scalar Kind = iota
	List
	Object
	// Alias is YAML's *name.
	Alias
	// Call is Part 21's NAME(...): an entity with its parameters, or a typed value.
	Call
	// Record is a Part 21 instance. Its children are calls.
	Record
)

// Span is a half-open range of the text.
type Span struct{ Start, End int }

// Holds reports whether a cursor at an offset is inside the span or at one of its ends.
func (s Span) Holds(offset int) bool { return s.Start <= offset && offset <= s.End }

// Node is a value, a key or an instance.
type Node struct {
	Span
	Kind Kind
	// Quoted is set for a scalar in quotes or in a YAML block.
	Quoted bool
	// Bracketed is set for a list or object that does not rely on indentation, and for a complex record.
	Bracketed bool
	// Closed is set if a closing bracket, quote or semicolon was found, and for a key if its colon was.
	Closed bool
	// Text is a scalar's value, or the name of an alias, call or record. Word is where it is written.
	Text string
	Word Span

	// Lead is where a member of a JSON or YAML list or object starts, with its key, dash or anchor.
	Lead int

	Parent   *Node
	Children []*Node
	// Key is set for the members of an object. Its Parent is the member.
	Key *Node
	// Target is what an alias stands for, and FirstAlias leads back from there.
	Target, FirstAlias *Node
}

// MergeKey is YAML's key for copying the members of other objects.
const MergeKey = "<<"

func (n *Node) add(child *Node) {
	child.Parent, n.Children, n.End = n, append(n.Children, child), max(n.End, child.End)
}

// IsKey reports whether the node is the key of a member.
func (n *Node) IsKey() bool { return n.Parent != nil && n.Parent.Key == n }

// IsUnder reports whether the node is a member with this key, in any case.
func (n *Node) IsUnder(key string) bool { return n.Key != nil && strings.EqualFold(n.Key.Text, key) }

// From is where the node starts, with its key if it has one.
func (n *Node) From() int {
	if n.Key != nil {
		return n.Key.Start
	}
	return n.Start
}

// Index is the node's position among its parent's children.
func (n *Node) Index() int { return slices.Index(n.Parent.Children, n) }

// Resolved follows an alias.
func (n *Node) Resolved() *Node {
	if n.Target != nil {
		return n.Target
	}
	return n
}

// Elements returns the children of a list, or else the node itself, through aliases.
func (n *Node) Elements() []*Node {
	n = n.Resolved()
	if n.Kind != List {
		return []*Node{n}
	}
	elements := make([]*Node, len(n.Children))
	for i, child := range n.Children {
		elements[i] = child.Resolved()
	}
	return elements
}

// Own returns the member that the object itself has under a key, or nil.
func (n *Node) Own(key string) *Node {
	for _, member := range n.Children {
		if member.IsUnder(key) {
			return member
		}
	}
	return nil
}

// Members returns an object's own members, and then those that merge keys bring in.
func (n *Node) Members() []*Node {
	if n.Own(MergeKey) == nil {
		return n.Children
	}
	var members []*Node
	objects := []*Node{n}
	for i := 0; i < min(len(objects), maxDepth); i++ {
		for _, member := range objects[i].Children {
			if !member.IsUnder(MergeKey) {
				members = append(members, member)
				continue
			}
			for _, merged := range member.Elements() {
				if merged.Kind == Object && len(objects) < maxDepth && !slices.Contains(objects, merged) {
					objects = append(objects, merged)
				}
			}
		}
	}
	return members
}

// Member is Own among all of Members.
func (n *Node) Member(key string) *Node {
	for _, member := range n.Members() {
		if member.IsUnder(key) {
			return member
		}
	}
	return nil
}

// After returns the children that start after an offset.
func (n *Node) After(offset int) []*Node {
	return n.Children[sort.Search(len(n.Children), func(i int) bool { return n.Children[i].From() > offset }):]
}

// At returns the innermost node or key at an offset. Between two that touch, it takes the later.
func (n *Node) At(offset int) *Node {
	for {
		after := len(n.Children) - len(n.After(offset))
		if after == 0 {
			return n
		}
		switch child := n.Children[after-1]; {
		case child.Key != nil && child.Key.Holds(offset):
			return child.Key
		case child.Holds(offset):
			n = child
		default:
			return n
		}
	}
}

// Walk visits the node and all below it, in the order of the text. It follows no alias.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, child := range n.Children {
		child.Walk(visit)
	}
}
