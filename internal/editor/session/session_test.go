package session

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/steplint/steplint/checker"
	_ "github.com/steplint/steplint/internal/testkit" // hides the user's cache
)

func TestRuleSetsLastUntilTheirOwnInputsChange(t *testing.T) {
	const schema = "SCHEMA s; ENTITY e; END_ENTITY; END_SCHEMA;"
	dir, s := t.TempDir(), New(Options{})
	save := func(name, text string) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	edit := func(name, text string) { s.Update(NewBuffer(filepath.Join(dir, name), 1, text)) }
	save(".steplint.yaml", "schema: s\nschema-path: schemas\n")
	save("schemas/s.exp", schema)
	data := NewBuffer(filepath.Join(dir, "a.stp"), 1, "")
	before, _ := s.Subject(t.Context(), data)
	for _, step := range []struct {
		change     func(name, text string)
		name, text string
		rebuilds   bool
	}{
		{edit, "a.stp", "ISO-10303-21;", false},
		{save, "b.yaml", "instances: {}", false},
		{edit, ".steplint.yaml", "schema: s\nschema-path: schemas\nseverity: {width: off}", false},
		{save, "schemas/s.exp", schema, false},
		{save, "schemas/.s.exp.swp", "", false},
		{edit, "schemas/s.exp", schema, false},
		{edit, "schemas/s.exp", schema + " ", true},
		{save, "schemas/t.exp", "SCHEMA t; END_SCHEMA;", true},
		{edit, ".steplint.yaml", "schema: t\nschema-path: schemas", true},
	} {
		step.change(step.name, step.text)
		after, _ := s.Subject(t.Context(), data)
		if rebuilt := after.Schemas != before.Schemas; rebuilt != step.rebuilds || after.Schemas == nil {
			t.Errorf("%q in %s: rebuilt is %v", step.text, step.name, rebuilt)
		}
		before = after
	}
}

func TestAnEditCancelsTheCheckThatItOvertakes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var published []Report
		s := New(Options{Poll: time.Hour, Publish: func(r Report) { published = append(published, r) }})
		path := filepath.Join(t.TempDir(), "a.stp")
		start := func(version int32, check check) {
			s.Update(NewBuffer(path, version, ""))
			s.start(t.Context(), s.buffers(), []*job{{check: check, files: []string{path}, open: s.buffers(), stopped: make(chan struct{})}})
			synctest.Wait()
		}
		start(1, func(ctx context.Context) (*checker.Result, error) {
			<-ctx.Done()
			return nil, nil
		})
		start(2, func(context.Context) (*checker.Result, error) { panic("a bug") })
		if len(published) != 1 || published[0].Text.Version != 2 || published[0].Findings[0].Message != "this file cannot be checked: internal error: a bug" {
			t.Errorf("got %+v", published)
		}
	})
}
