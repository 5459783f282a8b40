package catalogue

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/base/memo"
)

// Naming is the way in which a name leads to editions.
type Naming uint8

// The namings.
const (
	// Official is the name that the editions themselves declare.
	Official Naming = iota
	// ByID is the id of one edition.
	ByID
	// Unofficial is an old name, or another spelling.
	Unofficial
	// Supplement is a module that counts only beside another name.
	Supplement
)

// Claim is what a schema's name says about the edition.
type Claim struct {
	Naming Naming
	// Editions may fit, in order of preference. There are none if the catalogue does not know the name.
	Editions []*Edition
	// Named are those of Editions that an object identifier names.
	Named []*Edition
}

// Claim looks up a name. written is that name with any object identifier after it, or with the id of
// an edition in braces where a format names the edition in some other way.
func (c *Catalogue) Claim(name, written string) Claim {
	claim := c.claimOf(name)
	identifier := identifierIn(written)
	for _, e := range claim.Editions {
		isNamed := strings.HasSuffix(written, "{"+cmp.Or(e.Amends, e.ID)+"}")
		if isNamed || slices.ContainsFunc(e.Identifiers, func(start string) bool { return strings.HasPrefix(identifier, start+" ") }) {
			claim.Named = append(claim.Named, e)
		}
	}
	return claim
}

func (c *Catalogue) claimOf(name string) Claim {
	if editions := c.OfSchema(name); len(editions) > 0 {
		return Claim{Naming: Official, Editions: editions}
	}
	if e := c.ByID(name); e != nil {
		return Claim{Naming: ByID, Editions: []*Edition{e}}
	}
	// Some writers put the identifier in other brackets.
	if end := strings.IndexAny(name, "(["); end >= 0 {
		name = name[:end]
	}
	key := squash(name)
	if editions := c.all(func(e *Edition) bool { return squash(e.Schema) == key }); len(editions) > 0 {
		return Claim{Naming: Unofficial, Editions: editions}
	}
	claim := Claim{Naming: Unofficial}
	if i := slices.IndexFunc(c.aliases, func(a alias) bool { return a.matches(key) }); i >= 0 {
		claim.Editions = lists.Map(c.aliases[i].Editions, c.ByID)
		if c.aliases[i].Supplement {
			claim.Naming = Supplement
		}
	}
	return claim
}

func (a alias) matches(key string) bool {
	return slices.ContainsFunc(a.Names, func(name string) bool {
		return key == squash(name) || strings.HasSuffix(name, "*") && strings.HasPrefix(key, squash(name))
	})
}

// squash puts a name in upper case, and drops what separates its words.
func squash(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("_-.* \t\r\n", r) {
			return -1
		}
		return r
	}, strings.ToUpper(name))
}

var arc = memo.Regexp(`-?\b\d+\b`)

// identifierIn returns the numbers after 10303, each followed by a space. It passes over the
// words of the long spelling, as in "part(214) version(3)".
func identifierIn(written string) string {
	_, rest, _ := strings.Cut(written, "10303")
	return strings.Join(arc().FindAllString(rest, -1), " ") + " "
}

// Overlaps reports whether one edition could satisfy both claims.
func (c Claim) Overlaps(other Claim) bool {
	return slices.ContainsFunc(c.Editions, func(e *Edition) bool { return slices.Contains(other.Editions, e) })
}

// Join returns the claim of data that makes both.
func (c Claim) Join(other Claim) Claim {
	return Claim{Naming: max(c.Naming, other.Naming), Editions: union(c.Editions, other.Editions), Named: union(c.Named, other.Named)}
}
