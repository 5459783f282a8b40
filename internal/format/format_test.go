package format_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// lines is a format that no other package knows: after "%lines", each line is "NAME ENTITY ATTRIBUTE=VALUE...".
type lines struct{}

func init() { format.Register(lines{}) }

func (lines) Name() string                                { return "lines" }
func (lines) Traits() population.Traits                   { return population.Traits{Textual: true} }
func (lines) Spell(_ population.Kind, text string) string { return text }
func (lines) SpellTyped(_, value string) string           { return value }

func (lines) Detect(file *source.File) format.Confidence {
	if strings.HasPrefix(file.Text, "%lines\n") {
		return format.Evident
	}
	return format.Unlikely
}

func (l lines) Open(_ context.Context, text *source.File, _ format.Options) (*format.Document, error) {
	file := &population.File{File: text, Format: l, End: func(start uint32) uint32 {
		return start + uint32(strings.IndexAny(text.Text[start:], " \n"))
	}}
	return &format.Document{File: file, Read: func(_ context.Context, b *format.Builder) error {
		start := int(file.Base) + len("%lines\n")
		for line := range strings.Lines(text.Text[len("%lines\n"):]) {
			words := strings.Fields(line)
			layout, err := b.Layout(b.Pop.Model.Entity(words[1]))
			if err != nil {
				return err
			}
			id := b.Add(words[0], uint32(start), 0)
			first := b.Begin(id, layout, population.NewCell(population.Absent, uint32(start), 0))
			for _, word := range words[2:] {
				attribute, value, _ := strings.Cut(word, "=")
				at := start + strings.Index(line, word) + len(attribute) + 1
				b.Pop.Cells[first+layout.Fields(attribute)[0].Slot] = population.SourceCell(population.Plain, uint32(at), at, len(value))
			}
			b.Pop.Instances[id].State &^= population.Unreadable
			start += len(line)
		}
		return nil
	}}, nil
}

// check takes names and texts by turns, and lists the findings.
func check(t *testing.T, files ...string) string {
	t.Helper()
	var sources []loader.Source
	for i := 0; i < len(files); i += 2 {
		sources = append(sources, loader.Bytes(files[i], []byte(files[i+1])))
	}
	set, err := rules.Load(rules.Options{})
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, sources...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, f := range result.Findings {
		found = append(found, fmt.Sprintf("%s:%d %s %s %q", f.File, f.Line, f.Rule, f.Instance, f.Excerpt.Marked))
	}
	return strings.Join(found, "\n")
}

func TestARegisteredFormatIsChecked(t *testing.T) {
	got := check(t, "staff.txt", `%lines
ada Person last_name=Berg
acme Organization
job Person_in_organization concerned_person=ada containing_organization=acne role=fitter
`)
	if want := `staff.txt:3 missing-attribute acme "acme"` + "\n" + `staff.txt:4 dangling-reference job "acne"`; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func part21(instances string) string {
	return strings.Replace(fixture.Part21(instances), "'S'", "'PERSON_ORGANIZATION_ARM'", 1)
}

func TestOnePopulationHoldsSeveralFormats(t *testing.T) {
	job := func(person string) string {
		return "instances:\n  job: {$type: Person_in_organization, concerned_person: " + person + ", containing_organization: acme, role: fitter}\n"
	}
	const (
		acme = "%lines\nacme Organization name=Acme\n"
		ada  = "#1=PERSON('B\\X\\E9rg',$,('Ada','Zoe'),$,$);"
		xml  = `<uos xmlns="urn:iso10303-28:schema/Person_organization_arm"><Person id="i1"><Last_name>Berg</Last_name></Person></uos>`
	)
	for name, test := range map[string]struct {
		files []string
		want  string
	}{
		"a number is a name":  {[]string{"a.txt", acme, "b.stp", part21(ada), "c.yaml", job(`"#1"`)}, ""},
		"so is an XML id":     {[]string{"a.txt", acme, "b.xml", xml, "c.yaml", job("i1")}, ""},
		"and so is a label":   {[]string{"a.txt", acme, "b.stp", part21(ada + " /* steplint-name #1 'ada' */"), "c.yaml", job("ada")}, ""},
		"a name in two files": {[]string{"a.txt", acme, "b.xml", xml, "c.xml", xml, "d.yaml", job("i1")}, `d.yaml:2 dangling-reference job "i1"`},
		"numbers are local": {
			[]string{"a.stp", part21(ada), "b.stp", part21("#1=ORGANIZATION($,'Acme');\n#2=PERSON_IN_ORGANIZATION(#1,#1,'fitter');")},
			`b.stp:9 type-mismatch #2 "#1"`,
		},
		"and never lead to another file": {
			[]string{"a.stp", part21(ada), "b.stp", part21("#2=ORGANIZATION($,'Acme');\n#3=PERSON_IN_ORGANIZATION(#1,#2,'fitter');")},
			`b.stp:9 dangling-reference #3 "#1"`,
		},
		"each file has its own notation": {
			[]string{"a.yaml", "instances:\n  p: {$type: Person, last_name: 7}\n", "b.stp", part21("#1=PERSON(7,$,$,$,$);")}, `b.stp:8 type-mismatch #1 "7"`,
		},
		"and its own header": {
			[]string{"a.stp", part21(ada), "b.stp", strings.Replace(part21(ada), "FILE_NAME('',''", "FILE_NAME('','noon'", 1)}, `b.stp:4 header  "'noon'"`,
		},
	} {
		if got := check(t, test.files...); got != test.want {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}
