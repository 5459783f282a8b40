package part28_test

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/format/part28"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/property"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

var ruleSet = sync.OnceValues(func() (*rules.Set, error) { return rules.Load(rules.Options{Schemas: []string{"testdata/s.exp"}}) })

// whole puts instances in a uos, unless they have a root.
func whole(text string) string {
	if strings.Contains(text, "<uos") || strings.Contains(text, "<ifcXML") {
		return text
	}
	return "<uos>" + text + "</uos>"
}

func load(t *testing.T, text string) (*loader.Population, error) {
	t.Helper()
	set, err := ruleSet()
	if err != nil {
		t.Fatal(err)
	}
	return loader.Load(t.Context(), set, loader.Options{}, loader.Bytes("a.xml", []byte(text)))
}

func check(t *testing.T, text string) (*population.Population, []checker.Finding) {
	t.Helper()
	pop, err := load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return (*engine.Population)(pop).Data(), result.Findings
}

func spell(pop *population.Population, c population.Cell) string {
	switch c.Kind() {
	case population.Aggregate:
		var members []string
		for _, member := range pop.Elements(c) {
			members = append(members, spell(pop, member))
		}
		return "(" + strings.Join(members, ",") + ")"
	case population.Typed:
		return pop.Model.Types[c.Type()].Name + ":" + spell(pop, *pop.Inner(c))
	case population.Reference:
		return pop.Name(c.Target())
	case population.String, population.Binary:
		return strconv.Quote(pop.TextOf(c))
	case population.Absent:
		return "$"
	}
	words := strings.Fields(pop.Describe(c))
	return words[len(words)-1]
}

// values spells each instance with the attributes that are set.
func values(pop *population.Population) string {
	var words []string
	for id := range population.ID(len(pop.Instances)) {
		words = append(words, pop.Label(id))
		for slot, c := range pop.Slots(id) {
			if c.Kind() != population.Absent {
				words = append(words, pop.ShapeOf(id).Slots[slot].Name+"="+spell(pop, c))
			}
		}
	}
	return strings.TrimPrefix(strings.Join(words, " "), "v[0] (v) ")
}

