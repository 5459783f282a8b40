package lift_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/mapping"
	"github.com/steplint/steplint/internal/mapping/lift"
	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/rules"
)

const toyMIM = `SCHEMA s;
TYPE thing = EXTENSIBLE SELECT (tag); END_TYPE;
TYPE more_things = SELECT BASED_ON thing WITH (node); END_TYPE;
TYPE other_things = SELECT BASED_ON thing WITH (link); END_TYPE;
TYPE shade = EXTENSIBLE ENUMERATION OF (dark); END_TYPE;
TYPE light_shades = ENUMERATION BASED_ON shade WITH (pale); END_TYPE;
TYPE mass = REAL; END_TYPE;
TYPE labels = LIST OF STRING; END_TYPE;
TYPE amount = SELECT (mass, labels); END_TYPE;
ENTITY root; name : STRING; first : node; nodes : LIST OF node; things : SET OF thing;
  shades : LIST OF shade; amounts : LIST OF amount; grid : LIST OF LIST OF INTEGER; up : BOOLEAN;
  DERIVE loud : STRING := name + '!'; last_two : LIST OF node := [nodes[2], nodes[3]]; made : tag := tag('new');
  same_nodes : LIST OF node := nodes; table : LIST OF LIST OF INTEGER := [[1, 1], [3, 4]];
  holes : ARRAY [1:3] OF OPTIONAL INTEGER := [5, ?, 7]; words : amount := amounts[2];
END_ENTITY;
ENTITY node; name : STRING; size : OPTIONAL INTEGER; INVERSE outgoing : SET OF link FOR source; END_ENTITY;
ENTITY leaf SUBTYPE OF (node); END_ENTITY;
ENTITY bud SUBTYPE OF (leaf); END_ENTITY;
ENTITY link; kind : STRING; source, target : node; END_ENTITY;
ENTITY tag; text : STRING; END_ENTITY;
ENTITY scale; reading : amount; END_ENTITY;
END_SCHEMA;`

const toyARM = `SCHEMA toy;
TYPE anything = SELECT (Knot, Tie, Sticker, Meter); END_TYPE;
TYPE tone = ENUMERATION OF (pale, dark); END_TYPE;
TYPE mass = REAL; END_TYPE;
TYPE weight = REAL; END_TYPE;
TYPE figure = SELECT (mass, weight); END_TYPE;
ENTITY Top; all : OPTIONAL SET OF anything; ordered : OPTIONAL LIST OF anything; one : OPTIONAL Knot; text : OPTIONAL STRING;
  texts : OPTIONAL LIST OF STRING; tones : OPTIONAL LIST OF tone; figure : OPTIONAL figure; flag : OPTIONAL BOOLEAN;
  rows : OPTIONAL LIST OF LIST OF REAL; numbers : OPTIONAL LIST OF INTEGER;
  DERIVE twice : STRING := text + text;
END_ENTITY;
ENTITY Knot SUPERTYPE OF (ONEOF (Tip, Big)); name : STRING; END_ENTITY;
ENTITY Tip SUBTYPE OF (Knot); END_ENTITY;
ENTITY Big SUBTYPE OF (Knot); END_ENTITY;
ENTITY Odd SUBTYPE OF (Knot); END_ENTITY;
ENTITY Tie; END_ENTITY;
ENTITY Sticker; END_ENTITY;
ENTITY Meter; END_ENTITY;
END_SCHEMA;`

// The links form a cycle from #2 through #3 and #4.
var toyData = fixture.Part21(`#1=ROOT('r',#2,(#2,#3,#4,#2),(#5,#3,#6),(.DARK.,.PALE.),(MASS(2.),LABELS(('x','y'))),((1,2),(3)),.T.);
#2=NODE('a',1); #3=LEAF('b',2); #4=BUD('c',$); #5=TAG('t');
#6=LINK('is',#2,#3); #7=LINK('is',#3,#4); #8=LINK('was',#4,#2); #9=SCALE(MASS(2.)); #10=SCALE(MASS(3.));`)

const toyMapping = `version: 1
arm: toy.exp
entities:
  Knot: {mim: node, attributes: {name: node.name}}
  Tip: leaf
  Tie: link
  Sticker: tag
  Meter: scale
`

