package plan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const entities = `SCHEMA s;
ENTITY node; n : INTEGER; name : STRING; next : node; links : LIST OF node; INVERSE tags : SET OF tag FOR on; END_ENTITY;
ENTITY tag; on : node; role : STRING; END_ENTITY;
FUNCTION is_next(a, b : node) : LOGICAL; RETURN (a.next :=: b); END_FUNCTION;
FUNCTION is_lower(a, b : node) : LOGICAL; RETURN (a.n < b.n); END_FUNCTION;
FUNCTION width(a : node) : INTEGER; RETURN (SIZEOF(a.links)); END_FUNCTION;
`

func planner() *plan.Planner {
	return plan.New(func(a *schema.Algorithm) *schema.Algorithm { return a })
}

// subject compiles declarations, and returns the algorithm named f.
func subject(t *testing.T, declarations string) *schema.Algorithm {
	t.Helper()
	for _, a := range fixture.Model(t, entities+declarations+"END_SCHEMA;").Algorithms {
		if a.Key == "f" {
			return a
		}
	}
	t.Fatal("no algorithm f")
	return nil
}

// returning gives the plan of a function that returns an expression of x and all, with the expression.
func returning(t *testing.T, expression string) (plan.Plan, *express.Expr, *schema.Scope) {
	t.Helper()
	f := subject(t, "FUNCTION f(x : node; all : SET OF node) : GENERIC; RETURN ("+expression+"); END_FUNCTION;")
	return planner().Algorithm(f), f.Syntax.Body()[0].Value, f.Scope
}

// describe writes a lookup as key~probe, with [] for each element of a side.
func describe(scope *schema.Scope, l *plan.Lookup) string {
	if l == nil {
		return "scan"
	}
	side := func(v plan.Values) string {
		text := scope.Place(v.Expr.Span).Text()
		if v.Elements || v.Each != nil {
			text += "[]"
		}
		return text
	}
	var parts []string
	for _, match := range l.Matches {
		parts = append(parts, side(match.Key)+"~"+side(match.Probe))
	}
	for _, part := range append(l.All, l.Any...) {
		parts = append(parts, describe(scope, part))
	}
	switch {
	case l.Any != nil:
		return "any(" + strings.Join(parts, ", ") + ")"
	case len(l.All) > 1:
		return "all(" + strings.Join(parts, ", ") + ")"
	}
	return strings.Join(parts, " & ")
}

