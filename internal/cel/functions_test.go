package cel_test

import (
	"fmt"
	"strings"
	"testing"
)

// expectOfPump asserts the opposite, so that a rule which is not run cannot pass.
func expectOfPump(t *testing.T, expressions ...string) {
	t.Helper()
	for _, expression := range expressions {
		expectLines(t, expression, onPlant(ruleFor("Pump", "!("+expression+")", "message: holds")), "cel/r@#2 #2 (Pump): holds")
	}
}

func TestTypeTests(t *testing.T) {
	expectOfPump(t,
		"self.is('Valve', 'Part') && !self.is('Valve', 'Site')",
		"self.isExactly('Pump') && !self.isExactly('Part') && self.parts[0].isExactly('Valve', 'Part')",
		"self.seen.isExactly('length') && self.seen.is('reading') && !self.seen.isExactly('reading', 'label')",
		"self.entityName() == 'Pump' && self.home.entityName() == 'Site'",
	)
}

func TestFollow(t *testing.T) {
	expectOfPump(t,
		"self.follow('Part.parts').map(p, string(p)) == ['#1', '#1', '#3']",
		"self.follow('Part.parts', 'Part.name') == ['bolt', 'bolt', 'V1']",
		"self.follow('Part.parts', 'Valve')[0].bore == 20.0 && self.parts.follow('Valve.bore') == [20.0]",
		"self.follow('Part.parts', 'Part.note') == []",
		"self.follow('Link.source -> target', 'Site.town') == ['Tromso']",
		"self.follow('<- Link.target', 'Link.source', 'Part.parts')[0] in self.follow('Part.parts')",
		"self.parts[0].follow('Part.parts -> name') == ['P1', 'P1', 'V1']",
		"instances('Link').follow('*').map(x, string(x)) == ['#3', '#2', '#2', '#4']",
		"instances().without(instances('Link').reachable('*')) == instances('Link')",
		"header('FILE_SCHEMA.schema_identifiers') == ['PLANT'] && header('file_name.time_stamp')[0].startsWith('2024')",
	)
}

func TestListFunctions(t *testing.T) {
	expectOfPump(t,
		"self.parts.groupBy(p, p.name)['V1'][0].bore == 20.0",
		"self.parts.countBy(p, p.name) == {'bolt': 2, 'V1': 1}",
		"lists.range(40).groupBy(i, 39 - i).map(key, key) == lists.range(40).reverse()",
		"[3, 1, 3].countBy(i, i).transformList(key, count, key * count) == [6, 1]",
		"self.parts.duplicates() == [self.parts[0]] && [2, 1, 1, 2, 1].duplicates() == [1, 2]",
		"size([dyn([1, 0.0]), dyn([1.0, -0.0]), dyn(['1', 0]), dyn([[1], 0])].duplicates()) == 1",
		"[['a', 'bc'], ['ab', 'c']].duplicates() == []",
		"self.parts.without([self.parts[2]]) == [self.parts[0], self.parts[0]]",
		"[[1, 2], [3], [], [4, 5], [5, 2]].components() == [[0, 3, 4], [1], [2]]",
		"[[1, 2, 3], [3, 2, 1]].unpairedEdges() == []",
		"[[1, 2, 3], [1, 2, 3]].unpairedEdges() == [[1, 2], [2, 3], [3, 1]]",
		"[[1, 2, 3], [3, 2, 4]].unpairedEdges() == [[1, 2], [3, 1], [2, 4], [4, 3]]",
		`label(self) == '#2 (Pump)' && label([self.?note, self.parts[0].?note]) == '"spare", unset'`,
		"label(lists.range(7)) == '0, 1, 2, 3, 4 and 2 more' && label([[1.5, 2.0]]) == '(1.5, 2)' && label([]) == 'none'",
	)
}

func TestVectors(t *testing.T) {
	expectOfPump(t,
		"vec.add([1, 2], [0.5, 0.5, 1.0]) == [1.5, 2.5, 1.0] && vec.sub([1, 2], [1, 1]) == [0.0, 1.0]",
		"vec.cross([1, 0], [0, 1]) == [0.0, 0.0, 1.0] && vec.dot([1, 2, 3], [4, 5, 6]) == 32.0",
		"vec.length(vec.scale([3, 4], 2.0)) == 10.0 && vec.distance([1, 1], [4, 5]) == 5.0",
		"vec.sum([[1, 2], [3, 4]]) == [4.0, 6.0]",
		"vec.closePair([[0, 0], [5, 0], [9, 9], [5, 1]], 1.5) == [1, 3] && vec.closePair([[0, 0], [0, 1]], 1.0) == []",
		"vec.offPlane([[7, 7, -3], [0, 0, 1]], [[0, 0, 0], [1, 0, 0], [1, 1, 0]]) == 3.0",
		"vec.offPlane([[7, 7, 7]], [[0, 0], [1, 1], [2, 2]]) == 0.0",
	)
}

