package fingerprint

import (
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

func TestAFingerprintGoesByContent(t *testing.T) {
	model := fixture.Model(t, `SCHEMA s;
ENTITY local_time; hour : INTEGER; END_ENTITY;
ENTITY pipe; bore : REAL; laid : OPTIONAL local_time; END_ENTITY;
END_SCHEMA;`)
	of := func(rule, data string) string {
		return Memo{}.Of(fixture.Population(t, model, fixture.Part21(data)), &diag.Finding{Rule: rule, Instance: 0})
	}
	first := of("r", "#1=PIPE(1.,#2);#2=LOCAL_TIME(9);")
	if again := of("r", "#7=PIPE(1.0,#3);\n#3=LOCAL_TIME(17);"); again != first {
		t.Errorf("new numbers and a new time of export change %s to %s", first, again)
	}
	if of("r", "#1=PIPE(2.,#2);#2=LOCAL_TIME(9);") == first || of("q", "#1=PIPE(1.,#2);#2=LOCAL_TIME(9);") == first {
		t.Error("another value or rule has the same fingerprint")
	}
}
