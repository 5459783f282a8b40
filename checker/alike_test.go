package checker

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/rules"
)

// aboutOne holds conditions on x. The first ask only what neighbours share, and the others only seem to.
var aboutOne = []string{
	"SIZEOF(x.ns) = 2", "HIINDEX(x\\dot.ns) > 1", "'S.SPOT' IN TYPEOF(x)", "EXISTS(x\\spot)", "count_of(x) < 3", "SIZEOF(sheets_of(x)) = 1",
	"sheets_of(x)[1].place.dim = SIZEOF(x.ns)", "SIZEOF(QUERY(y <* space | lies_in(x, y) AND (y.dim = 2))) > 0",

	"x.dim = 2", "x.ns[1] = 1", "x\\spot.weight > 1", "first_of(x) = 1", "SIZEOF(x.tail) = 1", "SIZEOF(x.choice) = 1", "SIZEOF(x.maybe) = 1",
	"SIZEOF(USEDIN(x, '')) = 1", "SIZEOF(wholes_of(x, [])) = 1", "x IN sheets_of(x)[1].pieces", "same(x).dim = 2", "SIZEOF(x.ns) = x.ns[1]",
	"SIZEOF(QUERY(u <* USEDIN(x, 'S.SHEET.PIECES') | u.place.dim = 2)) > 0",
	"SIZEOF(QUERY(u <* USEDIN(x, 'S.NODE.PARTS') | u.dim = 3)) > 0",
	"SIZEOF(QUERY(u <* USEDIN(x, 'S.NODE.PARTS') | u.dim = 7)) < 1",
	"SIZEOF(QUERY(u <* USEDIN(x, 'S.PIECE.PARTS') | (u.dim IN [3, 7]) AND (x.dim = 2))) > 0",
	"SIZEOF(USEDIN(x, 'S.TAG.ON')) + SIZEOF(QUERY(u <* USEDIN(x, 'S.NODE.PARTS') | u.dim = 7)) > 0",
	"SIZEOF(USEDIN(x, 'S.TAG.ON')) + SIZEOF(x.ns) > 2",
}

func alikeSchema(condition string) string {
	_, walks, _ := strings.Cut(graphSchema, "END_RULE;")
	return fmt.Sprintf(`SCHEMA s;
TYPE flag = INTEGER; WHERE raised : SELF = 1; END_TYPE;
TYPE numbers = LIST OF INTEGER; END_TYPE;
TYPE others = LIST OF INTEGER; END_TYPE;
TYPE either = SELECT (numbers, others); END_TYPE;
ENTITY node; dim : INTEGER; parts : LIST OF node; END_ENTITY;
ENTITY piece SUBTYPE OF (node); END_ENTITY;
ENTITY trim SUBTYPE OF (node); END_ENTITY;
ENTITY dot SUBTYPE OF (node); ns : LIST OF INTEGER; maybe : OPTIONAL LIST OF INTEGER; choice : either;
DERIVE tail : LIST OF INTEGER := QUERY(n <* ns | n > 1); held : flag := flag_of(SELF);
WHERE own : %s; END_ENTITY;
ENTITY spot SUBTYPE OF (dot); weight : INTEGER; END_ENTITY;
ENTITY tag; on : node; END_ENTITY;
ENTITY sheet; pieces : LIST OF node; place : space; END_ENTITY;
ENTITY space; dim : INTEGER; INVERSE holders : SET OF sheet FOR place; END_ENTITY;
FUNCTION count_of(d : dot) : INTEGER; RETURN (SIZEOF(d.ns)); END_FUNCTION;
FUNCTION first_of(d : dot) : INTEGER; RETURN (d.ns[1]); END_FUNCTION;
FUNCTION same(d : dot) : dot; RETURN (d); END_FUNCTION;
FUNCTION flag_of(x : dot) : INTEGER; IF %s THEN RETURN (1); END_IF; RETURN (0); END_FUNCTION;
RULE all_dots FOR (dot); WHERE none : SIZEOF(QUERY(x <* dot | %[2]s)) = 0; counted : SIZEOF(QUERY(x <* dot | %[2]s)) < 0; END_RULE;
%s`, strings.NewReplacer("x.ns", "ns", "(x)", "(SELF)", "(x,", "(SELF,", "x.", "SELF.", "x\\", "SELF\\", "x IN", "SELF IN").Replace(condition), condition, walks)
}

