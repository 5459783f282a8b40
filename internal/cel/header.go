package cel

import (
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/population"
)

// headerAttributes holds those of the entities that ISO 10303-21 demands in every header.
var headerAttributes = []string{
	"file_description.description", "file_description.implementation_level", "file_schema.schema_identifiers",
	"file_name.name", "file_name.time_stamp", "file_name.author", "file_name.organization",
	"file_name.preprocessor_version", "file_name.originating_system", "file_name.authorization",
}

// headerTexts gives the sound strings of a header attribute, and none if the data has no header.
func headerTexts(entity, attribute string) operation {
	return func(e *Evaluator, _ ref.Val) ref.Val {
		var texts []ref.Val
		header := e.pop.Header
		for id := population.ID(0); header != nil && int(id) < len(header.Instances); id++ {
			for slot, cell := range header.Slots(id) {
				if shape := header.ShapeOf(id); shape.Leaves[0].Key == entity && shape.Slots[slot].Name == attribute {
					texts = e.appendTexts(texts, cell)
				}
			}
		}
		return listOfValues(texts)
	}
}

func (e *Evaluator) appendTexts(texts []ref.Val, cell population.Cell) []ref.Val {
	e.spend(1)
	switch {
	case cell.SoundKind() == population.String:
		return append(texts, types.String(e.pop.Header.TextOf(cell)))
	case cell.SoundKind() == population.Aggregate:
		for _, element := range e.pop.Header.Elements(cell) {
			texts = e.appendTexts(texts, element)
		}
	}
	return texts
}
