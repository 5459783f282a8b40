package cel

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/eval"
)

// interner gives equal values one number, counting from zero as they are met. It is what keeps
// the functions on lists linear.
type interner struct {
	e       *Evaluator
	numbers map[string]int
	// instances holds the commonest keys, which are quicker to find by themselves.
	instances map[uint32]int
	key       []byte
	// err is set once a value had no key.
	err ref.Val
}

const instanceMark = '#'

func (e *Evaluator) newInterner() *interner {
	return &interner{e: e, numbers: map[string]int{}, instances: map[uint32]int{}}
}

func (n *interner) count() int { return len(n.numbers) + len(n.instances) }

// ofElements appends the number of each element of a list.
func (n *interner) ofElements(numbers []int, elements ref.Val) []int {
	lister, isList := elements.(traits.Lister)
	if !isList {
		n.err = types.NoSuchOverloadErr()
		return numbers
	}
	ours, isOurs := elements.(*list)
	numbers = slices.Grow(numbers, sizeOf(lister))
	if isOurs && ours.holdsIDs() {
		n.e.spend(len(ours.ids))
		for _, id := range ours.ids {
			numbers = append(numbers, n.ofInstance(id))
		}
		return numbers
	}
	for i := range sizeOf(lister) {
		n.key = n.key[:0]
		if isOurs {
			n.writeStored(ours.valueAt(i))
		} else {
			n.write(elementAt(lister, i))
		}
		numbers = append(numbers, n.ofKey())
	}
	return numbers
}

// ofKey numbers the key that has just been written.
func (n *interner) ofKey() int {
	if len(n.key) > 0 && n.key[0] == instanceMark {
		return n.ofInstance(binary.LittleEndian.Uint32(n.key[1:]))
	}
	number, known := n.numbers[string(n.key)]
	if !known {
		number = n.count()
		n.numbers[string(n.key)] = number
	}
	return number
}

func (n *interner) ofInstance(id uint32) int {
	number, known := n.instances[id]
	if !known {
		number = n.count()
		n.instances[id] = number
	}
	return number
}

func (n *interner) put(kind byte, bits uint64) {
	n.e.spend(1)
	n.key = binary.LittleEndian.AppendUint64(append(n.key, kind), bits)
}

func (n *interner) putText(text string) {
	n.put('s', uint64(len(text)))
	n.e.spend(len(text) / bytesPerStep)
	n.key = append(n.key, text...)
}

// putReal writes a whole number as an integer, since CEL finds 1 and 1.0 equal, and 0.0 and -0.0.
func (n *interner) putReal(x float64) {
	whole := int64(x)
	if math.Abs(x) < 1<<63 && float64(whole) == x {
		n.put('i', uint64(whole))
	} else {
		n.put('r', math.Float64bits(x))
	}
}

func (n *interner) write(value ref.Val) {
	switch v := value.(type) {
	case instance:
		n.put(instanceMark, uint64(v))
	case types.Int:
		n.put('i', uint64(v))
	case types.Double:
		n.putReal(float64(v))
	case types.Bool:
		n.put('b', uint64(v.Compare(types.False).(types.Int)))
	case types.Null:
		n.put('n', 0)
	case types.Timestamp:
		n.put('t', uint64(v.Unix()))
		n.put('t', uint64(v.Nanosecond()))
	case types.Duration:
		n.put('d', uint64(v.Duration))
	case types.String:
		n.putText(string(v))
	case *types.Optional:
		if v.HasValue() {
			n.put('?', 1)
			n.write(v.GetValue())
		} else {
			n.put('?', 0)
		}
	case traits.Lister:
		n.put('[', uint64(sizeOf(v)))
		for i := range sizeOf(v) {
			n.write(elementAt(v, i))
		}
	default:
		n.err = types.NewErr("%s cannot serve as a key; use instances, numbers, strings, dates or lists of them", n.e.label(value))
	}
}

// writeStored is write without making CEL values of the parts of a point.
func (n *interner) writeStored(v eval.Value) {
	switch {
	case v.Kind() == eval.Instance:
		n.put(instanceMark, uint64(v.ID()))
	case v.Kind() == eval.String:
		n.putText(v.Text())
	case v.Kind() == eval.Real:
		n.putReal(v.Float())
	case v.IsAggregate():
		n.put('[', uint64(v.Len()))
		for i := range v.Len() {
			n.writeStored(n.e.element(v, i))
		}
	default:
		n.write(n.e.convert(v, nil))
	}
}
