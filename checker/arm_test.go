package checker_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func checkMIM(t *testing.T, options rules.Options, custom []checker.CustomRule, data string) *checker.Result {
	t.Helper()
	if strings.HasPrefix(data, "#") || strings.HasPrefix(data, "/*") {
		data = strings.Replace(fixture.Part21(data), "'S'", "'STEPLINT_PLCS_MIM'", 1)
	}
	set, err := rules.Load(options)
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(context.Background(), set, loader.Options{}, loader.Bytes("data", []byte(data)))
	if err != nil {
		t.Fatal(err)
	}
	// The long form asks every file for a statement of its protocol.
	off := map[string]checker.Severity{"header": checker.Off, "global/": checker.Off}
	result, err := checker.Check(context.Background(), pop, checker.Options{Custom: custom, Severities: off})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func blamed(result *checker.Result) string {
	var found []string
	for _, f := range result.Findings {
		found = append(found, f.Rule+"@"+f.Instance+":"+f.Entity)
	}
	return strings.Join(found, " ")
}

const (
	twoActuals = `#1=ACTION_METHOD('m',$,'','p'); #2=ACTION_ACTUAL('a',$,#1); #3=ID_ATTRIBUTE('1',#2); #4=ACTION_ACTUAL('b',$,#1); #5=ID_ATTRIBUTE('2',#4);`
	fitters    = `#1=PERSON('p','Marsh',$,$,$,$); #2=PERSON('q','Berg',$,$,$,$); #3=EXPERIENCE_TYPE('t','Brakes',$); #4=EXPERIENCE('x','x',$);
		#5=EXPERIENCE_ROLE('r','r',$); #6=EXPERIENCE_TYPE_ROLE('r','r',$);`
	gained = fitters + `#7=APPLIED_EXPERIENCE_ASSIGNMENT('a','a',$,#4,#5,(#3));`
	metre  = `#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));`
)

const armRules = `rules:
  - {id: not-berg, for: Experience_gained, assert: "!self.gained_by.is('Person') || self.gained_by.last_name != 'Berg'"}
  - {id: berg-has-experience, for: Person, when: "self.last_name == 'Berg'", assert: "size(self.usedIn('Experience_gained.gained_by')) > 0"}`

var liftedCases = []struct{ name, data, want string }{
	{"a record as the plan", twoActuals + "#6=ACTION_HAPPENING('h',$,#2,#4);", "where/activity_happening.wr1@#6:Activity_happening"},
	{"a plain relationship", twoActuals + "#6=ACTION_RELATIONSHIP('h',$,#2,#4);", ""},
	{"a plan as the record", twoActuals + "#6=ACTION_HAPPENING('h',$,#7,#7); #7=EXECUTED_ACTION('c',$,#1); #8=ID_ATTRIBUTE('3',#7);", "type-mismatch@#6:Activity_happening"},
	{"unmapped targets", twoActuals + "#6=ACTION_HAPPENING('h',$,#7,#7); #7=ACTION('c',$,#1);", "mapping@#6:Activity_happening mapping@#6:Activity_happening"},
	{"an unknown target", twoActuals + "#6=ACTION_HAPPENING('h',$,#2,#7); #7=ACTOIN('c',$,#1);", "unknown-entity@#7:"},
	{"no id", "#1=ACTION_METHOD('m',$,'','p'); #2=ACTION_ACTUAL('a',$,#1);", "missing-attribute@#2:Activity_actual"},
	{"one holder", gained + "#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#3,#6,(#2));", "cel/not-berg@#7:Experience_gained"},
	{"another holder", gained + "#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#3,#6,(#1));", "cel/berg-has-experience@#2:Person"},
	{"two holders", gained + "#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#3,#6,(#2,#1));", "mapping@#7:Experience_gained"},
	{"more holders than a finding names", gained + `#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#3,#6,(#1,#11,#12,#13,#14,#15,#16,#2));
		#11=ORGANIZATION($,'a',$); #12=ORGANIZATION($,'b',$); #13=ORGANIZATION($,'c',$);
		#14=ORGANIZATION($,'d',$); #15=ORGANIZATION($,'e',$); #16=ORGANIZATION($,'f',$);`, "mapping@#7:Experience_gained"},
	{"a stock item as experience", fitters + `#7=APPLIED_EXPERIENCE_ASSIGNMENT('a','a',$,#4,#5,(#3,#8)); #8=ACTION_RESOURCE('Jack',$,(#10),#9);
		#9=ACTION_RESOURCE_TYPE('resource item'); #10=ACTION_METHOD('m',$,'','p');`, "cel/berg-has-experience@#2:Person select-membership@#4:Experience_instance"},
	{"no type", "#4=EXPERIENCE('x','x',$);", "missing-attribute@#4:Experience_instance"},

	{"an unreadable link", gained + "#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a',$,#3,#6,(#2));", "attribute-count@#8:applied_experience_type_assignment"},
	{"a dangling type", "#4=EXPERIENCE('x','x',$); #5=EXPERIENCE_ROLE('r','r',$); #7=APPLIED_EXPERIENCE_ASSIGNMENT('a','a',$,#4,#5,(#3));", "dangling-reference@#7:applied_experience_assignment"},
	{"a misspelt type", "#3=EXPERIENCE_TIPE('t','Brakes',$); #4=EXPERIENCE('x','x',$); #5=EXPERIENCE_ROLE('r','r',$); #7=APPLIED_EXPERIENCE_ASSIGNMENT('a','a',$,#4,#5,(#3));", "unknown-entity@#3:"},
	{"a misspelt second holder", `#1=PERSON('p','Marsh',$,$,$,$); #2=PERSN('q','Berg',$,$,$,$); #3=QUALIFICATION_TYPE('q','B1',$);
		#4=QUALIFICATION_TYPE_ROLE('r','r',$); #5=APPLIED_QUALIFICATION_TYPE_ASSIGNMENT('a','a',$,#3,#4,(#1,#2));`, "unknown-entity@#2:"},
	{"no items", "#1=CALENDAR_DATE(2024,1,1); #2=DATE_ROLE('r'); #3=APPLIED_DATE_ASSIGNMENT(#1,#2,());", "aggregate-size@#3:applied_date_assignment"},
	{"an unreadable person", "#1=PERSON('p');", "attribute-count@#1:person"},
	{"a wrong value", "#1=PERSON('p',3,$,$,$,$);", "type-mismatch@#1:person"},
	{"an unset value", "#1=ORGANIZATION($,$,$);", "missing-attribute@#1:organization"},
	{"no names", "#1=PERSON('p',$,$,$,$,$);", "where/person.wr1@#1:person"},
	{"an empty list", "#1=PERSON('p','Marsh',$,(),$,$);", "aggregate-size@#1:person"},
	{"two ids", twoActuals + "#6=ID_ATTRIBUTE('3',#4);", "where/action.wr1@#4:action_actual"},
	{"a rule of a type", "#1=LOCAL_TIME(25,$,$,#2); #2=COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.EXACT.);", "where/hour_in_day.wr1@#1:local_time"},
	{"a derived attribute", "#1=COORDINATED_UNIVERSAL_TIME_OFFSET(0,75,.AHEAD.);", "where/coordinated_universal_time_offset.wr2@#1:coordinated_universal_time_offset"},
	{"an empty address", "#1=ADDRESS($,$,$,$,$,$,$,$,$,$,$,$);", "where/address.wr1@#1:address"},
	{"an unused context", "#1=REPRESENTATION_CONTEXT('','');", "inverse-cardinality@#1:representation_context"},
	{"an unused item", metre + "#2=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(1.),#1);", "where/representation_item.wr1@#2:measure_representation_item"},
	{"a length as a duration", metre + "#2=TIME_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#1);", "where/time_measure_with_unit.wr1@#2:time_measure_with_unit"},
	{"a mass in metres", metre + "#2=MEASURE_WITH_UNIT(MASS_MEASURE(1.),#1);", "where/measure_with_unit.wr1@#2:measure_with_unit"},
	{"a volume in square metres", metre + "#2=DERIVED_UNIT_ELEMENT(#1,2.); #3=DERIVED_UNIT((#2)); #4=NAME_ATTRIBUTE('m2',#3); #5=MEASURE_WITH_UNIT(VOLUME_MEASURE(1.),#3);", "where/measure_with_unit.wr1@#5:measure_with_unit"},
	{"a negative uncertainty", metre + "#2=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(-1.),#1,'',$);", "where/uncertainty_measure_with_unit.wr1@#2:uncertainty_measure_with_unit"},
	{"grams as a length", "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.GRAM.));", "where/length_unit.wr1@#1:length_unit+si_unit"},
	{"two kinds of unit", "#1=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()RATIO_UNIT()SI_UNIT($,.RADIAN.));", "subtype-constraint@#1:plane_angle_unit+ratio_unit+si_unit"},
	{"no such day", "#1=CALENDAR_DATE(1900,29,2); #2=CALENDAR_DATE(2000,29,2); #3=CALENDAR_DATE(2024,31,4);", "where/calendar_date.wr1@#1:calendar_date where/calendar_date.wr1@#3:calendar_date"},
	{"seconds without minutes", "#1=LOCAL_TIME(1,$,3.,#2); #2=COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.EXACT.);", "where/local_time.wr1@#1:local_time"},
	{"a repeated name", "#1=ORGANIZATION($,'a',$); #1=ORGANIZATION($,'b',$); #2=ORGANIZATION_RELATIONSHIP('r',$,#1,#1);", "duplicate-id@#1:"},

	{"a suppression", twoActuals + "\n/* steplint-ignore where/activity_happening.wr1: agreed */\n#6=ACTION_HAPPENING('h',$,#2,#4);", ""},
	{"an idle suppression", twoActuals + "\n/* steplint-ignore where/activity_happening.wr1: agreed */\n#6=ACTION_RELATIONSHIP('h',$,#2,#4);", "suppression@#6:action_relationship"},
	{"an empty view", "#1=DATE_ROLE('r');", "mapping@:"},
	{"YAML", "schema: Person_organization_mim\ninstances:\n  ada: {$type: person, id: p, first_name: \"A\\x64a\"}", "missing-attribute@ada:Person"},
	{"JSON", `{"schema": "Date_time_mim", "instances": {"t": {"$type": "local_time", "hour_component": 1,
		"zone": {"$type": "coordinated_universal_time_offset", "hour_offset": 1, "sense": "ahead"}}}}`, ""},
}

func expectLifted(t *testing.T, options rules.Options) {
	options.ARM, options.Rules = true, []string{"rules.yaml"}
	for _, c := range liftedCases {
		if got := blamed(checkMIM(t, options, nil, c.data)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestInstancesThatAFaultHidesFromTheView(t *testing.T) {
	const some = `rules: [{id: some, assert: "size(instances('Experience_gained')) > 0"}]`
	options := rules.Options{ARM: true, Rules: []string{"rules.yaml"}, FS: fstest.MapFS{"rules.yaml": {Data: []byte(some)}}}
	for data, want := range map[string]string{
		gained:                     "cel/some@:",
		gained + "#8=PERSON('p');": "cel/some@: attribute-count@#8:person",
		gained + "#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a',$,#3,#6,(#2));":   "attribute-count@#8:applied_experience_type_assignment",
		fitters + "#7=APPLIED_EXPERIENCE_ASSIGNMENT('a',$,#4,#5,(#3,#1));":    "attribute-count@#7:applied_experience_assignment",
		fitters + "#7=APPLIED_EXPERIENCE_ASIGNMENT('a','a',$,#4,#5,(#3,#1));": "unknown-entity@#7:",
	} {
		if got := blamed(checkMIM(t, options, nil, data)); got != want {
			t.Errorf("%s\ngot %q, want %q", data, got, want)
		}
	}
}

func TestARMView(t *testing.T) {
	expectLifted(t, rules.Options{FS: fstest.MapFS{"rules.yaml": {Data: []byte(armRules)}}})
}

// This also holds the rules of the built-in MIM against the published ones.
func TestARMViewOfTheLongForm(t *testing.T) {
	long, err := os.ReadFile(testkit.Shared(t, "schemas", "long", "ap239_mim_lf.exp"))
	if err != nil {
		t.Fatal(err)
	}
	expectLifted(t, rules.Options{Schemas: []string{"long.exp"}, FS: fstest.MapFS{"rules.yaml": {Data: []byte(armRules)}, "long.exp": {Data: long}}})
}

func TestMIMRulesMissAnActualAsThePlan(t *testing.T) {
	if got := blamed(checkMIM(t, rules.Options{}, nil, liftedCases[0].data)); got != "" {
		t.Errorf("got %s", got)
	}
}

func TestSuppressionsThatOnlyTheViewCanJudge(t *testing.T) {
	for pattern, needsView := range map[string]bool{
		"where/activity_happening.wr1": true, "unique/tool.ur1": true, "where/": true, "cel/not-berg": true,
		"missing-attribute": true, "mapping": true,
		"where/person.wr1": false, "attribute-count": false, "mising-attribute": false, "wehre/person.wr1": false,
	} {
		const idle = "suppression@#1:person"
		data := "/* steplint-ignore " + pattern + ": agreed */\n#1=PERSON('p','Marsh',$,$,$,$);"
		if got := blamed(checkMIM(t, rules.Options{}, nil, data)); needsView && got != "" || !needsView && got != idle {
			t.Errorf("%s without the view: got %q", pattern, got)
		}
		if got := blamed(checkMIM(t, rules.Options{ARM: true}, nil, data)); got != idle {
			t.Errorf("%s with the view: got %q", pattern, got)
		}
	}
}

func TestAmbiguityNamesItsCandidates(t *testing.T) {
	result := checkMIM(t, rules.Options{ARM: true}, nil, gained+"\n#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#3,#6,(#2,#1));")
	f := result.Findings[0]
	got := fmt.Sprint(f.Severity, " ", f.Message, " ", result.Summary.Unmapped)
	for _, related := range f.Related {
		got += fmt.Sprintf(" | %d:%d %s", related.Line, related.Column, related.Message)
	}
	const want = "warning gained_by of #7 (Experience_gained) has more than one reading: #2 (person), #1 (person) 1" +
		" | 10:56 it could be #2 (person) | 10:59 it could be #1 (person)"
	if got != want {
		t.Errorf("got %s", got)
	}
}

// The holders of a type stand in only for an experience that names none of its own.
func TestANamedHolderIsTheOnlyOne(t *testing.T) {
	options := rules.Options{ARM: true, Rules: []string{"rules.yaml"}, FS: fstest.MapFS{"rules.yaml": {Data: []byte(armRules)}}}
	data := gained + "#8=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#3,#6,(#2)); #9=APPLIED_EXPERIENCE_ASSIGNMENT('b','b',$,#4,#5,(#1));"
	if got := blamed(checkMIM(t, options, nil, data)); got != "cel/berg-has-experience@#2:Person" {
		t.Errorf("got %s", got)
	}
}

func TestReferencesWithNoReadingAreReportedOnce(t *testing.T) {
	result := checkMIM(t, rules.Options{ARM: true}, nil, `#1=GROUP('safety',$); #2=CLASSIFICATION_ROLE('r',$); #3=EXPERIENCE_TYPE('t','Brakes',$);
		#4=APPLIED_CLASSIFICATION_ASSIGNMENT(#1,#2,(#3)); #5=APPLIED_CLASSIFICATION_ASSIGNMENT(#1,#2,(#3));`)
	const want = "assigned_class of #4 (Classification_assignment) refers to #1 (group), which stands for no ARM instance, " +
		"so no rule that reads it has a verdict; the same goes for 1 other instance"
	if len(result.Findings) != 1 || result.Findings[0].Message != want || result.Findings[0].Severity != checker.Warning {
		t.Errorf("got %v", result.Findings)
	}
}

func TestARMFingerprintsOutliveRenumbering(t *testing.T) {
	fingerprint := func(data string) string {
		return checkMIM(t, rules.Options{ARM: true}, nil, data).Findings[0].Fingerprint
	}
	data := liftedCases[0].data
	first := fingerprint(data)
	if got := fingerprint("#99=ORGANIZATION($,'o',$);\n" + strings.ReplaceAll(data, "#", "#1")); got != first {
		t.Errorf("got %s, want %s", got, first)
	}
	if fingerprint(strings.Replace(data, "'h'", "'other'", 1)) == first {
		t.Error("another instance has the same fingerprint")
	}
}

func TestCustomRulesReadTheARMView(t *testing.T) {
	custom := []checker.CustomRule{{ID: "none", For: "Activity_actual", Check: func(view *checker.View) { view.Report(view.Self(), "found") }}}
	if got := blamed(checkMIM(t, rules.Options{ARM: true}, custom, twoActuals)); got != "go/none@#2:Activity_actual go/none@#4:Activity_actual" {
		t.Errorf("got %s", got)
	}
}
