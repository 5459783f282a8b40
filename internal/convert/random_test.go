package convert_test

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/property"
)

// generator spells a random population in Part 21, with none of the code under test.
type generator struct {
	t       *rapid.T
	model   *schema.Model
	numbers []uint64
	shapes  []*schema.Shape
	// mistyped lets any value stand anywhere.
	mistyped bool
}

var (
	awkwardStrings = []string{
		"", " ", "null", "~", "NO", "true", "unknown", "007", "1.10", "1e3", "0x1F", ".inf", "#1", "a #b", "a: b", "- a", "*a", "&a", "!a",
		"<<", "[a]", "a, b", "a ", "---", "'", `"`, `\`, `\S\'`, `\X2\00E9\X0\`, "/* a */", "# steplint-ignore where/: no", "a\r\nb", "\x00\x7f",
		"\u0085\u00a0\u2028\u2029\ufeff\ufffd\uffff", "é😀\U0010ffff", "2024-02-29", strings.Repeat("a);'", 600),
	}
	awkwardReals = []float64{0, math.Copysign(0, -1), 1, 0.1, 1e15, 1e21, 1e22, 1e23, 1 << 63, math.MaxFloat64, math.SmallestNonzeroFloat64}
	anyValues    = []string{
		"5", "2.5", "'x'", "'01'", "'true'", "'yes'", "'#1'", ".T.", ".U.", ".YES.", ".MAYBE.", `"1F"`, "*", "$", "#1", "#77", "()", "(1,'a',#1,$)", "((.T.))",
		"METRES(1.)", "METRES('x')", "METRES($)", "LABEL(3)", "POSITIVE_METRES(-1.)", "ANSWER(.MAYBE.)", "THING(1)", "NONESUCH(1)", "SIMPLE(TALLY(1))",
	}
)

func pick[T any](g *generator, choices ...T) T { return rapid.SampledFrom(choices).Draw(g.t, "") }

func (g *generator) oneIn(n int) bool { return rapid.IntRange(0, 1<<20).Draw(g.t, "")%n == n-1 }

func (g *generator) name(t *schema.Type) string {
	if g.model.Type(t.Name) == nil {
		return "SCREW" // the one that kinds renames
	}
	return strings.ToUpper(t.Name)
}

func (g *generator) instances() string {
	g.numbers = rapid.SliceOfNDistinct(rapid.OneOf(rapid.Uint64Range(1, 30), rapid.Uint64()), 0, 12, rapid.ID).Draw(g.t, "numbers")
	for range g.numbers {
		entities := []*schema.Entity{pick(g, g.model.Entities...)}
		if g.oneIn(2) {
			entities = append(entities, pick(g, entities[0].Lineage[0].Descendants()...))
		}
		g.shapes = append(g.shapes, g.model.Shape(entities...))
	}
	var text strings.Builder
	for i, shape := range g.shapes {
		if g.oneIn(8) {
			text.WriteString("/* steplint-ignore where/, missing-attribute: a reason */\n")
		}
		var parts []string
		for _, entity := range shape.Entities {
			var values []string
			for _, attribute := range entity.Explicit {
				values = append(values, g.slot(shape.Field(attribute)))
			}
			parts = append(parts, g.name(entity.Type)+"("+strings.Join(values, ",")+")")
		}
		slices.Sort(parts)
		fmt.Fprintf(&text, "#%d=(%s);\n", g.numbers[i], strings.Join(parts, ""))
	}
	return text.String()
}

func (g *generator) slot(field *schema.Field) string {
	switch {
	case g.mistyped && g.oneIn(12):
		return pick(g, anyValues...)
	case field.Kind == express.Derived:
		return "*"
	case g.oneIn(8):
		return "$"
	case field.Root.Type.Base.Kind == express.SelectType && !field.Type.HoldsInstances():
		return g.name(field.Type) + "(" + g.value(field.Type, 0) + ")"
	}
	return g.value(field.Type, 0)
}

