package convert_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/compare"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/loader"
)

func changes(t tester, before, after *loader.Population) (lines []string) {
	t.Helper()
	result, err := compare.Compare(t.Context(), (*engine.Population)(before), (*engine.Population)(after))
	if err != nil {
		t.Fatalf("%v", err)
	}
	for _, change := range result.Changes {
		lines = append(lines, change.String())
	}
	return lines
}

// checkRecords gives a property the records of random populations, one to a line.
func checkRecords(t *testing.T, holds func(g *generator, records string, loaded *loader.Population)) {
	set := kinds(t)
	model := inside(load(t, set, toPart21, part21(""))).Model
	property.Check(t, func(t *rapid.T) {
		g := &generator{t: t, model: model}
		records := g.instances()
		holds(g, records, load(t, set, toPart21, part21(records)))
	})
}

func TestRoundTripsHaveNoDifference(t *testing.T) {
	checkRecords(t, func(g *generator, records string, loaded *loader.Population) {
		for to := range notation(len(formats)) {
			text, err := write(g.t, loaded, to)
			if err != nil {
				continue // other tests say what may be refused
			}
			if found := changes(g.t, loaded, load(g.t, kinds(g.t), to, text)); found != nil {
				g.t.Fatalf("%q\n%s\n%s", found, records, text)
			}
		}
	})
}

var numberOrString = regexp.MustCompile(`#\d+|'[^']*'`)

// exportedAgain numbers and orders the records anew.
func (g *generator) exportedAgain(records string) string {
	numbers := map[string]string{}
	for i, number := range rapid.Permutation(g.numbers).Draw(g.t, "numbers") {
		numbers[fmt.Sprint("#", g.numbers[i])] = fmt.Sprint("#", number)
	}
	records = numberOrString.ReplaceAllStringFunc(records, func(token string) string { return cmp.Or(numbers[token], token) })
	return strings.Join(rapid.Permutation(slices.Collect(strings.Lines(records))).Draw(g.t, "order"), "")
}

func TestNumbersAndOrderMakeNoDifference(t *testing.T) {
	checkRecords(t, func(g *generator, records string, loaded *loader.Population) {
		again := g.exportedAgain(records)
		if found := changes(g.t, loaded, load(g.t, kinds(g.t), toPart21, part21(again))); found != nil {
			g.t.Fatalf("%q\n%s\n%s", found, records, again)
		}
	})
}

func TestOneEditIsFound(t *testing.T) {
	checkRecords(t, func(g *generator, records string, loaded *loader.Population) {
		texts := regexp.MustCompile(`'(?:[^']|'')*'`).FindAllStringIndex(records, -1)
		if texts == nil {
			return
		}
		at := pick(g, texts...)
		edited := g.exportedAgain(records[:at[0]] + "'the edit'" + records[at[1]:])
		found := changes(g.t, loaded, load(g.t, kinds(g.t), toPart21, part21(edited)))
		// It is one change, or one instance in place of another.
		if len(found) > 2 || !strings.Contains(strings.Join(found, ""), "the edit") {
			g.t.Fatalf("%q\n%s\n%s", found, records, edited)
		}
	})
}
