package checks_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/checks"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/schematest"
)

// pin is a part whose solid is a cylinder: two circles, a seam, and three faces.
const pin = `#1=PRODUCT('Pin');#2=PRODUCT_DEFINITION_FORMATION(#1);#3=PRODUCT_DEFINITION(#2);#4=PRODUCT_DEFINITION_SHAPE(#3);
#5=SHAPE_DEFINITION_REPRESENTATION(#4,#6);#6=SHAPE_REPRESENTATION((#10),#7);
#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#8,#9));#8=SI_UNIT(.MILLI.,.METRE.);#9=SI_UNIT($,.RADIAN.);
#10=MANIFOLD_SOLID_BREP(#11);#11=CLOSED_SHELL((#20,#30,#40));
#20=FACE((#21));#21=FACE_BOUND(#22,.T.);#22=EDGE_LOOP((#23));#23=ORIENTED_EDGE(#50,.F.);
#30=FACE((#31));#31=FACE_BOUND(#32,.T.);#32=EDGE_LOOP((#33));#33=ORIENTED_EDGE(#51,.T.);
#40=FACE((#41));#41=FACE_BOUND(#42,.T.);#42=EDGE_LOOP((#43,#44,#45,#46));
#43=ORIENTED_EDGE(#50,.T.);#44=ORIENTED_EDGE(#52,.T.);#45=ORIENTED_EDGE(#51,.F.);#46=ORIENTED_EDGE(#52,.F.);
#50=EDGE_CURVE(#60,#60,#70);#51=EDGE_CURVE(#61,#61,#71);#52=EDGE_CURVE(#60,#61,#72);
#60=VERTEX_POINT(#62);#61=VERTEX_POINT(#63);#62=CARTESIAN_POINT((1.,0.));#63=CARTESIAN_POINT((1.,9.));
#70=CIRCLE(1.);#71=CIRCLE(1.);#72=LINE(#73);#73=DIRECTION(1.);
`

// rack is an assembly that places the pin.
const rack = `#101=PRODUCT('Rack');#102=PRODUCT_DEFINITION_FORMATION(#101);#103=PRODUCT_DEFINITION(#102);#104=PRODUCT_DEFINITION_SHAPE(#103);
#105=SHAPE_DEFINITION_REPRESENTATION(#104,#106);#106=SHAPE_REPRESENTATION((),#7);
#110=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#103,#3);#111=PRODUCT_DEFINITION_SHAPE(#110);
#112=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#6,#106);#113=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#112,#111);
`

func shapeRules(t *testing.T) *engine.Compiled {
	t.Helper()
	text, err := os.ReadFile("testdata/shapes.exp")
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, string(text))
}

var record = regexp.MustCompile(`(#\d+)(=[^;]*)?;`)

// edited replaces or adds each record of edits, and takes out those that are given as "#1;".
func edited(data, edits string) string {
	for _, edit := range record.FindAllStringSubmatch(edits, -1) {
		data = regexp.MustCompile(edit[1]+`=[^;]*;`).ReplaceAllString(data, "")
		if edit[2] != "" {
			data += edit[0] + "\n"
		}
	}
	return fixture.Part21(data)
}

// verdicts gives each finding as "IMPACT RULE@INSTANCE", after "so" if it follows from another, in order.
func verdicts(report *engine.Report) (all []string) {
	for _, f := range report.Findings {
		verdict := fmt.Sprintf("%s %s@", f.Impact, strings.TrimPrefix(f.Rule, "receiver/"))
		if f.Instance != diag.NoInstance {
			verdict += f.Pop.Name(f.Instance)
		}
		if f.Cause != "" {
			verdict = "so " + verdict
		}
		all = append(all, verdict)
	}
	slices.Sort(all)
	return all
}

