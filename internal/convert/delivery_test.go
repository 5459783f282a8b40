package convert_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/testkit/property"
)

// TestAddedInstancesOnlyAddLines puts rows anywhere among others that refer to each other, with and without names.
func TestAddedInstancesOnlyAddLines(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var before, after []string
		for i := range rapid.IntRange(1, 8).Draw(t, "count") {
			row := rapid.SampledFrom([]string{
				"{$id: row %d, $type: thing}", "{$type: thing, weight: %d}", "{$id: holder %d, $type: holder, target: first}",
				"{$type: holder, target: {$type: thing, weight: 10%d}}",
			}).Draw(t, "row")
			after = append(after, fmt.Sprintf(row, i))
			if rapid.Bool().Draw(t, "old") {
				before = append(before, after[i])
			}
		}
		for _, to := range []notation{toPart21, toXML} {
			lines := func(rows []string) []string {
				text, err := write(t, load(t, kinds(t), toYAML, "schema: kinds\ninstances: ["+strings.Join(append(rows, "{$id: first, $type: thing}"), ", ")+"]"), to)
				if err != nil {
					t.Fatal(err)
				}
				return strings.Split(text, "\n")
			}
			rest := lines(after)
			for _, line := range lines(before) {
				at := slices.Index(rest, line)
				if at < 0 {
					t.Fatalf("%q has changed or moved in\n%s", line, strings.Join(lines(after), "\n"))
				}
				rest = rest[at+1:]
			}
		}
	})
}

func TestNamesOfOneHashGetNumbersOfTheirOwn(t *testing.T) {
	const first, second = "n15530", "n17484"
	numbers := func(a, b string) []string {
		text, _ := write(t, load(t, kinds(t), toYAML, yaml(a+": {$type: nut}, "+b+": {$type: nut}")), toPart21)
		return slices.Sorted(slices.Values(regexp.MustCompile(`#\d+ '\w+'`).FindAllString(text, -1)))
	}
	want := []string{"#153736000 '" + first + "'", "#434951091 '" + second + "'"}
	slices.Sort(want)
	if got, reversed := numbers(first, second), numbers(second, first); !slices.Equal(got, want) || !slices.Equal(reversed, want) {
		t.Errorf("got %q and %q, want %q", got, reversed, want)
	}
}

func TestExportersKeepTheirNumbers(t *testing.T) {
	got, err := write(t, load(t, kinds(t), toXML, `<uos xmlns="urn:iso10303-28:schema/Kinds"><Nut id="i1"/><Nut id="i70"/></uos>`), toPart21)
	if numbers := regexp.MustCompile(`(?m)^#\d+`).FindAllString(got, -1); err != nil || !slices.Equal(numbers, []string{"#1", "#70"}) {
		t.Errorf("got %v\n%s", err, got)
	}
}

func TestHeaderFieldsReplaceTheDatas(t *testing.T) {
	fields := output.HeaderFields{Author: "Zoë", Description: "May", Date: "2024-05-31T00:00:00"}
	own := strings.Replace(part21(""), "FILE_NAME('','',(''),('')", "FILE_NAME('a','today',('b','c'),('Air')", 1)
	for _, test := range []struct {
		from, to   notation
		text, want string
	}{
		{toYAML, toPart21, yaml(""), `FILE_DESCRIPTION(('May'),'2;1');` + "\n" + `FILE_NAME('','2024-05-31T00:00:00',('Zo\X2\00EB\X0\'),(''),'','','');`},
		{toPart21, toPart21, own, `FILE_NAME('a','2024-05-31T00:00:00',('Zo\X2\00EB\X0\'),('Air'),`},
		{toPart21, toXML, own, "<time_stamp>2024-05-31T00:00:00</time_stamp>\n    <author><name>Zoë</name><address></address></author>"},
		{toYAML, toYAML, yaml(""), "author: [Zoë]"},
	} {
		got, err := writeWith(t, load(t, kinds(t), test.from, test.text), test.to, output.Options{Header: fields})
		if err != nil || !strings.Contains(got, test.want) {
			t.Errorf("got %v\n%s\nwant %s", err, got, test.want)
		}
	}
}
