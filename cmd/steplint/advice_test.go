package main

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/rules"
)

func TestAnUnusedPackIsMentionedOnce(t *testing.T) {
	files := fstest.MapFS{"s.exp": {Data: []byte("SCHEMA IFC4; END_SCHEMA; SCHEMA plant; END_SCHEMA;")}}
	for _, c := range []struct {
		schema   string
		chosen   []string
		mentions int
	}{{"IFC4", nil, 1}, {"IFC4", []string{"ifc"}, 0}, {"plant", nil, 0}} {
		set, err := project.LoadRules(rules.Options{FS: files, SchemaPaths: []string{"s.exp"}, Rules: c.chosen})
		if err != nil {
			t.Fatal(err)
		}
		pop, err := set.Load(t.Context(), engine.LoadOptions{}, source.BytesInput("a.yaml", []byte("schema: "+c.schema+"\ninstances: {}")))
		if err != nil {
			t.Fatal(err)
		}
		var (
			advice packAdvice
			said   strings.Builder
		)
		advice.consider(set, pop)
		advice.consider(set, pop)
		advice.write(&said)
		if strings.Count(said.String(), "\n") != c.mentions || strings.Count(said.String(), "--rules ifc") != c.mentions {
			t.Errorf("%v: got %q", c, &said)
		}
	}
}
