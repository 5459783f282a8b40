package main

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

func TestReplicateRenumbersOnlyNames(t *testing.T) {
	var out strings.Builder
	if err := replicate(&out, []byte("HEADER;ENDSEC;DATA;#1=A('#1',#5);/*#2*/#5=B();ENDSEC;END"), 2); err != nil {
		t.Fatal(err)
	}
	if want := "HEADER;ENDSEC;DATA;#1=A('#1',#5);/*#2*/#5=B();#6=A('#1',#10);/*#2*/#10=B();ENDSEC;END"; out.String() != want {
		t.Errorf("got %s, want %s", &out, want)
	}
}

// Findings would make the benchmark measure reporting instead of checking.
func TestGeneratedJobsAreValid(t *testing.T) {
	b := &bench{scratch: t.TempDir()}
	data, err := b.maintenanceJSON(2 * instancesPerJob)
	if err != nil {
		t.Fatal(err)
	}
	ruleFile, err := b.ruleFile()
	if err != nil {
		t.Fatal(err)
	}
	set, err := rules.Load(rules.Options{Rules: []string{ruleFile}})
	if err != nil {
		t.Fatal(err)
	}
	pop, err := loader.Load(t.Context(), set, loader.Options{}, loader.File(data))
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil || len(result.Findings) > 0 || result.Summary.Instances != 2*instancesPerJob {
		t.Errorf("got %+v, %v", result, err)
	}
}