var sound = map[string]string{
	`<Blank id="b"><Id>b</Id></Blank>`: `b (blank)`,
	`<V><Load><Mass-wrapper ref="m" xsi:nil="true"/></Load><Masses><Mass-wrapper ref="m"/></Masses></V><Mass-wrapper id="m">2</Mass-wrapper>`:  `load=mass:2.0 masses=(2.0)`,
	`<Pair-wrapper id="p">1 2</Pair-wrapper><V><Load ref="p"/></V>`:                                                                            `load=pair:(1,2)`,
	`<V><Words><string-wrapper id="w">a</string-wrapper><string-wrapper ref="w"/><generalString-wrapper>b</generalString-wrapper></Words></V>`: `words=("a","a","b")`,
	`<complexEntity id="c" entities="Bolt Spare"><Bolt><Id>7</Id></Bolt><Spare><Id>7</Id></Spare></complexEntity>`:                             `c (bolt+spare) id="7"`,
	`<iso_10303_28><e:header><name>a</name></e:header><uos><e:header><name>a</name></e:header><Part id="p"/></uos></iso_10303_28>`:             `p (part)`,
	"<V><Text> a&lt;\r\n<![CDATA[&]]><!-- c -->b</Text><Count> +7 </Count></V>":                                                                `text=" a<\n&b" count=7`,
	`<V><Text/><Count xsi:nil="true"/></V>`:                                                    `text=""`,
	`<V Weight="3" Known="unknown" Hue="green" Words="a  b&amp;"/>`:                            `weight=3.0 known=UNKNOWN hue=green words=("a","b&")`,
	`<V Known="1" Masses="0. -.5 1E3 -0"/>`:                                                    `known=TRUE masses=(0.0,-0.5,1000.0,-0.0)`,
	`<V><Bits extraBits="3">A8</Bits></V>`:                                                     `bits="10101"`,
	`<V><Bits><base64Binary-wrapper>AA==</base64Binary-wrapper></Bits></V>`:                    `bits="00000000"`,
	`<V><Load><Mass-wrapper>2</Mass-wrapper></Load></V>`:                                       `load=mass:2.0`,
	`<V><Load><Pair>1 2</Pair></Load></V>`:                                                     `load=pair:(1,2)`,
	`<V><Load xsi:type="p:Note">n</Load></V>`:                                                  `load=note:"n"`,
	`<V><Load xsi:type="Bolt" Size="1"/></V>`:                                                  `load=bolt[0] bolt[0] (bolt) size=1`,
	`<V><Words><e:string-wrapper>a b</e:string-wrapper></Words></V>`:                           `words=("a b")`,
	`<V><Masses><Mass pos="0">1</Mass><double-wrapper pos="0">2</double-wrapper></Masses></V>`: `masses=(1.0,2.0)`,
	`<V Grid="1 2 3 4"><Ragged e:arraySize="1 3">1 2 3</Ragged></V>`:                           `grid=((1,2),(3,4)) ragged=((1,2,3))`,
	`<V><Ragged><long-wrapper pos="1 0">3</long-wrapper><long-wrapper pos="0 0">1</long-wrapper><long-wrapper pos="0 1">2</long-wrapper></Ragged></V>`:                                       `ragged=((1,2),(3))`,
	`<V><Ragged><Seq-long-wrapper>1 2</Seq-long-wrapper><Seq-long-wrapper>3</Seq-long-wrapper></Ragged></V>`:                                                                                 `ragged=((1,2),(3))`,
	`<V><Sparse><long-wrapper pos="2">5</long-wrapper></Sparse></V>`:                                                                                                                         `sparse=($,5,$)`,
	`<V><Part><Part ref="p" xsi:nil="true"/></Part></V><Bolt id="p"><Id>7</Id></Bolt>`:                                                                                                       `part=p p (bolt) id="7"`,
	`<ifcXML><V><Part/><Load href="#p"/></V><Part id="p" Id="7"/></ifcXML>`:                                                                                                                  `load=p part=part[0] part[0] (part) p (part) id="7"`,
	`<Bolt-Spare id="c" Size="1" Shelf="s"/>`:                                                                                                                                                `c (bolt+spare) size=1 shelf="s"`,
	`<complexEntity id="c" entities="Bolt Spare"><Part-value><Id>7</Id></Part-value></complexEntity>`:                                                                                        `c (bolt+spare) id="7"`,
	`<complexEntity id="c"><Bolt-value Size="1"/><Spare-value/></complexEntity>`:                                                                                                             `c (bolt+spare) size=1`,
	`<Part id="p"><Tags id="t" xsi:type="Tag"/><Kits><Kit id="k"/></Kits></Part><Part id="q"><Kits><Kit ref="k"/></Kits></Part>`:                                                             `p (part) t (tag) on=p k (kit) parts=(p,q) q (part)`,
	`<Part id="p"><Kits><Kit id="k"><Parts><Part ref="p"/></Parts></Kit></Kits></Part>`:                                                                                                      `p (part) k (kit) parts=(p)`,
	`<iso_10303_28><express schema_name="S"/><uos><Part id="p"/></uos><uos><Tag id="t"><On ref="p"/></Tag></uos></iso_10303_28>`:                                                             `p (part) t (tag) on=p`,
	"<!-- steplint-ignore missing-attribute: r --><Tag id='a'/><Tag id='b'/> <!-- steplint-ignore missing-attribute: r -->\n<Tag id='c'><!-- steplint-ignore missing-attribute: r --></Tag>": `a (tag) b (tag) c (tag)`,
	`<!-- steplint-ignore nonstandard: r --><uos><V Known="True"/></uos>`:                                                                                                                    `known=TRUE`,
}

func TestValues(t *testing.T) {
	for text, want := range sound {
		pop, findings := check(t, whole(text))
		if values(pop) != want || len(findings) > 0 {
			t.Errorf("%s\ngot  %s %v\nwant %s", text, values(pop), findings, want)
		}
	}
}