// runsOfDots writes pieces of several dots, each of which is mostly like the one before.
func runsOfDots(random *rand.Rand) string {
	const pieces, dotsEach = 12, 8
	var data strings.Builder
	state := [6]int{}
	for piece := 1; piece <= pieces; piece++ {
		var dots []string
		for id := 100 * piece; id < 100*piece+dotsEach; id++ {
			state[random.IntN(len(state))] = random.IntN(3)
			lists, entity, weight := []string{"(1)", "(2,1)", "(1,2)"}, "DOT", ""
			if state[0] == 0 {
				entity, weight = "SPOT", fmt.Sprint(",", state[1])
			}
			fmt.Fprintf(&data, "#%d=%s(%d,(),%s,%s,NUMBERS(%s)%s);\n", id, entity, 2+state[2]%2, lists[state[3]], append(lists, "$")[state[4]+1], lists[state[5]], weight)
			dots = append(dots, fmt.Sprint("#", id))
		}
		fmt.Fprintf(&data, "#%d=%s(%d,(%s));\n", piece, []string{"PIECE", "TRIM"}[random.IntN(5)/4], 2+random.IntN(2), strings.Join(dots[random.IntN(2):], ","))
		fmt.Fprintf(&data, "#%d=SHEET((#%d,%s),#%d);#%[4]d=SPACE(%d);\n", 20+piece, 1+random.IntN(pieces), dots[random.IntN(dotsEach)], 40+piece, 1+random.IntN(2))
	}
	return fixture.Part21(data.String())
}

func TestModesAgreeOnInstancesThatLookAlike(t *testing.T) {
	for i, condition := range aboutOne {
		for _, form := range []string{"%s", "NOT (%s)"} {
			set := schemaSet(t, alikeSchema(fmt.Sprintf(form, condition)))
			for seed := range uint64(3) {
				data := runsOfDots(rand.New(rand.NewPCG(seed, uint64(i))))
				expectSameInBothModes(t, set, fmt.Sprintf(form, condition), data)
				// Any other finding would make every instance unlike the rest.
				for _, f := range findingsOf(t, loadText(t, set, data), Options{}) {
					if !strings.Contains(f.Rule, "/") {
						t.Fatalf("%s: %s", condition, f.Message)
					}
				}
			}
		}
	}
}

// The published text asks nothing of an instance and has no verdict. The corrected one reads n.
func TestCorrectionsTellAlikeInstancesApart(t *testing.T) {
	const schema = `SCHEMA s;
FUNCTION broken : INTEGER; REPEAT i := 1 TO 2 BY 0; ; END_REPEAT; RETURN (1); END_FUNCTION;
TYPE small = INTEGER; WHERE w : SELF < 10; END_TYPE;
ENTITY e; n : INTEGER; next : e; %s END_ENTITY;
END_SCHEMA;`
	const errata = "{version: 1, errata: [{reason: r, evidence: e, corrections: [{in: e, hashes: [%s], replace: broken, with: n}]}]}"
	for hash, part := range map[string]string{"7bb24f60db5b84f2": "WHERE w : broken < 10;", "a4be965de31cd765": "DERIVE d : small := broken;"} {
		t.Run(part, func(t *testing.T) {
			files := fstest.MapFS{"s.exp": {Data: fmt.Appendf(nil, schema, part)}, "e.yaml": {Data: fmt.Appendf(nil, errata, hash)}}
			set, err := rules.Load(rules.Options{Schemas: []string{"s.exp"}, Errata: []string{"e.yaml"}, FS: files})
			if err != nil {
				t.Fatal(err)
			}
			expectSameInBothModes(t, set, part, fixture.Part21(ring()))
			if found := findingsOf(t, loadText(t, set, fixture.Part21(ring())), Options{}); len(found) == 0 || found[0].Rule == "not-evaluated" {
				t.Errorf("the correction did not decide: %v", found)
			}
		})
	}
}

