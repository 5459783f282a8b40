package docs_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestOnlyTheCommandCanConnect keeps the library, and so every check, away from the network.
func TestOnlyTheCommandCanConnect(t *testing.T) {
	connecting := regexp.MustCompile(`(?m)^(?:import |\t)"(net|net/http|github.com/steplint/steplint/internal/catalogue/fetch)"`)
	for _, folder := range []string{"checker", "internal", "loader", "reporters", "rules"} {
		err := filepath.WalkDir("../"+folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || filepath.Base(filepath.Dir(path)) == "fetch" {
				return err
			}
			if match := connecting.FindStringSubmatch(read(t, path)); match != nil {
				t.Errorf("%s imports %s", path, match[1])
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	}
}

// TestFoldersAreLayered holds the imports to the tree on the architecture page.
func TestFoldersAreLayered(t *testing.T) {
	var layers []string
	for _, match := range regexp.MustCompile(`(?m)^  (\w+)/`).FindAllStringSubmatch(block(t, read(t, "architecture.md"), "text"), -1) {
		layers = append(layers, match[1])
	}
	folders, err := os.ReadDir("../internal")
	if err != nil || len(folders) != len(layers) {
		t.Fatalf("the page lists %v, and internal holds %v (%v)", layers, folders, err)
	}
	imported := regexp.MustCompile(`"github.com/steplint/steplint/internal/(\w+)`)
	for rank, layer := range layers {
		err := filepath.WalkDir("../internal/"+layer, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			for _, match := range imported.FindAllStringSubmatch(read(t, path), -1) {
				if slices.Index(layers, match[1]) < rank {
					t.Errorf("%s imports %s, which is above it", path, match[1])
				}
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	}
}
