package cel_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const plantSchema = `SCHEMA plant;
TYPE length = REAL; END_TYPE;
TYPE label = STRING; END_TYPE;
TYPE colour = ENUMERATION OF (red, green); END_TYPE;
TYPE reading = SELECT (length, label, Part); END_TYPE;
TYPE holder = SELECT (Pump, Site); END_TYPE;
ENTITY Part;
  name : STRING;
  note : OPTIONAL STRING;
  parts : LIST [0:?] OF Part;
INVERSE
  wholes : SET [0:?] OF Part FOR parts;
END_ENTITY;
ENTITY Pump SUBTYPE OF (Part);
  SELF\Part.name RENAMED tag : STRING;
  flow : NUMBER;
  paint : colour;
  running : LOGICAL;
  null : BOOLEAN;
  package : INTEGER;
  seen : reading;
  grid : LIST [0:?] OF ARRAY [1:2] OF OPTIONAL length;
DERIVE
  doubled : REAL := 2 * package;
  home : Site := Site('made');
END_ENTITY;
ENTITY Valve SUBTYPE OF (Part);
  bore : length;
END_ENTITY;
ENTITY Site;
  town : STRING;
END_ENTITY;
ENTITY Link;
  source : Part;
  target : holder;
END_ENTITY;
END_SCHEMA;`

const plantData = `
#1=PART('bolt',$,());
#2=PUMP('P1','spare',(#1,#1,#3),3,.RED.,.U.,.T.,4,LENGTH(2.5),((1.,$)));
#3=VALVE('V1',$,(#1),20.);
#4=SITE('Tromso');
#5=LINK(#3,#2);
#6=LINK(#2,#4);`

func part21(schemas, data string) loader.Source {
	return loader.Bytes("data.stp", []byte("ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');"+
		"FILE_NAME('','2024-01-01T00:00:00',(''),(''),'','','');FILE_SCHEMA(('"+schemas+"'));ENDSEC;DATA;"+data+"\nENDSEC;END-ISO-10303-21;"))
}

// ruleFor is a rule file with one rule, whose assertion starts at line 5, column 7.
func ruleFor(entity, assert string, more ...string) string {
	subject := "for: " + entity
	if entity == "" {
		subject = "severity: error"
	}
	return "rules:\n  - id: r\n    " + subject + "\n    assert: |-\n      " + assert + "\n    " + strings.Join(more, "\n    ") + "\n"
}

func load(schema, ruleFile string, data loader.Source) (*loader.Population, error) {
	files := fstest.MapFS{"s.exp": {Data: []byte(schema)}, "r.yaml": {Data: []byte(ruleFile)}}
	set, err := rules.Load(rules.Options{FS: files, SchemaPaths: []string{"s.exp"}, Rules: []string{"r.yaml"}})
	if err != nil {
		return nil, err
	}
	return loader.Load(context.Background(), set, loader.Options{}, data)
}

// report gives one line for each finding, or else the error. It also compares the plain run with the quick one.
func report(schema, ruleFile string, data loader.Source) string {
	pop, err := load(schema, ruleFile, data)
	if err != nil {
		return err.Error()
	}
	quick := findings(pop)
	// A plain run takes other steps, and so meets a limit elsewhere.
	if strings.Contains(quick, "step limit") {
		return quick
	}
	loaded := (*engine.Population)(pop)
	compiled := *loaded.Rules()
	compiled.Program = eval.NewPlainProgram(compiled.Model)
	if plain := findings((*loader.Population)(engine.NewPopulation(&compiled, loaded.Data()))); plain != quick {
		return "the plain run differs:\n" + plain + "\nfrom the quick one:\n" + quick
	}
	return quick
}

func findings(pop *loader.Population) string {
	result, err := checker.Check(context.Background(), pop, checker.Options{Now: time.Date(2025, time.July, 1, 12, 0, 0, 0, time.UTC)})
	if err != nil {
		return err.Error()
	}
	var lines []string
	for _, f := range result.Findings {
		lines = append(lines, fmt.Sprintf("%s@%s %s", f.Rule, f.Instance, f.Message))
	}
	return strings.Join(lines, "\n")
}

