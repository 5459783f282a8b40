package eval_test

import (
	"context"
	_ "embed"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/property"
)

var (
	//go:embed testdata/library.exp
	library string
	//go:embed testdata/expressions.txt
	expressions string
)

const instances = `
#1=POINT('p',(1.,2.));
#2=POINT('p',(1.,2.));
#3=PLAQUE('as item','as title');
#4=BUNDLE((#1));
#5=CRATE((#1,#3));
#6=ROUTE((#1,#3,#1));
#11=RING(#12,1); #12=RING(#11,2); #13=RING(#14,1); #14=RING(#13,2);
#15=WINDOW(5,(10,20));
#99=PROBE($,'caf\X\E9',.MEDIUM.,.GREEN.,(3,1,3),(7,$,9),2.5,(#1,MEASURE(2.),TAG('x'),TRIPLE((1,2,3))),#1,#2,#3,#11,#13,#15);`

// probe compiles the library with an expression as the value of probe.result.
func probe(tb testing.TB, expression string) (*population.Population, error) {
	tb.Helper()
	model, err := fixture.Compile(strings.Replace(library, "(* expression *) ?", expression, 1))
	if err != nil {
		return nil, err
	}
	return fixture.Population(tb, model, fixture.Part21(instances)), nil
}

// evaluate spells the value of probe.result, or "! " and why it has none.
func evaluate(ctx context.Context, pop *population.Population, newProgram func(*schema.Model) *eval.Program) string {
	m := newProgram(pop.Model).NewRun(pop).NewMachine(ctx)
	id, _ := pop.ByNumber(99)
	value, _, undecided := m.Attribute(eval.InstanceValue(id), pop.ShapeOf(id).FieldNamed(pop.Model.AttributeName("result")))
	if undecided != nil {
		return "! " + undecided.Reason
	}
	return m.Describe(value)
}

func expressionTable() (table [][2]string) {
	for line := range strings.Lines(expressions) {
		if expression, want, found := strings.Cut(strings.TrimSpace(line), " => "); found {
			table = append(table, [2]string{expression, want})
		}
	}
	return table
}

func TestExpressions(t *testing.T) {
	for _, row := range expressionTable() {
		expression, want := row[0], row[1]
		pop, err := probe(t, expression)
		if err != nil || len(pop.Findings) > 0 {
			t.Fatalf("%s: %v", expression, err)
		}
		for mode, newProgram := range map[string]func(*schema.Model) *eval.Program{"fast": eval.NewProgram, "plain": eval.NewPlainProgram} {
			got := evaluate(t.Context(), pop, newProgram)
			if reason, fails := strings.CutPrefix(want, "! "); got != want && (!fails || got[0] != '!' || !strings.Contains(got, reason)) {
				t.Errorf("%s: %s = %s, want %s", mode, expression, got, want)
			}
		}
	}
}

func TestEndlessLoopStops(t *testing.T) {
	pop, err := probe(t, "spin")
	if err != nil {
		t.Fatal(err)
	}
	if got := evaluate(t.Context(), pop, eval.NewProgram); !strings.Contains(got, "step limit") {
		t.Errorf("got %s, want the step limit", got)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if got := evaluate(cancelled, pop, eval.NewPlainProgram); !strings.Contains(got, "cancelled") {
		t.Errorf("got %s, want a cancellation", got)
	}
}

var (
	leaves = strings.Fields(`? 0 1 -2 2.5 'x' 'S.POINT' '' TRUE UNKNOWN %10 [] none text fit medium nums arr len readings
		p twin sign ring1 blank shapes p.groups p.visits counted(1,40,1) residues(99,31)`)
	templates = []string{
		"(A + B)", "(A - B)", "(A * B)", "(A DIV B)", "(A = B)", "(A <> B)", "(A <= B)", "(A > B)", "(A :=: B)", "(A IN B)",
		"(A AND B)", "(A OR B)", "(A XOR B)", "(A LIKE B)", "(A || B)", "(NOT A)", "(-A)", "[A, B]", "(A)[B]", "(A).name",
		"(A).dim", `(A)\point`, "SIZEOF(A)", "HIINDEX(A)", "TYPEOF(A)", "ROLESOF(A)", "EXISTS(A)", "NVL(A, B)", "USEDIN(A, B)",
		"VALUE_UNIQUE(A)", "VALUE_IN(A, B)", "as_set(A)", "as_bag(A)", "as_list(A)", "moved(A)", "swapped(A)", "point(A)",
		"(A IN TYPEOF(B))", "SIZEOF(A * TYPEOF(B))", "QUERY(x <* A | x = B)", "SIZEOF(QUERY(x <* A | x IN B))",
		"QUERY(x <* A | SIZEOF(QUERY(y <* B | y :=: x)) > 0)", "{1 < A <= B}", "FORMAT(A, B)",
	}
)

func randomExpression(t *rapid.T, depth int) string {
	if depth == 0 || rapid.IntRange(0, 4).Draw(t, "stop") == 0 {
		return rapid.SampledFrom(leaves).Draw(t, "leaf")
	}
	var out strings.Builder
	template := rapid.SampledFrom(templates).Draw(t, "template")
	for i, c := range template {
		isWordByte := func(at int) bool {
			return 0 <= at && at < len(template) && ('A' <= template[at] && template[at] <= 'Z' || template[at] == '_')
		}
		if (c == 'A' || c == 'B') && !isWordByte(i-1) && !isWordByte(i+1) {
			out.WriteString(randomExpression(t, depth-1))
		} else {
			out.WriteRune(c)
		}
	}
	return out.String()
}

// Most random expressions are ill-typed, as some in published schemas are.
func TestOptimisationsChangeNoValue(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		for range 10 {
			expression := randomExpression(rt, 3)
			pop, err := probe(t, expression)
			if err != nil {
				continue // an interval inside an interval
			}
			fast, plain := evaluate(t.Context(), pop, eval.NewProgram), evaluate(t.Context(), pop, eval.NewPlainProgram)
			if fast != plain || strings.Contains(fast, "internal error") {
				rt.Fatalf("%s = %s, but %s in plain mode", expression, fast, plain)
			}
		}
	})
}

