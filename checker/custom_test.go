package checker

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
)

const plantSchema = `SCHEMA s;
TYPE metres = REAL; END_TYPE;
TYPE kind = ENUMERATION OF (hot, cold); END_TYPE;
ENTITY pipe; name : STRING; bore : OPTIONAL metres; use_ : kind; open : LOGICAL;
DERIVE letters : INTEGER := LENGTH(name); broken : REAL := 1 / 0;
INVERSE lines : SET OF line FOR pipes;
END_ENTITY;
ENTITY drain SUBTYPE OF (pipe); END_ENTITY;
ENTITY line; pipes : LIST OF pipe; END_ENTITY;
END_SCHEMA;`

const plantData = `#1=PIPE('inlet',0.5,.HOT.,.T.);
#2=DRAIN('sump',$,.COLD.,.U.);
#3=LINE((#1,#2,#1));`

func customFindings(t *testing.T, data string, rule CustomRule) []string {
	t.Helper()
	rule.ID = "own"
	var spelt []string
	for _, f := range findingsOf(t, loadText(t, schemaSet(t, plantSchema), fixture.Part21(data)), Options{Custom: []CustomRule{rule}}) {
		spelt = append(spelt, fmt.Sprintf("%s %s %s «%s» %s", f.Rule, f.Severity, f.Instance, f.Excerpt.Marked, f.Message))
	}
	return spelt
}

