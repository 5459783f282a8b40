package engine

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// firstPack has always meant the pack, whatever has that name on disk.
const firstPack = "recommended"

// packOf gives the pack of a file, which is named PACK or PACK-PART.
func packOf(file string) string {
	pack, _, _ := strings.Cut(file, "-")
	return pack
}

// packNames lists the packs of CEL rules.
func (b *Builtin) packNames() []string {
	var packs []string
	for _, file := range b.names("packs/*.yaml") {
		packs = append(packs, packOf(file))
	}
	return slices.Compact(packs)
}

func (b *Builtin) pack(name string) ([]*rulefile.Rule, error) {
	return b.packs.Get(name, func() (all []*rulefile.Rule, err error) {
		for _, file := range b.names("packs/*.yaml") {
			if packOf(file) != name {
				continue
			}
			part, err := rulefile.Read(b.File(file+".yaml"), nil)
			if err != nil {
				return nil, err
			}
			all = append(all, part.Rules...)
		}
		return all, nil
	})
}

// meansPack reports whether a choice of rules is a pack. A team's rules keep a name that a later
// pack has taken, but a folder of data with that name does not hide the pack.
func (b *Builtin) meansPack(files fs.FS, choice string) bool {
	return choice == firstPack || b.PackWins(files, choice, choice)
}

// PackWins reports whether a name is a pack's, and the path that it could also mean has no rules.
func (b *Builtin) PackWins(files fs.FS, name, path string) bool {
	return slices.Contains(b.packNames(), name) && !holdsRules(files, path)
}

func holdsRules(files fs.FS, path string) bool {
	names, _ := source.FilesAt(files, path, ".yaml", ".yml") // what cannot be listed holds none
	return slices.ContainsFunc(names, func(name string) bool {
		file, _, err := readText(files, name)
		return err == nil && rulefile.LooksLike(file)
	})
}

// OfPack returns a set that has only the rules of a pack, and shares the compiled schemas. It is nil if there is no such pack.
func (r *RuleSet) OfPack(name string) (*RuleSet, error) {
	rules, err := r.Library().Builtin().pack(name)
	if len(rules) == 0 {
		return nil, err
	}
	return r.Only(rules...), nil
}

// UnusedPacks lists the packs that the set lacks, and that name one of a model's schemas.
func (r *RuleSet) UnusedPacks(model *schema.Model) []string {
	builtin := r.Library().Builtin()
	return slices.DeleteFunc(builtin.packNames(), func(pack string) bool {
		rules, _ := builtin.pack(pack) // a test reads each
		return !slices.ContainsFunc(rules, func(rule *rulefile.Rule) bool {
			return len(rule.Schemas) > 0 && rule.IsFor(model) && !slices.Contains(r.cel.written, rule)
		})
	})
}
