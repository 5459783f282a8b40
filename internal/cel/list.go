package cel

import (
	"reflect"
	"slices"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
	"github.com/google/cel-go/common/types/traits"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// list is a CEL list whose elements stay where the population has them. It is either an
// aggregate, values that were gathered from several instances, or instances.
type list struct {
	e         *Evaluator
	aggregate eval.Value
	values    []eval.Value
	element   *schema.Type
	ids       []population.ID
	// asFound is set if ids may have any order, and repeats.
	asFound bool
	// If pending is set, ids are still those that a search of that graph starts from.
	pending *graph
}

var (
	_ traits.Lister = (*list)(nil)

	emptyList = types.NewRefValList(adapter{}, nil)
)

func (e *Evaluator) listOf(ids []population.ID) ref.Val {
	if len(ids) == 0 {
		return emptyList
	}
	return &list{e: e, ids: ids}
}

func (l *list) holdsIDs() bool { return !l.aggregate.IsAggregate() && l.values == nil }
func (l *list) isSorted() bool { return l.holdsIDs() && !l.asFound }

func (l *list) len() int {
	if l.pending != nil {
		l.ids, l.pending = l.e.search(l.pending, l.ids), nil
	}
	if l.aggregate.IsAggregate() {
		return l.aggregate.Len()
	}
	return len(l.ids) + len(l.values)
}

func (l *list) at(i int) ref.Val {
	if l.holdsIDs() {
		return instance(l.ids[i])
	}
	return l.e.convert(l.valueAt(i), l.element)
}

func (l *list) valueAt(i int) eval.Value {
	switch {
	case l.holdsIDs():
		return eval.InstanceValue(l.ids[i])
	case l.values != nil:
		return l.values[i]
	}
	return l.e.element(l.aggregate, i)
}

// copied serves the operations that read every element anyway.
func (l *list) copied() traits.Lister {
	elements := make([]ref.Val, l.len())
	for i := range elements {
		elements[i] = l.at(i)
	}
	return types.NewRefValList(adapter{}, elements)
}

func (l *list) Type() ref.Type              { return types.ListType }
func (l *list) Size() ref.Val               { return types.Int(l.len()) }
func (l *list) IsZeroValue() bool           { return l.len() == 0 }
func (l *list) Iterator() traits.Iterator   { return &iterator{list: l, size: l.len()} }
func (l *list) Value() any                  { return l.copied().Value() }
func (l *list) Add(other ref.Val) ref.Val   { return l.copied().Add(other) }
func (l *list) Equal(other ref.Val) ref.Val { return other.Equal(l.copied()) }

func (l *list) ConvertToNative(t reflect.Type) (any, error) { return l.copied().ConvertToNative(t) }

func (l *list) ConvertToType(t ref.Type) ref.Val {
	if t == types.ListType {
		return l
	}
	return emptyList.ConvertToType(t)
}

func (l *list) Get(index ref.Val) ref.Val {
	i, err := types.IndexOrError(index)
	if err != nil {
		return types.WrapErr(err)
	}
	if i < 0 || i >= l.len() {
		return types.NewErr("index %d is outside a list of %d", i, l.len())
	}
	return l.at(i)
}

func (l *list) Contains(value ref.Val) ref.Val {
	if id, isInstance := value.(instance); isInstance && l.holdsIDs() && l.asFound {
		return types.Bool(slices.Contains(l.ids, population.ID(id)))
	}
	if !l.isSorted() {
		for i := range l.len() {
			if types.Equal(value, l.at(i)) == types.True {
				return types.True
			}
		}
		return types.False
	}
	wanted, isInstance := value.(instance)
	if !isInstance {
		return types.False
	}
	id := population.ID(wanted)
	if l.pending != nil && len(l.ids) == 1 && l.ids[0] == id {
		if onCycle, certain := l.e.onCycle(l.pending, id); certain {
			return types.Bool(onCycle)
		}
	}
	size := l.len()
	_, found := slices.BinarySearch(l.ids[:size], id)
	return types.Bool(found)
}

// instancesIn returns the IDs of an instance or a list of them, or else the first value that is
// neither. The caller must not change them.
func (e *Evaluator) instancesIn(operand ref.Val) (ids []population.ID, wrong ref.Val) {
	switch v := operand.(type) {
	case instance:
		return []population.ID{population.ID(v)}, nil
	case *list:
		if v.holdsIDs() {
			e.spend(v.len())
			return v.ids, nil
		}
	}
	elements, isList := operand.(traits.Lister)
	if !isList {
		return nil, operand
	}
	ids = make([]population.ID, sizeOf(elements))
	e.spend(len(ids))
	for i := range ids {
		element := elementAt(elements, i)
		id, isInstance := element.(instance)
		if !isInstance {
			return nil, element
		}
		ids[i] = population.ID(id)
	}
	return ids, nil
}

// sizeOf and elementAt spare our own lists the boxing of numbers.
func sizeOf(elements traits.Lister) int {
	if l, isOurs := elements.(*list); isOurs {
		return l.len()
	}
	return int(elements.Size().(types.Int))
}

func elementAt(elements traits.Lister, i int) ref.Val {
	if l, isOurs := elements.(*list); isOurs {
		return l.at(i)
	}
	return elements.Get(types.Int(i))
}

func listOfValues(values []ref.Val) ref.Val {
	if len(values) == 0 {
		return emptyList
	}
	return types.NewRefValList(adapter{}, values)
}

// iterator has to be a ref.Val, though no rule ever sees it.
type iterator struct {
	*list
	next, size int
}

func (it *iterator) HasNext() ref.Val { return types.Bool(it.next < it.size) }

func (it *iterator) Next() ref.Val {
	it.next++
	return it.at(it.next - 1)
}

// appendIntegersAt appends one of some lists. It is false unless that holds only integers.
func (e *Evaluator) appendIntegersAt(numbers []int, lists traits.Lister, at int) ([]int, bool) {
	if ours, isOurs := lists.(*list); isOurs && ours.element != nil && ours.element.Base.Element != nil &&
		ours.element.Base.Element.Base.Kind == express.IntegerType {
		if run := ours.valueAt(at); run.IsAggregate() {
			e.spend(1 + run.Len())
			for i := range run.Len() {
				v := e.element(run, i)
				if v.Kind() != eval.Integer {
					return nil, false
				}
				numbers = append(numbers, int(v.Int()))
			}
			return numbers, true
		}
	}
	elements, isList := elementAt(lists, at).(traits.Lister)
	if !isList {
		return nil, false
	}
	e.spend(1 + sizeOf(elements))
	for i := range sizeOf(elements) {
		whole, isInt := elementAt(elements, i).(types.Int)
		if !isInt {
			return nil, false
		}
		numbers = append(numbers, int(whole))
	}
	return numbers, true
}
