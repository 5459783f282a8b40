package loader_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/loader"
)

func TestDocumentedExamplesHaveNoFindings(t *testing.T) {
	var pages []byte
	for _, name := range []string{"yaml.md", "part21.md", "xml.md", "convert.md"} {
		page, err := os.ReadFile(testkit.Root(t, "docs", name))
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, page...)
	}
	examples := regexp.MustCompile("(?s)```(step|xml|json|yaml)\r?\n(.*?)```").FindAllSubmatch(pages, -1)
	if len(examples) == 0 {
		t.Fatal("the pages have no examples")
	}
	for _, example := range examples {
		if got := findings(t, builtin(t), loader.Options{}, loader.Bytes("example."+string(example[1]), example[2])); len(got) > 0 {
			t.Errorf("%s\ngives %v", example[2], got)
		}
	}
}