func liftToy(data string, mappings ...string) (*lift.View, error) {
	options := rules.Options{Schemas: []string{"s.exp"}}
	files := []string{"s.exp", toyMIM, "toy.exp", toyARM}
	for i, text := range mappings {
		name := fmt.Sprintf("m%d.yaml", i+1)
		options.Mappings, files = append(options.Mappings, name), append(files, name, text)
	}
	options.FS = disk(files...)
	return lifted(options, data)
}

// withPath puts a path at column 11 of line 14.
func withPath(attribute, path string) string {
	return toyMapping + "  Top:\n    mim: root\n    attributes:\n      " + attribute + ":\n        path: |\n          " + strings.ReplaceAll(path, "\n", "\n          ")
}

var pathCases = []struct{ attribute, path, want string }{
	{"text", "root\nroot.name", "'r'"},
	{"one", "root.first -> node", "#2"},
	{"text", "root.first ->\\\nnode -- a comment\nnode.name", "'a'"},
	{"all", "root.first -> node <- link.source", "(#6)"},
	{"all", "root.first -> node <- link.target link", "(#8)"},
	{"all", "root.nodes[i] -> node => leaf", "(#3,#4)"},
	{"texts", "root.nodes[i] -> node => bud <= node node.name", "('c')"},
	{"all", "root.things[i] -> thing = tag", "(#5)"},
	{"all", "root.nodes[i] -> node thing = node thing <- root.things[i] root.first", "(#2)"},
	{"all", "root.things[i] -> thing *> more_things", "(#5,#3)"},
	{"all", "root.things[i] -> link = other_things other_things <* thing", "(#6)"},
	{"tones", "root.shades[i] -> shade *> light_shades", "(dark,pale)"},
	{"ordered", "root.nodes", "(#2,#3,#4,#2)"},
	{"texts", "root.nodes[i] -> node.name", "('a','b','c','a')"},
	{"texts", "root.nodes[i] -> (node.size = 1) (node.name = 'a') (leaf) node.name", "('a','b','c','a')"},
	{"texts", "(root.nodes[i] -> node.name) (root.first -> node.name)", "('a','b','c','a')"},
	{"texts", "[root.name] [root.first -> node.name] [root.name]", "('r','a','r')"},
	{"all", "root.nodes[n] -> node", "(#2,#3,#4)"},
	{"one", "root.nodes[2] -> node", "#3"},
	{"one", "root.nodes[9] -> node", "$"},
	{"all", "root.things[1]", "(#5,#3,#6)"},
	{"all", "root.nodes[i] {node <- root.nodes[3]}", "(#4)"},
	{"all", "root.nodes[i] -> node {node.name = 'b'}", "(#3)"},
	{"all", "root.nodes[i] -> node node.size = 1 node", "(#2)"},
	{"all", "root.nodes[i] -> node {node.size}", "(#2,#3)"},
	{"all", "root.nodes[i] -> node !{node.size}", "(#4)"},
	{"all", "root.nodes[i] -> node {node.name = ('a') ('c')}", "(#2,#4)"},
	{"all", "root.nodes[i] -> {root.name = 'r'} {node.name = 'b'} node", "(#3)"},
	{"all", "root.nodes[i] -> {root.name = 'q'} node", "$"},
	{"all", "root.nodes[i] -> node <- {link.kind = 'was'} link.source", "(#8)"},
	{"one", "{root.up = TRUE} {root.up = .T.} {root.shades[2] = pale} {root.shades[1] = .DARK.} root.first", "#2"},
	{"one", "{root.shades[1] = pale} root.first", "$"},
	{"all", "root.nodes[i] [{node.size}] [node => leaf]", "(#3)"},
	{"all", "root.nodes[i] {[node <- link.source link.kind = 'is'] [node <- link.target link.kind = 'is']}", "(#3)"},
	{"all", "[root.nodes[i] -> node] [root.things[i] -> thing = node]", "(#3)"},
	{"all", "[root.first] [root.things[i] = tag]", "(#2,#5)"},
	{"ordered", "[root.nodes[i]] [root.things[i] = tag]", "(#2,#3,#4,#2,#5)"},
	{"all", "[root.nodes[9]] [root.things[i] = tag]", "$"},
	{"text", "[root.first -> node node.name = 'a'] [root.things[i] = tag] root.name", "'r'"},
	{"all", "(root.nodes[9]) (root.first) (root.things[i] = tag)", "(#2,#5)"},
	{"all", "root.first <- (link.source) (link.target)", "(#6,#8)"},
	{"texts", "(root.first ->) (root.nodes[3] ->) node node.name", "('a','c')"},
	{"all", "<root.nodes[9]> <root.first>", "(#2)"},
	{"one", "{<root.nodes[9]> <root.nodes[8]>} root.first", "$"},
	{"all", "root.nodes[i] -> |node|", "(#2)"},
	{"all", "root.nodes[i] -> |node => leaf|", "(#3)"},
	{"all", "root.first -> node {node <- link.source {link.kind = 'is'} link.target -> node}*", "(#3,#4)"},
	{"all", "root.first -> node (node <- link.source link.target -> node)*", "(#3,#4,#2)"},
	{"all", "root.first <- link.source link * {link.target -> node <- link.source {link.kind = 'is'}}", "(#6,#7)"},
	{"all", "root.first <- {link.source {link.kind = 'is'} link.target -> node <-}* link.source", "(#7,#8)"},
	{"all", "root.things[i] -> /SUBTYPE(Knot)/", "(#3)"},
	{"all", "root.nodes[i] -> /SUPERTYPE(Tip)/", "(#3,#4)"},
	{"all", "root.nodes[i] !{/MAPPING_OF(Tip)/}", "(#2)"},
	{"text", "root.loud", "'r!'"},
	{"ordered", "root.last_two[i] -> node", "(#3,#4)"},
	{"one", "root.last_two[2]", "#4"},
	{"ordered", "root.same_nodes", "(#2,#3,#4,#2)"},
	{"numbers", "root.table", "(1,1,3,4)"},
	{"numbers", "root.table[2][1]", "(3)"},
	{"numbers", "root.table[i][2]", "(1,4)"},
	{"rows", "root.table", "((1.0,1.0),(3.0,4.0))"},
	{"numbers", "root.holes[3]", "(7)"},
	{"texts", "root.words = labels labels[2]", "('y')"},
	{"all", "root.first -> node.outgoing[i] -> link", "(#6)"},
	{"text", "root.made -> tag.text", "? not-evaluated"},
	{"text", "root.name {(root.name = 'q') (root.name = 'r')}", "'r'"},
	{"text", "(root.name = 'q') (root.name = 'r')", "'r'"},
	{"texts", "root.shades", "('dark','pale')"},
	{"texts", "root.amounts[i] -> amount = labels labels[i]", "('x','y')"},
	{"figure", "root.amounts[i] -> amount = mass", "mass(2.0)"},
	{"all", "root.amounts[i] -> amount <- scale", "(#9)"},
	{"rows", "root.grid", "((1.0,2.0),(3.0))"},
	{"numbers", "root.grid", "(1,2,3)"},
	{"numbers", "root.grid[i][2]", "(2)"},
	{"flag", "root.up", "TRUE"},
	{"flag", "root.first => leaf", "FALSE"},
	{"flag", "root.name = 'r'", "TRUE"},
	{"one", "root.nodes[i]", "? mapping"},
	{"one", "(root.nodes[1]) (root.nodes[4])", "#2"},
	{"one", "root.things[i] (= tag) (= node !{node.size})", "? type-mismatch"},

	{"text", "rot.name", `14:11: no entity "rot" in s; did you mean "root"?`},
	{"text", "root\n  root.nane", `15:18: root has no attribute "nane"; did you mean "name"?`},
	{"text", "node.name", "14:11: the path is at root here, which cannot be node"},
	{"one", "root.first -> tag", "14:25: the path is at node here, which cannot be tag"},
	{"one", "root.first -> leaf => node", `14:33: node is not a subtype of leaf; did you mean "<="?`},
	{"one", "root.first <= leaf", `14:25: leaf is not a supertype of node; did you mean "=>"?`},
	{"all", "root.things[i] -> thing = scale", "14:37: scale is not a choice of thing"},
	{"all", "root.things[i] -> more_things = link", "14:43: link is not a choice of more_things"},
	{"all", "root = thing", "14:18: thing is not a select that admits root"},
	{"all", "root.things[i] -> more_things *> thing", `14:44: thing is not an extension of more_things; did you mean "<*"?`},
	{"all", "root.things[i] -> thing <* more_things", `14:38: more_things is not the base of thing; did you mean "*>"?`},
	{"all", "root.things[i] -> thing *> gone = node", `14:38: no entity or type "gone" in s`},
	{"all", "root <- link.source", "14:19: link.source takes node, so it cannot refer to root"},
	{"all", "root.first <- link", `14:25: "<-" needs entity.attribute after it`},
	{"all", "root.first <- root.last_two", `14:25: root.last_two is not explicit, so "<-" cannot follow it backwards`},
	{"one", "root.first <- {node.size}", `14:25: the path ends with "<-", which needs something after it`},
	{"one", "root.first (node <-)", `14:22: the path ends with "<-", which needs something after it`},
	{"one", "{root.name =} root.first", `14:12: the path ends with "=", which needs something after it`},
	{"one", "root.first !{node =>}", `14:24: the path ends with "=>", which needs something after it`},
	{"text", "(root.name =)", `14:11: the path ends with "=", which needs something after it`},
	{"all", "root -> node", `14:19: "->" needs entity.attribute before it`},
	{"one", "root.first[i]", "14:11: node is no aggregate, so it takes no index"},
	{"one", "{root.name = 3} root.first", `14:24: "3" is no value of STRING`},
	{"one", "{root.shades[i] = plae} root.first", `14:29: "plae" is no value of shade; did you mean "pale"?`},
	{"one", "root 'r'", `14:16: a value needs entity.attribute and "=" before it`},
	{"one", "root.name", "14:11: the path ends at STRING, which cannot give Top.one a value of Knot"},
	{"one", "root.things[i] = tag", "14:28: the path ends at tag, which cannot give Top.one a value of Knot"},
	{"text", "root.first", "14:11: the path ends at node, which cannot give Top.text a value of STRING"},
	{"numbers", "root.amounts[i] = mass", "14:29: the path ends at mass, which cannot give Top.numbers a value of INTEGER"},
	{"all", "{root.first}*", "14:11: a repeated section has to lead to another instance from which it can start again, but this one ends at node"},
	{"text", "|root.name|", "14:11: the section between bars has to end at an entity"},
	{"one", "root.first -> /SUBTYPE(Tie)/", "14:25: no mapping of Tie fits here"},
	{"one", "root.first -> (node", `14:30: expected ")", found the end of the path`},
	{"all", "root.first " + strings.Repeat("{", 30) + "node <- link.source link.target" + strings.Repeat("}*", 30),
		"14:11: limit of 500000 terms in all paths passed, counting what aliases and nested repetitions repeat"},
	{"txet", "root.name", `12:7: Top has no attribute "txet"; did you mean "text"?`},
	{"twice", "root.name", "12:7: Top.twice is not explicit, so the ARM itself gives its value"},
}

