package engine

import (
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/schematest"
)

func compileText(t *testing.T, text string) *Compiled {
	t.Helper()
	model := fixture.Model(t, text)
	return &Compiled{Model: model, Program: eval.NewProgram(model), Words: newWords(NewBuiltin(os.DirFS(testkit.Root(t, "rules"))), model)}
}

func checkText(t *testing.T, rules *Compiled, text string, options CheckOptions) *Report {
	t.Helper()
	report, err := Check(t.Context(), NewPopulation(rules, fixture.Population(t, rules.Model, text)), options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// spelt gives each finding as RULE@INSTANCE MESSAGE.
func spelt(report *Report) (findings []string) {
	for _, f := range report.Findings {
		instance := ""
		if f.Instance != diag.NoInstance {
			instance = f.Pop.Name(f.Instance)
		}
		findings = append(findings, f.Rule+"@"+instance+" "+f.Message)
	}
	return findings
}

func expectFindings(t *testing.T, report *Report, starts ...string) {
	t.Helper()
	if got := spelt(report); !slices.EqualFunc(got, starts, strings.HasPrefix) {
		t.Errorf("got %q, want %q", got, starts)
	}
}

const plant = `SCHEMA s;
TYPE metres = REAL; WHERE positive : SELF > 0.0; END_TYPE;
ENTITY pipe; bore : metres; WHERE wide : bore > 0.01; END_ENTITY;
ENTITY valve; END_ENTITY;
END_SCHEMA;`

// once is a check that reports the whole population.
func once(id string, severity diag.Severity, needs ...checks.Need) *checks.Check {
	return &checks.Check{Rules: []diag.Rule{{ID: id, Severity: severity, Summary: "About " + id}}, Needs: needs, Jobs: func(p *checks.Pass) []checks.Job {
		return p.Each(id, []population.ID{diag.NoInstance}, func(w *checks.Worker, subject population.ID) (diag.Causes, *eval.Undecided) {
			w.Report(w.AtInstance(id, subject, "ran"))
			return 0, nil
		})
	}}
}

func TestACheckRunsOnlyWhereTheSchemaHasWhatItNeeds(t *testing.T) {
	custom := []*checks.Check{once("a", diag.Warning, "pipe.bore"), once("b", "", "pipe.bore", "pipe.wall"), once("c", "", "tank.bore")}
	report := checkText(t, compileText(t, plant), fixture.Part21("#1=VALVE();"), CheckOptions{Custom: custom})
	expectFindings(t, report, "a@ ran")
	if !slices.Equal(report.Rules, custom[0].Rules) || report.Findings[0].Severity != diag.Warning {
		t.Errorf("got %+v and %+v", report.Rules, report.Findings)
	}
}

func TestShapesArePlannedOnceAndFactsAreShared(t *testing.T) {
	var found, planned, visited atomic.Int64
	fact := &checks.Fact[int64]{Find: func(*checks.Pass) int64 { return found.Add(1) }}
	counting := &checks.Check{Plan: func(p *checks.Pass, shape population.ShapeID) checks.Step {
		planned.Add(1)
		if p.Pop.Shapes[shape].String() != "pipe" {
			return checks.Step{}
		}
		step := checks.ForEach(func(w *checks.Worker, _ population.ID) { visited.Add(fact.Of(w.Pass)) })
		step.Verdicts = 10
		return step
	}}
	const pipes = 3 * checks.BatchSize
	data, progress := schematest.Repeat(pipes, "#%[1]d=PIPE(1.);")+"#9001=VALVE();#9002=PIPE();", []float64{}
	report := checkText(t, compileText(t, plant), fixture.Part21(data), CheckOptions{
		Custom: []*checks.Check{counting, counting}, Progress: func(fraction float64) { progress = append(progress, fraction) },
	})
	expectFindings(t, report, "attribute-count@#9002")
	// The unreadable pipe is not visited, and blocks its one WHERE rule and the steps of both checks.
	if found.Load() != 1 || planned.Load() != 4 || visited.Load() != 2*pipes || report.Blocked != 21 {
		t.Errorf("found %d, planned %d, visited %d, blocked %d", found.Load(), planned.Load(), visited.Load(), report.Blocked)
	}
	if !slices.IsSorted(progress) || len(progress) < 3 || progress[len(progress)-1] != 1 {
		t.Errorf("the progress was %v", progress)
	}
}

func TestWhatABlockedOrUndecidedRuleReportsIsDropped(t *testing.T) {
	wavering := &checks.Check{Jobs: func(p *checks.Pass) []checks.Job {
		return p.Each("r", []population.ID{0, 1, 2}, func(w *checks.Worker, id population.ID) (diag.Causes, *eval.Undecided) {
			w.Report(w.AtInstance("r", id, "broken"))
			return []diag.Causes{0, diag.CausesOf(diag.Syntax), 0}[id], []*eval.Undecided{nil, nil, {Reason: "why"}}[id]
		})
	}}
	report := checkText(t, compileText(t, plant), fixture.Part21("#1=VALVE();#2=VALVE();#3=VALVE();"), CheckOptions{Custom: []*checks.Check{wavering}})
	expectFindings(t, report, "r@#1 broken", "not-evaluated@#3 r was not evaluated: why")
	if report.Blocked != 1 || report.NotEvaluated != 1 {
		t.Errorf("got %+v", report)
	}
}

func TestAPanicIsAnError(t *testing.T) {
	rules := compileText(t, plant)
	faulty := &checks.Check{Jobs: func(*checks.Pass) []checks.Job { return []checks.Job{func(*checks.Worker) { panic("slip") }} }}
	_, err := Check(t.Context(), NewPopulation(rules, fixture.Population(t, rules.Model, fixture.Part21(""))), CheckOptions{Custom: []*checks.Check{faulty}})
	if err == nil || !strings.Contains(err.Error(), "slip") {
		t.Errorf("got %v", err)
	}
}

func TestTheLongestPatternSetsTheSeverity(t *testing.T) {
	policy, err := NewPolicy(map[string]string{"where/": "off", "WHERE/pipe.wide": "warning"})
	if err != nil {
		t.Fatal(err)
	}
	report := checkText(t, compileText(t, plant), fixture.Part21("#1=PIPE(-1.);"), CheckOptions{Policy: policy})
	if expectFindings(t, report, "where/pipe.wide@#1"); report.Findings[0].Severity != diag.Warning {
		t.Errorf("got %+v", report.Findings[0])
	}
	if _, err := NewPolicy(map[string]string{"width": "fatal"}); err == nil {
		t.Error("an unknown severity is taken")
	}
}

func TestARuleThatReadsAFaultyValueNamesItsCause(t *testing.T) {
	report := checkText(t, compileText(t, plant), fixture.Part21("#1=PIPE(-1.);"), CheckOptions{})
	expectFindings(t, report, "where/pipe.wide@#1", "where/metres.positive@#1")
	if effect, cause := report.Findings[0], report.Findings[1]; effect.Cause != cause.Fingerprint || cause.Cause != "" {
		t.Errorf("got %+v", report.Findings)
	}
}

func TestTurningOffACheckThatBlocksRulesIsNotSilent(t *testing.T) {
	report := checkText(t, compileText(t, plant), fixture.Part21("#1=PIPE('x');"), CheckOptions{Policy: Policy{diag.TypeMismatch: diag.Off}})
	expectFindings(t, report, "not-evaluated@ 2 rules could not be decided because of faults that type-mismatch would report")
}
