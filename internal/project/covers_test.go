package project

import (
	"path/filepath"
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

func TestAGroupTakesFilesWithABeginnersMistake(t *testing.T) {
	inProject(t, map[string]string{
		".steplint.yaml": "groups: [{files: 'data/*.yaml'}]\n", "data/sound.yaml": person,
		"data/no-dollar.yaml": "instances:\n  tyre: {type: Part}\n", "data/no-instances.yaml": "tyre: {$type: Part}\n",
		"data/rules.yaml": "rules:\n  - examples: {passing: 'instances: {a: {$type: Part}}'}\n", "data/table.yaml": "- {type: tyre}\n",
		"monitoring.yaml": "instances:\n  - {type: server}\n",
	})
	targets, err := New(Options{}).Find(t.Context(), ".")
	if err != nil || len(targets) != 1 {
		t.Fatalf("%d targets (%v)", len(targets), err)
	}
	var names []string
	for _, path := range targets[0].Files {
		names = append(names, filepath.Base(path))
	}
	if want := []string{"no-dollar.yaml", "no-instances.yaml", "sound.yaml"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}
