package project

import (
	"slices"
	"testing"

	"github.com/steplint/steplint/internal/source/paths"
)

func TestCoversAgreesWithASearch(t *testing.T) {
	files := map[string]string{
		".steplint.yaml": "include: ['*.yaml', '*.dat']\nexclude: [drafts, vendor]\n", "sub/.steplint.yaml": "exclude: [old]\n",
		"vendor/.steplint.yaml": "", "node_modules/own/.steplint.yaml": "", "settings.yaml": "on: push\n",
	}
	taken, apart := []string{"a.yaml", "deep/b.dat", "sub/c.stp"}, []string{"vendor/a.yaml", "node_modules/own/a.yaml"}
	for _, name := range slices.Concat(taken, apart, []string{"c.stp", ".a.yaml", ".github/a.yaml", "deep/node_modules/x/a.yaml", "drafts/a.yaml", "sub/old/a.yaml"}) {
		files[name] = person
	}
	inProject(t, files)
	w := New(Options{})
	targets, err := w.Find(t.Context(), ".")
	if err != nil || len(targets) != len(taken) {
		t.Fatalf("a search finds %d files, want %d (%v)", len(targets), len(taken), err)
	}
	for name := range files {
		want := slices.ContainsFunc(targets, func(target *Target) bool { return paths.Abs(target.Files[0]) == paths.Abs(name) })
		got, err := w.CoversFrom(t.Context(), ".", name)
		if err != nil || got != want {
			t.Errorf("CoversFrom %s: %v, want %v (%v)", name, got, want, err)
		}
		// Seen by itself, a folder with a configuration is a project.
		want = want || slices.Contains(apart, name)
		got, err = w.Covers(t.Context(), paths.Abs(name))
		if err != nil || got != want {
			t.Errorf("Covers %s: %v, want %v (%v)", name, got, want, err)
		}
	}
}

func TestCoversWithoutAConfigurationStartsAtTheCheckout(t *testing.T) {
	inProject(t, map[string]string{".work/.git/HEAD": "", ".work/cad/a.stp": "", ".work/.old/a.stp": ""})
	for name, want := range map[string]bool{".work/cad/a.stp": true, ".work/.old/a.stp": false} {
		got, err := New(Options{}).Covers(t.Context(), name)
		if err != nil || got != want {
			t.Errorf("%s: %v, want %v (%v)", name, got, want, err)
		}
	}
}
