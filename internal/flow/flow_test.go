package flow

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/internal/testkit/property"
)

const tasks = `SCHEMA s;
ENTITY Task_element; name : STRING; END_ENTITY;
ENTITY Task_method_version; name : STRING; content : Task_element; END_ENTITY;
ENTITY Task_element_sequence SUBTYPE OF (Task_element); elements : LIST OF Task_element; END_ENTITY;
END_SCHEMA;`

// draw takes the records of elements, of which #1 is the task's content.
func draw(t *testing.T, elements string) (string, error) {
	text, err := os.ReadFile("../../rules/builtin/flows/flows.yaml")
	if err != nil {
		t.Fatal(err)
	}
	legend, err := ReadLegend(source.NewFile("flows.yaml", string(text)))
	if err != nil {
		t.Fatal(err)
	}
	pop := fixture.Population(t, fixture.Model(t, tasks), fixture.Part21("#1000=TASK_METHOD_VERSION('task',#1);"+elements))
	picture, err := legend.Draw(pop, legend.Tasks(pop)[0], func(population.ID) bool { return false })
	return picture.Mermaid, err
}

func TestBrokenStructureIsMarked(t *testing.T) {
	for elements, want := range map[string]string{
		"#1=TASK_ELEMENT_SEQUENCE('ring',(#2,#1));#2=TASK_ELEMENT('a');": `["⚠ ring (inside itself)"]:::faulty`,
		"#1=TASK_ELEMENT_SEQUENCE('gap',(#2,#9));#2=TASK_ELEMENT('a');":  `["⚠ #40;cannot be read)"]:::faulty`,
	} {
		if mermaid, err := draw(t, elements); err != nil || !strings.Contains(mermaid, want) {
			t.Errorf("%s lacks %s (%v)", mermaid, want, err)
		}
	}
}

func TestDoublingIsRefused(t *testing.T) {
	for _, last := range []string{"#61=TASK_ELEMENT('a');", "#61=TASK_ELEMENT_SEQUENCE('empty',());"} {
		for i := 1; i <= 60; i++ {
			last += fmt.Sprintf("#%d=TASK_ELEMENT_SEQUENCE('s',(#%d,#%[2]d));", i, i+1)
		}
		if _, err := draw(t, last); err == nil {
			t.Error("a task of 2^60 steps is drawn")
		}
	}
}

func TestTextStaysText(t *testing.T) {
	inert := regexp.MustCompile(`^(#\d+;|[\pL\pN ,?().-])*$`)
	property.Check(t, func(t *rapid.T) {
		if text := rapid.String().Draw(t, "text"); !inert.MatchString(literal(text)) {
			t.Fatalf("%q is written as %q", text, literal(text))
		}
	})
}