func TestWhatAReceiverLoses(t *testing.T) {
	const unused = "where/representation_item.wr1@"
	const noTop = "#11=CLOSED_SHELL((#20,#40));#30;#31;#32;#33;"
	const ball = "#80=FACE((#81));#81=FACE_BOUND(#82,.T.);#82=VERTEX_LOOP(#60);"
	const byCopy = "#112;#113;#106=SHAPE_REPRESENTATION((#120),#7);#120=MAPPED_ITEM(#121);#121=REPRESENTATION_MAP(#6);"
	const inch = "#80=(CONVERSION_BASED_UNIT(#81)LENGTH_UNIT()NAMED_UNIT());#81=MEASURE_WITH_UNIT(25.4,#8);#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#80,#9));"
	rules, fired := shapeRules(t), map[string]bool{}
	for name, test := range map[string]struct{ edits, want, says string }{
		"whole":                   {},
		"a degenerate edge":       {edits: noTop + "#71=CIRCLE(0.);"},
		"a vertex loop":           {edits: ball + "#6=SHAPE_REPRESENTATION((#10,#84),#7);#83=CLOSED_SHELL((#80));#84=MANIFOLD_SOLID_BREP(#83);"},
		"an open shell's rim":     {edits: noTop + "#10=SHELL_BASED_SURFACE_MODEL(#11);#11=OPEN_SHELL((#20,#40));"},
		"a face is gone":          {noTop, "breaks open-shell@#11", "open along 1 edge"},
		"a face has dropped":      {"#11=CLOSED_SHELL((#20,#40));", "breaks dropped-face@#11, so breaks " + unused + "#30", "#30 (face) has dropped out of #11"},
		"out of an open shell":    {edits: "#10=SHELL_BASED_SURFACE_MODEL(#11);#11=OPEN_SHELL((#20,#40));", want: "breaks dropped-face@#11, so breaks " + unused + "#30"},
		"a face's record is gone": {edits: "#30;", want: "breaks dangling-reference@#11, so breaks " + unused + "#31"},
		"a spare face":            {edits: "#80=FACE((#31));", want: "degrades " + unused + "#80"},
		"a boundary has dropped":  {edits: "#11=CLOSED_SHELL((#20,#40));#30;", want: "breaks dropped-face@#11, so breaks " + unused + "#31"},
		"a pole has dropped":      {edits: ball + "#80;", want: "breaks detached-geometry@#81, so breaks " + unused + "#81"},
		"a circle has dropped":    {edits: "#42=EDGE_LOOP((#44,#45,#46));", want: "breaks dropped-face@#11, so breaks " + unused + "#43"},
		"a rim has dropped": {
			edits: noTop + "#10=SHELL_BASED_SURFACE_MODEL(#11);#11=OPEN_SHELL((#20,#40));#42=EDGE_LOOP((#43,#44,#46));", want: "breaks detached-geometry@#45, so breaks " + unused + "#45",
		},
		"a circle is turned":    {edits: "#43=ORIENTED_EDGE(#50,.F.);", want: "breaks flipped-face@#11"},
		"two bodies in a shell": {ball + "#11=CLOSED_SHELL((#20,#30,#40,#80));", "degrades split-shell@#11", "2 parts"},
		"a third face":          {edits: "#80=FACE((#31));#11=CLOSED_SHELL((#20,#30,#40,#80));", want: "degrades non-manifold-edge@#11"},
		"pinched at a vertex":   {"#51=EDGE_CURVE(#60,#60,#71);#52=EDGE_CURVE(#60,#60,#72);#61;#63;", "degrades euler-relation@#11", "is 1,"},
		"an edge has dropped": {
			"#42=EDGE_LOOP((#43,#44,#45));", "breaks open-loop@#42, so breaks where/edge_loop.wr1@#42, so breaks " + unused + "#46", "ends at #61, but the next starts at #60",
		},
		"two vertices at a place": {edits: "#64=VERTEX_POINT(#62);#50=EDGE_CURVE(#64,#64,#70);", want: "degrades open-loop@#42, so degrades where/edge_loop.wr1@#42"},
		"a fault in the shell":    {edits: "#21=FACE_BOUND(#22,$);", want: "breaks missing-attribute@#21"},

		"a solid in no shape":   {edits: "#6=SHAPE_REPRESENTATION((),#7);", want: "breaks detached-geometry@#10, so breaks " + unused + "#10"},
		"only styled":           {edits: "#6=SHAPE_REPRESENTATION((),#7);#80=STYLED_ITEM(#10);#81=REPRESENTATION((#80),#7);", want: "breaks detached-geometry@#10"},
		"a part's link is gone": {"#5;", "breaks untied-shape@#6", "holds #10"},
		"the assembly's is":     {"#105;", "breaks untied-shape@#106", "is part of an assembly"},
		"tied through another":  {edits: "#6=SHAPE_REPRESENTATION((),#7);#80=SHAPE_REPRESENTATION((#10),#7);#81=SHAPE_REPRESENTATION_RELATIONSHIP(#6,#80);"},
		"a link is misspelt":    {edits: "#5=SHAPE_DEFINITION_REPRESENTATON(#4,#6);", want: "breaks unknown-entity@#5"},
		"a link dangles":        {edits: "#5=SHAPE_DEFINITION_REPRESENTATION(#99,#6);", want: "breaks dangling-reference@#5"},
		"a link is empty":       {edits: "#5=SHAPE_DEFINITION_REPRESENTATION(#4,$);", want: "breaks missing-attribute@#5"},

		"no length unit":        {edits: "#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#9));", want: "breaks no-length-unit@#7"},
		"no units":              {edits: "#7=REPRESENTATION_CONTEXT();", want: "breaks no-length-unit@#7"},
		"two units of length":   {"#80=SI_UNIT($,.METRE.);#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#8,#9,#80));", "breaks no-length-unit@#7", "that differ"},
		"one unit twice":        {edits: "#80=SI_UNIT(.MILLI.,.METRE.);#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#8,#9,#80));"},
		"an inch":               {edits: inch},
		"an inch of no size":    {inch + "#81=MEASURE_WITH_UNIT(0.,#8);", "breaks no-length-unit@#7", "no multiple"},
		"an inch in radians":    {edits: inch + "#81=MEASURE_WITH_UNIT(25.4,#9);", want: "breaks no-length-unit@#7"},
		"an inch in inches":     {edits: inch + "#81=MEASURE_WITH_UNIT(1.,#80);", want: "breaks no-length-unit@#7"},
		"no angle, and no cone": {edits: "#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#8));"},
		"no angle for a cone":   {edits: "#7=GLOBAL_UNIT_ASSIGNED_CONTEXT((#8));#80=CONICAL_SURFACE();#6=SHAPE_REPRESENTATION((#10,#80),#7);", want: "breaks no-angle-unit@#7"},

		"a placement is gone":      {"#113;", "breaks unplaced-component@#110", `puts "Pin" into "Rack"`},
		"its usage is gone":        {edits: "#111=PRODUCT_DEFINITION_SHAPE(#99);", want: "breaks dangling-reference@#111"},
		"a bill of materials":      {edits: "#112;#113;"},
		"placed in itself":         {"#112=REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#106,#106);", "breaks unplaced-component@#110", "of no use"},
		"a copy has dropped":       {edits: byCopy + "#122=MAPPED_ITEM(#121);", want: "breaks detached-geometry@#122, so breaks " + unused + "#122"},
		"a copy in a faulty place": {edits: byCopy + "#122=MAPPED_ITEM(#121);#123=SHAPE_REPRESENTATION((),#122);", want: "degrades type-mismatch@#123"},
		"a line of no length":      {edits: "#72=LINE(#80);#80=VECTOR(#73,0.);", want: "breaks collapsed-line@#80"},
		"placed by a copy":         {edits: byCopy},
		"one of two is no copy":    {edits: byCopy + "#130=PRODUCT_DEFINITION(#2);#131=PRODUCT_DEFINITION_SHAPE(#130);#132=SHAPE_DEFINITION_REPRESENTATION(#131,#133);#133=SHAPE_REPRESENTATION((),#7);#134=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#103,#130);", want: "breaks unplaced-component@#134"},
		"an assembly in its part":  {"#112;#113;#120=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#3,#103);#121=NEXT_ASSEMBLY_USAGE_OCCURRENCE(#3,#103);", "breaks assembly-cycle@#120", `makes "Rack" a component of itself`},

		"a bad direction in a part":        {edits: "#73=DIRECTION(0.);", want: "breaks where/direction.wr1@#73"},
		"a bad direction in a leftover":    {edits: "#80=DIRECTION(0.);", want: "formal where/direction.wr1@#80, formal " + unused + "#80"},
		"a bad direction in an annotation": {edits: "#80=DIRECTION(0.);#81=STYLED_ITEM(#80);#6=SHAPE_REPRESENTATION((#10,#81),#7);", want: "degrades where/direction.wr1@#80"},
		"a name":                           {edits: "#1=PRODUCT($);", want: "degrades missing-attribute@#1"},
		"a name's spelling":                {edits: `#1=PRODUCT('\X2\00\X0\');`, want: "degrades syntax@#1"},
		"a unit's name":                    {edits: "#8=SI_UNIT(.MILLI.,.YARD.);", want: "breaks enumeration@#8"},
		"a category":                       {edits: "#80=PRODUCT_CATEGORY(());", want: "formal aggregate-size@#80"},
		"something unknown":                {edits: "#80=NOVELTY(#20);", want: "degrades unknown-entity@#80"},
		"a number used twice":              {edits: "#73=DIRECTION(1.) ;#073=DIRECTION(2.);", want: "breaks duplicate-id@#73"},
	} {
		report := check(t, rules, edited(pin+rack, test.edits))
		if got := strings.Join(verdicts(report), ", "); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
		for _, f := range report.Findings {
			if !strings.HasPrefix(f.Rule, "receiver/") {
				continue
			}
			if fired[f.Rule] = true; !strings.Contains(f.Message, test.says) || f.Explanation == "" {
				t.Errorf("%s: the message is %q, and the explanation %q", name, f.Message, f.Explanation)
			}
		}
	}
	for _, rule := range checks.Rules() {
		if strings.HasPrefix(rule.ID, "receiver/") && !fired[rule.ID] {
			t.Errorf("no case breaks %s", rule.ID)
		}
	}
}

