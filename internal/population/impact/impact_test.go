package impact

import (
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const families = `
requires: [pump]
roots: [pump]
back: [<- mounting.holds]
except: [sticker]
minor: [label, maker]
major: [gauge.label]
dependent: [fitting]
standalone: [sticker]
limits:
  - {rules: where/, of: gauge, impact: formal}
  - {rules: width, attributes: size, impact: degrades}
---
limits: [{rules: where/, impact: degrades}]
`

const plant = `SCHEMA s;
ENTITY fitting; label : STRING; size : INTEGER; next : OPTIONAL fitting; END_ENTITY;
ENTITY sticker SUBTYPE OF (fitting); END_ENTITY;
ENTITY gauge; label : STRING; END_ENTITY;
ENTITY pump; parts : LIST OF fitting; maker : fitting; shows : gauge; END_ENTITY;
ENTITY mounting; holds : pump; base : fitting; END_ENTITY;
END_SCHEMA;`

func TestImpactIsTheLesserOfRuleAndPlace(t *testing.T) {
	read, err := Read(source.NewFile("i.yaml", families))
	if err != nil {
		t.Fatal(err)
	}
	model := fixture.Model(t, plant)
	pop := fixture.Population(t, model, fixture.Part21(`#1=PUMP((#2,#3),#5,#6);#2=FITTING('',1,#2);#3=STICKER('',1,#4);#4=FITTING('',1,$);
#5=FITTING('',1,$);#6=GAUGE('');#7=MOUNTING(#1,#8);#8=FITTING('',1,$);#9=FITTING('',1,$);#10=STICKER('',1,$);#11=FITTING('',1,$);
#12=FITTING('',1,$);#13=NOVELTY(#12);`))
	judge := NewJudge(FamilyOf(read, model), pop, []population.ID{10})
	for _, test := range []struct {
		instance        population.ID
		rule, attribute string
		worst, want     diag.Impact
	}{
		{instance: 2, want: diag.Breaks},
		{instance: 2, worst: diag.Formal, want: diag.Formal},
		{instance: 2, attribute: "label", want: diag.Degrades},
		{instance: 2, rule: "width", attribute: "size", want: diag.Degrades},
		{instance: 2, rule: "width", attribute: "next", want: diag.Breaks},
		{instance: 3, want: diag.Degrades}, // excepted
		{instance: 4, want: diag.Degrades}, // beyond that
		{instance: 5, want: diag.Degrades}, // by a minor attribute
		{instance: 6, attribute: "label", want: diag.Breaks},
		{instance: 6, rule: "where/gauge.wr1", want: diag.Formal},
		{instance: 8, want: diag.Breaks}, // by a step back
		{instance: 9, worst: diag.Breaks, want: diag.Formal},
		{instance: 10, want: diag.Degrades}, // standalone
		{instance: 11, want: diag.Breaks},   // needed
		{instance: 12, want: diag.Degrades}, // mentioned in a fault
		{instance: 13, want: diag.Degrades},
	} {
		if got := judge.Of(&diag.Finding{Rule: test.rule, Instance: test.instance - 1, Attribute: test.attribute}, test.worst); got != test.want {
			t.Errorf("%+v: got %s", test, got)
		}
	}
	for want, trail := range map[diag.Impact][]population.ID{diag.Breaks: {1}, diag.Degrades: {8}} {
		if got := judge.Of(&diag.Finding{Rule: "global/r.wr1", Instance: diag.NoInstance, Trail: trail}, ""); got != want {
			t.Errorf("a rule about all the data, with the culprit %v: got %s", trail, got)
		}
	}

	other := fixture.Model(t, "SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA;")
	judge = NewJudge(FamilyOf(read, other), fixture.Population(t, other, fixture.Part21("#1=E();")), nil)
	if judge.Of(&diag.Finding{Rule: diag.TypeMismatch}, "") != diag.Breaks || judge.Of(&diag.Finding{Rule: "where/e.wr1"}, "") != diag.Degrades {
		t.Error("a family with no roots does not go by its limits alone")
	}
}

func TestFaultyFamilies(t *testing.T) {
	for _, text := range []string{"back: [pump.maker]", "limits: [{impact: hurts}]", "limits: [{of: pump}]"} {
		if _, err := Read(source.NewFile("i.yaml", text)); err == nil {
			t.Errorf("%s is read", text)
		}
	}
}
