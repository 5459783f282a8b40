package show_test

import (
	"testing"

	"github.com/steplint/steplint/internal/express/show"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func TestAttachments(t *testing.T) {
	model := fixture.Model(t, `SCHEMA s;
ENTITY job; END_ENTITY; ENTITY repair SUBTYPE OF (job); END_ENTITY; ENTITY tool; END_ENTITY;
ENTITY day; END_ENTITY; ENTITY moment; END_ENTITY;
TYPE time = SELECT (day, moment); END_TYPE;
TYPE item = SELECT (job, tool); END_TYPE;
TYPE costed_item = item; WHERE NOT ('S.REPAIR' IN TYPEOF(SELF)); END_TYPE;
ENTITY assignment ABSTRACT; role : STRING; items : SET OF item; END_ENTITY;
ENTITY time_assignment SUBTYPE OF (assignment); assigned : time; clock : OPTIONAL tool; END_ENTITY;
ENTITY start_assignment SUBTYPE OF (time_assignment); END_ENTITY;
ENTITY cost; amount : REAL; note : OPTIONAL STRING; subject : costed_item; END_ENTITY;
ENTITY rework; first : repair; DERIVE same : job := first; END_ENTITY;
END_SCHEMA;`)
	const title = "\nWhat can be attached to it, by the attribute that refers to it:\n"
	for name, want := range map[string]string{
		"job":    title + "  cost.subject           its amount\n  time_assignment.items  day or moment\n",
		"repair": title + "  rework.first\n  time_assignment.items  day or moment\n",
		"day":    title + "  time_assignment.assigned  job or tool\n",
		"cost":   "",
		"item":   "",
	} {
		if got := show.Attachments(model, model.Type(name)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
