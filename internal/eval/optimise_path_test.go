package eval

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const heightSchema = `SCHEMA s;
ENTITY e; ups : LIST OF e; WHERE w : height(SELF, []) > 3; END_ENTITY;
FUNCTION height(a : e; path : SET OF e) : INTEGER; LOCAL most, one : INTEGER := 0; END_LOCAL;
  IF a IN path THEN RETURN (0); END_IF;
  REPEAT i := 1 TO SIZEOF(a.ups); one := height(a.ups[i], path + a); IF one > most THEN most := one; END_IF; END_REPEAT;
  RETURN (most + 1);
END_FUNCTION; END_SCHEMA;`

// graph writes instances 1 to size, each with those that ups gives it.
func graph(size int, ups func(i int) []int) string {
	var data strings.Builder
	for i := 1; i <= size; i++ {
		var references []string
		for _, up := range ups(i) {
			if 1 <= up && up <= size {
				references = append(references, fmt.Sprint("#", up))
			}
		}
		fmt.Fprintf(&data, "#%d=E((%s));\n", i, strings.Join(references, ","))
	}
	return data.String()
}

// Which machine gets which instances depends on scheduling, so what it has done before must not show in a budget.
func TestWalksCostTheSameWhateverWasEvaluatedBefore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	graphs := map[string]string{
		"a ladder":               graph(120, func(i int) []int { return []int{(i+1)&^1 + 1, (i+1)&^1 + 2} }),
		"a long tail to a cycle": graph(90, func(i int) []int { return []int{i + 1, 87 * (i / 90)} }),
		"a ladder above a hub": graph(40+2*maxSmallWalk, func(i int) (ups []int) {
			for up := i + 1; i <= 40 && (up <= i+2 || i == 40 && up <= 40+2*maxSmallWalk); up++ {
				ups = append(ups, up)
			}
			return ups
		}),
		"many cycles": graph(14, func(int) []int { return []int{1 + random.IntN(14), 1 + random.IntN(14)} }),
	}
	model := fixture.Model(t, heightSchema)
	program := NewProgram(model)
	clause := program.Clause(model.Entity("e").Rules[0], model.Shape(model.Entity("e")))
	for name, data := range graphs {
		pop := fixture.Population(t, model, fixture.Part21(data))
		run := program.NewRun(pop)
		outcome := func(m *Machine, id int) string {
			violated, undecided := m.Violates(clause, InstanceValue(population.ID(id)))
			if undecided != nil {
				t.Fatalf("%s: #%d: %v", name, id+1, undecided)
			}
			return fmt.Sprint(violated, " with ", m.deadline-m.steps, " steps left")
		}
		used := run.NewMachine(t.Context())
		for _, id := range random.Perm(min(len(pop.Instances), 90)) {
			if got, want := outcome(used, id), outcome(run.NewMachine(t.Context()), id); got != want {
				t.Fatalf("%s: #%d is %s, but on a new machine %s", name, id+1, got, want)
			}
		}
	}
}