func onPlant(ruleFile string) string {
	return report(plantSchema, ruleFile, part21("PLANT", plantData))
}

// expectLines wants one line for each of wants, which starts with it.
func expectLines(t *testing.T, name, got string, wants ...string) {
	t.Helper()
	lines := strings.FieldsFunc(got, func(r rune) bool { return r == '\n' })
	matches := len(lines) == len(wants)
	for i := 0; matches && i < len(wants); i++ {
		matches = strings.HasPrefix(lines[i], wants[i])
	}
	if !matches {
		t.Errorf("%s:\n got %.600s\nwant %s", name, got, strings.Join(wants, "\n"))
	}
}

// expectTrue also runs the negation, so that a rule which never runs cannot pass.
func expectTrue(t *testing.T, schema string, data loader.Source, entity, assert string) {
	t.Helper()
	expectLines(t, assert, report(schema, ruleFor(entity, assert), data))
	expectLines(t, "not "+assert, report(schema, ruleFor(entity, "!("+assert+")"), data), "cel/r@")
}

func TestExpressions(t *testing.T) {
	for assert := range strings.Lines(`self.tag == 'P1' && self.name == 'P1' && self.NAME == 'P1'
		self.flow == 3.0 && self.flow == 3 && self.flow > 2 && self.flow * 2 == 6.0 && self.flow in [1, 3]
		self.doubled + 0.5 == 8.5 && self.package == 4
		self.paint == 'red' && self.paint in ['red', 'green'] && self.paint.upperAscii() == 'RED'
		self.running == 'unknown' && self.running != true
		self.NULL && self.` + "`null`" + `
		self.seen == 2.5 && self.seen.is('length') && !self.seen.is('label') && self.seen.is('reading') && !self.seen.is('Part')
		self.grid[0][0] == 1.0 && dyn(self.grid[0][1]) == null && size(self.grid[0]) == 2
		has(self.note) && !has(self.parts[0].note) && !has(self.parts[0].bore) && has(self.parts[0].parts)
		!has(self.parts[0].tag) && self.parts.exists(p, p.is('valve') && p.bore == 20)
		self.?note.orValue('') == 'spare' && self.parts[0].?note.orValue('none') == 'none'
		self.parts[?2].bore == optional.of(20.0) && !self.parts[?9].bore.hasValue() && !has(self.parts[?9].bore)
		self.parts[0] == self.parts[1] && self.parts[0] != self.parts[2] && self.parts[2] in instances('Valve')
		self == instances('Part')[1] && self in self.parts[0].wholes && instances('Pump') == [self]
		self.parts == self.parts && self.parts != instances('Part') && [self] + self.parts == [self] + self.parts
		self.parts[0].usedIn('Part.parts').map(p, p.name) == ['P1', 'V1']
		self.parts[0].usedIn('plant.PUMP.Parts') == [self] && size(self.usedIn('Part.parts')) == 0
		self.usedIn('Link.source')[0].target.town == 'Tromso' && self.usedIn('Link.target')[0].target.is('holder')
		self.home.town == 'made' && self.home.is('Site') && self.home == self.home && self.home != instances('Site')[0]
		string(self) == '#2' && string(self.package) == '4' && string(self.seen) == '2.5' && type(self) == type(self.home)
		self.parts.map(p, p.name).distinct().sort().join('+') == 'V1+bolt' && size(self.parts.distinct()) == 2
		self.parts.sortBy(p, p.name)[0].bore == 20.0 && self.parts.slice(1, 2) == [self.parts[0]] && self.parts.last().value().is('Valve')
		sets.contains(instances('Part'), self.parts) && !sets.intersects(self.parts, [self]) && [self.parts, self.parts].flatten().size() == 6
		math.greatest(self.flow, 1) == 3.0 && math.abs(-self.package) == 4 && '%s/%d'.format([self.tag, self.package]) == 'P1/4'
		self.tag.matches('^P[0-9]$') && self.tag.replace('P', 'Q').split('') == ['Q', '1'] && self.tag.indexOf('1') == 1
		{'a': self}.a.tag == 'P1' && self.parts.transformMapEntry(i, p, {string(i): p})['2'].bore == 20.0
		cel.bind(v, self.parts[2], v.bore == 20.0) && self.parts.all(i, p, i < 3 && p.name != '') && self.parts.exists(self, self.is('Valve'))
		(self.NULL ? self.parts[2] : self).bore == 20.0
		self.reachable('Part.parts').map(p, p.name) == ['bolt', 'V1'] && !(self in self.reachable('Part.parts'))
		self.parts[0].reachable('<- Part.parts').map(p, p.name) == ['P1', 'V1']
		self.parts[2].reachable('Link.source -> target').exists(x, x.is('Site') && x.town == 'Tromso')
		self in self.reachable('Part.parts', 'Link.source->target') && self in self.reachable(['Pump.parts', 'Part.wholes'])
		instances('Part').reachable('Valve.parts') == [self.parts[0]]
		timestamp('2024-02-29T09:30+01:00') == timestamp('20240229T083000Z') && timestamp('2024-02-29').getDayOfYear() == 59
		timestamp('2024-02-29T09:30:00.5') - timestamp('2024-02-29') == duration('9h30m0.5s') && !isTimestamp('2023-02-29') && !isTimestamp(self)`) {
		expectTrue(t, plantSchema, part21("PLANT", plantData), "Pump", strings.TrimSpace(assert))
	}
}