// faults marks the range of each finding, and gives its rule and part of its message.
var faults = map[string]string{
	`<V Count=«"1.0"»/>`:                                                 "type-mismatch found the real 1.0",
	`<V><Weight>«1,5»</Weight></V>`:                                      `type-mismatch "1,5"`,
	`<V>«<Count»/></V>`:                                                  `type-mismatch the string ""`,
	`<V Masses="1 «NaN» 3"/>`:                                            "type-mismatch NaN",
	`<V Weight=«"0x10"»/>`:                                               "type-mismatch 0x10",
	`<V Known=«"t"»/>`:                                                   "type-mismatch LOGICAL",
	`<V Hue=«"gren"»/>`:                                                  `enumeration did you mean "green"`,
	`<V Grid="1 2 «3»"/>`:                                                "aggregate-size 1 element",
	`<V Ragged=«"1 2"»/>`:                                                "syntax needs an arraySize",
	`<V><Load>«2»</Load></V>`:                                            "select-membership <TYPE-wrapper>",
	`<V><Load>«<Mas-wrapper»>2</Mas-wrapper></Load></V>`:                 `select-membership did you mean "mass"`,
	`<V><Masses>«<Note»>2</Note></Masses></V>`:                           "type-mismatch type note",
	`<Part id="p"/><V><Part>«p»</Part></V>`:                              "type-mismatch an instance of part",
	`<V>«<Part»><Part/><Part/></Part></V>`:                               "type-mismatch a list of 2",
	`<V><Part><Part ref=«"x"»/></Part></V>`:                              `dangling-reference "x"`,
	`<Part ref=«"x"»/>`:                                                  `dangling-reference "x"`,
	`<Part><Kits><Kit ref=«"x"»/></Kits></Part>`:                         `dangling-reference "x"`,
	`<Part><Kits>«<V»/></Kits></Part>`:                                   "type-mismatch an instance of kit",
	`<Part id="q"/><Part><Tags>«<Tag»><On ref="q"/></Tag></Tags></Part>`: "syntax another instance",
	`<Part id="p"/>«<Bolt» id="p"/>`:                                     "duplicate-id already",
	`«<Tag»/>`:                                                           "missing-attribute on",
	`<Kit>«<Prts»><Part/></Prts></Kit>`:                                  `unknown-attribute did you mean "Parts"`,
	`<V «Colour»="red"/>`:                                                "unknown-attribute it takes text",
	`<V><Text «lang»="en">a</Text></V>`:                                  "unknown-attribute holds a value",
	`<V Count="1">«<Count»>2</Count></V>`:                                "syntax twice",
	`<Blank «Twice»="2"/>`:                                               "derived-attribute leave it out",
	`<Blank Id=«"2"»/>`:                                                  "derived-attribute derives id as 'b'",
	`<V Masses="«1,5»` + strings.Repeat(" 2,5", 99) + `"/>`:              "type-mismatch decimal comma, where a point is needed (99 more",
	`<V><Load><Mass-wrapper ref=«"x"»/></Load></V>`:                      "dangling-reference no value has that id",
	`<Note-wrapper id="x">n</Note-wrapper><V><Load><Mass-wrapper ref=«"x"»/></Load></V>`:                             "type-mismatch is of type note",
	`<Mass-wrapper id="x">«a»</Mass-wrapper><V><Load><Mass-wrapper ref="x"/></Load></V>`:                             "type-mismatch takes mass",
	`<Mass-wrapper id="x">1</Mass-wrapper>«<Part» id="x"/>`:                                                          "duplicate-id another element",
	`<complexEntity id="c" entities="Bolt Spare"><Bolt><Id>7</Id></Bolt><Spare>«<Id»>8</Id></Spare></complexEntity>`: "syntax twice",
	`«<Blot» id="b"><Kits><Kit id="k"/></Kits></Blot><V><Part ref="b"/></V>`:                                         `unknown-entity "Blot"`,
	`<Part id="p"/><V><Part>«<Prt» ref="p"/></Part></V>`:                                                             `unknown-entity "Prt"`,
	`<V>«stray»</V>`:                                       "syntax found the text",
	`<V><Text>a«<b»/></Text></V>`:                          "syntax cannot hold the element",
	`<V «Words»=""/>`:                                      "nonstandard read as unset",
	`<Part id="p"/><V>«<Part» ref="p" Id="1"/></V>`:        "nonstandard content of its own",
	`<Part id="p"/><V><Part><Bolt ref=«"p"»/></Part></V>`:  "nonstandard another entity",
	`<V><Part href=«"other.xml#p"»/></V>`:                  "nonstandard not followed",
	`<Part id="p" edo=«"urn:x"»/><Tag><On ref="p"/></Tag>`: "nonstandard not followed",
	`<header><time_stamp>«today»</time_stamp><name>` + strings.Repeat("n", 300) + `</name></header>`: "header ISO 8601",
	`<Part/>` + "\n" + `«<!-- steplint-ignore a: b -->»`:                                             "suppression instance",
	`<uos/>«<uos»><Tag/></uos>`: "syntax root element has ended",

	`<V><Text>a«</Txt»></V>«<Tag»/>`:                                                        "syntax expected </Text>|missing-attribute on",
	`<V><Text>a<Count>1</Count>«</V»>«<Tag»/>`:                                              "syntax expected </Text>|missing-attribute on",
	`<V><Count>1</Count>«<Bolt»/><Bolt/>`:                                                   "syntax expected </V>",
	`<V><Text>R«&D» </Text><Part><Part id="p"/></Part></V><Tag><On ref="p"/></Tag>«<Kit»/>`: "syntax &amp;|missing-attribute parts",
	`<Part id=«"p><Id»>1</Id></Part><Tag><On ref="p"/></Tag>`:                               "syntax not closed",
	`<Part/>V><Count>1</Count>«</V»>`:                                                       "syntax expected </uos>",
	`<V>«<Bolt»/></V>`:                                                                      "unknown-attribute Bolt",
	`<Part id«"p"»/><Tag><On ref="p"/></Tag>`:                                               "syntax after id",
	`«<»?xml version="1.0?><uos/>`:                                                          "syntax declaration",
	`<Part/>«</Part»>«<Tag»/>`:                                                              "syntax expected </uos>|missing-attribute on",
	`<uos><Tag><On ref="later"/></Tag><V><Te«»`:                                             "syntax cut short",
}

