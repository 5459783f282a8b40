package assist

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// eachCase visits the small data files that the project's other tests use, if they can be loaded.
func eachCase(t *testing.T, visit func(*rules.Set, Subject, *loader.Population)) {
	cases := testkit.Root(t, "testdata", "cases")
	for folder, options := range map[string]rules.Options{"arm": {}, "mim": {ARM: true}, "input": {Schemas: []string{filepath.Join(cases, "input", "input.exp")}}} {
		set, err := rules.Load(options)
		if err != nil {
			t.Fatal(err)
		}
		names, _ := filepath.Glob(filepath.Join(cases, folder, "*.[jpsy][2sta]*"))
		for _, name := range names {
			if info, err := os.Stat(name); err != nil || info.Size() > 1<<16 {
				continue
			}
			if pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.File(name)); err == nil && !(*engine.Population)(pop).Data().Abandoned {
				visit(set, Subject{File: (*engine.Population)(pop).Data().Files[0].File, Schemas: (*engine.RuleSet)(set).Schemas()}, pop)
			}
		}
	}
}

func TestDefinitionsAgreeWithTheLoader(t *testing.T) {
	compared := 0
	eachCase(t, func(_ *rules.Set, subject Subject, loaded *loader.Population) {
		pop := (*engine.Population)(loaded).Data()
		for _, cell := range pop.Cells {
			if cell.SoundKind() != population.Reference || pop.Instances[cell.Target()].State&population.Inline != 0 {
				continue
			}
			compared++
			want := pop.Place(pop.Instances[cell.Target()].Pos)
			if got, found := subject.Definition(int(cell.Pos)); !found || got.Span.Start-want.Span.Start > 1 {
				t.Errorf("%s: %s leads to %v, want %s", pop.Place(cell.Pos), marked(pop.Place(cell.Pos)), got.Span, want)
			}
		}
	})
	if compared < 500 {
		t.Errorf("only %d references were compared", compared)
	}
}

func TestEveryFixMendsItsFinding(t *testing.T) {
	applied := 0
	eachCase(t, func(set *rules.Set, subject Subject, _ *loader.Population) {
		before := sample{subject.File.Name, subject.File.Text}.findingsUnder(t, set)
		for i, fixes := range subject.Fixes(before) {
			finding := before[i]
			for _, fix := range finding.Fixes {
				start, end := source.Position{Line: fix.Line, Column: fix.Column}, source.Position{Line: fix.EndLine, Column: fix.EndColumn}
				at := source.Place{Span: source.Span{Start: subject.File.Offset(start), End: subject.File.Offset(end)}}
				fixes = append(fixes, diag.Fix{Title: fix.Title, Edits: []diag.Edit{{Place: at, Text: fix.Text}}})
			}
			if len(fixes) == 0 && finding.Rule != "syntax" && finding.Rule != "suppression" {
				t.Errorf("%+v has no fix", finding)
			}
			for _, fix := range fixes {
				applied++
				text := apply(subject.File.Text, fix.Edits...)
				after := sample{subject.File.Name, text}.findingsUnder(t, set)
				if count(after, finding) >= count(before, finding) || fix.Suppresses && strings.Count(ruleIDs(after), "syntax") > strings.Count(ruleIDs(before), "syntax") {
					t.Errorf("%s: %q leaves %s in\n%s", subject.File.Name, fix.Title, ruleIDs(after), text)
				}
			}
		}
	})
	if applied < 100 {
		t.Errorf("only %d fixes were applied", applied)
	}
}

func count(findings []checker.Finding, like checker.Finding) int {
	n := 0
	for _, f := range findings {
		if f.Rule == like.Rule && f.Instance == like.Instance && f.Attribute == like.Attribute {
			n++
		}
	}
	return n
}
