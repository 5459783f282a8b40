package source

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
)

// MaxDefinitionSize bounds a schema or rule file. The largest published long form has under 3 MB.
const MaxDefinitionSize = 64 << 20

// ErrDefinitionTooLarge reports that a file passed MaxDefinitionSize.
var ErrDefinitionTooLarge = fmt.Errorf("size limit of %d MB for a schema or rule file passed", MaxDefinitionSize>>20)

// ReadDefinition returns all of a schema or rule file. Its errors start with the name.
func ReadDefinition(name string, open func() (io.ReadCloser, error)) ([]byte, error) {
	r, err := open()
	var data []byte
	if err == nil {
		data, err = readSized(r)
		_ = r.Close() // it was only read
	}
	if len(data) > MaxDefinitionSize {
		err = ErrDefinitionTooLarge
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, WithoutPath(err))
	}
	return data, nil
}

// readSized asks a file for its size, so that megabytes of schema are not copied again and again.
func readSized(r io.Reader) ([]byte, error) {
	var data bytes.Buffer
	if file, isFile := r.(fs.File); isFile {
		if info, err := file.Stat(); err == nil {
			data.Grow(int(min(max(info.Size(), 0), MaxDefinitionSize)) + bytes.MinRead)
		}
	}
	_, err := data.ReadFrom(io.LimitReader(r, MaxDefinitionSize+1))
	return data.Bytes(), err
}
