package convert_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/convert"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/output"
	p21 "github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/format/part28"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Context() context.Context
	Fatalf(format string, args ...any)
}

type notation int

const (
	toPart21 notation = iota
	toJSON
	toYAML
	toXML
)

var formats = [...]output.Format{toPart21: p21.Format{}, toJSON: jsonyaml.JSON, toYAML: jsonyaml.YAML, toXML: part28.Format{}}

var fileNames = [...]string{toPart21: "in.stp", toJSON: "in.json", toYAML: "in.yaml", toXML: "in.xml"}

var loadKinds = sync.OnceValues(func() (*rules.Set, error) {
	return rules.Load(rules.Options{SchemaPaths: []string{"testdata/kinds.exp"}})
})

// kinds finds the test's schema by name, and the built-in modules.
func kinds(t tester) *rules.Set {
	t.Helper()
	set, err := loadKinds()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return set
}

func part21(instances string) string {
	return strings.Replace(fixture.Part21(instances), "'S'", "'KINDS'", 1)
}

func load(t tester, set *rules.Set, format notation, text string) *loader.Population {
	t.Helper()
	pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.Bytes(fileNames[format], []byte(text)))
	if err != nil {
		t.Fatalf("%v\n%.3000s", err, text)
	}
	return pop
}

func inside(pop *loader.Population) *population.Population { return (*engine.Population)(pop).Data() }

// write returns the output, or else the refusal.
func write(t tester, pop *loader.Population, to notation) (string, error) {
	t.Helper()
	return writeWith(t, pop, to, output.Options{})
}

func writeWith(t tester, pop *loader.Population, to notation, options output.Options) (string, error) {
	t.Helper()
	conversion, err := convert.Prepare(t.Context(), (*engine.Population)(pop), formats[to], convert.Options{Options: options})
	if err != nil {
		return "", err
	}
	var out strings.Builder
	if err := conversion.Write(t.Context(), &out); err != nil {
		t.Fatalf("%v", err)
	}
	return out.String(), nil
}

// snapshot is what a conversion must keep. Instances go by their position, since Part 21 numbers those that had names.
type snapshot struct {
	values, findings []string
	// spelling counts the warnings that a conversion may mend, and must not add.
	spelling map[string]int
}

func snapshotOf(t tester, loaded *loader.Population) snapshot {
	t.Helper()
	pop, s, positions := inside(loaded), snapshot{spelling: map[string]int{}}, map[string]string{}
	for i := range pop.Instances {
		id := population.ID(i)
		positions[pop.Name(id)] = fmt.Sprint(id)
		s.values = append(s.values, fmt.Sprint(pop.ShapeOf(id), dump(pop, pop.Slots(id), nil)))
	}
	result, err := checker.Check(t.Context(), loaded, checker.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	for _, f := range result.Findings {
		if f.Rule == "nonstandard" || f.Rule == "header" {
			s.spelling[f.Rule]++
		} else {
			s.findings = append(s.findings, fmt.Sprintf("%s@%s.%s", f.Rule, positions[f.Instance], f.Attribute))
		}
	}
	s.findings = append(s.findings, fmt.Sprint("suppressed: ", result.Summary.Suppressed))
	slices.Sort(s.findings)
	return s
}

// dump spells cells to the last bit. A type's name counts as the type of the value inside it,
// since the formats differ in where they need one.
func dump(pop *population.Population, cells []population.Cell, out []string) []string {
	for _, c := range cells {
		switch kind := c.Kind(); {
		case c.Faulty():
			out = append(out, "faulty")
		case kind <= population.Star:
			out = append(out, "none")
		case kind == population.Typed:
			out = dump(pop, []population.Cell{*pop.Inner(c)}, out)
		case kind == population.Aggregate:
			out = append(out, fmt.Sprint(c.Type(), dump(pop, pop.Elements(c), nil)))
		case kind == population.String || kind == population.Binary:
			out = append(out, fmt.Sprintf("%d:%d:%q", kind, c.Type(), pop.TextOf(c)))
		default:
			out = append(out, fmt.Sprintf("%d:%d:%x", kind, c.Type(), c.Data))
		}
	}
	return out
}

func expectSame(t tester, what string, got, want []string, text string) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i >= min(len(got), len(want)) || got[i] != want[i] {
			t.Fatalf("%s differ:\ngot  %.500q\nwant %.500q\n%.3000s", what, got[i:min(i+1, len(got))], want[i:min(i+1, len(want))], text)
		}
	}
}

// sample is a population whose snapshot is taken at most once, since checking costs most.
type sample struct {
	*loader.Population
	taken *snapshot
}

func sampleOf(pop *loader.Population) *sample { return &sample{Population: pop} }

func (s *sample) snapshot(t tester) *snapshot {
	t.Helper()
	if s.taken == nil {
		s.taken = new(snapshotOf(t, s.Population))
	}
	return s.taken
}

// travel converts through each format in turn, and expects the same values and findings in each.
// It returns the last output and what that reads as, or else the first refusal.
func (s *sample) travel(t tester, set *rules.Set, formats ...notation) (text string, last *sample, err error) {
	t.Helper()
	last = s
	for _, to := range formats {
		text, err = write(t, last.Population, to)
		if err != nil {
			return "", last, err
		}
		last = sampleOf(load(t, set, to, text))
		got, want := last.snapshot(t), s.snapshot(t)
		expectSame(t, "values", got.values, want.values, text)
		expectSame(t, "findings", got.findings, want.findings, text)
		for rule, count := range got.spelling {
			if count > want.spelling[rule] {
				t.Fatalf("the output has a new %s finding\n%.3000s", rule, text)
			}
		}
	}
	return text, last, nil
}

func travel(t tester, set *rules.Set, pop *loader.Population, to notation) (string, error) {
	t.Helper()
	text, _, err := sampleOf(pop).travel(t, set, to)
	return text, err
}

// roundTrip also expects the long way to Part 21 to give the bytes of the short one, which
// covers names, the header and faulty values. Equal bytes need no second reading.
func roundTrip(t tester, set *rules.Set, pop *loader.Population) error {
	t.Helper()
	direct, reread, err := sampleOf(pop).travel(t, set, toPart21)
	if err != nil {
		return err
	}
	_, inYAML, err := reread.travel(t, set, toJSON, toYAML)
	if err != nil {
		return err
	}
	around, err := write(t, inYAML.Population, toPart21)
	if err == nil {
		expectSame(t, "lines", strings.Split(around, "\n"), strings.Split(direct, "\n"), direct)
	}
	return err
}
