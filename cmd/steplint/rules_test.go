package main

import (
	"os"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/testkit"
)

func TestCommandsOfTheCELPage(t *testing.T) {
	page, err := os.ReadFile(testkit.Root(t, "docs", "cel.md"))
	if err != nil {
		t.Fatal(err)
	}
	block := func(language string) string {
		_, section, _ := strings.Cut(string(page), "## A rule with examples")
		_, rest, _ := strings.Cut(section, "```"+language+"\n")
		text, _, _ := strings.Cut(rest, "```")
		if text == "" {
			t.Fatalf("the page has no %s block", language)
		}
		return text
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("team.yaml", []byte(block("yaml")), 0o600); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(block("sh")) {
		_, err := execute(t, strings.Fields(line)[1:]...)
		if err != nil {
			t.Errorf("%s: %v", line, err)
		}
	}
}