func TestRefusedExpressions(t *testing.T) {
	for assert, want := range map[string]string{
		`self.nme == ''`:                           `5:12: Pump has no attribute "nme"; did you mean "name"?`,
		`'é' != '' && has(self.nte)`:               `5:29: Pump has no attribute "nte"; did you mean "note"?`,
		`self.?nte.hasValue()`:                     `5:13: Pump has no attribute "nte"`,
		`self.parts.all(p, p.town == '')`:          `5:27: Part has no attribute "town"; it has bore, `,
		`self.parts.filter(p, true)[0].bor > 1`:    `5:37: Part has no attribute "bor"; did you mean "bore"?`,
		`instances('Link')[0].target.bore > 1`:     `5:35: holder has no attribute "bore"`,
		`self.seen.towm == ''`:                     `5:17: reading has no attribute "towm"`,
		`self.name.first == ''`:                    `5:17: STRING has no attribute "first"`,
		`self.is('Pmup')`:                          `5:16: no entity "Pmup" in plant; did you mean "Pump"?`,
		`instances('colour') == []`:                `5:18: colour is a defined type, not an entity`,
		`self.usedIn('Lnk.source') == []`:          `5:20: no entity "Lnk" in plant; did you mean "Link"?`,
		`self.usedIn('Link.sorce') == []`:          `5:25: Link has no attribute "sorce"; did you mean "source"?`,
		`self.usedIn('Link') == []`:                `5:20: "Link" must name an entity and one of its attributes`,
		`self.usedIn('Part.name') == []`:           `5:25: Part.name is of type STRING, so it never refers`,
		`self.usedIn('Part.wholes') == []`:         `5:25: Part.wholes is derived or inverse`,
		`self.reachable('Link.source -> trget')`:   `5:38: Link has no attribute "trget"; did you mean "target"?`,
		`self.reachable() == []`:                   `5:21: reachable is written as in`,
		`self.is(self.name)`:                       `5:19: this must be a name in quotes`,
		`self.name == 1`:                           `5:17: "==" cannot be applied to (string, int)`,
		`self.name.is('Part')`:                     `5:19: "is" cannot be applied to string.(string)`,
		`self.name`:                                `5:7: assert must give a bool, but this gives string`,
		`self.paint == 'gren'`:                     `5:22: "gren" is no item of colour; did you mean "green"?`,
		`self.paint in ['red', 'GREEN']`:           `5:30: "GREEN" is no item of colour; did you mean "green"?`,
		`self.note != null`:                        `5:20: an unset attribute is not null`,
		`slef.name == ''`:                          `5:7: unknown name "slef"; did you mean "self"?`,
		`self.usedin('Link.source') == []`:         `5:12: unknown name "usedin"; did you mean "usedIn"?`,
		`name == ''`:                               `5:7: unknown name "name"; did you mean "self.name"?`,
		`now() > timestamp(0)`:                     `5:7: unknown name "now"; the date is "now", without parentheses`,
		`today > timestamp(0)`:                     `5:7: unknown name "today"; the date is "now", without parentheses`,
		`nwo > timestamp(0)`:                       `5:7: unknown name "nwo"; did you mean "now"?`,
		`hasReferencedata`:                         `5:7: unknown name "hasReferencedata"; did you mean "hasReferenceData"?`,
		`table.a == []`:                            `5:7: unknown name "table"; did you mean "tables"?`,
		`att == self`:                              `5:7: unknown name "att"; did you mean "at"?`,
		`len(self.name) > 1`:                       `5:7: unknown name "len"; size() counts`,
		`self.name.matches('\d')`:                  `5:25: Syntax error: token recognition error at: ''\d'; a backslash starts an escape`,
		`self.name = 'a'`:                          `5:17: Syntax error: token recognition error at: '= '; compare with ==`,
		`true and true`:                            `5:12: Syntax error: mismatched input 'and' expecting <EOF>; the logical operators are`,
		`self.flow % 2 > 1`:                        `5:17: "%" cannot be applied to (double, int); convert`,
		`self.home == 'a'`:                         `5:17: "==" cannot be applied to (instance, string); string() gives`,
		`duration('3d') > duration('1h')`:          `5:16: invalid duration argument; the largest unit`,
		`variables.x`:                              `5:17: no variable "x"`,
		`self.name.matches('(')`:                   `5:25: invalid matches argument`,
		`timestamp('2023-02-29') > timestamp(1)`:   `5:18: "2023-02-29" is no ISO 8601 date`,
		"self.name == 'a' &&\n        self.name =": `6:19: Syntax error`,
	} {
		expectLines(t, assert, onPlant(ruleFor("Pump", assert)), "r.yaml:"+want)
	}
	if got := onPlant(ruleFor("Pump", "hasReferenceData()")); strings.Contains(got, "did you mean") {
		t.Errorf("a name is offered in place of itself: %s", got)
	}
	expectLines(t, "never used", onPlant(ruleFor("Site", "self.usedIn('Link.source').all(l, false)")), `r.yaml:5:20: Link.source is of type Part, so it never refers to Site`)
	expectLines(t, "for", onPlant(ruleFor("Pmup", "true")), `r.yaml:3:10: no entity "Pmup" in plant; did you mean "Pump"?`)
	expectLines(t, "self", onPlant(ruleFor("", "self.name == ''")), `r.yaml:5:7: cel/r has no "for"`)
	expectLines(t, "when", onPlant(ruleFor("Pump", "true", "when: 1")), `r.yaml:6:11: when must give a bool`)
	expectLines(t, "message", onPlant(ruleFor("Pump", "true", "messageExpression: self")), `r.yaml:6:24: messageExpression must give a string`)
	expectLines(t, "unused", onPlant(ruleFor("Pump", "true", "variables: [{name: a, expression: variables.a}]")), `r.yaml:6:49: no variable "a" yet`)
}

