package loader_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/loader"
)

func TestDocumentedExamplesHaveNoFindings(t *testing.T) {
	page, err := os.ReadFile(testkit.Root(t, "docs", "formats.md"))
	if err != nil {
		t.Fatal(err)
	}
	more, err := os.ReadFile(testkit.Root(t, "docs", "xml.md"))
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```(step|xml|json|yaml)\r?\n(.*?)```").FindAllSubmatch(append(page, more...), -1)
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, example := range examples {
		if got := findings(t, builtin(t), loader.Options{}, loader.Bytes("example."+string(example[1]), example[2])); len(got) > 0 {
			t.Errorf("%s\ngives %v", example[2], got)
		}
	}
}
