package autofix

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/testkit/property"
)

type fataler interface{ Fatal(...any) }

// folder fixes files under one workspace, so that the schemas are compiled once.
type folder struct {
	dir       string
	workspace *project.Workspace
	test      *testing.T
}

func newFolder(t *testing.T, codePage string) folder {
	return folder{t.TempDir(), project.New(project.Options{NoConfig: true, Chosen: project.Settings{Encoding: codePage}}), t}
}

// fix returns what becomes of a file.
func (f folder) fix(t fataler, name, content string) (string, Outcome) {
	path := filepath.Join(f.dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	target, err := f.workspace.Target(f.test.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := Fix(f.test.Context(), target)
	if err != nil {
		t.Fatal(err)
	}
	if len(outcome.Changes) > 0 {
		content = string(outcome.Changes[0].After)
	}
	return content, outcome
}

// choices marks each place of a text as «right|slip|...».
var choices = regexp.MustCompile(`«(.*?)»`)

const crew = `instances: # § crew
  zoe: {$type: «Person|Persn|Pesron», «last_name|lsat_name|lastname»: §, middle_names: «[§]|§»}

  # The § operator.
  airline:
    $type:   «Organization|Organisation»
    «name|nme»: '§'
  job: {$type: Person_in_organization, role: §, concerned_person: «zoe|Zoe|ZOE», containing_organization: "«airline|airlnie|airlne|airlines|Airline»"}
  zone: {$type: Time_offset, hour_offset: 1, sense: «ahead|ahaed»}
`

// Slips are undone to the byte in any encoding, so fixing twice equals fixing once, and no finding is added.
func TestFixingRestoresTheFileInItsEncoding(t *testing.T) {
	type saving struct {
		folder   folder
		encoding encoding.Encoding
		word     string
	}
	plain := newFolder(t, "")
	savings := []saving{
		{plain, unicode.UTF8, "Zoë😀"}, {plain, unicode.UTF8BOM, "Zoë"}, {plain, charmap.Windows1252, "Zoë€"},
		{plain, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Zoë😀"}, {plain, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Zoë"},
		{plain, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "Zoë😀"}, {newFolder(t, "shift-jis"), japanese.ShiftJIS, "表示"},
	}
	property.Check(t, func(t *rapid.T) {
		saved, lineEnd := savings[rapid.IntRange(0, len(savings)-1).Draw(t, "saving")], rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end")
		file := func(choose func([]string) string) string {
			text := choices.ReplaceAllStringFunc(crew, func(all string) string { return choose(strings.Split(strings.Trim(all, "«»"), "|")) })
			encoded, err := saved.encoding.NewEncoder().String(strings.NewReplacer("§", saved.word, "\n", lineEnd).Replace(text))
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
		want := file(func(ways []string) string { return ways[0] })
		once, _ := saved.folder.fix(t, "a.yaml", file(func(ways []string) string { return rapid.SampledFrom(ways).Draw(t, "way") }))
		if twice, again := saved.folder.fix(t, "a.yaml", once); once != want || twice != want || len(again.Changes) > 0 {
			t.Fatalf("fixing gives %q and then %q, want %q", once, twice, want)
		}
	})
}

func TestNothingIsGuessed(t *testing.T) {
	f := newFolder(t, "")
	employs := func(name, written string) string {
		return fmt.Sprintf("%s: {$type: Organization, name: a}\n  p: {$type: Person, last_name: b}\n"+
			"  j: {$type: Person_in_organization, role: r, concerned_person: p, containing_organization: %s}", name, written)
	}
	for _, instances := range []string{
		employs("SN-4711", "SN-4712"), employs("serial4711", "serial471"), employs("anna", "ana"),
		employs("andersen", "anderson"), employs("martina", "martin"), employs("workshop_a", "workshop_b"), employs("G-ABCDEF", "G-ABCDEG"),
		"p: {$type: Person, last_name: b, middle_names: }",
		"p:\n    $type: Person\n    last_name: b\n    middle_names: Ann, Bo",
		"p: {$type: Person, lost_nime: b}",
		"s: {$type: Task_step, name: a, purpose: b, step_text: c}\n  l: {$type: Task_element_levels, name: a, purpose: b, alternatives: s}",
		"d: {$type: Calendar_date, year_component: 2025, month_component: 13, day_component: 1}",
	} {
		if got, outcome := f.fix(t, "a.yaml", "instances:\n  "+instances+"\n"); len(outcome.Changes) > 0 {
			t.Errorf("%s\nbecomes\n%s", instances, got)
		}
	}
}

func TestAnArchiveIsNotRewritten(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte("instances: {p: {$type: Persn, last_name: b}}"))
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	_, outcome := newFolder(t, "").fix(t, "a.yaml.gz", packed.String())
	if len(outcome.Changes) > 0 || len(outcome.Refusals) != 1 || !strings.Contains(outcome.Refusals[0], "no archive") {
		t.Errorf("got %+v", outcome)
	}
}
