package rules

import (
	"io"
	"io/fs"

	"github.com/steplint/steplint/internal/source"
)

func readText(files fs.FS, name string) (*source.File, error) {
	data, err := source.ReadDefinition(name, func() (io.ReadCloser, error) { return files.Open(name) })
	if err != nil {
		return nil, err
	}
	file, _, err := source.Decode(name, data, nil)
	return file, err
}
