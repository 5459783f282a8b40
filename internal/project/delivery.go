package project

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format/part28"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/internal/source/xmlscan"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// DeliveryKeys are the keys under "delivery" in a configuration, and the flags of convert that replace them.
var DeliveryKeys = []string{"author", "organization", "description", "date", "namespace"}

// Delivery holds a text for some of DeliveryKeys.
type Delivery map[string]string

func (p *configParser) parseDelivery(node yamlnode.Node) Delivery {
	delivery, fields := Delivery{}, p.Fields(node, DeliveryKeys...)
	for _, key := range DeliveryKeys {
		if err := delivery.Set(key, p.Text(fields[key])); err != nil {
			p.Note(fields[key].Errorf("%v", err))
		}
	}
	return delivery
}

// The longest text of a Part 21 header, in characters.
const maxHeaderText = 256

var absoluteURI = memo.Regexp(`^[A-Za-z][\w+.-]*:[!-~]+$`)

// Set checks a text and stores it, a date in the form that both Part 21 and XML take. An empty text changes nothing.
func (d Delivery) Set(key, text string) error {
	switch {
	case text == "":
		return nil
	case key == "date" && text != "now":
		if d[key] = part28.DateTime(text); d[key] == "" {
			return fmt.Errorf("%s is no date such as 2024-12-31 or 2024-12-31T09:00:00, nor the word now", source.Quote(text))
		}
		return nil
	case key == "namespace" && !absoluteURI().MatchString(text):
		return fmt.Errorf("%s is no namespace such as urn:iso10303-28:schema/ap239", source.Quote(text))
	case utf8.RuneCountInString(text) > maxHeaderText:
		return fmt.Errorf("the %s passes a header's limit of %d characters", key, maxHeaderText)
	case !xmlscan.CanHold(text):
		return fmt.Errorf("the %s has a control character in it", key)
	}
	d[key] = text
	return nil
}

// Delivery returns what the target's configuration says about converting it. The caller may change it.
func (t *Target) Delivery() Delivery {
	delivery := Delivery{}
	maps.Copy(delivery, t.config.delivery)
	return delivery
}

// Joined returns one population of all that the files are or belong to. They must have the same settings.
func (w *Workspace) Joined(ctx context.Context, names []string) (*Target, error) {
	f := w.newFinder(ctx)
	// The first file's configuration counts, so the order in which they are named must not.
	byPath := func(a, b string) int { return strings.Compare(paths.Abs(a), paths.Abs(b)) }
	for _, name := range slices.SortedFunc(slices.Values(names), byPath) {
		if err := f.addOne(name); err != nil {
			return nil, err
		}
	}
	joined := *f.targets[0]
	for _, other := range f.targets[1:] {
		if !other.Settings.equal(joined.Settings) {
			return nil, fmt.Errorf("%s and %s cannot be one population, since the configuration gives them different settings", joined.Files[0], other.Files[0])
		}
		joined.Files = slices.Concat(joined.Files, other.Files)
	}
	slices.SortFunc(joined.Files, byPath)
	return &joined, nil
}