func TestOutcomes(t *testing.T) {
	const undecided = "not-evaluated@#%d cel/r was not evaluated: %s"
	for ruleFile, wants := range map[string][]string{
		ruleFor("Part", "self.name == 'bolt'"):                                  {"cel/r@#2 #2 (Pump): fails self.name == 'bolt'", "cel/r@#3"},
		ruleFor("[Valve, Part, Site]", "false", "message: is wrong"):            {"cel/r@#1 #1 (Part): is wrong", "cel/r@#2", "cel/r@#3", "cel/r@#4"},
		ruleFor("Part", "false", "when: self.is('Valve')"):                      {"cel/r@#3"},
		ruleFor("", "size(instances('Site')) == 2", "message: two sites"):       {"cel/r@ two sites"},
		ruleFor("Pump", "false", `messageExpression: self.tag + '\nleaks'`):     {"cel/r@#2 #2 (Pump): P1 leaks"},
		ruleFor("Pump", "false", "message: m", `messageExpression: "' '"`):      {"cel/r@#2 #2 (Pump): m"},
		ruleFor("Valve", "false", "message: m", "messageExpression: self.note"): {"cel/r@#3 #3 (Valve): m (messageExpression failed: self.note fails: note of #3 (Valve) is unset"},
		ruleFor("Valve", "self.note != ''"):                                     {fmt.Sprintf(undecided, 3, "self.note fails: note of #3 (Valve) is unset; test for a value with has()")},
		ruleFor("Valve", "true", "when: self.note != ''"):                       {fmt.Sprintf(undecided, 3, "self.note fails: note of #3")},
		ruleFor("Valve", "self.note != '' || true"):                             nil,
		ruleFor("Valve", "self.parts[0].bore > 0"):                              {fmt.Sprintf(undecided, 3, "self.parts[0].bore fails: #1 (Part) has no attribute bore; test for the entity with is()")},
		ruleFor("Valve", "self.parts[1].name != ''"):                            {fmt.Sprintf(undecided, 3, "self.parts[1] fails, where self.parts is #1 (Part): index out of bounds: 1; lists count from 0")},
		ruleFor("Pump", "self.running"):                                         {fmt.Sprintf(undecided, 2, "it gives a string, where true or false is needed")},
		ruleFor("Pump", "self.seen.startsWith('a')"):                            {fmt.Sprintf(undecided, 2, `self.seen.startsWith("a") fails, where self.seen is 2.5: a value is not of a type`)},
		ruleFor("Pump", "self.seen.usedIn('Link.source') == []"):                {fmt.Sprintf(undecided, 2, `self.seen.usedIn("Link.source") fails, where self.seen is 2.5: a value of type double is no instance`)},
		ruleFor("Pump", "timestamp(self.tag) > timestamp(0)"):                   {fmt.Sprintf(undecided, 2, `timestamp(self.tag) fails, where self.tag is "P1": "P1" is no ISO 8601 date`)},
	} {
		expectLines(t, ruleFile, onPlant(ruleFile), wants...)
	}
}

