package lift_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/mapping/lift"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func lifted(options rules.Options, data string) (*lift.View, error) {
	options.ARM = true
	set, err := rules.Load(options)
	if err != nil {
		return nil, err
	}
	pop, err := loader.Load(context.Background(), set, loader.Options{}, loader.Bytes("data", []byte(data)))
	if err != nil {
		return nil, err
	}
	return (*engine.Population)(pop).Lift(context.Background(), nil)
}

func mustLift(tb testing.TB, options rules.Options, data string) *lift.View {
	tb.Helper()
	view, err := lifted(options, data)
	if err != nil {
		tb.Fatal(err)
	}
	return view
}

func disk(files ...string) fstest.MapFS {
	made := fstest.MapFS{}
	for i := 0; i < len(files); i += 2 {
		made[files[i]] = &fstest.MapFile{Data: []byte(files[i+1])}
	}
	return made
}

// spell writes a value much as Part 21 does, with ? for a faulty one.
func spell(pop *population.Population, c population.Cell) string {
	switch c.SoundKind() {
	case population.Absent:
		return "$"
	case population.Integer:
		return fmt.Sprint(c.Int())
	case population.Real:
		return population.FormatReal(c.Float())
	case population.Logical:
		return population.LogicalNames[c.Data]
	case population.String:
		return "'" + pop.TextOf(c) + "'"
	case population.Item:
		return pop.Model.ItemByID(uint32(c.Data)).Key
	case population.Reference:
		return pop.Name(c.Target())
	case population.Typed:
		return pop.Model.Types[c.Type()].Name + "(" + spell(pop, *pop.Inner(c)) + ")"
	case population.Aggregate:
		var elements []string
		for _, element := range pop.Elements(c) {
			elements = append(elements, spell(pop, element))
		}
		return "(" + strings.Join(elements, ",") + ")"
	}
	return "?"
}

// listing gives a line for each instance, without its unset values, and then for each finding.
func listing(view *lift.View) string {
	var out strings.Builder
	pop := view.Population
	for i := range pop.Instances {
		id := population.ID(i)
		out.WriteString(pop.Label(id))
		for n, c := range pop.Slots(id) {
			if value := spell(pop, c); value != "$" {
				fmt.Fprintf(&out, " %s=%s", pop.ShapeOf(id).Slots[n].Name, value)
			}
		}
		out.WriteString("\n")
	}
	for _, f := range pop.Findings {
		fmt.Fprintf(&out, "%s: %s\n", f.Rule, f.Message)
	}
	return out.String()
}
