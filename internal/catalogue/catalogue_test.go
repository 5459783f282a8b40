package catalogue_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/testkit"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func builtin(t *testing.T) *catalogue.Catalogue {
	t.Helper()
	c, err := catalogue.Read(source.NewFile("editions.yaml", readFile(t, testkit.Root(t, "rules/builtin/catalogue/editions.yaml"))))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEntriesAreCompleteAndPinned(t *testing.T) {
	pinned := regexp.MustCompile(`^https://raw\.githubusercontent\.com/[^/]+/[^/]+/[0-9a-f]{40}/`)
	c, manual := builtin(t), readFile(t, testkit.Root(t, "docs/editions.md"))
	for _, e := range c.Editions {
		if c.ByID(e.ID) != e || e.Title == "" || e.Family == "" || len(e.Published.SHA256) != 64 || len(e.LF.SHA256) != 64 || !pinned.MatchString(e.Addresses[0]) {
			t.Errorf("incomplete or repeated: %+v", *e)
		}
		for _, address := range e.Addresses {
			if !strings.HasPrefix(address, "https://") {
				t.Errorf("%s is not HTTPS", address)
			}
		}
		if !strings.Contains(manual, "`"+e.ID+"`") {
			t.Errorf("the manual lacks %s", e.ID)
		}
	}
}

func TestClaims(t *testing.T) {
	const ap214, ap242 = "ap214e1 ap214e2 ap214e3", "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF"
	const ap239 = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF"
	c := builtin(t)
	for _, test := range []struct {
		name, identifier string
		naming           catalogue.Naming
		want             string
	}{
		{"AUTOMOTIVE_DESIGN", " { 1 0 10303 214 1 1 1 1 }", catalogue.Official, "ap214e1"},
		{"automotive_design", "{1  0 10303\t214 3 1 1}", catalogue.Official, "ap214e3"},
		{"AUTOMOTIVE_DESIGN", "{1.0.10303.214.2.1.1}", catalogue.Official, "ap214e2"},
		{"AUTOMOTIVE_DESIGN", "{iso standard 10303 part(214) version(3) object(1)}", catalogue.Official, "ap214e3"},
		{"AUTOMOTIVE_DESIGN", "{1 0 10303 214 31 1 1}", catalogue.Official, ap214},
		{"AUTOMOTIVE_DESIGN", "{1 0 10303 442 1 1 4}", catalogue.Official, ap214},
		{"AUTOMOTIVE_DESIGN (1 0 10303 214 3 1 1)", "", catalogue.Unofficial, "ap214e3"},
		{"AUTOMOTIVE_DESIGN_CC2", "{1 2 10303 214 -1 1 5 4}", catalogue.Unofficial, ap214},
		{"AP214IS", "", catalogue.Unofficial, ap214},
		{ap242, "{1 0 10303 442 3 1 4}", catalogue.Official, "ap242e2"},
		{ap242, "{1 0 10303 442 7 1 4}", catalogue.Official, "ap242e4"},
		{"CONFIGURATION_CONTROL_3D_DESIGN_ED2_MIM_LF", "", catalogue.Unofficial, "ap203e2"},
		{"IFC4X3RC1", "", catalogue.Unofficial, "ifc4x3-rc1"},
		{"IFC2X3_FINAL", "", catalogue.Unofficial, "ifc2x3"},
		{"Ifc4x3-ADD1", "", catalogue.ByID, "ifc4x3-add1"},
		{ap239, " {ap239e1-arm}", catalogue.Official, "ap239e1-arm ap239e1-dexlib"},
		{ap239, " {ap239e2-arm}", catalogue.Official, "ap239e2-arm"},
		{"IFC2X2_FINAL", "", catalogue.Unofficial, ""},
	} {
		claim := c.Claim(test.name, test.name+test.identifier)
		editions := claim.Named
		if len(editions) == 0 {
			editions = claim.Editions
		}
		if got := strings.Join(catalogue.IDs(editions), " "); got != test.want || claim.Naming != test.naming {
			t.Errorf("%s%s: got %q with naming %d", test.name, test.identifier, got, claim.Naming)
		}
	}
}

func TestPublishedFilesAreRecognised(t *testing.T) {
	c := builtin(t)
	for _, e := range c.Editions {
		path := "editions/" + e.FileName()
		if e.Amends != "" {
			path = "dexlib/" + filepath.Base(e.Addresses[0])
		}
		text := readFile(t, testkit.Shared(t, "schemas", path))
		lf := strings.ReplaceAll(text, "\r", "")
		crlf := strings.ReplaceAll(lf, "\n", "\r\n")
		for _, form := range []string{text, lf, crlf} {
			if c.Recognise(form) != e || !e.Is(form) || !e.HasSize(int64(len(form))) {
				t.Errorf("%s is not recognised at %d bytes", e, len(form))
			}
		}
		if c.Recognise(lf+"\n") != e || c.Recognise(strings.Replace(lf, ";", ",", 1)) != nil {
			t.Errorf("%s: a last line end must not count, and any other byte must", e)
		}
		if names := express.SchemaNames(text); len(names) != 1 || !strings.EqualFold(names[0].Name, e.Schema) {
			t.Errorf("%s declares %v", e, names)
		}
	}
}
