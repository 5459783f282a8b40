package loader_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// xmlText holds one Person, who lacks a last name.
const xmlText = "<uos xmlns='urn:iso10303-28:schema/Person_organization_arm'>\n<Person id='Я'/>\n</uos>\n"

func declared(encoding string) string {
	return "<?xml version='1.0' encoding='" + encoding + "'?>" + xmlText
}

func TestSavedFormsOfXML(t *testing.T) {
	set := builtin(t)
	const plain, warned = "missing-attribute@Я", "nonstandard missing-attribute@Я"
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"mark and CRLF":    {[]byte("\ufeff" + strings.ReplaceAll(declared("utf-8"), "\n", "\r\n")), plain},
		"UTF-16":           {encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), declared("UTF-16")), plain},
		"code page":        {encode(t, charmap.Windows1251, declared("windows-1251")), plain},
		"Shift JIS":        {encode(t, japanese.ShiftJIS, declared("Shift_JIS")), plain},
		"not UTF-16":       {[]byte(declared("utf-16")), warned},
		"saved anew":       {[]byte(declared("ISO-8859-1")), warned},
		"unknown encoding": {[]byte(declared("runes")), warned},
		"gzip":             {gzipped(t, xmlText), plain},
		"ZIP":              {zipped(t, xmlText, "a/model.ifcxml", "__MACOSX/a/._model.ifcxml"), plain},
	} {
		got := findings(t, set, loader.Options{}, loader.Bytes("a.ifczip", c.data))
		if summarise(got) != c.want || got[len(got)-1].Line != 2 || !loader.IsPopulation("a.xml", c.data) {
			t.Errorf("%s: got %v, want %s", name, got, c.want)
		}
	}
}

func TestWhichXMLIsAPopulation(t *testing.T) {
	for text, want := range map[string]bool{
		"<!-- <a> --><p:uos":                  true,
		"junk <ifcXML>":                       true,
		"<Envelope><Body><uos/>":              true,
		"<p:Data xmlns:p='urn:iso10303-239'>": true,
		"<project><!-- <uos> --></project>":   false,
		"<xsl:stylesheet><ifcXML/>":           false,
		"<a xmlns:p='urn:iso10303-28'/>":      false,
	} {
		got := loader.IsPopulation("a.xml", []byte(text))
		if got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestPart21AfterACommentUnderAnyName(t *testing.T) {
	text := "/* exported */\n" + strings.Replace(fixture.Part21("#1=PERSON($,$,$,$,$);"), "'S'", "'PERSON_ORGANIZATION_ARM'", 1)
	for _, name := range []string{"a.stp", "a.xml", "a.json", "a.yaml"} {
		got := findings(t, builtin(t), loader.Options{}, loader.Bytes(name, []byte(text)))
		if summarise(got) != "missing-attribute@#1" {
			t.Errorf("%s: got %s", name, summarise(got))
		}
	}
}

func TestXMLThatCannotBeLoaded(t *testing.T) {
	for want, sources := range map[string][]loader.Source{
		"a.xml:1:1: no namespace names":   {loader.Bytes("a.xml", []byte("<uos/>"))},
		`a.xml:1:12: unknown schema "Hm"`: {loader.Bytes("a.xml", []byte("<uos xmlns='urn:iso10303-28:schema/Hm'/>"))},
		"holds 2 data files":              {loader.Bytes("a.zip", zipped(t, xmlText, "a.xml", "b.xml"))},
	} {
		_, err := loader.Load(t.Context(), builtin(t), loader.Options{}, sources...)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestIfcXMLHoldsTheValuesOfItsTwin(t *testing.T) {
	set, err := rules.Load(rules.Options{SchemaPaths: []string{testkit.Shared(t, "schemas", "editions", "ifc2x3.exp")}})
	if err != nil {
		t.Fatal(err)
	}
	lines := func(extension string) []string {
		pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.File(testkit.Shared(t, "corpus", "xml", "ifc2x3-4walls"+extension)))
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		conversion, err := output.Prepare(t.Context(), (*engine.Population)(pop).Data(), jsonyaml.JSON)
		if err == nil {
			err = conversion.Write(t.Context(), &out)
		}
		if err != nil {
			t.Fatal(err)
		}
		// The files list their instances in different orders.
		text := regexp.MustCompile(`"i(\d+)"`).ReplaceAllString(out.String(), `"#$1"`)
		return slices.Sorted(strings.Lines(strings.ReplaceAll(text, ",\n", "\n")))
	}
	got, want := lines(".ifcxml"), lines(".ifc")
	// The files themselves differ in the sign of one zero.
	at := slices.IndexFunc(want, func(line string) bool { return strings.Contains(line, `"#320": `) })
	want[at] = strings.Replace(want[at], "[-0.0,", "[0.0,", 1)
	for i := range max(len(got), len(want)) {
		if i >= min(len(got), len(want)) || got[i] != want[i] {
			t.Fatalf("got %q, want %q", got[i:min(i+1, len(got))], want[i:min(i+1, len(want))])
		}
	}
}
