package output_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/property"
)

// numbersOnly writes a line of numbers for each instance, and holds nothing else.
type numbersOnly struct{ part21.Format }

func (numbersOnly) Name() string { return "a tally" }

func (numbersOnly) Holds(_ *output.Writer, _ population.Cell, v output.Value, _ *schema.Type) bool {
	return v.Kind() == population.Integer
}

func (numbersOnly) Write(w *output.Writer) {
	for id := range population.ID(len(w.From.Instances)) {
		w.Field = w.Begin(id).Slots[0]
		w.Out = output.AppendNumber(w.Out, w.Number(id))
		w.Put(" ", strconv.FormatInt(w.Read(w.From.Slots(id)[0], w.Field.Type, 0).Int(), 10), "\n")
	}
}

func TestAFormatWritesOrRefuses(t *testing.T) {
	model := fixture.Model(t, "SCHEMA s; ENTITY e; n : NUMBER; END_ENTITY; END_SCHEMA;")
	for instances, want := range map[string]string{
		"#4=E(1);\n#9=E(2);":   "#4 1\n#9 2\n",
		"#4=E(1);\n#9=E(2.5);": "test.stp:9:6: n (NUMBER) has the real 2.5, which a tally cannot express there",
		"#4=E(1,2);":           "[attribute-count]",
	} {
		var got strings.Builder
		conversion, err := output.Prepare(t.Context(), fixture.Population(t, model, fixture.Part21(instances)), numbersOnly{})
		if err == nil {
			err = conversion.Write(t.Context(), &got)
		}
		if err != nil {
			got.WriteString(err.Error())
		}
		if !strings.HasSuffix(got.String(), want) {
			t.Errorf("%s: got %q, want %q", instances, got.String(), want)
		}
	}
}

func TestARealKeepsItsBitsAndHasAPoint(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		number := rapid.Float64().Draw(t, "number")
		written := string(output.AppendReal(nil, number, 'E', ""))
		if read, err := strconv.ParseFloat(written, 64); err != nil || math.Float64bits(read) != math.Float64bits(number) || !strings.Contains(written, ".") {
			t.Fatalf("%v is written %s", number, written)
		}
	})
}
