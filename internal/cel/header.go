package cel

import (
	"slices"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/population"
)

// headerAttributes holds the entities that ISO 10303-21 demands in every header.
var headerAttributes = map[string][]string{
	"file_description": {"description", "implementation_level"},
	"file_name":        {"name", "time_stamp", "author", "organization", "preprocessor_version", "originating_system", "authorization"},
	"file_schema":      {"schema_identifiers"},
}

func headerHint(text string) string {
	var known []string
	for entity, attributes := range headerAttributes {
		for _, attribute := range attributes {
			known = append(known, entity+"."+attribute)
		}
	}
	slices.Sort(known)
	if hint := suggest.DidYouMean(text, slices.Values(known)); hint != "" {
		return hint
	}
	return "; write it as in " + usages[headerFunction]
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
