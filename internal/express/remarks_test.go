package express_test

import (
	"testing"

	"github.com/steplint/steplint/internal/express"
)

func TestTaggedRemarks(t *testing.T) {
	remarks := express.TaggedRemarks(`(*"pipe.first" Before the schema. *)
SCHEMA Plant;
(*"PLANT.Pipe.WR1" In full,
   on two lines. *)
ENTITY pipe; name : STRING;
WHERE wr1 : name <> '(*"wr2" In a string. *)';
  wr2 : TRUE; --"wr2" A tail
              --"wr2" that goes on.
END_ENTITY;
--"wr3" Outside the entity.
(* Untagged, with "pipe.wr4" and (*"pipe.wr5" Nested. *) inside. *)
(*"plant.pipe.wr:WR6" Annotated. *)
END_SCHEMA;
SCHEMA other;
--"pipe.wr1" Another pipe.
END_SCHEMA;
(*"plant.pipe.last" At the end. *) (*"pipe.open" Never closed.`)
	for name, want := range map[string]string{
		"plant.pipe.first": "Before the schema.", "plant.pipe.wr1": "In full, on two lines.", "plant.pipe.wr2": "A tail that goes on.",
		"plant.pipe.wr3": "", "plant.pipe.wr4": "", "plant.pipe.wr5": "Nested.", "plant.pipe.wr6": "Annotated.",
		"other.pipe.wr1": "Another pipe.", "plant.pipe.last": "At the end.", "other.pipe.last": "", "other.pipe.open": "",
	} {
		if remarks[name] != want {
			t.Errorf("%s has %q, want %q", name, remarks[name], want)
		}
	}
}