func (g *generator) value(t *schema.Type, depth int) string {
	if g.mistyped && g.oneIn(30) {
		return pick(g, anyValues...)
	}
	switch base := t.Base; base.Kind {
	case express.IntegerType:
		return fmt.Sprint(rapid.Int64().Draw(g.t, ""))
	case express.RealType, express.NumberType:
		if base.Kind == express.NumberType && g.oneIn(2) {
			return fmt.Sprint(rapid.Int64().Draw(g.t, ""))
		}
		return fmt.Sprintf("%.17E", rapid.OneOf(rapid.SampledFrom(awkwardReals), rapid.Float64()).Draw(g.t, ""))
	case express.StringType:
		digits := ""
		for _, r := range rapid.OneOf(rapid.SampledFrom(awkwardStrings), rapid.String()).Draw(g.t, "") {
			digits += fmt.Sprintf("%08X", r)
		}
		return `'\X4\` + digits + `\X0\'`
	case express.BinaryType:
		return `"` + rapid.StringMatching(`0|[0-3][0-9A-F]{1,20}`).Draw(g.t, "") + `"`
	case express.BooleanType:
		return pick(g, ".T.", ".F.")
	case express.LogicalType:
		return pick(g, ".T.", ".F.", ".U.")
	case express.EnumerationType:
		return "." + strings.ToUpper(pick(g, append(slices.Collect(t.ItemNames()), "nonesuch")...)) + "."
	case express.EntityType, express.SelectType:
		return g.selected(t, depth)
	}
	var elements []string
	for range rapid.IntRange(0, max(3-depth, 0)).Draw(g.t, "") {
		elements = append(elements, "$")
		if !g.oneIn(6) {
			elements[len(elements)-1] = g.value(t.Base.Element, depth+1)
		}
	}
	return "(" + strings.Join(elements, ",") + ")"
}

// selected is now and then a reference that dangles, or is to the wrong entity.
func (g *generator) selected(t *schema.Type, depth int) string {
	if leaves := t.Leaves(); len(leaves) > 0 {
		if leaf := pick(g, leaves...); leaf.Entity == nil {
			return g.name(leaf) + "(" + g.value(leaf, depth+1) + ")"
		}
	}
	var fitting []uint64
	for i, shape := range g.shapes {
		if shape.Types.Has(t.Base.ID) {
			fitting = append(fitting, g.numbers[i])
		}
	}
	if len(fitting) == 0 || g.oneIn(10) {
		fitting = append([]uint64{77}, g.numbers...)
	}
	return fmt.Sprint("#", pick(g, fitting...))
}

func TestRandomPopulationsSurviveEveryFormat(t *testing.T) {
	set := kinds(t)
	builtIn := inside(load(t, set, toYAML, "instances: {}")).Model
	for name, model := range map[string]*schema.Model{"kinds": inside(load(t, set, toPart21, part21(""))).Model, "built-in": builtIn} {
		t.Run(name, func(t *testing.T) {
			property.Check(t, func(t *rapid.T) {
				g := generator{t: t, model: model}
				text := strings.Replace(fixture.Part21(g.instances()), "'S'", "'"+strings.Join(model.AllRootNames(), "','")+"'", 1)
				if err := roundTrip(t, set, load(t, set, toPart21, text)); err != nil {
					t.Fatalf("%v\n%s", err, text)
				}
			})
		})
	}
}

// inexpressibleInXML matches the refusals of sound values that Part 28 has no spelling for: control
// characters, empty or unset rows, and the name of a select.
var inexpressibleInXML = regexp.MustCompile(`has (the string ".*\\(x[01].|[abfv]|ufff[ef]|\.\.\.")|the string .*\.\.\."|a list of 0 elements|no value|a value of type)`)

