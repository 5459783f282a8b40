package cel_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// withFunctions puts the first function on line 2, from column 3.
func withFunctions(assert string, functions ...string) string {
	return "functions:\n  " + strings.Join(functions, "\n  ") + "\n" + ruleFor("Pump", assert)
}

func TestNamedFunctions(t *testing.T) {
	functions := []string{
		"twice(x): x + x", "names(x): x.parts.map(x, x.name)", "first(list): list[0]", "answer(): twice(21)",
		"held(part, name): part.parts.exists(p, p.name == name)", "date(self): self.name", "valves(x): x.parts.filter(p, p.is('Valve'))",
	}
	for assert := range strings.Lines(`twice(self.package) == 8 && twice(self.tag) == 'P1P1' && twice(twice([1])) == [1, 1, 1, 1] && answer() == 42
		names(self) == ['bolt', 'bolt', 'V1'] && names(self) == names(self) && self.parts.all(name, size(names(name)) < 2)
		first(valves(self)).bore == 20 && valves(self) == valves(self) && self.parts.first().hasValue()
		self.parts.all(p, held(self, p.name)) && !held(self, 'nut') && cel.bind(p, self.parts[2], held(p, 'bolt'))
		date(self.parts[0]) == 'bolt'`) {
		assert = strings.TrimSpace(assert)
		expectLines(t, assert, onPlant(withFunctions(assert, functions...)))
		expectLines(t, assert, onPlant(withFunctions("!("+assert+")", functions...)), "cel/r@#2")
	}
}

func TestFaultyFunctions(t *testing.T) {
	for _, c := range [][3]string{
		{"f(x): x.nme", "f(self) == ''", `r.yaml:2:11: Pump has no attribute "nme"; did you mean "name"? (in the call of f at r.yaml:7:7)`},
		{"f(x): x.name", "f(self) == 1", `r.yaml:7:15: "==" cannot be applied to (string, int)`},
		{"f(x): x + 1", "self.parts.all(p, f(p.name) > 0)", `r.yaml:2:11: "+" cannot be applied to (string, int)`},
		{"f(x): x.usedIn('Link.source')", "f(self.home) == []", `r.yaml:2:19: Link.source is of type Part, so it never refers to Site`},
		{"f(x): p", "self.parts.all(p, f(1) == p)", `r.yaml:2:9: unknown name "p"`},
		{"f(x): self.name", "f(1) == ''", `r.yaml:2:9: a function cannot read self`},
		{"f(x): f(x)", "f(1)", `r.yaml:2:9: f() leads back to itself`},
		{"f(x): x", "f(1, 2)", `r.yaml:7:7: f is written as in f(x)`},
		{"good(x): x", "goood(true)", `r.yaml:7:7: unknown name "goood"; did you mean "good"?`},
		{"f(x): x", "self.f()", `r.yaml:7:12: f is a function of the rule file`},
		{"f(x): x +", "true", `r.yaml:2:12: Syntax error`},
		{"f: 1", "true", `r.yaml:2:3: a function is its heading`},
		{"f(x, x): 1", "true", `r.yaml:2:3: two parameters of f have one name`},
		{"f(x): x.parts[5]", "f(self) == self", `not-evaluated@#2 cel/r was not evaluated: x.parts[5] fails in f(x), where x.parts is #1`},
	} {
		expectLines(t, c[0], onPlant(withFunctions(c[1], c[0])), c[2])
	}
}

func TestCallsAreBounded(t *testing.T) {
	doubling, growing := []string{"f0(x): x"}, []string{"f0(x): 1"}
	for i := 1; i <= 40; i++ {
		doubling = append(doubling, fmt.Sprintf("f%d(x): f%d(x) + f%[2]d(x)", i, i-1))
		growing = append(growing, fmt.Sprintf(`f%d(x): "f%d([x]) + f%[2]d({1: x})"`, i, i-1))
	}
	expectLines(t, "steps", onPlant(withFunctions("f40(0) == 0", doubling...)), "not-evaluated@#2 cel/r was not evaluated: CEL step limit")
	if got := onPlant(withFunctions("f40(0) == 0", growing...)); !strings.Contains(got, "limit of 2000 functions passed") {
		t.Error(got)
	}
}

func TestImports(t *testing.T) {
	const shared = "tables: {codes: codes.csv}\nfunctions:\n  day(text): date(text)\n  known(code): tables.codes.exists(r, r.code == code)"
	for _, c := range []struct{ ruleFile, choice, want string }{
		{"import: [lib/shared.yaml, lib/more.yaml]\nfunctions: {'date(x)': 1}\n" + ruleFor("Pump", "!(known(self.tag) && isPast('2000-01-01'))"), "r.yaml", "cel/r@#2"},
		{"import: lib/shared.yaml\nfunctions: {'day(x)': 1}\n" + ruleFor("Pump", "true"), "r.yaml", `r.yaml:2:14: there is already a function "day", at lib/shared.yaml:3`},
		{"import: r.yaml\n" + ruleFor("Pump", "true"), "r.yaml", `r.yaml:1:9: "r.yaml" leads back to this file`},
		{"import: absent.yaml\n" + ruleFor("Pump", "true"), "r.yaml", `r.yaml:1:9: absent.yaml`},
		{"", "lib", "rules lib: there are only functions"},
	} {
		files := fstest.MapFS{
			"s.exp": {Data: []byte(plantSchema)}, "r.yaml": {Data: []byte(c.ruleFile)},
			"lib/shared.yaml": {Data: []byte(shared)}, "lib/codes.csv": {Data: []byte("code\nP1\n")},
			"lib/more.yaml": {Data: []byte("import: shared.yaml\nfunctions:\n  isPast(text): day(text) < now")},
		}
		set, err := rules.Load(rules.Options{FS: files, SchemaPaths: []string{"s.exp"}, Rules: []string{c.choice}})
		if err != nil {
			expectLines(t, c.ruleFile, err.Error(), c.want)
			continue
		}
		pop, err := loader.Load(t.Context(), set, loader.Options{}, part21("PLANT", plantData))
		if err != nil {
			t.Fatal(err)
		}
		expectLines(t, c.ruleFile, findings(pop), c.want)
	}
}
