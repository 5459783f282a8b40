package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// Input is one file's worth of data, not yet read.
type Input struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// Read opens the input, and is otherwise the function Read.
func (in Input) Read(ctx context.Context, limit int64) ([]byte, error) {
	stream, err := in.Open()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, WithoutPath(err))
	}
	data, err := Read(ctx, in.Name, stream, limit)
	return data, errors.Join(err, stream.Close())
}

// FileInput is the data in a file of the operating system.
func FileInput(path string) Input {
	return Input{path, func() (io.ReadCloser, error) { return os.Open(path) }}
}

// BytesInput is data in memory, which is neither changed nor kept.
func BytesInput(name string, data []byte) Input {
	return Input{name, func() (io.ReadCloser, error) { return buffer{bytes.NewReader(data)}, nil }}
}

// buffer is io.NopCloser, except that it still tells its length.
type buffer struct{ *bytes.Reader }

func (buffer) Close() error { return nil }

// ReaderInput is the data that r holds, so it can be read only once.
func ReaderInput(name string, r io.Reader) Input {
	return Input{name, func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}