func TestPaths(t *testing.T) {
	for _, c := range pathCases {
		var got string
		if view, err := liftToy(toyData, withPath(c.attribute, c.path)); err != nil {
			got = strings.TrimPrefix(err.Error(), "m1.yaml:")
		} else {
			pop := view.Population
			got = spell(pop, pop.Slots(0)[pop.ShapeOf(0).FieldNamed(pop.Model.AttributeName(c.attribute)).Slot])
			for _, f := range pop.Findings {
				got += " " + f.Rule
			}
		}
		if got != c.want {
			t.Errorf("%s: %s\ngot  %s\nwant %s", c.attribute, c.path, got, c.want)
		}
	}
}

// FuzzPath parses, checks and follows a path. A fault has a place; nothing panics or hangs.
func FuzzPath(f *testing.F) {
	for _, c := range pathCases {
		f.Add(c.attribute, c.path)
	}
	arm, mim := fixture.Model(f, toyARM), fixture.Model(f, toyMIM)
	data, program := fixture.Population(f, mim, toyData), eval.NewProgram(mim)
	follow := func(text string) error {
		files, err := mapfile.Read(source.NewFile("m.yaml", text))
		if err != nil {
			return err
		}
		bound, err := mapping.Bind([]mapping.Source{{File: files[0], Strict: len(text)%2 == 0}}, arm, mim)
		if err != nil {
			return err
		}
		view, err := lift.Lift(context.Background(), bound, data, program, nil)
		if err == nil {
			_ = listing(view)
		}
		return err
	}
	f.Fuzz(func(t *testing.T, attribute, path string) {
		err := follow(strings.ToValidUTF8(withPath(attribute, path), "?"))
		if _, placed := errors.AsType[*source.Error](err); err != nil && !placed {
			t.Errorf("the fault has no place: %v", err)
		}
	})
}

