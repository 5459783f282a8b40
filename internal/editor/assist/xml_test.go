package assist

import (
	"strings"
	"testing"
)

func TestNavigationInXML(t *testing.T) {
	for text, want := range map[string]struct{ definition, hover string }{
		`<Job><Tool><Tool ref="s‸aw"/></Tool></Job>`:   {"id='«saw»'", "<Sharp>true</Sharp>"},
		`<Job><To‸ol><Tool ref="saw"/></Tool></Job>`:   {"«tool» : Tool", "Job.tool : Tool"},
		`<Job><Tool><To‸ol ref="saw"/></Tool></Job>`:   {"ENTITY «Tool»", "sharp"},
		`<Job><Tool Sh‸arp="true"/></Job>`:             {"«sharp» : LOGICAL", "Tool.sharp"},
		`<Job><Load><Ma‸ss-wrapper>`:                   {"TYPE «mass»", "REAL"},
		`<Part><Name>a</Part><Part><Sur‸face/></Part>`: {"«surface»", "Part.surface"},
	} {
		subject, offset := xml(text).subject(t)
		place, found := subject.Definition(offset)
		hover, _ := subject.Hover(offset)
		if !found || !strings.Contains(marked(place), want.definition) || !strings.Contains(strings.Join(hover.Paragraphs, ""), want.hover) {
			t.Errorf("%s: got %v and %q", text, place.Span, hover.Paragraphs)
		}
	}
}

func TestReferencesInXML(t *testing.T) {
	for text, want := range map[string]int{
		`<Job><Tool ref="s‸aw"/><About href="saw"/></Job>`: 2,
		`<Job><Tool><To‸ol ref="saw"/></Tool></Job>`:       2,
		`<Part Na‸me="a"/><Part><Name>b</Name></Part>`:     3,
	} {
		subject, offset := xml(text).subject(t)
		got := subject.References(offset, false)
		if len(got) != want {
			t.Errorf("%s: got %v, want %d", text, got, want)
		}
	}
}

func TestSuppressingInXML(t *testing.T) {
	for _, text := range []string{`<Part id="p"><Name/></Part>`, `<Job><Parts/><Tool xsi:type="Tool" Name="t"/></Job>`, `<Tool Name="t" Sharp="True"/>`} {
		s := xml(text)
		subject, _ := s.subject(t)
		fixes := subject.Fixes(s.findings(t))
		if len(fixes) != 1 || len(fixes[0]) != 1 {
			t.Fatalf("%s: got %v", text, fixes)
		}
		s.text = apply(s.text, fixes[0][0].Edits...)
		left := s.findings(t)
		if len(left) > 0 {
			t.Errorf("%s\nstill has %v", s.text, left)
		}
	}
}

func TestTextInXMLIsNotTakenForPart21(t *testing.T) {
	subject, offset := xml("<Part><Name>\n#‸1=PART('a',$);\n</Name></Part>").subject(t)
	edits, err := subject.Rename(offset, "#2")
	if err == nil || len(subject.Symbols()) > 0 || len(subject.Hints(0, len(subject.File.Text))) > 0 {
		t.Errorf("got the edits %v, and %v", edits, subject.Symbols())
	}
}
