package rules_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/express/schema"
)

// Each instance leaves a mandatory attribute unset, so that it has a finding.
const (
	stepPart = `#1=PRODUCT('B-7','',$,$); #2=PRODUCT_DEFINITION_FORMATION($,$,#1); #3=PRODUCT_DEFINITION($,$,#2,$);
#4=PRODUCT_DEFINITION_SHAPE($,$,#3); #5=SHAPE_DEFINITION_REPRESENTATION(#4,#6); #6=SHAPE_REPRESENTATION('',$,$);
#7=SHAPE_REPRESENTATION_RELATIONSHIP($,$,#6,#8); #8=ADVANCED_BREP_SHAPE_REPRESENTATION($,(#9),$); #9=MANIFOLD_SOLID_BREP($,#10);
#10=CLOSED_SHELL($,(#11)); #11=ADVANCED_FACE('',$,#12,.T.); #12=PLANE('',$);
#13=STYLED_ITEM($,(#14),#11); #14=PRESENTATION_STYLE_ASSIGNMENT($); #15=SHAPE_ASPECT($,$,#4,.T.); #16=DIMENSIONAL_SIZE(#15,$);
#17=PROPERTY_DEFINITION($,$,#3); #18=PROPERTY_DEFINITION_REPRESENTATION(#17,#19); #19=REPRESENTATION($,(#20),$);
#20=DESCRIPTIVE_REPRESENTATION_ITEM('',$);`
	ifcWall = `#1=IFCWALL('short',$,'North',$,$,#2,#4,$,$); #2=IFCLOCALPLACEMENT($,#3); #3=IFCAXIS2PLACEMENT3D($,$,$);
#4=IFCPRODUCTDEFINITIONSHAPE($,$,(#5)); #5=IFCSHAPEREPRESENTATION($,$,$,(#6)); #6=IFCMAPPEDITEM(#7,$); #7=IFCREPRESENTATIONMAP($,#8);
#8=IFCSHAPEREPRESENTATION($,$,$,(#9)); #9=IFCFACETEDBREP($); #10=IFCSTYLEDITEM(#9,$,$);
#11=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#12); #12=IFCPROPERTYSET($,$,'P',$,(#13)); #13=IFCPROPERTYSINGLEVALUE($,$,$,$);
#14=IFCRELASSOCIATESMATERIAL($,$,$,$,(#1),#15); #15=IFCMATERIALLIST($);`
)

func TestOwnersInPublishedSchemas(t *testing.T) {
	for _, c := range []struct{ edition, data, want string }{
		{"ap214e3", stepPart, `part "B-7"`}, {"ap242e4", stepPart, `part "B-7"`}, {"ap209e2", stepPart, `part "B-7"`},
		{"ifc4", ifcWall, `IfcWall "North" (short)`}, {"ifc4x3-add2", ifcWall, `IfcWall "North" (short)`},
		{"ifc2x3", strings.Replace(ifcWall, "#4,$,$)", "#4,$)", 1), `IfcWall "North" (short)`},
	} {
		set := mustLoad(t, underSchema(t, c.edition+".exp"))
		findings := slices.DeleteFunc(checked(t, set, c.data).Findings, func(f checker.Finding) bool { return f.Instance == "" })
		if len(findings) < 12 {
			t.Errorf("%s: only %d findings", c.edition, len(findings))
		}
		for _, f := range findings {
			if f.Owner != c.want {
				t.Errorf("%s: %s belongs to %q", c.edition, f.Instance, f.Owner)
			}
		}
	}
}

// A step that an edition lacks is left out, so a misspelt one would otherwise go unnoticed.
func TestEachOwnerStepIsInSomeEdition(t *testing.T) {
	var models []*schema.Model
	for _, edition := range []string{"ap203e1", "ap209e2", "ap242e4", "ifc2x3", "ifc4"} {
		governing := mustGovern(t, underSchema(t, edition+".exp"))
		models = append(models, governing.Model)
	}
	text, err := os.ReadFile("builtin/owners/owners.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range regexp.MustCompile(`#.*|(\w+)\.(\w+)|<- (\w+)[],\n]`).FindAllStringSubmatch(strings.ToLower(string(text)), -1) {
		has := func(m *schema.Model) bool {
			entity := m.Entity(step[1] + step[3])
			return entity != nil && (step[2] == "" || entity.Attribute(step[2]) != nil)
		}
		if step[0][0] != '#' && !slices.ContainsFunc(models, has) {
			t.Errorf("no edition has %s", step[0])
		}
	}
}

// A name that an edition lacks is left out, so a misspelt one would otherwise go unnoticed.
func TestEachNameOfTheImpactsIsInSomeEdition(t *testing.T) {
	known := map[string]bool{}
	for _, edition := range []string{"ap214e3", "ap242e4", "ifc4"} {
		model := mustGovern(t, underSchema(t, edition+".exp")).Model
		for _, entity := range model.Entities {
			known[entity.Key] = true
		}
		for _, attribute := range model.Attributes {
			known[attribute.Key] = true
		}
	}
	text, err := os.ReadFile("builtin/impacts/impacts.yaml")
	if err != nil {
		t.Fatal(err)
	}
	// Comments, keys, impacts and the ids of other rules than an entity's are no names.
	noNames := regexp.MustCompile(`#.*|\w+: (true|breaks|degrades|formal)|\w+:|where/|(global|receiver|unique)/[\w-]*|\w+(-\w+)+|\bwidth\b`)
	for _, name := range regexp.MustCompile(`\w+`).FindAllString(noNames.ReplaceAllString(strings.ToLower(string(text)), ""), -1) {
		if !known[name] {
			t.Errorf("no edition has %s", name)
		}
	}
}
