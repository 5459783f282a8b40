package convert_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/rules"
)

// ncName is what every validator takes for an xs:ID.
var ncName = regexp.MustCompile(`^[A-Za-z_À-ÖØ-öø-ÿ][\w.À-ÖØ-öø-ÿ-]*$`)

// elementsOf reads XML with the standard library, and spells each element by its path and its attributes.
func elementsOf(t tester, text string) (elements []string) {
	t.Helper()
	var path []string
	ids := map[string]bool{}
	for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return elements
		} else if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		switch token := token.(type) {
		case xml.EndElement:
			path = path[:len(path)-1]
		case xml.StartElement:
			path = append(path, "{"+token.Name.Space+"}"+token.Name.Local)
			var attributes []string
			for _, a := range token.Attr {
				if (a.Name.Local == "id" || a.Name.Local == "ref") && !ncName.MatchString(a.Value) || a.Name.Local == "id" && ids[a.Value] {
					t.Fatalf("%q cannot be an id\n%s", a.Value, text)
				}
				if a.Name.Local == "id" {
					ids[a.Value] = true
				}
				if len(path) > 1 {
					attributes = append(attributes, a.Name.Local+"="+a.Value)
				}
			}
			slices.Sort(attributes)
			elements = append(elements, fmt.Sprint(path, attributes))
		}
	}
}

func expectWellFormed(t tester, text string) { elementsOf(t, text) }

var betweenTags = regexp.MustCompile(`>\n *<`)

// Each case is a fact about how AP239's arm_lf.xsd, or the exp.xsd beside it, declares a construct.
func TestXMLFollowsTheXSD(t *testing.T) {
	const organization = "o: {$type: Organization, name: Depot}, "
	for fact, test := range map[string]struct{ instances, want string }{
		"entities are qualified, and attributes are not; an unset one is left out": {
			"p: {$type: Person, last_name: Berg}", `<p:Person id="p"><Last_name>Berg</Last_name></p:Person>`},
		"a list of strings has exp:string-wrapper": {
			"p: {$type: Person, last_name: B, middle_names: [a b, c]}",
			`<Middle_names><exp:string-wrapper>a b</exp:string-wrapper><exp:string-wrapper>c</exp:string-wrapper></Middle_names>`},
		"a reference is nil, since its entity has mandatory elements": {
			organization + "p: {$type: Person_in_organization, containing_organization: o}",
			`<Containing_organization><p:Organization ref="o" xsi:nil="true"/></Containing_organization>`},
		"a reference has the name of its target, for which there is a key": {
			"s: {$type: Task_step}, a: {$type: Activity, chosen_method: s}", `<Chosen_method><p:Task_step ref="s" xsi:nil="true"/></Chosen_method>`},
		"a select of instances has no element of its own": {
			organization + "i: {$type: Identification_assignment, items: [o]}", `<Items><p:Organization ref="o" xsi:nil="true"/></Items>`},
		"a value in a select has a wrapper": {
			"v: {$type: Value_with_unit, value_component: {$type: length_measure, $value: 2}}",
			`<Value_component><p:Length_measure-wrapper>2.0</p:Length_measure-wrapper></Value_component>`},
		"a defined type outside a select has none": {"d: {$type: Calendar_date, year_component: 2024}", `<Year_component>2024</Year_component>`},
		"a renamed attribute has its first name":   {"s: {$type: Task_step, step_text: Look}", `<Description>Look</Description>`},
		"an empty set is there, since it is mandatory": {
			"v: {$type: Part_view_definition, additional_contexts: []}", `<Additional_contexts></Additional_contexts>`},
	} {
		got, err := travel(t, kinds(t), load(t, kinds(t), toYAML, "instances: {"+test.instances+"}"), toXML)
		if err != nil || !strings.Contains(betweenTags.ReplaceAllString(got, "><"), test.want) {
			t.Errorf("%s: got %v\n%s\nwant %s", fact, err, got, test.want)
		}
	}
}

func TestXMLOfEveryKind(t *testing.T) {
	for instances, want := range map[string]string{
		"a: {$type: scalars, r: 1e21, n: 1e21, b: '101', flag: true, l: unknown, e: E1}": `<R>1.0E+21</R><N>1000000000000000000000.0</N>` +
			`<B extraBits="5">A0</B><Flag>true</Flag><L>unknown</L><E>e1</E>`,
		`a: {$type: scalars, s: " <a>&\r\n"}`:            `<S> &lt;a&gt;&amp;&#13;&#10;</S>`,
		"a: {$type: aggregates, grid: [[1, 2], [3, 4]]}": `<Grid exp:arraySize="2 2">1.0 2.0 3.0 4.0</Grid>`,
		"a: {$type: aggregates, grid: [[1, 2], [3]]}":    `<exp:double-wrapper pos="1 0">3.0</exp:double-wrapper></Grid>`,
		// An attribute that a subtype derives is still mandatory, as Role is in Alias_identification.
		"a: {$type: feather}": `<p:Feather id="a"><Weight>0</Weight></p:Feather>`,
		// An ARRAY must have its size, and members of a defined type have that type's wrapper.
		"a: {$type: aggregates, sparse: [x, null, z]}": `<Sparse exp:arraySize="3"><p:Label-wrapper>x</p:Label-wrapper><p:Label-wrapper xsi:nil="true"/>`,
		// complexEntity lists its entities, holds whole instances of them, and is not nillable.
		"c: {$type: [sold, sold_on], weight: 1, code: 2}, h: {$type: holder, target: c}": `<exp:complexEntity id="c" entities="Sold Sold_on">` +
			`<p:Sold><Weight>1</Weight><Code>2</Code></p:Sold><p:Sold_on><Weight>1</Weight></p:Sold_on></exp:complexEntity>` +
			`<p:Holder id="h"><Target><exp:complexEntity ref="c" entities="Sold Sold_on"/></Target>`,
		`"staff/17 é": {$type: nut}, "#12": {$type: nut}, _12: {$type: nut}`: `id="staff_x002F_17_x0020_é"></p:Nut><p:Nut id="_12"></p:Nut><p:Nut id="_x005F_12"`,
	} {
		got, err := travel(t, kinds(t), load(t, kinds(t), toYAML, yaml(instances)), toXML)
		if err != nil || !strings.Contains(betweenTags.ReplaceAllString(got, "><"), want) {
			t.Errorf("%s: got %v\n%s\nwant %s", instances, err, got, want)
		}
	}
}

