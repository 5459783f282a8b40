package eval

import (
	"fmt"
	"math/rand/v2"
	"slices"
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

const assemblySchema = `SCHEMA s;
ENTITY part; END_ENTITY;
ENTITY usage; parent, child : part; WHERE w : is_acyclic(SELF, [child], 'S.USAGE'); END_ENTITY;
FUNCTION is_acyclic(link : usage; below : SET [1:?] OF part; kind : STRING) : BOOLEAN; LOCAL above : BAG OF usage; END_LOCAL;
  IF link.parent IN below THEN RETURN (FALSE); END_IF;
  above := QUERY(u <* USEDIN(link.parent, 'S.USAGE.CHILD') | kind IN TYPEOF(u));
  REPEAT i := 1 TO SIZEOF(above);
    IF NOT is_acyclic(above[i], below + link.parent, kind) THEN RETURN (FALSE); END_IF;
  END_REPEAT;
  RETURN (TRUE);
END_FUNCTION; END_SCHEMA;`

// cyclicUsages checks the usages between some parts in order, and returns those that fail and all the steps taken.
func cyclicUsages(t *testing.T, program *Program, parts int, usages [][2]int) (failed []int, steps int64) {
	t.Helper()
	var data strings.Builder
	for i, u := range usages {
		fmt.Fprintf(&data, "#%d=USAGE(#%d,#%d);\n", i+1, 1_000_000+u[0], 1_000_000+u[1])
	}
	for i := range parts {
		fmt.Fprintf(&data, "#%d=PART();\n", 1_000_000+i)
	}
	usage := program.model.Entity("usage")
	m := program.NewRun(fixture.Population(t, program.model, fixture.Part21(data.String()))).NewMachine(t.Context())
	for i := range usages {
		violated, undecided := m.Violates(program.Clause(usage.Rules[0], program.model.Shape(usage)), InstanceValue(population.ID(i)))
		if undecided != nil {
			t.Fatal(undecided)
		}
		if violated {
			failed = append(failed, i)
		}
	}
	return failed, m.steps
}

func TestADeepAssemblyTakesLinearSteps(t *testing.T) {
	const levels = 3000
	program, chain := NewProgram(fixture.Model(t, assemblySchema)), make([][2]int, levels)
	for i := range chain {
		chain[i] = [2]int{i, i + 1}
	}
	for range 2 {
		if failed, steps := cyclicUsages(t, program, levels+1, chain); failed != nil || steps > 30*levels {
			t.Errorf("%d usages fail, in %d steps", len(failed), steps)
		}
		slices.Reverse(chain)
	}
}

func TestMemosHideNoCycle(t *testing.T) {
	model, random := fixture.Model(t, assemblySchema), rand.New(rand.NewPCG(3, 4))
	fast, plain := NewProgram(model), NewPlainProgram(model)
	for range 200 {
		const parts = 12
		usages := make([][2]int, 6+random.IntN(10))
		for i := range usages {
			usages[i] = [2]int{random.IntN(parts), random.IntN(parts)}
		}
		got, _ := cyclicUsages(t, fast, parts, usages)
		if want, _ := cyclicUsages(t, plain, parts, usages); !slices.Equal(got, want) {
			t.Fatalf("of %v, %v fail, want %v", usages, got, want)
		}
	}
}