func TestRandomPopulationsSurviveXML(t *testing.T) {
	set, written := kinds(t), 0
	model := inside(load(t, set, toPart21, part21(""))).Model
	property.Check(t, func(t *rapid.T) {
		g := generator{t: t, model: model}
		text := part21(g.instances())
		start := sampleOf(load(t, set, toPart21, text))
		direct, _, _ := start.travel(t, set, toPart21)
		inXML, reread, err := start.travel(t, set, toXML)
		if err != nil {
			for _, cause := range strings.Split(err.Error(), "\n")[1:] {
				if !inexpressibleInXML.MatchString(cause) && !strings.HasPrefix(cause, "and ") {
					t.Fatalf("%s\n%s", cause, text)
				}
			}
			return
		}
		written++
		expectWellFormed(t, inXML)
		again, _, _ := reread.travel(t, set, toXML)
		expectSame(t, "lines", strings.Split(again, "\n"), strings.Split(inXML, "\n"), inXML)
		around, _ := write(t, reread.Population, toPart21)
		_, direct, _ = strings.Cut(direct, "DATA;")
		_, around, _ = strings.Cut(around, "DATA;")
		expectSame(t, "records", strings.Split(around, "\n"), strings.Split(direct, "\n"), inXML)
	})
	if written == 0 {
		t.Error("everything was refused")
	}
}

func TestMistypedValuesKeepTheirFindingsOrAreRefused(t *testing.T) {
	set := kinds(t)
	model, refused, kept := inside(load(t, set, toPart21, part21(""))).Model, 0, 0
	property.Check(t, func(t *rapid.T) {
		g := generator{t: t, model: model, mistyped: true}
		start := sampleOf(load(t, set, toPart21, part21(g.instances())))
		for _, route := range [][]notation{{toPart21}, {toJSON, toPart21}, {toYAML, toJSON}, {toYAML, toPart21}, {toJSON, toYAML}, {toXML, toPart21}, {toYAML, toXML}} {
			_, _, err := start.travel(t, set, route...)
			if err != nil {
				refused++
			} else if inside(start.Population).Flawed {
				kept++
			}
		}
	})
	if refused == 0 || kept == 0 {
		t.Errorf("%d refused and %d kept; the test should see both", refused, kept)
	}
}

// The readers of JSON and YAML leave other cells behind than that of Part 21 does.
func TestMistypedDocumentsKeepTheirFindingsOrAreRefused(t *testing.T) {
	set := kinds(t)
	attributes := map[string][]string{
		"scalars": {"i", "r", "n", "s", "b", "flag", "l", "e", "m"}, "aggregates": {"grid", "sparse", "things", "readings"},
		"holder": {"target", "held", "shown", "other"}, "ruler": {"shown", "amount"}, "feather": {"weight"},
	}
	scalars := strings.Fields(`5 2.5 -0.0 010 1e999 99999999999999999999 true unknown yes t x _x "5" "01" "true" "a-b" "" "#3" null {"$ref":"t"} {"$ref":"x"} {"$type":"thing"} {}`)
	values := slices.Clone(scalars)
	for _, scalar := range scalars {
		values = append(values, "["+scalar+"]")
		for _, named := range []string{"metres", "positive_metres", "label", "answer", "bits", "simple"} {
			values = append(values, fmt.Sprintf(`{"$type": %q, "$value": %s}`, named, scalar))
		}
	}
	var texts []string
	for _, entity := range slices.Sorted(maps.Keys(attributes)) {
		for _, name := range attributes[entity] {
			for _, value := range values {
				texts = append(texts, fmt.Sprintf(`{"schema": "kinds", "instances": {"t": {"$type": "thing"}, "a": {"$type": %q, %q: %s}}}`, entity, name, value))
			}
		}
	}
	step, kept := 13, 0
	if *wholeCorpus {
		step = 1
	}
	for i := 0; i < len(texts); i += step {
		for _, from := range []notation{toJSON, toYAML} {
			start := sampleOf(load(t, set, from, texts[i]))
			for to := range fileNames {
				_, _, err := start.travel(t, set, notation(to))
				if err == nil {
					kept++
				}
			}
		}
	}
	if kept == 0 {
		t.Error("everything was refused")
	}
}