func TestMappingFiles(t *testing.T) {
	data := fixture.Part21("#2=NODE('a',1); #3=LEAF('b',2); #5=TAG('t'); #6=LINK('is',#2,#3);")
	const head = "version: 1\nentities:\n  "
	for text, want := range map[string]string{
		"Big: {mim: node, path: node.size = 1}":                                                       "#2 (Big) name='a'\n#3 (Tip) name='b'\n",
		"Odd: {mim: /SUPERTYPE(Knot)/, path: node.size = 2}":                                          "#3 (Odd+Tip) name='b'\n",
		"Big: {mim: node, path: node.size = 2}":                                                       "mapping: #3 (leaf) fits the mappings of entities that exclude each other (Big, Tip)\n",
		"Meter: tag":                                                                                  "#5 (Sticker)\n#5 (Meter)\n",
		"Tip: {mim: bud, replace: True}":                                                              "#3 (Knot) name='b'\n",
		"Tip: {attributes: {name: node <- link.target link.kind}}":                                    "#2 (Knot) name='a'\n#3 (Tip) name='is'\n",
		"Tip: {attributes: {name: /SUPERTYPE(Knot)/}}":                                                "#3 (Tip) name='b'\n",
		"Knot: {attributes: {name: node <- link.target link.kind}}":                                   `mapping: name of #3 (Tip) has more than one reading: the string "b", the string "is"`,
		"Knot: {replace: true, attributes: {name: node <- link.target link.kind}}":                    "#3 (Tip) name='is'\n#5 (Sticker)\n#6 (Tie)\nmissing-attribute: Knot needs",
		"Top: {mim: link, attributes: {text: {path: (link.kind)(link.source node.name), join: '-'}}}": "#6 (Top) text='is-a'\n",
		"Top: {mim: link, attributes: {all: {path: (link.source)(link.target), to: Tip}}}":            "#6 (Top) all=(#3)\n",
		"Top: {mim: link, attributes: {figure: {path: link.source node.size, to: weight}}}":           "#6 (Top) figure=weight(1.0)\n",
		"Knot: {replace: true, mim: leaf}\n  Top: {mim: link, attributes: {one: link.source => leaf, all: (link.source)(link.target)}}": "#6 (Top) all=(#3,?) one=?\n",
		"Top: {mim: link, attributes: {text: {path: (link.source)(link.target) <- (link.source)(link.target) link.kind, join: +}}}":     "#6 (Top) text='is+is'\n",
		"Top: {mim: link, attributes: {texts: [link.kind, (link.source node.name)(link.kind)]}}":                                        "#6 (Top) texts=('is','a')\n",
		"Knot: {replace: true, mim: leaf}\n  Top: {mim: link, attributes: {one: (link.source)(link.target)}}":                           "one of #6 (Top) has more than one reading: #2 (node), #3 (leaf)",
		"Knot: {replace: true, mim: leaf}\n  Top: {mim: link, attributes: {one: {path: (link.source)(link.target), to: Knot}}}":         "#6 (Top) one=#3\n",
		"Knto: node":                          `m2.yaml:3:3: no entity "Knto" in toy, Steplint_plcs_arm; did you mean "Knot"?`,
		"Big: node.name":                      `m2.yaml:3:8: "mim" names entities; what leads away from them goes under "path"`,
		"Big: /SUBTYPE(Knot)/":                "m2.yaml:3:8: the mapping of Big rests on itself",
		"Person: tag":                         "m2.yaml:3:3: Person needs a value for last_name, but no clause gives one",
		"Top: {attributes: {text: tag.text}}": `m2.yaml:3:22: no mapping says which instances of s stand for Top; add "mim"`,
		"Top: {mim: tag, attributes: {one: {path: tag, to: Tie}}}":          "m2.yaml:3:53: Top.one takes Knot, which cannot be Tie",
		"Top: {mim: link, attributes: {one: {path: link.source, join: x}}}": `m2.yaml:3:45: "join" needs a path to texts`,
		"Big: {path: node}":           `m2.yaml:3:3: Big has a "path" but no "mim"`,
		"Big: {mim: node, pth: node}": `m2.yaml:3:20: unknown key "pth"; did you mean "path"?`,
		"Big:":                        "a value is missing here",
		"Big: {mim: node, path: {node.size = 1}}":           `m2.yaml:3:26: expected a path; YAML takes a leading "{"`,
		"Big:\n    mim: node\n    path: !{node.size}":       "m2.yaml:5:",
		"Big:\n    mim: node -- any\n      {node.size = 1}": "m2.yaml:4:15: YAML joins these lines, so the comment would hide the rest",
		"Big: node\nmim: absent":                            `m2.yaml:4:6: unknown schema "absent"`,
		"Big: node\nmim: Class_mim":                         `m2.yaml:3:8: no entity or type "node" in Class_mim`,
		"Big: node\n---\nversion: 2\nnew: key":              "m2.yaml:5:10: this steplint reads only version 1 of the mapping format",
		"Big: node\n---\nentities: {Odd: node}":             `m2.yaml:5:1: the mapping has no "version"`,
		"Big: {mim: node, path: node.name = '\xe9'}":        "m2.yaml:3:38: the file is not UTF-8",
	} {
		view, err := liftToy(data, toyMapping, head+text)
		got := fmt.Sprint(err)
		if err == nil {
			got = listing(view)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestHoldersOfAValue(t *testing.T) {
	const mim = `SCHEMA s; ENTITY search; word : STRING; END_ENTITY; ENTITY page; folio : INTEGER; words : LIST OF STRING; END_ENTITY; END_SCHEMA;`
	const arm = `SCHEMA toy; ENTITY Hit; pages : LIST OF INTEGER; END_ENTITY; END_SCHEMA;`
	// Both words are on enough pages for the way on to be recalled, and their first page is the same.
	data := "#1=SEARCH('x'); #2=SEARCH('y'); #10=PAGE(0,('x','y'));"
	for i := 1; i <= 8; i++ {
		data += fmt.Sprintf("#1%d=PAGE(%[1]d,('%c'));", i, "xy"[i%2])
	}
	for index, want := range map[string]string{
		"i": "#1 (Hit) pages=(0,2,4,6,8)\n#2 (Hit) pages=(0,1,3,5,7)\n",
		"1": "#1 (Hit) pages=(0,2,4,6,8)\n#2 (Hit) pages=(1,3,5,7)\n",
		"2": "#1 (Hit) pages=()\n#2 (Hit) pages=(0)\n",
	} {
		text := "version: 1\narm: toy.exp\nentities:\n  Hit:\n    mim: search\n    attributes:\n      pages: search.word <- page.words[" + index + "] page.folio"
		options := rules.Options{Schemas: []string{"s.exp"}, Mappings: []string{"m.yaml"}, FS: disk("s.exp", mim, "toy.exp", arm, "m.yaml", text)}
		if got := listing(mustLift(t, options, fixture.Part21(data))); got != want {
			t.Errorf("[%s]: got\n%s", index, got)
		}
	}
}

func TestLargeIntegersCompareExactly(t *testing.T) {
	data := strings.Replace(toyData, "NODE('a',1)", "NODE('a',9007199254740993)", 1)
	for literal, want := range map[string]string{"9007199254740993": "flag=TRUE", "9007199254740992": "flag=FALSE"} {
		view, err := liftToy(data, withPath("flag", "root.first -> node.size = "+literal))
		if err != nil {
			t.Fatal(err)
		}
		if got := listing(view); !strings.Contains(got, want) {
			t.Errorf("%s: got\n%s", literal, got)
		}
	}
}

func TestLimitOfSteps(t *testing.T) {
	path := "root.first " + strings.Repeat("<- link.source link.source ", 40)
	data := strings.Replace(toyData, "#7=LINK('is',#3", "#7=LINK('is',#2", 1)
	if _, err := liftToy(data, withPath("all", path)); err == nil || !strings.Contains(err.Error(), "steps along the paths of the mappings passed at #1 (root)") {
		t.Errorf("got %v", err)
	}
}
