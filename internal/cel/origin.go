package cel

import (
	"slices"

	"github.com/google/cel-go/common/types"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// origin holds the schema types that the values inside an expression's result can have. It
// ignores lists and optionals around them, which cel-go keeps track of.
type origin struct {
	types []*schema.Type
	// inMaps is set if there may be a map among them, whose keys look like attributes.
	inMaps bool
	// open is set if there may be instances of an optional entity that the schema lacks.
	open bool
}

func originOf(t *schema.Type) (o origin) {
	o.add(t)
	return o
}

func (o *origin) add(t *schema.Type) {
	t, _ = t.Innermost()
	if !slices.Contains(o.types, t) {
		o.types = append(slices.Clip(o.types), t)
	}
}

func (o origin) with(other origin) origin {
	for _, t := range other.types {
		o.add(t)
	}
	o.inMaps, o.open = o.inMaps || other.inMaps, o.open || other.open
	return o
}

// instances keeps what survives a function: an instance stays one, but an item may become any string.
func (o origin) instances() origin {
	o.types = slices.DeleteFunc(slices.Clone(o.types), func(t *schema.Type) bool { return !t.MayRefer() })
	return o
}

// entities returns the entities that the origin names, through selects.
func (o origin) entities(model *schema.Model) []*schema.Entity {
	var entities []*schema.Entity
	for queue, i := o, 0; i < len(queue.types); i++ {
		switch t := queue.types[i].Base; t.Kind {
		case express.EntityType:
			entities = append(entities, t.Entity)
		case express.GenericType, express.GenericEntityType:
			return model.Entities
		}
		for _, member := range queue.types[i].Base.Members {
			queue.add(member)
		}
	}
	return entities
}

// items returns the only strings that a value can be, or nil if it is not of an enumeration.
func (o origin) items() []string {
	var items []string
	for _, t := range o.types {
		if t.Base.Kind != express.EnumerationType || o.inMaps {
			return nil
		}
		items = slices.AppendSeq(items, t.ItemNames())
	}
	return items
}

// celType is the type that convert gives values of a schema type.
func celType(t *schema.Type) *types.Type {
	element, depth := t.Innermost()
	result := simpleType(element)
	if element.Base.Kind == express.SelectType {
		result = instanceType // also of a select that nothing extends yet
		for i, leaf := range element.Leaves() {
			if i == 0 {
				result = simpleType(leaf)
			}
			result = commonType(result, simpleType(leaf))
		}
	}
	for range depth {
		result = types.NewListType(result)
	}
	return result
}

func simpleType(t *schema.Type) *types.Type {
	switch t.Base.Kind {
	case express.IntegerType:
		return types.IntType
	case express.RealType, express.NumberType:
		return types.DoubleType
	case express.BooleanType:
		return types.BoolType
	case express.StringType, express.BinaryType, express.EnumerationType:
		return types.StringType
	case express.EntityType, express.GenericEntityType:
		return instanceType
	}
	return types.DynType
}

func commonType(a, b *types.Type) *types.Type {
	switch {
	case a.IsExactType(b):
		return a
	case a.Kind() == types.ListKind && b.Kind() == types.ListKind:
		return types.NewListType(commonType(a.Parameters()[0], b.Parameters()[0]))
	}
	return types.DynType
}

// holdsOnlyValues is true of a select of measures too, and false of one that nothing extends yet.
func holdsOnlyValues(t *schema.Type) bool {
	t, _ = t.Innermost()
	if t.Base.Kind != express.SelectType {
		return !t.MayRefer()
	}
	leaves := t.Leaves()
	return len(leaves) > 0 && !slices.ContainsFunc(leaves, (*schema.Type).MayRefer)
}
