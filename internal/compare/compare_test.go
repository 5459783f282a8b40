package compare_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/compare"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const model = `SCHEMA s;
ENTITY point; x, y : REAL; END_ENTITY;
ENTITY edge; start, finish : point; END_ENTITY;
ENTITY face; edges : SET OF edge; END_ENTITY;
ENTITY part; id, name : STRING; faces : SET OF face; END_ENTITY;
ENTITY path; points : LIST OF point; END_ENTITY;
ENTITY link; text : STRING; next : OPTIONAL link; END_ENTITY;
END_SCHEMA;`

var loadSet = sync.OnceValues(func() (*rules.Set, error) {
	return rules.Load(rules.Options{SchemaPaths: []string{"s.exp"}, FS: fstest.MapFS{"s.exp": {Data: []byte(model)}}})
})

// load takes records of Part 21 under the model, or instances in YAML under the built-in modules.
func load(t *testing.T, text string) *engine.Population {
	t.Helper()
	input := loader.Bytes("in.yaml", []byte("instances: {"+text+"}\n"))
	if strings.HasPrefix(text, "#") {
		input = loader.Bytes("in.stp", []byte(fixture.Part21(text)))
	}
	set, err := loadSet()
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, input)
	if err != nil {
		t.Fatal(err)
	}
	return (*engine.Population)(pop)
}

func changes(t *testing.T, before, after string) (lines []string) {
	t.Helper()
	result, err := compare.Compare(t.Context(), load(t, before), load(t, after))
	if err != nil {
		t.Fatal(err)
	}
	for _, change := range result.Changes {
		lines = append(lines, change.String())
	}
	return lines
}

func ending(day int) string {
	return fmt.Sprintf(`end: {$type: Date_or_date_time_assignment, role: end date, items: [brake], `+
		`assigned_date: {$type: Calendar_date, year_component: 2025, month_component: 6, day_component: %d}},`, day)
}

func TestChanges(t *testing.T) {
	// Two faces share an edge, and two edges each point.
	const (
		solid = `#1=PART('P1','',(#2,#3));#2=FACE((#4,#5));#3=FACE((#5,#6));#4=EDGE(#7,#8);#5=EDGE(#8,#9);#6=EDGE(#9,#7);
			#7=POINT(0.,0.);#8=POINT(1.,0.);#9=POINT(0.,1.);`
		renumbered = `#2=POINT(0.,1.);#1=POINT(1.,0.);#3=POINT(0.,0.);#4=EDGE(#2,#3);#6=EDGE(#1,#2);#5=EDGE(#3,#1);
			#8=FACE((#4,#6));#7=FACE((#6,#5));#9=PART('P1','',(#8,#7));`
		brake = "brake: {$type: Part, id: B1},"
	)
	for _, test := range []struct {
		name, before, after string
		want                []string
	}{
		{"numbers, order and the order of sets", solid, renumbered, nil},
		{"spelling of numbers", "#1=POINT(0.,100.);", "#1=POINT(-0.,1.E2);", nil},
		{"a moved point", solid, strings.Replace(renumbered, "1.,0.", "2.,0.", 1), []string{"changed #1 (point): x 2, was 1"}},
		{"another key", "#1=PART('P1','',());", "#2=PART('P2','',());", []string{`added #2 (part): id "P2"; name ""; faces []`, `removed #1 (part): id "P1"; name ""; faces []`}},
		{"a key that stays", "#1=PART('P1','a',());#2=PART('P2','b',());", "#1=PART('P2','a',());#2=PART('P1','a',());", []string{`changed #1 (part): name "a", was "b"`}},
		{"one more of two alike", "#1=POINT(0.,0.);", "#1=POINT(0.,0.);#2=POINT(0.,0.);", []string{"added #2 (point): x 0; y 0"}},
		{
			"parts go with their whole", "#1=POINT(5.,5.);#2=EDGE(#3,#3);#3=POINT(0.,0.);", "#1=POINT(5.,5.);",
			[]string{"removed #2 (edge): start #3 point {x 0, y 0}; finish #3 point {x 0, y 0}"},
		},
		{
			"the order of a list", "#1=PATH((#2,#3));#2=POINT(0.,0.);#3=POINT(1.,1.);", "#1=PATH((#3,#2));#2=POINT(0.,0.);#3=POINT(1.,1.);",
			[]string{"changed #1 (path): points [#3 point {x 1, y 1}, #2 point {x 0, y 0}], was [#2 point {x 0, y 0}, #3 point {x 1, y 1}]"},
		},
		{"a renumbered cycle", "#1=LINK('a',#2);#2=LINK('b',#3);#3=LINK('b',#1);", "#1=LINK('b',#3);#2=LINK('b',#1);#3=LINK('a',#2);", nil},
		{
			"an edit on a cycle", "#1=LINK('a',#2);#2=LINK('b',#3);#3=LINK('c',#1);", "#1=LINK('x',#3);#2=LINK('b',#1);#3=LINK('a',#2);",
			[]string{`changed #1 (link): text "x", was "c"`},
		},
		{"a name that stays", brake, "brake: {$type: Part, id: B2, name: Brake}", []string{`changed brake (Part): id "B2", was "B1"; name "Brake", was unset`}},
		{"a new name", brake, "wheel-brake: {$type: Part, id: B1}", nil},
		{"one name for another", brake, "pump: {$type: Part, id: P1}", []string{`added pump (Part): id "P1"`, `removed brake (Part): id "B1"`}},
		{
			"a date in a role", brake + ending(29), brake + ending(30),
			[]string{"changed brake (Part): end date 2025-06-30, was 2025-06-29"},
		},
		{"a date that is taken away", brake + ending(29), brake, []string{"changed brake (Part): end date unset, was 2025-06-29"}},
		{"a date that comes with its item", "", brake + ending(29), []string{`added brake (Part): id "B1"; end date 2025-06-29`}},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got := changes(t, test.before, test.after); !slices.Equal(got, test.want) {
				t.Errorf("got %q\nwant %q", got, test.want)
			}
		})
	}
}

