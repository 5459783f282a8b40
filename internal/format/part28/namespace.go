package part28

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

var (
	defaultNamespace = memo.Regexp(`(?i)^\s*urn:iso10303-28:(?:schema|xs)[/:](\w+)`)
	ifcRelease       = memo.Regexp(`(?i)(?:^|[/_-])IFC(\d)(?:[X_./]([1-9])(?:\.\d)*(\d*))?(?:[/_]?((?:ADD|RC|TC)\d))?`)
	lastWord         = memo.Regexp(`[/:]([A-Za-z]\w*)/?$`)
)

// shortNames holds what the namespaces of published XSDs call a schema. The edition is in braces,
// where Part 21 has an object identifier.
var shortNames = map[string]string{
	"product_life_cycle_support": "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF {ap239e1-arm}",
	"ap239":                      "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF {ap239e2-arm}",
}

// withoutEdition drops the braces of shortNames, which mean nothing to another program.
func withoutEdition(name string) string {
	if slices.Contains(slices.Collect(maps.Values(shortNames)), name) {
		name, _, _ = strings.Cut(name, " ")
	}
	return name
}

// schemaInstruction keeps what the namespace of a converted file does not say: the schema, or its object identifier.
const schemaInstruction = "steplint-schema"

func (f *File) declare(name string, by xmlscan.Attribute) {
	f.Schema, f.address, f.stored.Declaration = name, by.Value.In(f.stored.Text), f.place(by.Value.Start-1).Span
}

// declarationOf returns the name of the attribute that gives an element its namespace.
func declarationOf(element string) string {
	prefix, _, found := strings.Cut(element, ":")
	if found {
		return "xmlns:" + prefix
	}
	return "xmlns"
}

// nameSchema goes by the unit's own namespace, and then by whatever else the attributes around
// it say: writers also put the unit in the namespace of Part 28, or in none.
func (f *File) nameSchema(unit string, attributes []xmlscan.Attribute) {
	if f.Schema != "" {
		return
	}
	own := slices.IndexFunc(attributes, func(a xmlscan.Attribute) bool { return a.Name == declarationOf(unit) })
	if own >= 0 {
		attributes = slices.Concat(attributes[own:own+1], attributes)
	}
	for _, a := range attributes {
		isClue := strings.HasPrefix(a.Name, "xmlns") || slices.Contains([]string{"schemaLocation", "express", "configuration"}, xmlscan.Local(a.Name))
		name := schemaIn(a.Value.In(f.stored.Text))
		if isClue && name != "" {
			f.declare(name, a)
			return
		}
	}
	if own < 0 {
		return
	}
	match := lastWord().FindStringSubmatch(attributes[0].Value.In(f.stored.Text))
	if match != nil && match[1] != "common" {
		f.declare(match[1], attributes[0])
		f.Guessed = true
	}
}

// schemaIn returns the schema's name as a Part 21 header would have it, or "".
func schemaIn(address string) string {
	match := defaultNamespace().FindStringSubmatch(address)
	if match != nil {
		return cmp.Or(shortNames[strings.ToLower(match[1])], match[1])
	}
	match = ifcRelease().FindStringSubmatch(address)
	if match == nil {
		return ""
	}
	name := "IFC" + match[1]
	if match[2] != "" && match[3] == "" {
		name += "X" + match[2]
	}
	// Before IFC 4.3, an addendum kept the name of its schema.
	if name >= "IFC4X3" && match[4] != "" {
		name += "_" + strings.ToUpper(match[4])
	}
	return name
}

// otherModels are the kinds of STEP XML that no EXPRESS schema describes, by their root or its namespaces.
var otherModels = []struct {
	name string
	mark func() *regexp.Regexp
}{
	{"the XML of AP242's business object model (BO model, ISO/TS 10303-3001)", memo.Regexp(`10303/-3001\b|/bo_model\b`)},
	{"the XML of AP239's domain model (ISO/TS 10303-4439)", memo.Regexp(`10303/-4439\b`)},
	{"the XML of AP243's domain model (ISO/TS 10303-4443)", memo.Regexp(`10303/-4443\b`)},
	{"the XML of AP242's domain model (ISO/TS 10303-4442)", memo.Regexp(`10303/-4442\b|^AP242DataContainer$`)},
	{"the XML of the OASIS PLCS PSM", memo.Regexp(`(?i)plcs.?psm|/plcslib/|^PLCSDataContainer$`)},
	{"the XML of a STEP domain model", memo.Regexp(`/domain_model\b`)},
}

// otherModel names the kind of STEP XML that a root element starts, or returns "".
func otherModel(text, root string, attributes []xmlscan.Attribute) string {
	marks := []string{xmlscan.Local(root)}
	for _, a := range attributes {
		// Part 28 data may well declare a prefix for PLCS reference data.
		if a.Name == declarationOf(root) || xmlscan.Local(root) == "Uos" {
			marks = append(marks, a.Value.In(text))
		}
	}
	for _, model := range otherModels {
		if slices.ContainsFunc(marks, model.mark().MatchString) {
			return model.name
		}
	}
	return ""
}
