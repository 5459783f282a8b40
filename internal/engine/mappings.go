package engine

import (
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/mapping/mapfile"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// readMappings reads each file once, in order.
func readMappings(files fs.FS, names []string) ([]*mapfile.File, error) {
	var all []*mapfile.File
	seen := seenFiles{files: files}
	for _, name := range names {
		if !seen.repeats(name) {
			read, err := readMapping(files, name)
			if err != nil {
				return nil, err
			}
			all = append(all, read...)
		}
	}
	return all, nil
}

func readMapping(files fs.FS, name string) ([]*mapfile.File, error) {
	file, decoding, err := readText(files, name)
	if err != nil {
		return nil, err
	}
	read, err := mapfile.Read(file)
	if err != nil || decoding.Guessed == 0 {
		return read, err
	}
	// The guess at a code page must not decide which strings are equal.
	for _, mapping := range read {
		for text, place := range mapping.Strings() {
			if !source.IsASCII(text) {
				return nil, source.Errorf(place(), "the file is not UTF-8, so this string could be one of several; save it as UTF-8")
			}
		}
	}
	return read, nil
}

// schemasNamed finds the schemas that a mapping names. A file's path starts at the mapping's folder.
func (l *Library) schemasNamed(names []mapfile.Name) ([]*express.Schema, error) {
	var all []*express.Schema
	for _, name := range names {
		found, err := l.schemasAt(name.Text, filepath.Dir(name.Place().File.Name))
		if err != nil {
			return nil, name.Errorf("%v", err)
		}
		all = append(all, found...)
	}
	return all, nil
}

func (l *Library) schemasAt(choice, folder string) ([]*express.Schema, error) {
	if MustBePath(choice) {
		return l.parse(paths.Beside(folder, choice))
	}
	found, err := l.require(SchemaName(choice))
	return []*express.Schema{found}, err
}

// compileBeside compiles schemas that may import each other.
func (l *Library) compileBeside(roots []*express.Schema) (*Compiled, error) {
	var distinct []*express.Schema
	for _, root := range roots {
		if !slices.Contains(distinct, root) {
			distinct = append(distinct, root)
		}
	}
	return l.compile(distinct, func(key string) (*express.Schema, error) {
		if s := named(distinct, key); s != nil {
			return s, nil
		}
		return l.Find(key)
	})
}
