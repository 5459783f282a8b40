package checker

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/rules"
)

// expectNoScan demands that every rule is decided, and none by trying a large aggregate again and again.
func expectNoScan(t *testing.T, set *rules.Set, text string) *Result {
	t.Helper()
	result, err := Check(t.Context(), loadText(t, set, text), Options{Timings: true})
	if err != nil {
		t.Fatal(err)
	}
	if result.Summary.NotEvaluated > 0 || len(result.Timings) == 0 {
		t.Fatalf("%d rules were timed, with %+v", len(result.Timings), result.Summary)
	}
	for _, timing := range result.Timings {
		if timing.Rescanned > 0 {
			t.Errorf("%s scanned %d elements", timing.Rule, timing.Rescanned)
		}
	}
	return result
}

// grown writes the second line of a shape once for each row, and then the first, which holds a fault.
func grown(shape string, rows int) string {
	fault, row, _ := strings.Cut(shape, "\n")
	var data strings.Builder
	for i := 1; i <= rows; i++ {
		bits := strings.Join(strings.Split(fmt.Sprintf("%018b", i), ""), ",")
		data.WriteString(strings.NewReplacer("{i}", strconv.Itoa(i), "{a}", strconv.Itoa(2*i+100), "{b}", strconv.Itoa(2*i+101), "{bits}", bits).Replace(row))
	}
	return fixture.Part21(data.String() + fault)
}

func TestGrowthShapes(t *testing.T) {
	paths, _ := filepath.Glob("testdata/growth/*.exp") // the pattern is well-formed
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			schema, schemaErr := os.ReadFile(path)
			shape, err := os.ReadFile(strings.TrimSuffix(path, "exp") + "rows")
			if schemaErr != nil || err != nil {
				t.Fatal(schemaErr, err)
			}
			set := schemaSet(t, string(schema))
			expectSameInBothModes(t, set, "small", grown(string(shape), 150))
			found := expectNoScan(t, set, grown(string(shape), 10_000)).Summary.Errors
			if found < 1 || found > 2 {
				t.Errorf("%d errors, want the fault at one or both of its instances", found)
			}
		})
	}
}

// manySpaces makes the rule "native" of graphs.exp quadratic, unless the planner sees which spaces could pass lies_in.
func manySpaces(count int) string {
	var data strings.Builder
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&data, "#%d=PIECE(2,());#%d=SHEET((#%[1]d),#%[3]d);#%[3]d=SPACE(%d);\n", 3*i, 3*i+1, 3*i+2, 2+i%50/49)
	}
	return fixture.Part21(data.String())
}

func TestWalksAreQuickInAnyWording(t *testing.T) {
	wordings, err := txtar.ParseFile("testdata/wordings.txt")
	if err != nil {
		t.Fatal(err)
	}
	others := regexp.MustCompile(`(?m)^  (same|member|among|equal|invariant) :.*$`).ReplaceAllString(graphSchema, "")
	others, _, _ = strings.Cut(others, "FUNCTION lies_in")
	for _, wording := range wordings.Files {
		t.Run(wording.Name, func(t *testing.T) {
			text := others + `FUNCTION lies_in(start : node; group : space) : BOOLEAN;
LOCAL direct : BAG OF node; all : BAG OF GENERIC; flag : BOOLEAN := FALSE; count, at : INTEGER; alike : space; END_LOCAL;
` + string(wording.Data) + "END_FUNCTION;\nEND_SCHEMA;"
			set := schemaSet(t, text)
			for seed := range uint64(12) {
				// Every fourth graph has cycles, which plain evaluation follows to the limit.
				expectSameInBothModes(t, set, fmt.Sprint("seed ", seed), randomGraph(4*seed+1))
			}
			guarded := schemaSet(t, strings.Replace(text, "| lies_in(x, y)", "| (y.dim > 9) AND lies_in(x, y)", 1))
			expectSameInBothModes(t, guarded, "a cycle that the rule never enters", strings.Replace(randomGraph(1), "#101=", "#901=PIECE(2,(#901));#101=", 1))
			if !strings.HasPrefix(wording.Name, "scans") {
				expectNoScan(t, set, manySpaces(2000))
			}
		})
	}
}

