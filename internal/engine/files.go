package engine

import (
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/steplint/steplint/internal/source"
)

func readText(files fs.FS, name string) (*source.File, source.Decoding, error) {
	data, err := source.ReadDefinition(name, func() (io.ReadCloser, error) { return files.Open(name) })
	if err != nil {
		return nil, source.Decoding{}, err
	}
	return source.Decode(name, data, nil)
}

// seenFiles tells whether a file has been met before, under any of the paths that lead to it.
type seenFiles struct {
	files fs.FS
	names []string
	infos []fs.FileInfo
}

// repeats also remembers the file.
func (s *seenFiles) repeats(name string) bool {
	info, _ := fs.Stat(s.files, name) // reading it says what is wrong
	if slices.Contains(s.names, name) || slices.ContainsFunc(s.infos, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
		return true
	}
	s.names, s.infos = append(s.names, name), append(s.infos, info)
	return false
}