func TestFindings(t *testing.T) {
	for marked, expected := range faults {
		marked = whole(marked)
		file := source.NewFile("", strings.NewReplacer("«", "", "»", "").Replace(marked))
		_, findings := check(t, file.Text)
		wants, rest, start := strings.Split(expected, "|"), marked, 0
		if len(findings) != len(wants) {
			t.Errorf("%s: got %v, want %s", marked, findings, expected)
			continue
		}
		for i, f := range findings {
			before, after, _ := strings.Cut(rest, "«")
			inside, after, _ := strings.Cut(after, "»")
			rest, start = after, start+len(before)
			rule, says, _ := strings.Cut(wants[i], " ")
			at := file.Offset(source.Position{Line: f.Line, Column: f.Column})
			end := file.Offset(source.Position{Line: f.EndLine, Column: f.EndColumn})
			// The range of a fault in a tag is only as good as the tag.
			if f.Rule != rule || !strings.Contains(f.Message, says) || int(at) != start || int(end) != start+len(inside) && says != "not closed" && says != "&amp;" {
				t.Errorf("%s: got %s at %q: %s", marked, f.Rule, file.Text[at:end], f.Message)
			}
			start += len(inside)
		}
	}
}

func TestNoCutPassesInSilence(t *testing.T) {
	for text := range sound {
		text = whole(text)
		for cut := range len(text) {
			_, findings := check(t, text[:cut])
			if !strings.Contains(fmt.Sprint(findings), "syntax") {
				t.Fatalf("%q gives %v", text[:cut], findings)
			}
		}
	}
}

func TestSharedValuesCannotMultiplyWithoutEnd(t *testing.T) {
	long := `<Pair-wrapper id="p">` + strings.Repeat("1 ", 1000) + `</Pair-wrapper>` + strings.Repeat(`<V><Load ref="p"/></V>`, 1000)
	circle := `<Pair-wrapper id="p"><Pair-wrapper ref="p"/></Pair-wrapper><V><Load ref="p"/></V>`
	for _, text := range []string{long, circle} {
		if _, err := load(t, whole(text)); err == nil || !strings.Contains(err.Error(), "expansion limit") {
			t.Errorf("%.60s: got %v", text, err)
		}
	}
}

