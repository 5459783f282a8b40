package project

import (
	"archive/zip"
	"io"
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