// ladder has two pieces on each of many rungs, each a part of both on the rung above.
func ladder() string {
	var data strings.Builder
	for i := 2; i <= 80; i += 2 {
		fmt.Fprintf(&data, "#%d=PIECE(2,(#%d,#%d));#%d=PIECE(2,(#%[2]d,#%[3]d));\n", i, i+2, i+3, i+1)
	}
	return fixture.Part21(data.String() + "#82=PIECE(2,());#83=PIECE(2,());#100=SHEET((#2,#3),#101);#101=SPACE(2);")
}

func TestWalksAreRememberedWhateverTheirPath(t *testing.T) {
	wordings, err := txtar.ParseFile("testdata/paths.txt")
	if err != nil {
		t.Fatal(err)
	}
	joins, loop := regexp.MustCompile(`(?s)RULE joins.*END_RULE;`), regexp.MustCompile(`(?s)IF SIZEOF\(direct\) > 0 THEN[^;]*;\s*IF NOT.*?END_REPEAT;\s*END_IF;`)
	for _, wording := range wordings.Files {
		t.Run(wording.Name, func(t *testing.T) {
			text := loop.ReplaceAllLiteralString(joins.ReplaceAllString(graphSchema, ""), string(wording.Data))
			if !strings.Contains(text, string(wording.Data)) {
				t.Fatal("graphs.exp has no loop to replace")
			}
			set := schemaSet(t, text)
			for seed := range uint64(16) {
				expectSameInBothModes(t, set, fmt.Sprint("seed ", seed), randomGraph(seed))
			}
			if strings.HasPrefix(wording.Name, "quick") {
				expectNoScan(t, set, ladder())
			}
		})
	}
}

// The two sides of this ladder are so far apart that each rung's results push each other out of the memos.
func TestWalksThatAreForgottenStillEnd(t *testing.T) {
	testkit.SkipIfShort(t)
	set := schemaSet(t, `SCHEMA s; ENTITY e; ups : LIST OF e; END_ENTITY; ENTITY foot; on : e; WHERE w : height(on, []) < 0; END_ENTITY;
FUNCTION height(a : e; path : SET OF e) : INTEGER; LOCAL most, one : INTEGER := 0; END_LOCAL;
  IF a IN path THEN RETURN (0); END_IF;
  REPEAT i := 1 TO SIZEOF(a.ups); one := height(a.ups[i], path + a); IF one > most THEN most := one; END_IF; END_REPEAT;
  RETURN (most + 1);
END_FUNCTION; END_SCHEMA;`)
	const rungs, apart = 60, 1 << 16
	var data strings.Builder
	for i := range apart + rungs + 1 {
		ups := ""
		if rung := i % apart; rung < rungs {
			ups = fmt.Sprintf("#%d,#%d", rung+2, apart+rung+2)
		}
		fmt.Fprintf(&data, "#%d=E((%s));\n", i+1, ups)
	}
	if found := findingsOf(t, loadText(t, set, fixture.Part21(data.String()+"#999999=FOOT(#1);")), Options{}); len(found) != 1 {
		t.Errorf("got %v, want a violation or a limit", found)
	}
}

// ring is long enough for an index to be built at first sight.
func ring() string {
	const length = 256
	var data strings.Builder
	for i := 1; i <= length; i++ {
		fmt.Fprintf(&data, "#%d=E(%[1]d,#%d);\n", i, i%length+1)
	}
	return data.String()
}

func TestModesAgreeOnPastOversights(t *testing.T) {
	cases, err := txtar.ParseFile("testdata/oversights.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases.Files {
		t.Run(c.Name, func(t *testing.T) {
			declarations, data, _ := strings.Cut(string(c.Data), "DATA;")
			set := schemaSet(t, "SCHEMA s; ENTITY e; n : INTEGER; next : e; END_ENTITY; ENTITY tag; on : e; END_ENTITY;\n"+declarations+"END_SCHEMA;")
			text := strings.NewReplacer("'2;1'", "'4;2'", "DATA;", "REFERENCE;@1=<other.stp#a>;@2=<other.stp#b>;ENDSEC;DATA;").Replace(fixture.Part21(ring() + data))
			expectSameInBothModes(t, set, c.Name, text)
		})
	}
}

