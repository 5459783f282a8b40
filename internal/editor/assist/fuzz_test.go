package assist

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/property"
)

var whole = []sample{
	part21("#3=JOB((#1,#90),#2,MASS(1.),NOTE('it''s é'),.DULL.); /* a */"),
	yaml("  job: &j\n    $type: [Job]\n    parts:\n    - *bolt\n    - $type: Part\n      name: >\n        é\n    tool: {$ref: \"saw\"}\n  again: {<<: [*j], look: !!str dull}\n---\ninstances:\n  - {$id: a}"),
	json(`"job": {"$type": "Job", "parts": [{"$type": "Part", "name": "\"é"}], "tool": "saw", "$ignore": []}, // a`),
	xml(`<Job id="job"><Parts><Part Name="é"/><!-- a --></Parts><Tool xsi:type="Tool" href="saw"/></Job>`),
}

// askAll fails if a question panics, or an answer lies outside its text.
func askAll(t *testing.T, s sample, offset int) {
	subject, _ := s.subject(t)
	offset = min(offset, len(subject.File.Text))
	places := subject.References(offset, true)
	if hover, found := subject.Hover(offset); found {
		places = append(places, hover.Place)
	}
	if place, found := subject.Definition(offset); found {
		places = append(places, place)
	}
	edits, _ := subject.Rename(offset, "77")
	for _, edit := range edits {
		places = append(places, edit.Place)
	}
	subject.Hints(0, offset)
	expectNested(t, subject.Symbols(), source.SpanOf(0, len(subject.File.Text)))
	completions, _ := subject.Complete(offset)
	for _, c := range completions {
		places = append(places, c.Place)
		if offset < int(c.Place.Span.Start) || offset > int(c.Place.Span.End) {
			t.Fatalf("%q at %d: a completion replaces %v", s.text, offset, c.Place.Span)
		}
	}
	at := subject.File.Position(uint32(offset))
	var findings []checker.Finding
	for _, name := range []string{"", "job", "job.parts[1]", "a"} {
		findings = append(findings, checker.Finding{Rule: "missing-attribute", Instance: name, Location: checker.Location{Line: at.Line, Column: at.Column}})
	}
	for _, fixes := range subject.Fixes(findings) {
		for _, fix := range fixes {
			for _, edit := range fix.Edits {
				places = append(places, edit.Place)
			}
		}
	}
	for _, place := range places {
		if place.Span.Start > place.Span.End || int(place.Span.End) > len(place.File.Text) {
			t.Fatalf("%q at %d: %v is no range of %s", s.text, offset, place.Span, source.Quote(place.File.Name))
		}
	}
}

func TestEveryStateOfTyping(t *testing.T) {
	for _, s := range whole {
		for offset := range s.text {
			askAll(t, s, offset)
			askAll(t, sample{s.name, s.text[:offset]}, offset)
		}
	}
}

func TestAnyDeletion(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		s := rapid.SampledFrom(whole).Draw(rt, "sample")
		from := rapid.IntRange(0, len(s.text)).Draw(rt, "from")
		s.text = strings.ToValidUTF8(s.text[:from]+s.text[rapid.IntRange(from, len(s.text)).Draw(rt, "to"):], "")
		askAll(t, s, from)
	})
}

func TestDeepNesting(t *testing.T) {
	for _, s := range whole {
		for _, opener := range []string{"(", "[", "{", "- ", "&a ", "{a: ", "A("} {
			askAll(t, sample{s.name, s.text[:len(s.text)/2] + "\n#5=" + "\n" + strings.Repeat(opener, 50_000)}, len(s.text)+25_000)
		}
	}
}

func FuzzQuestions(f *testing.F) {
	for i, s := range whole {
		f.Add(uint8(i), s.text, uint16(len(s.text)/2))
	}
	f.Fuzz(func(t *testing.T, format uint8, text string, offset uint16) {
		if utf8.ValidString(text) {
			askAll(t, sample{whole[int(format)%len(whole)].name, text}, int(offset))
		}
	})
}
