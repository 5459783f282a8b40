package part28

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/source"
)

const (
	complexElement = "complexEntity"
	wrapperSuffix  = "-wrapper"
	partSuffix     = "-value"
	base64Element  = "base64Binary"
)

// meaning is what the name of an element or an xsi:type stands for. It is zero if that is nothing.
type meaning struct {
	// entities has several for a combination, such as A-B.
	entities []*schema.Entity
	// wrapped is the defined or built-in type of a value.
	wrapped *schema.Type
	// isRow is set for a name such as Seq-double-wrapper, of an aggregate in an aggregate.
	isRow bool
	// layout is set once an instance has needed it.
	layout *format.Layout
}

// simpleTypes holds the types of XML Schema for which Part 28 has wrappers.
var simpleTypes = map[string]express.TypeKind{
	"string": express.StringType, "generalstring": express.StringType, "normalizedstring": express.StringType,
	"integer": express.IntegerType, "long": express.IntegerType, "int": express.IntegerType,
	"double": express.RealType, "real": express.RealType, "decimal": express.NumberType, "number": express.NumberType,
	"boolean": express.BooleanType, "logical": express.LogicalType,
	"hexbinary": express.BinaryType, "base64binary": express.BinaryType,
}

// meaningOf resolves each spelling once.
func (r *reader) meaningOf(name string) *meaning {
	m := r.names[name]
	if m == nil {
		m = resolveName(r.pop.Model, name)
		r.names[name] = m
	}
	return m
}

func resolveName(model *schema.Model, name string) *meaning {
	bare := strings.TrimSuffix(name, wrapperSuffix)
	t := model.Type(bare)
	if t != nil && t.Entity == nil {
		return &meaning{wrapped: t}
	}
	var entities []*schema.Entity
	for part := range strings.SplitSeq(name, "-") {
		entities = append(entities, model.Entity(part))
	}
	if !slices.Contains(entities, nil) {
		return &meaning{entities: entities}
	}
	kind, found := simpleTypes[strings.ToLower(bare)]
	if found {
		return &meaning{wrapped: model.Types[kind]}
	}
	if bare != name && slices.Contains([]string{"language", "Name", "QName", "NMTOKEN", "anyURI"}, bare) {
		return &meaning{wrapped: model.Types[express.StringType]}
	}
	prefix, _, found := strings.Cut(strings.ToLower(bare), "-")
	return &meaning{isRow: found && slices.Contains([]string{"seq", "list", "set", "bag", "array"}, prefix)}
}

func (r *reader) layoutOf(entities ...*schema.Entity) *format.Layout {
	l, err := r.Layout(entities...)
	if err != nil {
		r.stop(source.Errorf(r.place(r.scan.Pos), "%v", err))
	}
	return l
}
