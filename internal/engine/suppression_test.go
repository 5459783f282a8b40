package engine

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func TestSuppressions(t *testing.T) {
	set := compileText(t, `SCHEMA s;
FUNCTION forever(n : INTEGER) : BOOLEAN; RETURN (forever(n + 1)); END_FUNCTION;
ENTITY pipe; bore : REAL; WHERE open : bore > 0.0; END_ENTITY;
ENTITY maze; WHERE ends : forever(0); END_ENTITY;
END_SCHEMA;`)
	for name, test := range map[string]struct {
		header, data string
		off          string
		// want has the start of each finding, as RULE@INSTANCE MESSAGE.
		want                     []string
		suppressed, notEvaluated int
	}{
		"one instance only": {
			data: "/* steplint-ignore where/pipe.open: plug */\n#1=PIPE(0.);\n#2=PIPE(0.);", want: []string{"where/pipe.open@#2"}, suppressed: 1,
		},
		"prefix, in any case": {data: "#1=PIPE(0.); /* steplint-ignore WHERE/: plug */", suppressed: 1},
		"whole file":          {header: "/* steplint-ignore where/, nonstandard: old */", data: "#1=PIPE(0);\n#2=PIPE(0.);", suppressed: 3},
		"other rule": {
			data: "/* steplint-ignore width: plug */\n#1=PIPE(0.);", want: []string{"suppression@#1 this suppression of width hides nothing", "where/pipe.open@#1"},
		},
		"one of two unused": {
			data: "/* steplint-ignore where/pipe.open, width: plug */\n#1=PIPE(0.);", want: []string{"suppression@#1 this suppression of width hides"}, suppressed: 1,
		},
		"no reason": {
			data: "/* steplint-ignore where/pipe.open */\n#1=PIPE(0.);", want: []string{"suppression@#1 this suppression gives no reason", "where/pipe.open@#1"},
		},
		"no rule": {data: "/* steplint-ignore */\n#1=PIPE(1.);", want: []string{"suppression@#1 this suppression names no rule"}},
		"unknown rule": {
			data: "/* steplint-ignore where/pipe.opne: plug */\n#1=PIPE(1.);",
			want: []string{`suppression@#1 this suppression names the unknown rule "where/pipe.opne"; did you mean "where/pipe.open"?`},
		},
		"after the last instance": {
			data: "#1=PIPE(0.);\n/* steplint-ignore where/: lost */", want: []string{"where/pipe.open@#1", "suppression@ this suppression is at no instance"},
		},
		"rule is off":         {data: "/* steplint-ignore where/pipe.open: plug */\n#1=PIPE(0.);", off: "where/"},
		"warnings are off":    {data: "/* steplint-ignore width: plug */\n#1=PIPE(1.);", off: "suppression"},
		"rule could not run":  {data: "/* steplint-ignore where/pipe.open: plug */\n#1=PIPE('x');", want: []string{"type-mismatch@#1"}},
		"undecided is hidden": {data: "/* steplint-ignore where/maze.ends: known */\n#1=MAZE();", suppressed: 1, notEvaluated: 1},
		"undecided is off":    {data: "#1=MAZE();", off: "not-evaluated", notEvaluated: 1},
	} {
		t.Run(name, func(t *testing.T) {
			text := strings.Replace(fixture.Part21(test.data), "HEADER;", "HEADER;"+test.header, 1)
			result := checkText(t, set, text, CheckOptions{Policy: Policy{test.off: diag.Off}})
			if s := result; len(result.Findings) != len(test.want) || s.Suppressed != test.suppressed || s.NotEvaluated != test.notEvaluated {
				t.Fatalf("got %d suppressed, %d undecided and %q", s.Suppressed, s.NotEvaluated, spelt(result))
			}
			for i, got := range spelt(result) {
				if !strings.HasPrefix(got, test.want[i]) {
					t.Errorf("got %s, want %s", got, test.want[i])
				}
			}
		})
	}

	t.Run("giving up is not hidden", func(t *testing.T) {
		var data strings.Builder
		for id := range 2000 {
			fmt.Fprintf(&data, "/* steplint-ignore where/maze.ends: known */\n#%d=MAZE();\n", id+1)
		}
		findings := spelt(checkText(t, set, fixture.Part21(data.String()), CheckOptions{}))
		if len(findings) != 1 || !strings.Contains(findings[0], "not tried on 1900 later instances") {
			t.Errorf("got %d findings: %v", len(findings), findings[:min(len(findings), 2)])
		}
	})
}
