package checker

import (
	_ "embed"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/rules"
)

var (
	wholeCorpus = flag.Bool("corpus", false, "compare the evaluation modes on every file of the corpus, not only a quick sample")
	mutants     = flag.Int("mutants", 1, "how many mutations of each corpus file to compare the evaluation modes on")
)

// expectSameInBothModes passes over rules that plain evaluation, which is exponential in places,
// cannot decide within the limits, and returns them.
func expectSameInBothModes(t *testing.T, set *rules.Set, label, text string) (pastLimit map[string]bool) {
	t.Helper()
	pop := loadText(t, set, text)
	fast, plain := findingsOf(t, pop, Options{}), findingsOf(t, inPlainMode(pop), Options{})
	pastLimit = map[string]bool{}
	for _, f := range plain {
		if f.Rule == "not-evaluated" && strings.Contains(f.Message, "limit") {
			pastLimit[strings.Fields(f.Message)[0]] = true
		}
	}
	undecided := func(f Finding) bool {
		return pastLimit[f.Rule] || f.Rule == "not-evaluated" && pastLimit[strings.Fields(f.Message)[0]]
	}
	fast, plain = slices.DeleteFunc(fast, undecided), slices.DeleteFunc(plain, undecided)
	for i := range max(len(fast), len(plain)) {
		if i >= min(len(fast), len(plain)) || !reflect.DeepEqual(fast[i], plain[i]) {
			t.Fatalf("%s: finding %d differs:\nfast  %v\nplain %v", label, i, fast[i:min(i+1, len(fast))], plain[i:min(i+1, len(plain))])
		}
	}
	if at := slices.IndexFunc(fast, func(f Finding) bool { return strings.Contains(f.Message, "internal error") }); at >= 0 {
		t.Fatalf("%s: %s", label, fast[at].Message)
	}
	return pastLimit
}

var (
	definition = regexp.MustCompile(`#(\d+) *= *(\w*)`)
	parameter  = regexp.MustCompile(`[(,] *(#\d+|-?\d+\.[\dE+-]*|'[^']*'|\.[TF]\.)`)
)

var xmlReference = regexp.MustCompile(`ref="[^"]*"`)

// mutateXML gives a few references the target of another.
func mutateXML(text string, random *rand.Rand) string {
	all := xmlReference.FindAllString(text, -1)
	return xmlReference.ReplaceAllStringFunc(text, func(old string) string {
		if random.IntN(len(all)) < 4 {
			return all[random.IntN(len(all))]
		}
		return old
	})
}

// mutate changes a few parameters. Most changes keep the value's type, so that rules, not the loader, meet them.
func mutate(text string, random *rand.Rand) string {
	entityOf, namesOf, all := map[string]string{}, map[string][]string{}, []string{"#999999999"}
	for _, match := range definition.FindAllStringSubmatch(text, -1) {
		name := "#" + match[1]
		entityOf[name], namesOf[match[2]], all = match[2], append(namesOf[match[2]], name), append(all, name)
	}
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	data := strings.Index(text, "DATA;")
	if data < 0 {
		return mutateXML(text, random)
	}
	spans := parameter.FindAllStringSubmatchIndex(text[data:], -1)
	chosen := random.Perm(len(spans))[:min(len(spans), 1+random.IntN(12))]
	slices.Sort(chosen)
	harmful := random.IntN(2) == 0
	for _, i := range slices.Backward(chosen) {
		start, end := data+spans[i][2], data+spans[i][3]
		var replacement string
		switch old := text[start:end]; {
		case harmful && random.IntN(3) == 0:
			replacement = pick("$", "?", "1,2", "'x'", pick(all...))
		case old[0] == '#':
			replacement = pick(append(namesOf[entityOf[old]], old)...)
		case old[0] == '\'':
			replacement = pick("''", "'part'", "'Body'")
		case old[0] == '.':
			replacement = pick(".T.", ".F.")
		default:
			replacement = pick("0.", "-1.", "1.", "1.,1.")
		}
		text = text[:start] + replacement + text[end:]
	}
	return text
}

func TestModesAgreeOnCorpus(t *testing.T) {
	var sets memo.Fallible[string, *rules.Set]
	for _, row := range testkit.SharedCases(t) {
		if !strings.HasPrefix(row.Suite, "corpus/") || !row.IsQuick() && !*wholeCorpus {
			continue
		}
		data, err := os.ReadFile(row.Path)
		if err != nil {
			t.Fatal(err)
		}
		options := rules.Options{Schemas: row.Schemas, SchemaPaths: row.SchemaPaths}
		set, err := sets.Get(fmt.Sprint(options), func() (*rules.Set, error) { return rules.Load(options) })
		if err != nil {
			t.Fatal(err)
		}
		t.Run(row.Name, func(t *testing.T) {
			if skipped := expectSameInBothModes(t, set, "unchanged", string(data)); len(skipped) > 0 {
				t.Errorf("not compared: %v", skipped)
			}
			count := *mutants
			if row.IsLarge() {
				count = min(count, 1)
			}
			for seed := range uint64(count) {
				expectSameInBothModes(t, set, fmt.Sprint("seed ", seed), mutate(string(data), rand.New(rand.NewPCG(seed, uint64(len(data))))))
			}
		})
	}
}

//go:embed testdata/graphs.exp
var graphSchema string

// randomGraph has the cycles, shared users and faults that real files seldom do.
func randomGraph(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	const pieces, sheets, spaces = 24, 8, 20
	acyclic, faulty := seed%4 > 0, seed%3 == 0
	somePieces := func(after int) string {
		var names []string
		for range random.IntN(3) {
			if piece := 1 + random.IntN(pieces); !acyclic || piece > after {
				names = append(names, fmt.Sprint("#", piece))
			}
		}
		if faulty && random.IntN(12) == 0 {
			names = append(names, []string{"#999", "?", "#201"}[random.IntN(3)])
		}
		return "(" + strings.Join(names, ",") + ")"
	}
	var data strings.Builder
	for i := 1; i <= pieces; i++ {
		fmt.Fprintf(&data, "#%d=%s(%d,%s);\n", i, []string{"PIECE", "PIECE", "TRIM", "OTHER"}[random.IntN(4)], 2+random.IntN(2), somePieces(i))
	}
	for i := 1; i <= sheets; i++ {
		fmt.Fprintf(&data, "#%d=SHEET(%s,#%d);\n", 100+i, somePieces(0), 201+random.IntN(spaces))
	}
	for i := 1; i <= spaces; i++ {
		fmt.Fprintf(&data, "#%d=SPACE(%d);\n", 200+i, 2+random.IntN(2))
	}
	return fixture.Part21(data.String())
}

func TestModesAgreeOnRandomGraphs(t *testing.T) {
	set := schemaSet(t, graphSchema)
	for seed := range uint64(60) {
		expectSameInBothModes(t, set, fmt.Sprint("seed ", seed), randomGraph(seed))
	}
	expectSameInBothModes(t, set, "large extents", manySpaces(260))
}
