package suggest

import (
	"slices"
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
		if got := Entity(name, known); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