func TestXMLHeader(t *testing.T) {
	text := strings.NewReplacer("FILE_DESCRIPTION(('')", "FILE_DESCRIPTION(('Staff')",
		"FILE_NAME('','',(''),(''),'','',''", "FILE_NAME('a','20240229T0930+01',('Ada','Oslo'),('Air'),'p','s','Bo'").Replace(part21(""))
	// The XSD has these in a sequence, with an xs:dateTime, and a mandatory address for author and organization.
	const want = `<exp:header><name>a</name><time_stamp>2024-02-29T09:30:00+01:00</time_stamp>` +
		`<author><name>Ada</name><address><address_line>Oslo</address_line></address></author>` +
		`<organization><name>Air</name><address></address></organization><preprocessor_version>p</preprocessor_version>` +
		`<originating_system>s</originating_system><authorization>Bo</authorization><documentation>Staff</documentation></exp:header>`
	got, reread, err := sampleOf(load(t, kinds(t), toPart21, text)).travel(t, kinds(t), toXML)
	if err != nil || !strings.Contains(betweenTags.ReplaceAllString(got, "><"), want) {
		t.Fatalf("got %v\n%s", err, got)
	}
	if back, _ := write(t, reread.Population, toPart21); !strings.Contains(back, "('Ada','Oslo'),('Air'),'p','s','Bo'") {
		t.Errorf("the header comes back as\n%s", back)
	}
}

func TestXMLRefusals(t *testing.T) {
	for want, text := range map[string]string{
		`s (STRING) has the string "\x01"`: yaml(`a: {$type: scalars, s: "\x01"}`),
		`i (INTEGER) has the string "7"`:   yaml(`a: {$type: scalars, i: "7"}`),
		"has a list of 0 elements":         yaml("a: {$type: aggregates, grid: [[]]}"),
		"weight (derived) has":             yaml("a: {$type: feather, weight: 2}"),
		`has "--"`:                         yaml("a: {$type: nut, $ignore: 'where/: a -- b'}"),
		"names of data sections":           "$sections: [{name: a}]\n" + yaml(""),
		"no place for section_language":    "$header: [{$type: section_language, default_language: en}]\n" + yaml(""),
		"give one with --date":             "$header: [{$type: file_name, time_stamp: today}]\n" + yaml(""),
		"XML names one schema":             "schema: [kinds, parts]\ninstances: {}",
	} {
		if _, err := write(t, load(t, kinds(t), toYAML, text), toXML); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestStatedValueThatIsNotDerivedIsNotLost(t *testing.T) {
	for weight, isRefused := range map[string]bool{"0": false, "1": true} {
		pop := load(t, kinds(t), toXML, `<uos xmlns="urn:iso10303-28:schema/Kinds"><Feather><Weight>`+weight+`</Weight></Feather></uos>`)
		if _, err := write(t, pop, toPart21); (err != nil) != isRefused {
			t.Errorf("weight %s: got %v", weight, err)
		}
	}
}

func TestAnyNameSurvivesXML(t *testing.T) {
	name := rapid.OneOf(rapid.StringN(0, 6, -1), rapid.StringMatching(`[#_]?[0-9]{0,2}(_x00[25]F_?|/|a){0,3}`))
	property.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(name, 1, 5, rapid.ID).Draw(t, "names")
		var instances []string
		for _, name := range names {
			instances = append(instances, `{"$type": "nut", "$id": `+source.QuoteJSON(name)+"}")
		}
		start := sampleOf(load(t, kinds(t), toJSON, `{"schema": "Kinds", "instances": [`+strings.Join(instances, ",")+"]}"))
		direct, err := write(t, start.Population, toJSON)
		if err != nil {
			return // the name is reserved in JSON
		}
		inXML, reread, err := start.travel(t, kinds(t), toXML)
		expectWellFormed(t, inXML)
		if around, _ := write(t, reread.Population, toJSON); err != nil || !strings.EqualFold(around, direct) {
			t.Fatalf("%v\n%s\ncomes back as\n%s", err, direct, around)
		}
	})
}

func TestSampleOfAnotherWriterKeepsItsElements(t *testing.T) {
	path := testkit.Shared(t, "corpus", "xml", "p28-default-employment.xml")
	original, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	set, err := rules.Load(rules.Options{Schemas: []string{strings.TrimSuffix(path, ".xml") + ".exp"}})
	if err != nil {
		t.Fatal(err)
	}
	got, err := travel(t, set, load(t, set, toXML, string(original)), toXML)
	if err != nil {
		t.Fatal(err)
	}
	expectSame(t, "elements", elementsOf(t, got), elementsOf(t, string(original)), got)
}
