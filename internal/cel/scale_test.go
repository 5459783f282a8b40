package cel_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// chain is parts that each hold the next. The last holds the one before it.
func chain(length int) loader.Source {
	var data strings.Builder
	for i := 1; i < length; i++ {
		fmt.Fprintf(&data, "#%d=PART('p%[1]d',$,(#%d));\n", i, i+1)
	}
	fmt.Fprintf(&data, "#%d=PART('last',$,(#%d));", length, length-1)
	return part21("PLANT", data.String())
}

func TestLongChainStaysWithinTheBudget(t *testing.T) {
	data := chain(50_000)
	expectLines(t, "cycles", report(plantSchema, ruleFor("Part", "!(self in self.reachable('Part.parts'))"), data), "cel/r@#49999", "cel/r@#50000")
	shared := `variables: [{name: held, expression: "instances('Part')[0].reachable('Part.parts')"}]`
	expectLines(t, "shared", report(plantSchema, ruleFor("Part", "self in variables.held", shared), data), "cel/r@#1 ")
	unique := "size(instances('Part').map(p, p.name).distinct()) == 50000"
	expectLines(t, "distinct", report(plantSchema, ruleFor("", unique), data))
}

func TestQuadraticRuleIsGivenUp(t *testing.T) {
	testkit.SkipIfShort(t)
	got := report(plantSchema, ruleFor("Part", "size(self.reachable('Part.parts')) > 0"), chain(50_000))
	expectLines(t, "reachable", got, "not-evaluated@#", "not-evaluated@#")
	if !strings.Contains(got, "CEL step limit of 11000000 passed") || !strings.HasSuffix(got, "not tried on 49778 later instances") {
		t.Error(got)
	}
}

func TestOneInstanceHasAShareOfTheBudget(t *testing.T) {
	const threeMillion = "lists.range(1000).all(a, lists.range(3000).size() > a)"
	expectLines(t, "one subject", onPlant(ruleFor("Pump", threeMillion)))
	const stopped = " cel/r was not evaluated: CEL step limit of 2500025 passed"
	expectLines(t, "five subjects", report(plantSchema, ruleFor("Part", threeMillion), chain(5)), "not-evaluated@#1"+stopped, "not-evaluated@#2"+stopped)
}

func TestLongBodyCostsMoreSteps(t *testing.T) {
	assert := "cel.bind(l, lists.range(2000), l.all(a, l.all(b, true || " + strings.Repeat("a + ", 100) + "b > 0)))"
	expectLines(t, "long", onPlant(ruleFor("Pump", assert)), "not-evaluated@#2 cel/r was not evaluated: CEL step limit")
}

func TestStepLimit(t *testing.T) {
	testkit.SkipIfShort(t)
	doubling := func(start, twice, use string) string {
		return "cel.bind(v, " + start + ", " + strings.Repeat("cel.bind(v, "+twice+", ", 40) + use + strings.Repeat(")", 41)
	}
	const long = "lists.range(20000).map(i, 'abcdefgh')"
	for _, assert := range []string{
		"lists.range(4000).all(a, lists.range(4000).size() > a)",
		"cel.bind(l, lists.range(4000), l.all(a, l.all(b, true))) || true",
		doubling("self.name", "v + v", "v != ''"),
		doubling("[1]", "v + v", "size(v) > 0"),
		doubling("dyn(1)", "dyn([v, v])", "v == v"),
		doubling("self.name", "v.replace('', v)", "v != ''"),
		doubling("self.name", "'%s%s'.format([v, v])", "v != ''"),
		long + ".join(" + long + ".join()) != ''",
		"sets.contains(" + long + ", " + long + ")",
	} {
		expectLines(t, assert, onPlant(ruleFor("Pump", assert)), "not-evaluated@#2 cel/r was not evaluated: CEL step limit")
	}
}

