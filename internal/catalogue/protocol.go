package catalogue

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/source"
)

// Protocol is the application protocol that the built-in modules are part of. It says enough of
// its editions to name the right one where none is at hand. Its file explains the fields.
type Protocol struct {
	// ARMs starts with the edition of the built-in modules.
	ARMs []*Outline
	MIM  *Edition
}

// Outline is what sets one edition of the ARM apart. Its maps are keyed by lower-case entity.
type Outline struct {
	// Edition is nil if the catalogue lacks it.
	Edition *Edition
	Title   string
	Adds    map[string]bool
	// Counts has the number of Part 21 parameters, where that is not the same in all editions.
	Counts map[string]int
}

// ReadProtocol reads a protocol's file, whose ids are those of the catalogue.
func (c *Catalogue) ReadProtocol(file *source.File) (*Protocol, error) {
	var written struct {
		Editions []struct {
			ID, Title string
			Adds      map[string]string
		}
		MIM    string
		Counts []struct {
			// In has nil for an edition that lacks the entities.
			In []*int
			Of string
		}
	}
	decoder := yaml.NewDecoder(strings.NewReader(file.Text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&written); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	p := &Protocol{MIM: c.ByID(written.MIM)}
	for i, e := range written.Editions {
		o := &Outline{Edition: c.ByID(e.ID), Title: e.Title, Adds: map[string]bool{}, Counts: map[string]int{}}
		if o.Edition != nil {
			o.Title = o.Edition.String()
		}
		for _, names := range e.Adds {
			for key := range strings.FieldsSeq(strings.ToLower(names)) {
				o.Adds[key] = true
			}
		}
		for _, row := range written.Counts {
			if len(row.In) != len(written.Editions) {
				return nil, fmt.Errorf("%s: %s needs a count for each edition", file.Name, row.Of)
			}
			for key := range strings.FieldsSeq(strings.ToLower(row.Of)) {
				if row.In[i] != nil {
					o.Counts[key] = *row.In[i]
				}
			}
		}
		p.ARMs = append(p.ARMs, o)
	}
	return p, nil
}

// LongForm is the schema name that all editions of the ARM share.
func (p *Protocol) LongForm() string { return p.ARMs[0].Edition.Schema }