// The hashes of a cycle's instances see only so far along it.
func TestEditInALongChainOrCycleIsOneChange(t *testing.T) {
	const length = 20_000
	for _, end := range []string{"$", "#1"} {
		var links strings.Builder
		for i := 1; i < length; i++ {
			fmt.Fprintf(&links, "#%d=LINK('',#%d);", i, i+1)
		}
		last := func(text string) string { return fmt.Sprintf("%s#%d=LINK('%s',%s);", &links, length, text, end) }
		if got := changes(t, last("a"), last("b")); len(got) != 1 {
			t.Errorf("ending in %s: %d changes, starting with %.500q", end, len(got), got[:min(len(got), 3)])
		}
	}
}

// Its references are random, so many are faulty or dangle.
func randomRecord(random *rand.Rand, number, count int) string {
	forms := []string{"POINT(%[3]d.,0.)", "POINT(%[3]d.,1.)", "POINT(#%[1]d,0.)", "EDGE(#%[1]d,#%[2]d)", "FACE((#%[1]d,#%[2]d))", "PATH((#%[1]d,#%[2]d))", "LINK('%[3]d',$)", "LINK('',#%[1]d)"}
	return fmt.Sprintf("#%d=%s;", number, fmt.Sprintf(forms[random.IntN(len(forms))], 1+random.IntN(count+1), 1+random.IntN(count), random.IntN(3)))
}

func TestPassingOverLeavesChangesNothing(t *testing.T) {
	const count = 12
	random := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		records := make([]string, count)
		for i := range records {
			records[i] = randomRecord(random, i+1, count)
		}
		earlier := strings.Join(records, "")
		for _, i := range random.Perm(count)[:3] {
			records[i] = randomRecord(random, i+1, count)
		}
		later := strings.Join(records, "")
		before, after := load(t, earlier).Data(), load(t, later).Data()
		partners, changed, err := compare.Pair(t.Context(), before, after, false)
		plainPartners, plainChanged, plainErr := compare.Pair(t.Context(), before, after, true)
		if err := errors.Join(err, plainErr); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(partners, plainPartners) || !slices.Equal(changed, plainChanged) {
			t.Fatalf("%s\n%s\npartners %v and changes %v, want %v and %v", earlier, later, partners, changed, plainPartners, plainChanged)
		}
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := compare.Compare(ctx, load(t, "#1=POINT(0.,0.);"), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
