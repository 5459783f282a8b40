package lift_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

var update = flag.Bool("update", false, "rewrite the stated ARM populations")

var examples = []string{"experience", "modules"}

func read(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func load(tb testing.TB, options rules.Options, data string) *loader.Population {
	tb.Helper()
	set, err := rules.Load(options)
	if err != nil {
		tb.Fatal(err)
	}
	pop, err := loader.Load(context.Background(), set, loader.Options{}, loader.Bytes("data", []byte(data)))
	if err != nil {
		tb.Fatal(err)
	}
	return pop
}

func TestExamplesLiftToTheStatedPopulations(t *testing.T) {
	for _, name := range examples {
		data := read(t, name+".p21")
		result, err := checker.Check(context.Background(), load(t, rules.Options{ARM: true}, data), checker.Options{})
		if err != nil || len(result.Findings) > 0 {
			t.Errorf("%s is not valid: %v %+v", name, err, result)
		}
		got := listing(mustLift(t, rules.Options{}, data))
		if *update {
			if err := os.WriteFile("testdata/"+name+".arm.txt", []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want := read(t, name+".arm.txt"); got != want {
			t.Errorf("%s: got\n%swant\n%s", name, got, want)
		}
	}
}

func TestExperienceLiftsAlikeUnderTheLongForm(t *testing.T) {
	long := rules.Options{Schemas: []string{testkit.Shared(t, "schemas", "long", "ap239_mim_lf.exp")}}
	if got, want := listing(mustLift(t, long, read(t, "experience.p21"))), read(t, "experience.arm.txt"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestExamplesUseEveryMappedEntityAndAttribute(t *testing.T) {
	entities, attributes := map[string]bool{}, map[string]bool{}
	for _, name := range examples {
		pop := mustLift(t, rules.Options{}, read(t, name+".p21")).Population
		for i := range pop.Instances {
			shape := pop.ShapeOf(population.ID(i))
			for _, e := range shape.Entities {
				entities[e.Key] = true
			}
			for n, c := range pop.Slots(population.ID(i)) {
				key := shape.Slots[n].Root.String()
				attributes[key] = attributes[key] || c.Kind() != population.Absent
			}
		}
	}
	for _, e := range (*engine.Population)(load(t, rules.Options{ARM: true}, read(t, "modules.p21"))).Rules().Mapping.Entities {
		if !entities[e.ARM.Key] {
			t.Errorf("no example has an instance of %s", e.ARM.Name)
		}
	}
	for name, used := range attributes {
		if !used {
			t.Errorf("no example has a value of %s", name)
		}
	}
}

// The clauses of the standard's page, in place of the built-in ones, give the same population.
func TestPublishedExperiencePaths(t *testing.T) {
	page, err := os.ReadFile(testkit.Shared(t, "spec", "1243-experience-mapping.txt"))
	if err != nil {
		t.Fatal(err)
	}
	title := regexp.MustCompile(`^(5\.1\.\d\.\d) (?:\w+ to (\w+) \(as )?(\w+)`)
	want, entity, count := read(t, "experience.arm.txt"), "", 0
	for _, clause := range regexp.MustCompile(`(?m)^5\.1\.(?:.|\n[^5]|\n\n)*`).FindAllString(strings.ReplaceAll(string(page), "\n\n", "\n"), -1) {
		parts := title.FindStringSubmatch(clause)
		if parts == nil {
			entity = strings.Fields(clause)[1]
			continue
		}
		for _, published := range strings.Split(clause, "Reference path:")[1:] {
			published, _, _ = strings.Cut(published, "\n#2")
			published, _, _ = strings.Cut(published, "\n©")
			text := fmt.Sprintf("version: 1\nentities:\n  %s:\n    attributes:\n      %s:\n        path: %q\n", entity, parts[3], published)
			if parts[2] != "" {
				text += "        to: " + parts[2]
			}
			view, err := lifted(rules.Options{Mappings: []string{"m.yaml"}, FS: disk("m.yaml", text)}, read(t, "experience.p21"))
			count++
			switch {
			case parts[3] == "gained_by":
				if !strings.Contains(fmt.Sprint(err), "at applied_experience_assignment here, which cannot be applied_experience_type_assignment") {
					t.Errorf("%s: got %v", parts[1], err)
				}
			case err != nil:
				t.Errorf("%s: %v", parts[1], err)
			case listing(view) != want:
				t.Errorf("%s: got\n%s", parts[1], listing(view))
			}
		}
	}
	if count != 23 {
		t.Errorf("found %d paths on the page, want 23", count)
	}
}

func TestViewSaysWhatItLeavesOut(t *testing.T) {
	data := part21("Steplint_plcs_mim", `#1=ACTION_METHOD('m',$,'','p'); #2=ACTION('plain',$,#1); #3=PERSON('p','Marsh',$,$,$,$);
		#4=CALENDAR_DATE(2024,1,1); #5=DATE_ROLE('start'); #6=APPLIED_DATE_ASSIGNMENT(#4,#5,(#2,#3)); #7=DATE_ROLE('unused');`)
	view := mustLift(t, rules.Options{}, data)
	if got := listing(view); !strings.HasSuffix(got, "#6 (Date_or_date_time_assignment) assigned_date=#4 role='start' items=(#3,?)\n") {
		t.Errorf("got\n%s", got)
	}
	if got := fmt.Sprint(view.Origin, view.Unmapped, len(view.Omitted)); got != "[0 2 3 5] [1 6] 1" {
		t.Fatalf("got %s", got)
	}
	if o := view.Omitted[0]; o.Instance != 3 || o.Target != 1 || o.Attribute.Name != "items" || o.Place.Text() != "#2" {
		t.Errorf("got %+v", o)
	}
}

func part21(schemaName, instances string) string {
	return strings.Replace(fixture.Part21(instances), "'S'", "'"+schemaName+"'", 1)
}

// crowd has n people of one organization, who all have experience of one type.
func crowd(n int) string {
	var out strings.Builder
	out.WriteString("#1=ORGANIZATION($,'o',$);#2=EXPERIENCE_TYPE('t','t',$);#3=EXPERIENCE_ROLE('r','r',$);#4=EXPERIENCE_TYPE_ROLE('r','r',$);\n")
	for id := 10; id < 10+7*n; id += 7 {
		fmt.Fprintf(&out, `#%[1]d=PERSON('p','Marsh','Ada',$,$,$);#%[2]d=PERSON_AND_ORGANIZATION(#%[1]d,#1);#%[3]d=NAME_ATTRIBUTE('fitter',#%[2]d);
#%[4]d=PERSON_AND_ORGANIZATION_ADDRESS($,$,$,$,'Oslo',$,$,$,$,$,$,$,(#1),$,(#%[1]d),$);#%[5]d=EXPERIENCE('e','e',$);
#%[6]d=APPLIED_EXPERIENCE_ASSIGNMENT('a','a',$,#%[5]d,#3,(#2));#%[7]d=APPLIED_EXPERIENCE_TYPE_ASSIGNMENT('a','a',$,#2,#4,(#%[1]d));
`, id, id+1, id+2, id+3, id+4, id+5, id+6)
	}
	return part21("Experience_mim", out.String())
}

// If the work grew as the square of the crowd, it would pass the limit of steps.
func TestSharedInstancesDoNotMultiplyTheWork(t *testing.T) {
	const people = 8000
	view := mustLift(t, rules.Options{}, crowd(people))
	count := func(e *schema.Entity) int { return len(view.Population.Extent(e)) }
	if model := view.Population.Model; count(model.Entity("Experience_gained")) != people || count(model.Entity("Address_assignment")) != people ||
		len(view.Population.Findings) != people || len(view.Unmapped) != 1 {
		t.Errorf("got %d instances, %d findings and %d unmapped", len(view.Origin), len(view.Population.Findings), len(view.Unmapped))
	}
}

func TestLiftStopsWhenItsContextIsDone(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := (*engine.Population)(load(t, rules.Options{ARM: true}, crowd(100))).Lift(ctx, nil); err == nil {
		t.Error("got no error")
	}
}

func BenchmarkLift(b *testing.B) {
	_, instances, _ := strings.Cut(read(b, "modules.p21"), "DATA;")
	instances, _, _ = strings.Cut(instances, "ENDSEC;")
	var copies strings.Builder
	numbers := regexp.MustCompile(`#(\d+)`)
	for i := range 2000 {
		copies.WriteString(numbers.ReplaceAllString(instances, fmt.Sprintf("#${1}%04d", i)))
	}
	for name, data := range map[string]string{"modules": part21("Steplint_plcs_mim", copies.String()), "crowd": crowd(43_000)} {
		b.Run(name, func(b *testing.B) {
			loaded := (*engine.Population)(load(b, rules.Options{ARM: true}, data))
			for b.Loop() {
				if _, err := loaded.Lift(context.Background(), nil); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(loaded.Data().Instances)), "instances")
		})
	}
}
