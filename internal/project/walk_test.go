package project

import (
	"archive/zip"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func zipOf(t *testing.T, content string, names ...string) string {
	t.Helper()
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for _, name := range names {
		member, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(member, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestSearchPassesOverUnrelatedArchives(t *testing.T) {
	inProject(t, map[string]string{
		".steplint.yaml":   "include: ['*.zip']\n",
		"locales.json.zip": zipOf(t, "{}", "en.json", "fr.json"),
		"photos.zip":       zipOf(t, "picture", "a.png", "b.png"),
		"photo.zip":        zipOf(t, "picture", "a.png"),
		"model.zip":        zipOf(t, "ISO-10303-21;", "a.stp"),
		"people.yaml.zip":  zipOf(t, person, "a.yaml"),
		"promised.stp.zip": zipOf(t, "picture", "a.png", "b.png"),
	})
	targets, err := New(Options{}).Find(t.Context(), ".")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, target := range targets {
		got = append(got, target.Files...)
	}
	if want := []string{"model.zip", "people.yaml.zip", "promised.stp.zip"}; !slices.Equal(got, want) {
		t.Errorf("found %q, want %q", got, want)
	}
}

func TestGroupTakesABeginnersFileInAnyEncoding(t *testing.T) {
	files := map[string]string{".steplint.yaml": "groups: [{files: data}]\n"}
	for name, text := range map[string]string{
		"bare.yaml":    "ann: {$type: Person}\n",
		"untyped.json": `{"instances": {"ann": {"type": "Person"}}}`,
		"rules.yaml":   "rules:\n  - examples:\n      passing: |\n        ann: {$type: Person}\n",
		"script.yaml":  "name: build\nrun: echo $type\n",
	} {
		files["data/"+name] = text
		files["data/wide-"+name] = "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
	}
	inProject(t, files)
	targets, err := New(Options{}).Find(t.Context(), ".")
	if err != nil || len(targets) != 1 {
		t.Fatal(targets, err)
	}
	got, want := filepath.ToSlash(strings.Join(targets[0].Files, " ")), "data/bare.yaml data/untyped.json data/wide-bare.yaml data/wide-untyped.json"
	if got != want {
		t.Errorf("found %s, want %s", got, want)
	}
}