func TestJoins(t *testing.T) {
	for condition, want := range map[string]string{
		"y.next :=: x":                                "y.next~x",
		"x.n = y.n":                                   "y.n~x.n",
		"NOT (y.n <> x.n)":                            "y.n~x.n",
		"(y.n = x.n) AND (y.name = x.name)":           "y.n~x.n & y.name~x.name",
		"(y.n = x.n) AND (y.n > 3)":                   "y.n~x.n",
		"(y.n = x.n) AND (x IN y.links)":              "all(y.n~x.n, y.links[]~x)",
		"(y.n = x.n) OR (y.next :=: x)":               "any(y.n~x.n, y.next~x)",
		"SIZEOF(y.links * x.links) > 0":               "y.links[]~x.links[]",
		"SIZEOF(QUERY(z <* y.links | z.n = x.n)) > 0": "z.n[]~x.n",
		"is_next(x, y)":                               "y~is_next(x, y)",
		"y.n <> x.n":                                  "scan",
		"y.n < x.n":                                   "scan",
		"y.n = y.next.n":                              "scan",
		"y.n + x.n = 3":                               "scan",
		"(y.n = x.n) OR (y.n > 3)":                    "scan",
		"SIZEOF(y.links * x.links) = 0":               "scan",
		"TYPEOF(y) = TYPEOF(x)":                       "scan",
		"is_lower(x, y)":                              "scan",
	} {
		notes, query, scope := returning(t, "QUERY(y <* all | "+condition+")")
		if got := describe(scope, notes.Queries[query].Lookup); got != want {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}

func TestShortcuts(t *testing.T) {
	for expression, want := range map[string]plan.Shortcut{
		"'S.' + 'NODE'":                       plan.Constant,
		"'S.' + x.name":                       0,
		"'S.NODE' IN TYPEOF(x)":               plan.TypeTest,
		"SIZEOF(TYPEOF(x) * ['S.NODE'])":      plan.TypeCount,
		"SIZEOF(QUERY(y <* all | y.n > x.n))": plan.Count,
		"x.n >= 2":                            plan.Threshold,
		"USEDIN(x, 'S.TAG.ON')":               plan.KnownRole,
		"USEDIN(x, '')":                       0,
		"USEDIN(x, x.name)":                   0,
	} {
		if notes, e, _ := returning(t, expression); notes.Shortcuts[e] != want {
			t.Errorf("%s: got shortcut %d, want %d", expression, notes.Shortcuts[e], want)
		}
	}
}

func TestOnlyWhatLeavesTheElementOutIsHoisted(t *testing.T) {
	notes, query, _ := returning(t, "QUERY(y <* all | width(y) > width(x))")
	ofElement, ofOuter := query.Args[1].Args[0], query.Args[1].Args[1]
	if notes.Invariant[ofElement] != nil || notes.Invariant[ofOuter] != query || notes.Queries[query].Closed {
		t.Errorf("got %+v", notes)
	}
	if notes, query, _ := returning(t, "QUERY(y <* all | width(y) > 2)"); !notes.Queries[query].Closed {
		t.Error("a condition of the element alone is not closed")
	}
}

func TestReadSets(t *testing.T) {
	for rule, want := range map[string]string{
		"'S.PROBE' IN TYPEOF(SELF)":    "0 values, 0 sizes",
		"SIZEOF(links) = 2":            "0 values, 1 sizes",
		"width(SELF) > n":              "1 values, 1 sizes",
		"SIZEOF(USEDIN(SELF, '')) > 0": "unknown",
		"is_next(next, SELF)":          "unknown",
	} {
		r := fixture.Model(t, entities+"ENTITY probe SUBTYPE OF (node); WHERE w : "+rule+"; END_ENTITY; END_SCHEMA;").Entity("probe").Rules[0]
		got := "unknown"
		if reads := planner().ReadSetOfSelf(r.Scope, r.Expr()); reads != nil {
			got = fmt.Sprintf("%d values, %d sizes", len(reads.Values), len(reads.Sizes))
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", rule, got, want)
		}
	}
}

func TestGlobalQueries(t *testing.T) {
	notesOf := func(condition string) plan.Query {
		rule := subject(t, "RULE f FOR (node, tag); WHERE w : SIZEOF(QUERY(y <* node | "+condition+")) = 0; END_RULE;").Where[0]
		return planner().Expr(rule.Scope, rule.Expr()).Queries[rule.Expr().Args[0].Args[0]]
	}
	if shared := notesOf("(y.name = 'a') AND (y.n > 0)").Shared; shared == nil || shared.Name != "name" {
		t.Errorf("a selection by a constant shares the index of %v", shared)
	}
	if users := notesOf("SIZEOF(USEDIN(y, 'S.TAG.ON')) > 1").RequiredUsers; len(users) != 1 || users[0].Role.Name != "on" {
		t.Errorf("got %v, want the role tag.on", users)
	}
	if users := notesOf("SIZEOF(USEDIN(y, 'S.TAG.ON')) <> 1").RequiredUsers; users != nil {
		t.Errorf("a condition that holds without users requires %v", users)
	}
}

func TestLoops(t *testing.T) {
	for body, want := range map[string]string{
		"IF all[i].next :=: x THEN sum := sum + 1; END_IF;":                "all[i].next~x false",
		"IF all[i].n = sum THEN sum := sum + 1; END_IF;":                   "scan false",
		"IF all[i].next :=: x THEN sum := 1; ELSE sum := sum + 1; END_IF;": "scan false",
		"sum := sum DIV 2;": "scan true",
	} {
		f := subject(t, "FUNCTION f(x : node; all : SET OF node) : INTEGER; LOCAL sum : INTEGER := 0; END_LOCAL; REPEAT i := 1 TO SIZEOF(all); "+body+" END_REPEAT; RETURN (sum); END_FUNCTION;")
		loop := planner().Algorithm(f).Loops[f.Syntax.Body()[0]]
		if got := fmt.Sprint(describe(f.Scope, loop.Lookup), " ", loop.EndsAtFixpoint); got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}

func TestWalksAreKnownByWhatTheyDo(t *testing.T) {
	const walk = `FUNCTION f(item : node; seen : SET OF node) : SET OF node;
  LOCAL result : SET OF node := []; users : BAG OF node; END_LOCAL;
  users := QUERY(z <* USEDIN(item, '') | 'S.NODE' IN TYPEOF(z));
  REPEAT i := 1 TO SIZEOF(users);
    IF NOT (users[i] IN (seen + item)) THEN result := result + users[i] + f(users[i], seen + item); END_IF;
  END_REPEAT;
  RETURN (result);
END_FUNCTION;`
	for _, c := range []struct{ name, old, replacement, want string }{
		{"as it is", "", "", "users_above [S.NODE], path"},
		{"with the union the other way round", "result + users[i] + f(users[i], seen + item)", "f(users[i], seen + item) + users[i] + result", "users_above [S.NODE], path"},
		{"without its first element", "i := 1", "i := 2", "path"},
		{"with a further test", "TYPEOF(z))", "TYPEOF(z)) + [item.next]", "path"},
		{"reading the size of its path", "i := 1", "i := SIZEOF(seen)", ""},
	} {
		notes := planner().Algorithm(subject(t, strings.Replace(walk, c.old, c.replacement, 1)))
		var found []string
		if notes.Walk != nil {
			found = append(found, fmt.Sprint(notes.Walk.Kind, " ", notes.Walk.Through))
		}
		if notes.Path != nil {
			found = append(found, "path")
		}
		if got := strings.Join(found, ", "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
