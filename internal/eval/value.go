package eval

import (
	"math"
	"unsafe"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Logical is a truth value. The order makes AND the minimum and OR the maximum.
type Logical uint8

// The truth values.
const (
	False   = Logical(population.False)
	Unknown = Logical(population.Unknown)
	True    = Logical(population.True)
)

func truth(holds bool) Logical {
	if holds {
		return True
	}
	return False
}

func (l Logical) not() Logical { return True - l }

// Kind tells what a Value is.
type Kind uint8

// The kinds of value. An aggregate has one of three, by where its elements are.
const (
	Indeterminate Kind = iota
	Integer
	Real
	Truth
	String
	Binary
	Item
	Instance
	// Object is an entity value made by a constructor. It is a value, with no identity.
	Object
	storedAggregate   // cells of the population
	instanceAggregate // instance IDs
	builtAggregate    // a prefix of a buffer
)

// Value is an EXPRESS value. It has three words, so that it travels in registers. This file
// alone knows how they are used.
type Value struct {
	// head packs, from the lowest bit: kind, form, owned, declared type, and an extra word.
	head uint64
	// n is a scalar, or the length of a text or aggregate.
	n uint64
	p unsafe.Pointer
}

const (
	kindMask  = 0xf
	formShift = 4
	formMask  = 0x7 << formShift
	// ownedBit marks a variable's value that nothing else refers to, so it may be changed in place.
	ownedBit   = 1 << 7
	typeShift  = 8
	typeMask   = 0xffffff << typeShift
	extraShift = 32
)

// form refines a kind.
type form uint8

// The forms of an aggregate. An initialiser takes the form of whatever it meets.
const (
	initialiser form = iota
	array
	list
	bag
	set
)

// The forms of a string. TYPEOF and ROLESOF give names, which equal any spelling of the same thing.
const (
	text form = iota
	typeName
	roleName
)

// Kind returns the value's kind. Use IsAggregate for aggregates.
func (v Value) Kind() Kind { return Kind(v.head & kindMask) }

// IsAggregate reports whether the value has elements.
func (v Value) IsAggregate() bool { return v.Kind() >= storedAggregate }

// Type is the value's declared type, or zero.
func (v Value) Type() schema.TypeID { return schema.TypeID(v.head & typeMask >> typeShift) }

// Int is the value of an Integer.
func (v Value) Int() int64 { return int64(v.n) }

// Float is the value of an Integer or Real.
func (v Value) Float() float64 {
	if v.Kind() == Integer {
		return float64(int64(v.n))
	}
	return math.Float64frombits(v.n)
}

// real is Float for a Real. Of another kind it means nothing.
func (v Value) real() float64 { return math.Float64frombits(v.n) }

// Logical is the value of a Truth; anything else counts as Unknown.
func (v Value) Logical() Logical {
	if v.Kind() != Truth {
		return Unknown
	}
	return Logical(v.n)
}

// Text is the value of a String, or the bits of a Binary.
func (v Value) Text() string { return unsafe.String((*byte)(v.p), v.n) }

// ID is the population.ID of an Instance, or the ID of an Item.
func (v Value) ID() uint32 { return uint32(v.n) }

// Len is the number of elements of an aggregate.
func (v Value) Len() int { return int(v.n) }

func (v Value) exists() bool   { return v.Kind() != Indeterminate }
func (v Value) isNumber() bool { return v.Kind() == Integer || v.Kind() == Real }
func (v Value) isEntity() bool { return v.Kind() == Instance || v.Kind() == Object }
func (v Value) form() form     { return form(v.head & formMask >> formShift) }
func (v Value) owned() bool    { return v.head&ownedBit != 0 }

var sorts = [...]schema.Sorts{
	Integer: schema.Numbers, Real: schema.Numbers, Truth: schema.Logicals, String: schema.Strings, Binary: schema.Binaries,
	Item: schema.Items, Instance: schema.Entities, Object: schema.Entities,
	storedAggregate: schema.Aggregates, instanceAggregate: schema.Aggregates, builtAggregate: schema.Aggregates,
}

func (v Value) sort() schema.Sorts { return sorts[v.Kind()] }

// extra is an array's first index; for another aggregate, one more than the instance that its
// bounds depend on; or what a string has been resolved to.
func (v Value) extra() int32 { return int32(v.head >> extraShift) }

func (v Value) withHead(mask, bits uint64) Value { return Value{v.head&^mask | bits, v.n, v.p} }
func (v Value) withForm(f form) Value            { return v.withHead(formMask, uint64(f)<<formShift) }
func (v Value) withType(t schema.TypeID) Value   { return v.withHead(typeMask, uint64(t)<<typeShift) }
func (v Value) asOwned() Value                   { return v.withHead(0, ownedBit) }
func (v Value) asShared() Value                  { return v.withHead(ownedBit, 0) }

func (v Value) withExtra(extra int32) Value {
	return v.withHead(math.MaxUint32<<extraShift, uint64(uint32(extra))<<extraShift)
}

// like gives an aggregate the form, type and index range of another.
func (v Value) like(other Value) Value {
	return Value{v.head&kindMask | other.head&^(kindMask|ownedBit), v.n, v.p}
}

func scalar(kind Kind, t schema.TypeID, n uint64) Value {
	return Value{head: uint64(kind) | uint64(t)<<typeShift, n: n}
}

func integerValue(i int64) Value   { return scalar(Integer, 0, uint64(i)) }
func realValue(f float64) Value    { return scalar(Real, 0, math.Float64bits(f)) }
func logicalValue(l Logical) Value { return scalar(Truth, 0, uint64(l)) }

// InstanceValue refers to an instance of the population.
func InstanceValue(id population.ID) Value { return scalar(Instance, 0, uint64(id)) }

func textValue(kind Kind, s string) Value {
	return Value{uint64(kind), uint64(len(s)), unsafe.Pointer(unsafe.StringData(s))}
}

func objectValue(o *object) Value { return Value{head: uint64(Object), p: unsafe.Pointer(o)} }
func (v Value) object() *object   { return (*object)(v.p) }

func storedValue(cells []population.Cell) Value {
	return Value{uint64(storedAggregate), uint64(len(cells)), unsafe.Pointer(unsafe.SliceData(cells))}
}

func (v Value) cells() []population.Cell { return unsafe.Slice((*population.Cell)(v.p), v.n) }

func instancesValue(f form, ids []population.ID) Value {
	return Value{uint64(instanceAggregate) | uint64(f)<<formShift, uint64(len(ids)), unsafe.Pointer(unsafe.SliceData(ids))}
}

func (v Value) ids() []population.ID { return unsafe.Slice((*population.ID)(v.p), v.n) }

func builtValue(f form, b *buffer) Value {
	return Value{uint64(builtAggregate) | uint64(f)<<formShift, uint64(len(b.items)), unsafe.Pointer(b)}
}

func (v Value) buffer() *buffer { return (*buffer)(v.p) }

// identity tells apart the element sequences of aggregates that never change.
type identity struct {
	p unsafe.Pointer
	n uint64
}

func (v Value) identity() identity { return identity{v.p, v.n} }