func TestCancelledCheckStops(t *testing.T) {
	pop, err := load(plantSchema, ruleFor("Part", "instances('Part').all(p, true)"), chain(5000))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := checker.Check(ctx, pop, checker.Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCyclesAgreeWithSearch(t *testing.T) {
	// The filter forces a search from each instance.
	ruleFile := ruleFor("Part", "(self in self.reachable('Part.parts')) == (self in self.reachable('Part.parts').filter(p, true))")
	property.Check(t, func(t *rapid.T) {
		var data strings.Builder
		count := rapid.IntRange(1, 12).Draw(t, "count")
		reference := rapid.Map(rapid.IntRange(1, count), func(n int) string { return fmt.Sprint("#", n) })
		for i := range count {
			fmt.Fprintf(&data, "#%d=PART('',$,(%s));", i+1, strings.Join(rapid.SliceOfN(reference, 0, 2).Draw(t, "parts"), ","))
		}
		if got := report(plantSchema, ruleFile, part21("PLANT", data.String())); got != "" {
			t.Fatal(got)
		}
	})
}

const usedInRules = `rules:
  - {id: a, for: Activity_actual, assert: "self.usedIn('Date_or_date_time_assignment.items').exists(a, a.role == 'start date')"}
  - {id: b, for: Activity_actual, assert: "size(self.usedIn('Activity_happening.actual')) == 1"}
  - {id: c, for: Activity, when: "!self.is('Activity_actual')", assert: "self.usedIn('Activity_happening.predicted').all(h, h.actual.chosen_method == self.chosen_method)"}
  - {id: d, for: Activity_method, assert: "self.usedIn('Activity.chosen_method').exists(a, a.is('Activity_actual'))"}
  - {id: e, for: Calendar_date, assert: "self.usedIn('Date_or_date_time_assignment.assigned_date').all(a, size(a.items) > 0)"}
`

func BenchmarkFiveRulesOnAMillionInstances(b *testing.B) {
	var data strings.Builder
	for n := 1; n < 1_000_000; n += 6 {
		fmt.Fprintf(&data, "#%d=ACTIVITY_METHOD('m',$,$,'p');#%d=ACTIVITY('a','n',$,#%[1]d);#%[3]d=ACTIVITY_ACTUAL('b','n',$,#%[1]d);"+
			"#%[4]d=ACTIVITY_HAPPENING('h',$,#%[3]d,#%[2]d);#%[5]d=CALENDAR_DATE(2024,2,29);"+
			"#%[6]d=DATE_OR_DATE_TIME_ASSIGNMENT(#%[5]d,'start date',(#%[3]d));\n", n, n+1, n+2, n+3, n+4, n+5)
	}
	pop, err := load("", usedInRules, part21("STEPLINT_PLCS_ARM", data.String()))
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if result, err := checker.Check(b.Context(), pop, checker.Options{}); err != nil || len(result.Findings) > 0 {
			b.Fatal(err, result.Summary)
		}
	}
}

func TestSuggestedClassesHaveABudget(t *testing.T) {
	const count = 6000
	var classes, data strings.Builder
	for i := range count {
		fmt.Fprintf(&classes, "<urn:x#Valve_%d> a <http://www.w3.org/2002/07/owl#Class> .\n", i)
		fmt.Fprintf(&data, "#%d=SITE('Valve_%dx');\n", i+1, i)
	}
	files := fstest.MapFS{
		"s.exp": {Data: []byte(plantSchema)}, "c.ttl": {Data: []byte(classes.String())},
		"r.yaml": {Data: []byte(ruleFor("Site", "isClass(self.town)", "messageExpression: label(nearestClasses(self.town))"))},
	}
	set, err := rules.Load(rules.Options{FS: files, SchemaPaths: []string{"s.exp"}, Rules: []string{"r.yaml"}, ReferenceData: []string{"c.ttl"}})
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, part21("PLANT", data.String()))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(findings(pop), "\n")
	if len(lines) != count || !strings.Contains(lines[1], `"Valve_1", "Valve_10", `) || !strings.HasSuffix(lines[count-1], ": none") {
		t.Errorf("%d findings, among them %s and %s", len(lines), lines[1], lines[len(lines)-1])
	}
}
