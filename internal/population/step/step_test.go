package step

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]Step{
		"*": {Entity: Any}, "<- *": {Back: true, Entity: Any}, "Pipe": {Entity: "Pipe"}, "<-Pipe": {Back: true, Entity: "Pipe"},
		" Pipe . from ":    {Entity: "Pipe", Attribute: "from"},
		"<- plant.Pipe.to": {Back: true, Entity: "plant.Pipe", Attribute: "to"},
		"Pipe.from -> to":  {Back: true, Entity: "Pipe", Attribute: "from", Onward: "to"},
	} {
		if got, ok := Parse(text); !ok || got != want {
			t.Errorf("%q: got %+v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "<-", "Pipe.", ".to", "Pipe -> to", "Pipe.from ->", "<- Pipe.from -> to"} {
		if got, ok := Parse(text); ok {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}
