package suggest

import (
	"slices"
	"testing"
)

func TestEntityPrefersAWholeWordToAFarSpelling(t *testing.T) {
	known := slices.Values([]string{"Certification", "Qualification_assignment", "Qualification_type", "Part", "Parts_list"})
	for name, want := range map[string]string{"qualification": "Qualification_type", "Parts": "Part", "Sertifikation": "Certification", "Pump": ""} {
		if got := Entity(name, known); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