// prism returns the records of a prism's faces as polygons, and their names.
func prism(sides int) (records string, faces []string) {
	polygons := make([][]string, 2+sides)
	for i := range sides {
		records += fmt.Sprintf("#%d=CARTESIAN_POINT((%d.,0.));#%d=CARTESIAN_POINT((%[2]d.,1.));", 200+i, i, 300+i)
		point := func(base, i int) string { return fmt.Sprint("#", base+i%sides) }
		polygons[0], polygons[1] = append(polygons[0], point(200, sides-i)), append(polygons[1], point(300, i))
		polygons[2+i] = []string{point(200, i), point(200, i+1), point(300, i+1), point(300, i)}
	}
	for i, polygon := range polygons {
		records += fmt.Sprintf("#%d=FACE((#%d));#%[2]d=FACE_BOUND(#%[3]d,.T.);#%[3]d=POLY_LOOP((%[4]s));", 400+i, 500+i, 600+i, strings.Join(polygon, ","))
		faces = append(faces, fmt.Sprint("#", 400+i))
	}
	return records, faces
}

func TestOneFaultInAnyPrismGivesOneFinding(t *testing.T) {
	rules, random := shapeRules(t), rand.New(rand.NewPCG(1, 2))
	product, _, _ := strings.Cut(pin, "#11=")
	for range 40 {
		records, faces := prism(3 + random.IntN(30))
		random.Shuffle(len(faces), reflect.Swapper(faces))
		whole := product + records + "#11=CLOSED_SHELL((" + strings.Join(faces, ",") + "));"
		for edits, want := range map[string]string{
			"": "",
			"#11=CLOSED_SHELL((" + strings.Join(faces[1:], ",") + "));":        "breaks dropped-face@#11, so breaks where/representation_item.wr1@" + faces[0],
			fmt.Sprintf("#5%s=FACE_BOUND(#6%[1]s,.F.);", faces[0][len("#4"):]): "degrades flipped-face@#11",
		} {
			if got := strings.Join(verdicts(check(t, rules, edited(whole, edits))), ", "); got != want {
				t.Fatalf("%d faces with %s: got %q, want %q", len(faces), edits, got, want)
			}
		}
	}
}