func TestRealsAreReadToTheLastBit(t *testing.T) {
	words := rapid.SliceOfN(rapid.StringMatching(`-?[0-9]{1,17}(\.[0-9]{0,17})?([eE]-?[0-9]{1,2})?`), 1, 20)
	property.Check(t, func(r *rapid.T) {
		written := words.Draw(r, "words")
		pop, _ := check(t, whole(`<V Masses="`+strings.Join(written, " ")+`"/>`))
		cells := pop.Elements(pop.Slots(0)[pop.ShapeOf(0).FieldNamed(pop.Model.AttributeName("masses")).Slot])
		for i, word := range written {
			want, _ := strconv.ParseFloat(word, 64)
			if cells[i].Data != math.Float64bits(want) {
				r.Fatalf("%s is read as %v", word, cells[i].Float())
			}
		}
	})
}

func TestOpen(t *testing.T) {
	for text, want := range map[string]string{
		`<p:uos xmlns:q="urn:iso10303-28:schema/Other" xmlns:p="urn:iso10303-28:schema/Own_arm"/>`:                  "Own_arm",
		`<uos xmlns="http://example.com/dex/Dex_arm"/>`:                                                             "Dex_arm",
		`<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2"/>`:                                      "IFC4",
		`<ifcXML xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/ADD2"/>`:                             "IFC4X3_ADD2",
		`<e:iso_10303_28 xmlns="http://www.iai-tech.org/ifcXML/IFC2x3/FINAL"><e:uos/></e:iso_10303_28>`:             "IFC2X3",
		`<iso_10303_28><express schema_name="IFC4"/><uos xmlns="http://x.org/ifcXML/IFC2x2/FINAL"/></iso_10303_28>`: "IFC4",
		`<n:Uos xmlns:n="http://standards.iso.org/iso/ts/10303/-4442/ed-5/tech/xml-schema/domain_model"/>`:          "AP242's domain model",
		`<p:Uos xmlns:p="http://docs.oasis-open.org/plcs/ns/plcslib/v1.0/data/plcs/plcs-psm"/>`:                     "PLCS PSM",
		`<iso_10303_28><express_data/></iso_10303_28>`:                                                              "edition 1",
		`<uos xmlns="urn:iso10303-28:xs/Product_life_cycle_support"/>`:                                              "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF {ap239e1-arm}",
		`<uos xmlns="urn:iso10303-28:schema/ap239"/>`:                                                               "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF {ap239e2-arm}",
		`<ifcXML xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2"/>`:                             "IFC4X3_ADD2",
		`<ifcXML xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4/1/FINAL"/>`:                            "IFC4X1",
		`<ifcXML xmlns="http://x.org/IFC4.3.2.0"/>`:                                                                 "IFC4X3",
		`<ifcXML xmlns="http://x.org/IFC4/2013"/>`:                                                                  "IFC4",
		`<iso_10303_28_terse xmlns="urn:oid:1.0.10303.238.1.0.1"/>`:                                                 "terse configuration",
		`<?steplint-schema S { 1 0 }?><uos xmlns="urn:iso10303-28:schema/S"/>`:                                      "S { 1 0 }",
		`<iso_10303_28/>`: "holds no uos",
		`<html/>`:         `its root is "html"`,
	} {
		f := part28.Open(source.NewFile("a.xml", text))
		if f.Refusal == nil && f.Schema != want || f.Refusal != nil && !strings.Contains(f.Refusal.Message, want) {
			t.Errorf("%s: got %q and %v, want %s", text, f.Schema, f.Refusal, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range sound {
		f.Add(whole(text))
	}
	for marked := range faults {
		f.Add(whole(strings.NewReplacer("«", "", "»", "").Replace(marked)))
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := load(t, text)
		if err != nil {
			if strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
			return
		}
		pop, findings := check(t, text)
		if len(findings) == 0 && len(pop.Suppressions) == 0 {
			if pop.Flawed {
				t.Errorf("something is faulty, and no finding says so")
			}
			_, err := output.Prepare(t.Context(), pop, jsonyaml.JSON)
			if err != nil && !strings.Contains(err.Error(), "name") {
				t.Errorf("sound data cannot be converted: %v", err)
			}
		}
	})
}