func TestCustomRuleReadsThePopulation(t *testing.T) {
	got := customFindings(t, plantData, CustomRule{For: "PIPE", Severity: Warning, Check: func(view *View) {
		pipe := view.Self()
		if bore := pipe.Get("Bore"); !bore.IsSet() {
			view.Report(bore, "no bore")
		} else if bore.Is("metres") {
			view.Report(pipe.Get("name"), fmt.Sprint(bore.Float(), " ", len(view.Instances("pipe"))))
		}
		line := pipe.UsedIn("line", "pipes")
		view.Report(pipe, fmt.Sprintln(pipe.Is("drain"), pipe.Get("letters").Int(), pipe.Get("use_").Text(), pipe.Get("open").Bool(),
			pipe.Get("open").Text(), len(line), line[0].Get("pipes").Elements()[1].Name(), pipe.Get("lines")))
	}})
	want := []string{
		"go/own warning #1 «#1=PIPE» false 5 hot true true 1 #2 [#3 (line)]\n",
		"go/own warning #1 «'inlet'» 0.5 2",
		"go/own warning #2 «#2=DRAIN» true 4 cold false unknown 1 #2 [#3 (line)]\n",
		"go/own warning #2 «$» no bore",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestCustomRuleNeverPassesInSilence(t *testing.T) {
	for want, rule := range map[string]CustomRule{
		`no entity "pipes" in s; did you mean "pipe"?`: {For: "pipes", Check: func(*View) {}},
		`no entity "lin"`: {Check: func(v *View) { v.Instances("lin") }},
		`has no attribute "namme"; did you mean "name"?`: {For: "drain", Check: func(v *View) { v.Self().Get("namme") }},
		`no explicit attribute "pipe"`:                   {For: "drain", Check: func(v *View) { v.Self().UsedIn("line", "pipe") }},
		"it reads an unset value as a number":            {For: "drain", Check: func(v *View) { v.Self().Get("bore").Float() }},
		"it reads 'sump' as an integer":                  {For: "drain", Check: func(v *View) { v.Self().Get("name").Int() }},
		"it divides by zero":                             {For: "drain", Check: func(v *View) { v.Self().Get("broken") }},
		"it panicked: oops":                              {Check: func(*View) { panic("oops") }},
	} {
		if got := customFindings(t, plantData, rule); len(got) != 1 || !strings.HasPrefix(got[0], "not-evaluated") || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestCustomRuleIsNotBlamedForReportedFault(t *testing.T) {
	got := customFindings(t, "#1=PIPE('a','wide',.HOT.,.T.);\n#2=PIPE('b',$,.HOT.,.T.); /* steplint-ignore go/own: known */", CustomRule{
		For: "pipe", Check: func(view *View) {
			if !view.Self().Get("bore").IsSet() {
				view.Report(view.Self(), "no bore")
			}
		},
	})
	if len(got) != 1 || !strings.HasPrefix(got[0], "type-mismatch") {
		t.Errorf("got %q", got)
	}
}

func TestInvalidUseIsAnError(t *testing.T) {
	pop, check := loadText(t, schemaSet(t, plantSchema), fixture.Part21(plantData)), func(*View) {}
	for _, options := range []Options{
		{Custom: []CustomRule{{ID: "Upper", Check: check}}},
		{Custom: []CustomRule{{ID: "a"}}},
		{Custom: []CustomRule{{ID: "a", Check: check, Severity: Off}}},
		{Custom: []CustomRule{{ID: "a", Check: check}, {ID: "a", Check: check}}},
		{Severities: map[string]Severity{"syntax": "fatal"}},
	} {
		if _, err := Check(t.Context(), pop, options); err == nil {
			t.Errorf("%+v is accepted", options)
		}
	}
	for _, pop := range []*loader.Population{nil, {}} {
		if _, err := Check(t.Context(), pop, Options{}); err == nil {
			t.Error("a population that was never loaded is accepted")
		}
	}
}

func TestCancellationEndsAnEndlessRule(t *testing.T) {
	set := schemaSet(t, `SCHEMA s; ENTITY e; WHERE wr1 : spin(SELF); END_ENTITY;
		FUNCTION spin(x : e) : BOOLEAN; REPEAT WHILE TRUE; ; END_REPEAT; END_FUNCTION; END_SCHEMA;`)
	ctx, cancel := context.WithCancel(t.Context())
	options := Options{Custom: []CustomRule{{ID: "cancel", Check: func(*View) { cancel() }}}}
	if result, err := Check(ctx, loadText(t, set, fixture.Part21("#1=E();")), options); !errors.Is(err, context.Canceled) || result != nil {
		t.Errorf("got %v, %v", result, err)
	}
}

// Under the race detector, this shows that rule sets and populations can be shared.
func TestManyGoroutinesShareRulesAndPopulations(t *testing.T) {
	set := schemaSet(t, graphSchema)
	text := randomGraph(1)
	shared, results := loadText(t, set, text), make([][]Finding, 8)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			pop, err := shared, error(nil)
			if i%2 == 0 {
				pop, err = loader.Load(t.Context(), set, loader.Options{}, loader.Bytes("data.stp", []byte(text)))
			}
			if result, checkErr := Check(t.Context(), pop, Options{}); err == nil && checkErr == nil {
				results[i] = result.Findings
			}
		})
	}
	group.Wait()
	for i, findings := range results {
		if len(findings) == 0 || !reflect.DeepEqual(findings, results[0]) {
			t.Errorf("goroutine %d has %d findings, and the first %d", i, len(findings), len(results[0]))
		}
	}
}

func TestACustomRuleStatesItsImpact(t *testing.T) {
	pop := loadText(t, schemaSet(t, "SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA;"), fixture.Part21("#1=E();"))
	rule := CustomRule{ID: "r", For: "e", Check: func(view *View) { view.Report(view.Self(), "no") }}
	for stated, want := range map[Impact]Impact{"": Degrades, Breaks: Breaks, Formal: Formal} {
		rule.Impact = stated
		if findings := findingsOf(t, pop, Options{Custom: []CustomRule{rule}}); len(findings) != 1 || findings[0].Impact != want {
			t.Errorf("%q gives %+v", stated, findings)
		}
	}
	rule.Impact = "hurts"
	if _, err := Check(t.Context(), pop, Options{Custom: []CustomRule{rule}}); err == nil {
		t.Error("an unknown impact is taken")
	}
}
