package schema

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
)

// TypeID indexes Model.Types. Zero is no type; a built-in type's ID is its express.TypeKind.
type TypeID uint32

// TypeSet is a set of named and built-in types.
type TypeSet []uint64

// Has reports whether the set holds the type.
func (s TypeSet) Has(id TypeID) bool {
	word := int(id / 64)
	return word < len(s) && s[word]&(1<<(id%64)) != 0
}

func (s TypeSet) add(id TypeID) { s[id/64] |= 1 << (id % 64) }

func (s TypeSet) remove(id TypeID) { s[id/64] &^= 1 << (id % 64) }

// All yields the set's members in order.
func (s TypeSet) All() iter.Seq[TypeID] {
	return func(yield func(TypeID) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(TypeID(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Type is any EXPRESS type. Only declared ones have a Name.
type Type struct {
	Decl
	ID   TypeID
	Kind express.TypeKind
	// Underlying is what a NamedType stands for. Base is the type with all such names removed.
	Underlying, Base *Type
	// Scope is where the type's bounds and rules are evaluated.
	Scope *Scope
	Rules []*Rule

	Entity *Entity

	Element          *Type
	Low, High        Bound
	Optional, Unique bool
	Width            Bound
	Fixed            bool
	// Label ties a GENERIC or AGGREGATE to those of its algorithm that have the same one.
	Label string

	// Members of a select and Items of an enumeration include what extensions add.
	Members []*Type
	Items   []*Item
	BasedOn *Type

	spec       *express.TypeSpec
	listed     []*Type
	extensions []*Type
	// admittedBy holds the selects that have this type as a member, and their other names.
	admittedBy []*Type
	isOnce     sync.Once
	is         TypeSet
}

// Bound is a bound or width. Without an Expr there is none; unless Constant, it needs evaluating.
type Bound struct {
	Expr     *express.Expr
	Constant bool
	Value    int64
}

// Dynamic reports whether the bound must be evaluated.
func (b Bound) Dynamic() bool { return b.Expr != nil && !b.Constant }

// HasDynamicBounds reports whether the type is an aggregate of which a bound must be evaluated.
func (t *Type) HasDynamicBounds() bool { return t.Base.Low.Dynamic() || t.Base.High.Dynamic() }

// NestsDynamicBounds is HasDynamicBounds for the type or its elements, at any level. It is false for a nil type.
func (t *Type) NestsDynamicBounds() bool {
	for level := 0; t != nil && level < express.MaxNesting; level++ { // a type may hold itself
		if t.HasDynamicBounds() {
			return true
		}
		t = t.Base.Element
	}
	return false
}

// Item is an enumeration item. Enumerations that use the same name share one Item.
type Item struct {
	Decl
	ID    uint32
	Types []*Type
}

// isOf searches the shorter list, since either may be huge.
func (item *Item) isOf(family *Type) bool {
	if len(family.Items) < len(item.Types) {
		return slices.Contains(family.Items, item)
	}
	return slices.ContainsFunc(item.Types, func(t *Type) bool { return t.Family() == family })
}

// Item returns the enumeration item of that name in any case, or nil.
func (m *Model) Item(name string) *Item { return m.items[strings.ToLower(name)] }

// ItemByID returns the item with that ID.
func (m *Model) ItemByID(id uint32) *Item { return m.itemsByID[id] }

// ItemNames yields the lower-case names of an enumeration's items.
func (t *Type) ItemNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, item := range t.Base.Items {
			if !yield(item.Key) {
				return
			}
		}
	}
}

// Family is the type at the top of a BASED_ON chain; its extensions' values compare with each other.
func (t *Type) Family() *Type {
	for t = t.Base; t.BasedOn != nil; {
		t = t.BasedOn
	}
	return t
}

// Syntax is what follows "=" in a type's declaration, or the text of an unnamed type. It is nil for entities and plain built-ins.
func (t *Type) Syntax() *express.TypeSpec { return t.spec }

// HoldsInstances reports whether the type is an entity or a select, under any name.
func (t *Type) HoldsInstances() bool {
	return t.Base.Kind == express.EntityType || t.Base.Kind == express.SelectType
}

// HoldsOnlyInstances reports whether every value of the type is an instance. It is false for a nil type.
func (t *Type) HoldsOnlyInstances() bool {
	if t == nil || !t.HoldsInstances() {
		return t != nil && t.Base.Kind == express.GenericEntityType
	}
	return !slices.ContainsFunc(t.Leaves(), func(leaf *Type) bool { return leaf.Entity == nil })
}

// Leaves returns the entities and defined types that a select admits, through nested selects.
// For an entity it is that entity alone.
func (t *Type) Leaves() []*Type {
	unnamed := func(member *Type) *Type {
		if member.HoldsInstances() {
			return member.Base
		}
		return member
	}
	all := graphs.PostOrder([]*Type{unnamed(t)}, func(t *Type) []*Type { return lists.Map(t.Members, unnamed) })
	return slices.DeleteFunc(all, func(t *Type) bool { return t.Kind == express.SelectType })
}

// generalisation is the built-in type of which each built-in is a special case (ISO 10303-11, 9.2.7).
var generalisation = map[express.TypeKind]express.TypeKind{
	express.IntegerType: express.RealType, express.RealType: express.NumberType,
	express.BooleanType: express.LogicalType, express.SetType: express.BagType,
}

// TypesOf is TYPEOF for a value of type t: t, its supertypes or underlying types, and every
// select that admits one of those.
func (m *Model) TypesOf(t *Type) TypeSet {
	t.isOnce.Do(func() {
		t.is = m.newTypeSet()
		if t.Entity != nil {
			for _, ancestor := range t.Entity.Lineage {
				t.is.addAdmitting(ancestor.Type)
			}
			return
		}
		for named := t; named != nil && named.Name != ""; named = named.Underlying {
			t.is.addAdmitting(named)
		}
		for kind := t.Base.Kind; express.InvalidType < kind && kind <= express.SetType; kind = generalisation[kind] {
			t.is.add(TypeID(kind))
		}
	})
	return t.is
}

func (m *Model) newTypeSet() TypeSet { return make(TypeSet, m.NamedTypes/64+1) }

func (s TypeSet) addAdmitting(t *Type) {
	if s.Has(t.ID) {
		return
	}
	s.add(t.ID)
	for _, admitting := range t.admittedBy {
		s.addAdmitting(admitting)
	}
}

// String spells the type as a schema would.
func (t *Type) String() string {
	switch {
	case t.Name != "":
		return t.Name
	case t.spec == nil && t.Kind == express.SelectType:
		return "one of " + ListNames(t.Members, 4)
	case t.spec == nil && t.Element != nil:
		return t.Kind.String() + " OF " + t.Element.String()
	case t.spec == nil:
		return t.Kind.String()
	}
	return t.Definition()
}

// Definition spells what follows "=" in the type's declaration.
func (t *Type) Definition() string {
	if t.spec == nil {
		return t.String()
	}
	return express.OneLine(t.Scope.Place(t.spec.Span))
}

// ListNames joins the names of types for a message, sorted, and counts those past limit.
func ListNames(types []*Type, limit int) string {
	return ListWords(slices.Sorted(slices.Values(lists.Map(types, (*Type).String))), limit)
}

// ListWords joins words for a message and counts those past limit.
func ListWords(words []string, limit int) string {
	if len(words) <= limit {
		return strings.Join(words, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(words[:limit], ", "), len(words)-limit)
}

// Innermost returns the type of the elements at the bottom of nested aggregates, and their depth.
func (t *Type) Innermost() (element *Type, depth int) {
	// An aggregate type may have itself as its element.
	for ; t.Base.Element != nil && depth < express.MaxNesting; depth++ {
		t = t.Base.Element
	}
	return t, depth
}

// MayRefer reports whether a value of the type can be or contain an instance.
func (t *Type) MayRefer() bool {
	t, _ = t.Innermost()
	return t.HoldsInstances() || t.Base.Kind == express.GenericType || t.Base.Kind == express.GenericEntityType
}