// randomCondition ties y to x in the ways that an index may serve, and in some that it must not.
func randomCondition(random *rand.Rand, depth int) string {
	if depth > 0 && random.IntN(4) > 0 {
		shape := []string{"(%s) AND (%s)", "(%s) OR (%s)", "NOT ((%s) OR (%s))", "NOT (%s) AND (%s)", "NOT ((%s) AND (%s))", "(%s) XOR (%s)"}
		return fmt.Sprintf(shape[random.IntN(len(shape))], randomCondition(random, depth-1), randomCondition(random, depth-1))
	}
	leaves := []string{
		"y.n = x.n", "x.n <> y.n", "y.r = x.n", "y.n = 1", "y.n < x.n", "y.n + 1 = x.n", "y.s = x.s", "y.next :=: x", "y.next :<>: x.next",
		"y.next = x", "x IN y.links", "y IN x.links", "y.links[1] :=: x.links[2]", "y.links = x.links", "y.ns = x.ns", "x.n IN y.ns",
		"VALUE_IN(y.links, x)", "SIZEOF(y.links * x.links) > 0", "SIZEOF(y.ns * x.ns) = 0", "EXISTS(y.next)", "y.next.n = x.next.n",
		"SIZEOF(QUERY(z <* y.links | z.n = x.n)) > 0", "SIZEOF(QUERY(z <* x.links | (z.n > 1) AND (z :=: y.next))) >= 1",
		"SIZEOF(QUERY(z <* all | (z.next :=: x) AND (y IN z.links))) = 0", "SIZEOF(QUERY(z <* y.links | z :=: x)) < 2",
	}
	return leaves[random.IntN(len(leaves))]
}

func randomRows(random *rand.Rand, faulty bool) string {
	const rows = 40
	maybe := func(format string, limit int) string {
		switch roll := random.IntN(40); {
		case roll == 0 && faulty:
			return "#999"
		case roll < 6:
			return "$"
		}
		return fmt.Sprintf(format, 1+random.IntN(limit), 1+random.IntN(limit))
	}
	var data strings.Builder
	for i := 1; i <= rows; i++ {
		fmt.Fprintf(&data, "#%d=E(%s,%s,%s,%s,%s,%s);\n", i,
			maybe("%[1]d", 6), maybe("%[1]d.", 6), maybe("'%[1]d'", 9), maybe("#%[1]d", rows), maybe("(#%d,#%d)", rows), maybe("(%d,%d)", 4))
	}
	return fixture.Part21(data.String())
}

func TestModesAgreeOnRandomJoins(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		condition := randomCondition(random, int(seed%3))
		// The sum shows in the message, so that any element which an index loses makes a difference.
		set := schemaSet(t, fmt.Sprintf(`SCHEMA s;
ENTITY e; n : OPTIONAL INTEGER; r : OPTIONAL REAL; s : OPTIONAL STRING; next : OPTIONAL e; links : OPTIONAL LIST OF e; ns : OPTIONAL LIST OF INTEGER; END_ENTITY;
FUNCTION pairs(all : SET OF e) : INTEGER;
  LOCAL x : e; sum : INTEGER := 0; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(all);
    x := all[i];
    sum := sum + i * SIZEOF(QUERY(y <* all | %s));
    REPEAT k := 1 TO SIZEOF(all); IF %s THEN sum := sum + k; END_IF; END_REPEAT;
  END_REPEAT;
  RETURN (sum);
END_FUNCTION;
RULE r FOR (e); WHERE sum : pairs(e) < 0; END_RULE;
END_SCHEMA;`, condition, regexp.MustCompile(`\by\b`).ReplaceAllString(condition, "all[k]")))
		expectSameInBothModes(t, set, condition, randomRows(random, seed%5 == 0))
	}
}