func TestVariables(t *testing.T) {
	got := onPlant(`
variables:
  - {name: parts, expression: "instances('Part')"}
  - {name: town, expression: self.town}
  - {name: note, expression: self.note}
---
rules:
  - id: last
    for: Part
    variables:
      - {name: later, expression: "variables.parts.filter(p, p.name > self.name)"}
    assert: size(variables.later) > 0 || has(self.note) && variables.note != ''
    messageExpression: self.name + ' is the last of ' + string(size(variables.parts))
  - id: town
    for: Site
    assert: variables.town == 'Oslo'
`)
	expectLines(t, "variables", got, "cel/last@#1 #1 (Part): bolt is the last of 3", "cel/town@#4")
}

func TestComplexInstance(t *testing.T) {
	data := part21("PLANT", "#1=(PART('both',$,())PUMP(3,.RED.,.U.,.T.,4,LABEL('x'),())VALVE(20.));")
	expectTrue(t, plantSchema, data, "Valve", "self.is('Pump') && self.flow < self.bore")
}

func TestOneMistakeGivesOneFinding(t *testing.T) {
	for _, c := range []struct{ data, assert, want string }{
		{"#1=VALVE(7,$,(),1.);", "self.name == 'a'", "type-mismatch"},
		{"#1=VALVE('v',7,(),1.);", "has(self.note)", "type-mismatch"},
		{"#1=VALVE($,$,(),1.);", "self.name == 'a'", "missing-attribute"},
		{"#1=VALVE('v',$,(#9),1.);", "self.parts.exists(p, true)", "dangling-reference"},
		{"#1=VALVE('v',$,(#9),1.);", "self in self.reachable('Part.parts')", "dangling-reference"},
		{"#1=VALVE('v',$,());", "false", "attribute-count"},
		{"#1=VALVE('v',$,(),1.);#2=LINK(#1);", "self.usedIn('Link.source') != []", "attribute-count"},
	} {
		expectLines(t, c.assert, report(plantSchema, ruleFor("Valve", c.assert), part21("PLANT", c.data)), c.want)
	}
	got := report(plantSchema, ruleFor("Valve", "self.bore > 1"), part21("PLANT", "#1=VALVE(7,$,(),1.);"))
	expectLines(t, "a sound value beside a faulty one", got, "cel/r@#1", "type-mismatch")
}

