package part21

import (
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// outsideName is a parameter such as @1, a value in another file, or #ORIGIN, a constant of the schema.
type outsideName struct {
	pos   uint32
	sigil byte
	name  string
}

// checkOutsideNames reports the names that nothing defines: "#O12" is far more often a slip than a constant.
func checkOutsideNames(pop *population.Population, readers []*reader) {
	undefined := undefinedNames(pop, readers)
	if len(undefined) == 0 {
		return
	}
	var reject func(id population.ID, attribute string, c *population.Cell)
	reject = func(id population.ID, attribute string, c *population.Cell) {
		switch c.Kind() {
		case population.Aggregate:
			for i := range c.Len() {
				reject(id, attribute, &pop.Elements(*c)[i])
			}
		case population.Typed:
			reject(id, attribute, pop.Inner(*c))
		case population.External:
			if reason, found := undefined[c.Pos]; found {
				finding := pop.Finding(diag.DanglingReference, id, c.Pos, "%s refers to %s", attribute, reason)
				finding.Attribute = attribute
				pop.Findings, *c = append(pop.Findings, finding), c.AsFaulty()
			}
		}
	}
	for i := range pop.Instances {
		id := population.ID(i)
		for slot := range pop.Slots(id) {
			reject(id, pop.ShapeOf(id).Slots[slot].Name, &pop.Slots(id)[slot])
		}
	}
}

// undefinedNames says, by position, what is wrong with each.
func undefinedNames(pop *population.Population, readers []*reader) map[uint32]string {
	values, constants := map[uint64]bool{}, map[string]bool{"pi": true, "const_e": true}
	for _, r := range readers {
		for _, number := range r.values {
			values[number] = true
		}
	}
	for _, constant := range pop.Model.Constants {
		constants[constant.Key] = true
	}
	undefined := map[uint32]string{}
	for _, r := range readers {
		for _, used := range r.outside {
			written := string(used.sigil) + source.Clip(used.name, 80)
			switch number, err := strconv.ParseUint(used.name, 10, 64); {
			case err == nil && !values[number]:
				undefined[used.pos] = written + ", which no REFERENCE section defines"
			case err != nil && !constants[strings.ToLower(used.name)]:
				undefined[used.pos] = written + ", which is neither an instance number nor a constant of the schema"
			}
		}
	}
	return undefined
}
