package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/steplint/steplint/internal/testkit"
)

func TestNeovim(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("nvim"); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatal("CI has to install Neovim: ", err)
		}
		t.Skip("needs Neovim")
	}
	_, setUp, _ := strings.Cut(readFile(t, testkit.Root(t, "docs", "editors.md")), "```lua\n")
	setUp, _, _ = strings.Cut(setUp, "```")
	// Neovim counts UTF-16 units, and reads the ranges back as bytes.
	for _, test := range []struct{ name, text, mended, want string }{
		{"my crew é.yaml", "instances:\r\n  zoë😀: {$type: Person, first_name: 😀, last_naem: Berg}\r\n", "last_name",
			"unknown-attribute last_naem\ntyped\nChange to last_name\nPerson.last_name : STRING\n"},
		{"crew.stp", part21Of("/* 😀 */ #1=PERSNO('Berg',$,$,$,$);\n"), "PERSON",
			"unknown-entity PERSNO\ntyped\nChange to PERSON\nENTITY Person\n"},
	} {
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "init.lua"), setUp)
		writeFile(t, filepath.Join(dir, test.name), test.text)
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
		defer cancel()
		var stderr bytes.Buffer
		nvim := exec.CommandContext(ctx, "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "lua dofile(vim.env.SCRIPT)", test.name)
		nvim.Dir, nvim.Stderr = dir, &stderr
		nvim.Env = append(os.Environ(), "SCRIPT="+testkit.Root(t, "cmd", "steplint", "testdata", "neovim.lua"), "MENDED="+test.mended,
			"XDG_CACHE_HOME="+dir, "XDG_STATE_HOME="+dir, "XDG_CONFIG_HOME="+dir, "XDG_DATA_HOME="+dir)
		if got, err := nvim.Output(); err != nil || string(got) != test.want {
			t.Errorf("%s: %v\n%s\nwant\n%s\n%s", test.name, err, got, test.want, &stderr)
		}
	}
}
