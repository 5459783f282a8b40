package suggest

import (
	"slices"
	"strings"
	"testing"
)

func TestClosest(t *testing.T) {
	names := []string{"Task_step", "flow", "flaw", "name", "description"}
	for written, want := range map[string]string{
		"TASK_STPE": "Task_step", "flw": "flaw", "anme": "name", "descr": "", "discription": "description", "x": "", "": "",
	} {
		reversed := slices.Clone(names)
		slices.Reverse(reversed)
		if got := Closest(written, slices.Values(names)); got != want || Closest(written, slices.Values(reversed)) != want {
			t.Errorf("Closest(%q) = %q, want %q in either order", written, got, want)
		}
	}
}

func TestEntityPrefersAWholeWordToAFarSpelling(t *testing.T) {
	known := slices.Values([]string{"Certification", "Qualification_assignment", "Qualification_type", "Part", "Parts_list"})
	for name, want := range map[string]string{"qualification": "Qualification_type", "Parts": "Part", "Sertifikation": "Certification", "Pump": ""} {
		if got := strings.Join(Entity(name, known), " "); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestTiesAreListed(t *testing.T) {
	serials := []string{"SN-4712", "SN-4711", "SN-9001", "SN-4711", "P-1", "P-2", "P-3", "P-4", "P-5"}
	for written, want := range map[string]string{
		"SN-4713": `; did you mean "SN-4711" or "SN-4712"?`,
		"sn-4711": `; did you mean "SN-4711"?`,
		"P-9":     `; did you mean "P-1", "P-2", "P-3" or one of 2 more?`,
		"brake":   "",
	} {
		if got := DidYouMean(written, slices.Values(serials)); got != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}

func TestASpentBudgetFindsNothing(t *testing.T) {
	var budget Budget
	budget.Spend(MaxSteps - 25)
	names := slices.Values([]string{"flow", "float"})
	if got := budget.Nearest("flowe", names); !slices.Equal(got, []string{"flow"}) {
		t.Errorf("within the budget, got %v", got)
	}
	// A search that is cut short could have missed a nearer name.
	if got := budget.Nearest("flowe", names); got != nil || !budget.Spent() {
		t.Errorf("past the budget, got %v", got)
	}
}
