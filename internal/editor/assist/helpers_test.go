package assist

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

const cursor = "‸"

var shop = sync.OnceValues(func() (*rules.Set, error) {
	return rules.Load(rules.Options{SchemaPaths: []string{"testdata/shop.exp"}})
})

type sample struct{ name, text string }

func part21(records string) sample {
	return sample{"a.stp", strings.Replace(fixture.Part21("#1=PART('bolt',.MATT.);\n#2=TOOL('saw',.T.);\n"+records+"\n#90=BLANK(*,$);\n#91=(ITEM('vice')PART($)TOOL(.F.));"), "'S'", "'SHOP'", 1)}
}

func yaml(instances string) sample {
	return sample{"a.yaml", "schema: Shop\ninstances:\n  bolt: &bolt {$type: Part, name: bolt}\n  saw:\n    $type: Tool\n    name: saw\n    sharp: true\n" +
		instances + "\n  blank:\n    $type: Blank\n"}
}

func json(instances string) sample {
	return sample{"a.json", "{\n  \"schema\": \"Shop\",\n  \"instances\": {\n    \"bolt\": {\"$type\": \"Part\", \"name\": \"bolt\"},\n" +
		"    \"saw\": {\"$type\": \"Tool\", \"name\": \"saw\", \"sharp\": true},\n    " + instances + "\n    \"blank\": {\"$type\": \"Blank\"}\n  }\n}\n"}
}

func xml(instances string) sample {
	return sample{"a.xml", "<uos xmlns='urn:iso10303-28:schema/Shop'>\n  <Tool id='saw'><Name>saw</Name><Sharp>true</Sharp></Tool>\n  " + instances + "\n</uos>\n"}
}

func (s sample) subject(tb testing.TB) (subject Subject, offset int) {
	tb.Helper()
	set, err := shop()
	if err != nil {
		tb.Fatal(err)
	}
	return Subject{File: source.NewFile(s.name, strings.Replace(s.text, cursor, "", 1)), Schemas: (*engine.RuleSet)(set).Schemas()}, strings.Index(s.text, cursor)
}

func (s sample) findings(t *testing.T) []checker.Finding {
	t.Helper()
	set, _ := shop()
	return s.findingsUnder(t, set)
}

func (s sample) findingsUnder(t *testing.T, set *rules.Set) []checker.Finding {
	t.Helper()
	pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.Bytes(s.name, []byte(s.text)))
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Findings
}

func apply(text string, edits ...diag.Edit) string {
	for _, edit := range slices.Backward(edits) {
		text = text[:edit.Place.Span.Start] + edit.Text + text[edit.Place.Span.End:]
	}
	return text
}

// marked returns the line of a place, with the place in «».
func marked(at source.Place) string {
	before, text, after := at.Excerpt()
	return strings.TrimSpace(before + "«" + text + "»" + after)
}

func ruleIDs(findings []checker.Finding) string {
	ids := make([]string, len(findings))
	for i, finding := range findings {
		ids[i] = finding.Rule
	}
	return strings.Join(ids, " ")
}