// Each function fails for some lists and not for others, by their size, their values or their entities.
func TestModesAgreeOnRearrangedLists(t *testing.T) {
	const schema = `SCHEMA s;
ENTITY dot; n : INTEGER; END_ENTITY;
ENTITY red SUBTYPE OF (dot); END_ENTITY;
TYPE positive = REAL; WHERE w : SELF > 0.0; END_TYPE;
ENTITY widened SUBTYPE OF (spline); SELF\spline.reds : LIST OF dot; END_ENTITY;
ENTITY spline; dots : LIST OF dot; reds : LIST OF red; weights : LIST OF REAL; rows : LIST OF LIST OF dot; last : INTEGER;
DERIVE upper : INTEGER := SIZEOF(dots) - 1; %s; END_ENTITY;
FUNCTION arrayed(given : LIST OF GENERIC : t; high : INTEGER) : ARRAY [0:high] OF GENERIC : t;
LOCAL result : ARRAY [0:high] OF GENERIC : t; END_LOCAL;
  %s
  result := [given[1] : SIZEOF(given)];
  REPEAT i := 2 TO SIZEOF(given); result[i - 1] := given[i]; END_REPEAT;
  RETURN (result);
END_FUNCTION;
END_SCHEMA;`
	const ofDots, tooLong = "a : ARRAY [0:upper] OF dot := arrayed(dots, upper)", " THEN RETURN ([given[1] : 9]); END_IF;"
	for _, c := range [][2]string{
		{ofDots, "IF SIZEOF(given) = 3" + tooLong},
		{ofDots, "IF 'S.RED' IN TYPEOF(given[1])" + tooLong},
		{ofDots, "IF given[1] :=: given[2]" + tooLong},
		{ofDots, "IF SIZEOF(QUERY(x <* given | x.n = 1)) = 1" + tooLong},
		{"a : ARRAY [0:last] OF dot := arrayed(dots, upper)", ""},
		{"a : ARRAY [0:upper] OF red := arrayed(dots, upper)", ""},
		{"a : ARRAY [0:SIZEOF(reds) - 1] OF red := arrayed(reds, SIZEOF(reds) - 1)", ""},
		{"a : ARRAY [0:upper] OF UNIQUE dot := arrayed(dots, upper)", ""},
		{"a : ARRAY [0:upper] OF REAL := arrayed(weights, SIZEOF(weights) - 1)", ""},
		{"a : ARRAY [0:1] OF positive := arrayed(weights, 1)", ""},
		{"a : ARRAY [0:1] OF LIST [1:SIZEOF(rows[1])] OF dot := arrayed(rows, 1)", ""},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		some := func(choices ...string) string {
			var chosen []string
			for range 2 + random.IntN(2) {
				chosen = append(chosen, choices[random.IntN(len(choices))])
			}
			return "(" + strings.Join(chosen, ",") + ")"
		}
		data := "#1=DOT(1);#2=RED(2);#3=RED(3);\n"
		for i := range 200 {
			data += fmt.Sprintf("#%d=WIDENED(%s,%s,%s,%s,%d);\n",
				i+4, some("#1", "#2", "#3"), some("#1", "#2", "#3"), some("1.", "1.", "-1."), some("(#1)", "(#1,#2)"), 1+random.IntN(2))
		}
		set := schemaSet(t, fmt.Sprintf(schema, c[0], c[1]))
		expectSameInBothModes(t, set, c[0]+c[1], fixture.Part21(data))
		faulty := map[string]bool{}
		for _, f := range findingsOf(t, loadText(t, set, fixture.Part21(data)), Options{}) {
			faulty[f.Instance] = true
		}
		if len(faulty) < 2 || len(faulty) >= 200 {
			t.Errorf("%s: %d splines are at fault, which tells nothing", c, len(faulty))
		}
	}
}
