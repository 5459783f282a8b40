package format

import "github.com/steplint/steplint/internal/population"

// Escaper is a format whose names cannot hold every character.
type Escaper interface {
	// Unescape returns the name that the format's writer spells in this way, or else the spelling itself.
	Unescape(spelling string) string
}

// NameMeant returns what an instance that a file of the format names in this way is called in other formats.
func NameMeant(f population.Format, spelling string) string {
	if escaper, escapes := f.(Escaper); escapes {
		return escaper.Unescape(spelling)
	}
	return spelling
}
