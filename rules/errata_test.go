package rules_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/rules"
)

// An erratum that does not compile under some edition would keep all data from being checked against it.
func TestErrataApplyToEveryEdition(t *testing.T) {
	paths, err := filepath.Glob(testkit.Shared(t, "schemas", "editions", "*.exp"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no editions", err)
	}
	for _, path := range paths {
		name := filepath.Base(path)
		isKnownToBeSound := strings.HasPrefix(name, "ifc4") || strings.HasPrefix(name, "ap239")
		model := mustGovern(t, rules.Options{Schemas: []string{path}}).Model
		if model.Corrected == isKnownToBeSound {
			t.Errorf("%s: corrected is %t", name, model.Corrected)
		}
	}
}