func TestALongLoopThatManyShellsShareIsRefused(t *testing.T) {
	records, _ := prism(20)
	report := check(t, shapeRules(t), fixture.Part21(records+schematest.Repeat(100, "#%[1]d=CLOSED_SHELL((#400));")))
	isRefusal := func(f engine.Finding) bool {
		return f.Undecided == "receiver/open-shell" && strings.Contains(f.Message, "sharing limit")
	}
	if !slices.ContainsFunc(report.Findings, isRefusal) || report.NotEvaluated != 100 {
		t.Errorf("%d are undecided among %q", report.NotEvaluated, verdicts(report))
	}
}

func TestWithoutTheReceiversChecksEachOrphanIsReported(t *testing.T) {
	rules := shapeRules(t)
	pop := fixture.Population(t, rules.Model, edited(pin, "#11=CLOSED_SHELL((#20,#40));"))
	report, err := engine.Check(t.Context(), engine.NewPopulation(rules, pop), engine.CheckOptions{Policy: engine.Policy{"receiver/": diag.Off}})
	if err != nil {
		t.Fatal(err)
	}
	if got := verdicts(report); len(got) != 4 || !slices.Equal(report.Disabled, []string{"receiver/"}) || slices.Contains(report.Ran, "receiver/open-shell") {
		t.Errorf("got %q, with %q disabled and %q run", got, report.Disabled, report.Ran)
	}
}

func TestContents(t *testing.T) {
	rules := shapeRules(t)
	for data, want := range map[string]checks.Contents{
		pin + rack:           {Exporter: "Modeller, Writer 2", Unit: "millimetre", Shapes: true, Products: 2, Solids: 1, Faces: 3},
		"#1=PRODUCT('Pin');": {Exporter: "Modeller, Writer 2", Shapes: true, NoShape: true, Products: 1},
	} {
		report := check(t, rules, strings.Replace(fixture.Part21(data), "(''),'','',", "(''),'Writer 2','Modeller',", 1))
		if got := *report.Contents[report.Data.Files[0]]; got != want || !slices.Contains(report.Ran, "receiver/open-shell") {
			t.Errorf("got %+v, want %+v; %q ran", got, want, report.Ran)
		}
	}
}

func TestAFaultHidesNoOwner(t *testing.T) {
	rules := shapeRules(t)
	for _, edits := range []string{"#72=LIME(#73);#73=DIRECTION(0.);", "#80=NOVELTY(#1);"} {
		for _, f := range check(t, rules, edited(pin, edits)).Findings {
			if f.Owner != `part "Pin"` || f.Rule == diag.UnknownEntity && f.Explanation == "" {
				t.Errorf("%s: %s has the owner %q and the explanation %q", edits, f.Rule, f.Owner, f.Explanation)
			}
		}
	}
}
