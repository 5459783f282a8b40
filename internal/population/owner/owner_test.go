package owner_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/owner"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

const (
	model = `SCHEMA s;
ENTITY part; name, code : OPTIONAL STRING; items : SET OF item; END_ENTITY;
ENTITY item; next : SET OF item; END_ENTITY;
ENTITY style; item : item; END_ENTITY;
ENTITY link; a, b : item; END_ENTITY;
END_SCHEMA;`
	paths = `
requires: elsewhere
paths: {owner: {kind: wrong}}
---
requires: part
paths:
  - {from: part, owner: {name: name, id: code}}
  - try: [absent.item, style.absent, style.item, <- part.items, [link.a -> b, link.b -> a], <- item]
`
)

func finder(t *testing.T, instances string) *owner.Finder {
	t.Helper()
	families, err := owner.Read(source.NewFile("owners.yaml", paths))
	if err != nil {
		t.Fatal(err)
	}
	return owner.NewFinder(families, fixture.Population(t, fixture.Model(t, model), fixture.Part21(instances)))
}

func TestOwnersDoNotDependOnWhichIsAskedFirst(t *testing.T) {
	const left, right = `part "Left" (L)`, "part (#2)"
	rows := []struct{ instance, owner string }{
		{"PART('Left','L',(#3))", left},
		{"PART(' ',$,(#4))", right},
		{"ITEM((#4,#5,#6))", left},
		{"ITEM((#5))", right}, // the earlier choice wins
		{"ITEM(())", left + " and others"},
		{"ITEM((#7))", left}, // in a cycle
		{"ITEM((#6))", left},
		{"STYLE(#7)", left},
		{"ITEM((#9))", ""},
		{"ITEM(())", right}, // linked both ways
		{"ITEM(())", right},
		{"LINK(#10,#11)", ""},
		{"LINK(#4,#10)", ""},
		{"NO_SUCH_ENTITY()", ""},
		{"PART(1)", "part (#15)"},
	}
	var text strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&text, "#%d=%s;\n", i+1, row.instance)
	}
	for first := range rows {
		f := finder(t, text.String())
		f.Of(population.ID(first))
		for i, row := range slices.Backward(rows) {
			if got := f.Of(population.ID(i)); got != row.owner {
				t.Errorf("after #%d, #%d belongs to %q, want %q", first+1, i+1, got, row.owner)
			}
		}
	}
}

func TestDepthIsBounded(t *testing.T) {
	const length = 10_100
	var text strings.Builder
	text.WriteString("#1=PART('Top',$,(#2));\n")
	for i := 2; i <= length; i++ {
		fmt.Fprintf(&text, "#%d=ITEM((#%d));\n", i, min(i+1, length))
	}
	f := finder(t, text.String())
	if far, near := f.Of(length-1), f.Of(10); far != "" || near != `part "Top"` {
		t.Errorf("the owners are %q and %q", far, near)
	}
}

func TestAFaultyStepHasAPlace(t *testing.T) {
	_, err := owner.Read(source.NewFile("owners.yaml", "requires: a\npaths: {try: a..b}"))
	if err == nil || !strings.HasPrefix(err.Error(), "owners.yaml:2:14: a step is") {
		t.Errorf("got %v", err)
	}
}