func TestDivisionIdentity(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		a, b := rapid.Int32().Draw(rt, "a"), rapid.Int32().Filter(func(b int32) bool { return b != 0 }).Draw(rt, "b")
		identity := fmt.Sprintf("((%[1]d DIV %[2]d) * %[2]d + %[1]d MOD %[2]d = %[1]d) AND ({0 <= (%[1]d MOD %[2]d) / %[2]d < 1})", a, b)
		pop, err := probe(t, identity)
		if err != nil {
			rt.Fatal(err)
		}
		if got := evaluate(t.Context(), pop, eval.NewProgram); got != "TRUE" {
			rt.Fatalf("%s = %s", identity, got)
		}
	})
}

// FuzzEvaluate takes the rest of probe's declaration, so it can add functions as well as change the expression.
func FuzzEvaluate(f *testing.F) {
	for _, row := range expressionTable() {
		if !strings.Contains(row[1], "limit") {
			f.Add(row[0], "")
		}
	}
	for _, algorithm := range strings.SplitAfter(library, "END_FUNCTION;")[1:] {
		if _, body, found := strings.Cut(algorithm, ";"); found && !strings.Contains(body, "WHILE TRUE") && !strings.Contains(body, "ENTITY") {
			f.Add("fuzzed(nums, 2, p, text)", strings.TrimSuffix(body, "END_FUNCTION;"))
		}
	}
	f.Fuzz(func(t *testing.T, expression, body string) {
		pop, err := probe(t, expression+`; END_ENTITY;
			FUNCTION fuzzed(l : LIST OF INTEGER; n : INTEGER; p : point; s : STRING) : GENERIC; `+body+` END_FUNCTION;
			ENTITY rest; DERIVE unused : INTEGER := 0`)
		if err != nil || len(pop.Findings) > 0 {
			return
		}
		if got := evaluate(t.Context(), pop, eval.NewProgram); strings.HasPrefix(got, "! internal error") {
			t.Fatal(got)
		}
	})
}

func TestComputedBoundsIndexArraysAtAnyDepth(t *testing.T) {
	for declared, data := range map[string]string{
		"LIST OF ARRAY [n:n+1] OF INTEGER":                      "((7,8))",
		"LIST OF LIST OF ARRAY [n:n+1] OF INTEGER":              "(((7,8)))",
		"SET OF ARRAY [1:1] OF BAG OF ARRAY [n:n+1] OF INTEGER": "((((7,8))))",
	} {
		element := "v" + strings.Repeat("[1]", strings.Count(data, "(")-1)
		model := fixture.Model(t, fmt.Sprintf("SCHEMA s; ENTITY e; n : INTEGER; v : %s; DERIVE result : LIST OF INTEGER := [%s[3], %[2]s[4], HIINDEX(%[2]s)]; END_ENTITY; END_SCHEMA;", declared, element))
		pop := fixture.Population(t, model, fixture.Part21("#99=E(3,"+data+");"))
		if got := evaluate(t.Context(), pop, eval.NewProgram); got != "[7, 8, 4]" {
			t.Errorf("%s: got %s", declared, got)
		}
	}
}