func TestRulesForAllModulesSuitAFileWithSome(t *testing.T) {
	const own = "SCHEMA own; USE FROM Activity_method_arm; ENTITY Drill SUBTYPE OF (Activity_method); END_ENTITY; END_SCHEMA;"
	for schemas, entity := range map[string]string{"ACTIVITY_METHOD_ARM": "ACTIVITY_METHOD", "OWN": "DRILL"} {
		data := part21(schemas, "#1="+entity+"('m',$,$,'p');")
		expectTrue(t, own, data, entity, "instances('Person') == [] && self.usedIn('Activity.chosen_method').all(a, a.id == '') && "+
			"!self.is('Task_step') && !(self in self.reachable('Task_invocation.task_method'))")
		expectLines(t, "absent entity", report(own, ruleFor("Person", "self.last_name == ''"), data))
		expectLines(t, "misspelt", report(own, ruleFor("Person", "self.last_nam == ''"), data), `r.yaml:5:12: Person has no attribute "last_nam"`)
	}
	expectLines(t, "other schema", onPlant(ruleFor("Person", "true")), `r.yaml:3:10: no entity "Person" in plant`)
}

func TestDisabledAndTimedRules(t *testing.T) {
	pop, err := load(plantSchema, ruleFor("Pump", "false", "help: Pumps leak. Use none.", "severity: warning"), part21("PLANT", plantData))
	if err != nil {
		t.Fatal(err)
	}
	for severity, want := range map[checker.Severity]int{checker.Off: 0, checker.Error: 1} {
		result, err := checker.Check(t.Context(), pop, checker.Options{Timings: true, Severities: map[string]checker.Severity{"cel/": severity}})
		if err != nil {
			t.Fatal(err)
		}
		if timed := strings.Count(fmt.Sprint(result.Timings), "cel/r"); timed != want || result.Summary.Errors != want {
			t.Errorf("%s: timings %v, summary %+v", severity, result.Timings, result.Summary)
		}
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := checker.Rule{ID: "cel/r", Severity: checker.Warning, Summary: "Pumps leak.", Help: "Pumps leak. Use none.", Source: "// for Pump\nfalse", Language: "cel"}
	if related := result.Findings[0].Related[0]; result.Rules[0] != want || related.File != "r.yaml" || related.Line != 2 {
		t.Errorf("got %+v and %+v", result.Rules, related)
	}
}

func TestImpact(t *testing.T) {
	for stated, want := range map[string]checker.Impact{"impact: breaks": "breaks", "impact: formal": "formal"} {
		pop, err := load(plantSchema, ruleFor("Pump", "false", stated), part21("PLANT", plantData))
		if err != nil {
			t.Fatal(err)
		}
		if result, err := checker.Check(t.Context(), pop, checker.Options{}); err != nil || result.Findings[0].Impact != want {
			t.Errorf("%s: got %+v, %v", stated, result, err)
		}
	}
	expectLines(t, "misspelt", onPlant(ruleFor("Pump", "false", "impact: break")), `r.yaml:6:13: unknown impact "break"; did you mean "breaks"?`)
}