func TestClosePairAmongMany(t *testing.T) {
	const line = "lists.range(500).map(i, [double(i), double(-i), 0.0])"
	expectOfPump(t, "vec.closePair("+line+", 1.4) == []")
	for _, offset := range []string{"0.2, 0.2, 0.2", "-0.2, -0.2, -0.2", "0.2, -0.2, 0.0", "0.0, 0.0, -0.39"} {
		expectOfPump(t, "vec.closePair("+line+" + [vec.add([8, -8], ["+offset+"])], 0.4) == [8, 500]")
	}
}

func TestFaultsOfFunctions(t *testing.T) {
	for expression, want := range map[string]string{
		"self.follow('Part.name', 'Part.parts') == []": "never refers to an instance",
		"self.follow('Part.parts', 'Valv') == []":      `did you mean "Valve"?`,
		"self.follow('Part.parts')[0].nam == ''":       `did you mean "name"?`,
		"self.follow('Part.name')[0] > 1":              "cannot be applied to (string, int)",
		"vec.lenght([1]) > 0.0":                        `did you mean "vec.length"?`,
		"header('file_name.autor') == []":              `did you mean "file_name.author"?`,
		"at == self":                                   "only the messageExpression",
		"vec.length([1, 2, 3, 4]) > 0.0":               "at most three numbers",
		"size(self.parts.groupBy(p, p)) > 0":           "such as string(x) for an instance",
		"[{'a': 1}].duplicates() == []":                "cannot serve as a key",
	} {
		if got := onPlant(ruleFor("Pump", expression)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", expression, got, want)
		}
	}
}

func TestReportingElsewhere(t *testing.T) {
	for keys, wants := range map[string][]string{
		`for: Pump, at: self.parts, messageExpression: "at.name + ' in ' + self.name"`: {"cel/r@#1 #1 (Part): bolt in P1", "cel/r@#3 #3 (Valve): V1 in P1"},
		`at: "instances('Site')"`:                                      {"cel/r@#4 #4 (Site): is among instances('Site')"},
		`for: Site, at: "instances('Site').without([self])"`:           nil,
		`for: Link, assert: "self.target.is('Site')", at: self.source`: {"cel/r@#3 #3 (Valve): fails"},
		`for: Pump, assert: "false", at: "self.parts[9]"`:              {"cel/r@#2 #2 (Pump): fails false"},
		`for: Pump, at: self.seen`:                                     {"not-evaluated@#2"},
		`for: Pump, at: self.name`:                                     {"r.yaml:1:32: at must give an instance or a list of them, but this gives string"},
	} {
		expectLines(t, keys, onPlant("rules: [{id: r, "+keys+"}]"), wants...)
	}
}

func TestSchemasAndCases(t *testing.T) {
	expectLines(t, "cases", onPlant(`
schemas: PL*
optional: Tank
rules:
  - {id: other, schemas: [plan, ship], for: Hull, assert: "false"}
  - {id: absent, for: Tank, assert: self.volume > 0}
  - id: r
    for: [Tank, Site]
    variables: [{name: bore, expression: self.bore}]
    cases:
      - {assert: "self.is('Tank') || self.usedIn('Tank.site') + instances('Tank') + self.follow('<- Tank.site') != []", message: first}
      - {for: Valve, assert: variables.bore < 1.0, message: second}
      - {schemas: ship, assert: self.keel}
`), "cel/r@#3 #3 (Valve): second", "cel/r@#4 #4 (Site): first")
}

func TestFollowIsBlockedByFindings(t *testing.T) {
	for _, steps := range []string{"'Link.source'", "'*'"} {
		data := part21("PLANT", "#1=LINK(#9,#2);#2=SITE('Oslo');")
		got := report(plantSchema, ruleFor("Link", fmt.Sprintf("size(self.follow(%s)) == 5", steps)), data)
		expectLines(t, steps, got, "dangling-reference@#1")
	}
}

func TestUnpairedEdgesOfAMesh(t *testing.T) {
	expectAllTrue(t, `['a', 'b', 'c', 'd'].unpairedEdgesOf([[1, 3, 2], [1, 2, 4], [1, 4, 3], [2, 3, 4]]) == []
		['a', 'b', 'c', 'a'].unpairedEdgesOf([[1, 2, 3], [4, 3, 2]]) == []
		['a', 'b', 'c', 'd'].unpairedEdgesOf([[1, 2, 3], [4, 3, 2]]) == [['a', 'b'], ['c', 'a'], ['d', 'c'], ['b', 'd']]`)
	expectLines(t, "past the end", onPlant(ruleFor("Pump", "['a'].unpairedEdgesOf([[1, 2]]) == []")), "not-evaluated@#2")
}
