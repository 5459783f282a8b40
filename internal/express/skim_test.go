package express_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
)

type deferrable struct {
	name, hash string
	span       source.Span
}

// deferrables lists what Skim leaves for later.
func deferrables(in *express.Declarations) (all []deferrable) {
	add := func(owner express.Ident, clauses []express.Clause) {
		for _, c := range clauses {
			all = append(all, deferrable{owner.Key + "." + c.Label.Key, express.NewCanonical("s").Expr(c.Expr()).Hash(), c.Expr().Span})
		}
	}
	for _, t := range in.Types {
		add(t.Name, t.Where)
	}
	for _, e := range in.Entities {
		add(e.Name, e.Where)
	}
	for _, a := range in.Algorithms {
		add(a.Name, a.Where)
		all = append(append(all, deferrable{a.Name.Key, express.NewCanonical("s").Body(a).Hash(), a.Span}), deferrables(&a.Declarations)...)
	}
	return all
}

// parseAndSkim returns the parsed schemas.
func parseAndSkim(t *testing.T, file *source.File) []*express.Schema {
	t.Helper()
	parsed, err := express.Parse(file)
	skimmed, skimErr := express.Skim(file)
	if err != nil || skimErr != nil || len(skimmed) != len(parsed) {
		t.Fatal(file.Name, err, skimErr)
	}
	for i := range parsed {
		if want := deferrables(&parsed[i].Declarations); len(want) == 0 || !slices.Equal(deferrables(&skimmed[i].Declarations), want) {
			t.Errorf("%s is another schema when it is skimmed", file.Name)
		}
	}
	return parsed
}

func TestSkimmingPassesStringsAndRemarks(t *testing.T) {
	parseAndSkim(t, source.NewFile("s.exp", `SCHEMA s;
ENTITY e; a : STRING; WHERE
  wr1 : a <> 'it''s;' (* ; (* ; *) ' *) + "0000003B" -- ; '
    + 'b';
  -1 < (2);
END_ENTITY;
FUNCTION outer_one (append_function : INTEGER) : INTEGER;
  PROCEDURE empty; END_PROCEDURE;
  (* END_FUNCTION *) append_function := LENGTH('END_FUNCTION'); -- end_function
  RETURN (append_function);End_Function;
END_SCHEMA;`))
}

// The editions of the catalogue are skimmed, and their names are not checked. That must hide nothing.
func TestEditionsCanBeSkimmed(t *testing.T) {
	testkit.SkipIfShort(t)
	names, err := filepath.Glob(testkit.Shared(t, "schemas", "editions", "*.exp"))
	amended, amendedErr := filepath.Glob(testkit.Shared(t, "schemas", "dexlib", "*.exp"))
	if err != nil || amendedErr != nil || len(names) == 0 {
		t.Fatal("no editions", err, amendedErr)
	}
	for _, name := range append(names, amended...) {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		file, _, err := source.Decode(name, data, nil)
		if err != nil {
			t.Fatal(err)
		}
		model, err := schema.Compile(parseAndSkim(t, file), nil)
		if err != nil || model.Err() != nil {
			t.Fatal(err, model.Err())
		}
		model.Walk(schema.Visitor{Enter: func(site schema.Site) {
			for _, rule := range site.Rules {
				if rule.Fault != nil {
					t.Errorf("only a check of names finds this fault: %v", rule.Fault)
				}
			}
		}})
	}
}
