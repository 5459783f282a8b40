package rules

import (
	"embed"
	"io/fs"
	"path"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/memo"
	"github.com/steplint/steplint/internal/rulefile"
	"github.com/steplint/steplint/internal/schema"
	"github.com/steplint/steplint/internal/source"
)

// Each built-in schema is a file named after it.
//
//go:embed builtin
var builtinFiles embed.FS

var builtinSchemas memo.Fallible[string, *express.Schema]

// builtinNames lists the lower-case names of the built-in schemas in folders that match a pattern.
func builtinNames(folder string) []string {
	names, _ := fs.Glob(builtinFiles, "builtin/"+folder+"/*.exp") // the pattern is well-formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".exp")
	}
	return names
}

// findBuiltin is a schema.Finder.
func findBuiltin(key string) (*express.Schema, error) {
	folders, _ := builtinFiles.ReadDir("builtin") // it is embedded
	for _, folder := range folders {
		text, err := builtinFiles.ReadFile("builtin/" + folder.Name() + "/" + key + ".exp")
		if err != nil {
			continue
		}
		return builtinSchemas.Get(key, func() (*express.Schema, error) {
			parsed, err := express.Parse(source.NewFile(schema.BuiltinPrefix+key+".exp", string(text)))
			if err != nil {
				return nil, err
			}
			return parsed[0], nil
		})
	}
	return nil, nil
}

func (*provider) BuiltinText(name string) (string, bool) {
	folders, _ := builtinFiles.ReadDir("builtin") // it is embedded
	for _, folder := range folders {
		if text, err := builtinFiles.ReadFile("builtin/" + folder.Name() + "/" + strings.TrimPrefix(name, schema.BuiltinPrefix)); err == nil {
			return string(text), true
		}
	}
	return "", false
}

// builtinModules returns the schemas that find has under the names of the built-in ARM modules.
func builtinModules(find schema.Finder) ([]*express.Schema, error) {
	var modules []*express.Schema
	for _, name := range builtinNames("arm") {
		module, err := find(name)
		if err != nil {
			return nil, err
		}
		modules = append(modules, module)
	}
	return modules, nil
}

// builtinPacks lists the packs of CEL rules. Each is a file named after it.
var builtinPacks = []string{"recommended"}

func readPack(name string) ([]*rulefile.Rule, error) {
	text, err := builtinFiles.ReadFile("builtin/packs/" + name + ".yaml")
	if err != nil {
		return nil, err
	}
	return rulefile.Read(source.NewFile(schema.BuiltinPrefix+name+".yaml", string(text)))
}
