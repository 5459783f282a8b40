package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync/atomic"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/base/parallel"
)

const (
	// MaxSize is the most that 32-bit offsets can address, less some slack for arithmetic.
	MaxSize int64 = 4<<30 - 1<<20
	// DefaultSizeLimit applies after decompression unless the user raises it.
	DefaultSizeLimit int64 = 1 << 30

	readStep = 8 << 20
)

func tooLarge(name string, limit int64) error {
	if limit >= MaxSize {
		return fmt.Errorf("%s: input size limit passed: steplint cannot read more than 4 GB of text as one population", name)
	}
	return fmt.Errorf("%s: input size limit of %d bytes passed; raise it with --max-size", name, limit)
}

// Read returns all of r, unpacked if its content is gzip or ZIP, and no workbook. More than limit bytes is an error.
func Read(ctx context.Context, name string, r io.Reader, limit int64) ([]byte, error) {
	limit = min(limit, MaxSize)
	var size int64
	switch sized := r.(type) {
	case fs.File:
		if info, err := sized.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	case interface{ Len() int }:
		size = int64(sized.Len())
	}
	data, err := readAtMost(ctx, name, r, size, limit)
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(data, []byte(gzipMagic)):
		return unpack(ctx, name, limit, func() (io.ReadCloser, error) { return openGzip(data) })
	case bytes.HasPrefix(data, []byte(zipMagic)) && !NamedWorkbook(name):
		member, err := dataMember(ctx, data, limit)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return unpack(ctx, name, limit, member.Open)
	}
	return data, nil
}

// unpack inflates twice: counting first refuses a decompression bomb without holding it,
// and lets the second pass allocate once.
func unpack(ctx context.Context, name string, limit int64, open func() (io.ReadCloser, error)) ([]byte, error) {
	stream, err := open()
	var size int64
	for err == nil && size <= limit {
		var n int64
		n, err = io.CopyN(io.Discard, stream, readStep)
		size += n
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if size > limit {
		return nil, tooLarge(name, limit)
	}
	if errors.Is(err, io.EOF) {
		stream, err = open()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: cannot decompress: %w", name, err)
	}
	return readAtMost(ctx, name, stream, size, limit)
}

func readAtMost(ctx context.Context, name string, r io.Reader, size, limit int64) ([]byte, error) {
	if size > limit {
		return nil, tooLarge(name, limit)
	}
	data := hugepages.Make[byte](int(size) + bytes.MinRead)[:0]
	if file, isFile := r.(*os.File); isFile && size > readStep {
		data = data[:readAhead(ctx, file, data[:size])]
	}
	for ctx.Err() == nil {
		if len(data) == cap(data) {
			data = slices.Grow(data, int(min(int64(len(data)), limit+1-int64(len(data)))))
		}
		n, err := r.Read(data[len(data):min(cap(data), len(data)+readStep)])
		data = data[:len(data)+n]
		switch {
		case int64(len(data)) > limit:
			return nil, tooLarge(name, limit)
		case errors.Is(err, io.EOF):
			return data, nil
		case err != nil:
			return nil, fmt.Errorf("%s: %w", name, WithoutPath(err))
		}
	}
	return nil, ctx.Err()
}

// readAhead fills data from a file on all cores, and returns its length. If anything fails it
// returns zero and leaves the file as it was, for plain reading to find out why.
func readAhead(ctx context.Context, file *os.File, data []byte) int {
	var failed atomic.Bool
	start, err := file.Seek(0, io.SeekCurrent)
	if err == nil {
		err = parallel.Ranges(ctx, parallel.Workers(), len(data), readStep, func(_, from, to int) {
			count, _ := file.ReadAt(data[from:to], start+int64(from)) // an error comes with too few bytes
			failed.CompareAndSwap(false, count < to-from)
		})
	}
	if err != nil || failed.Load() {
		return 0
	}
	_, err = file.Seek(int64(len(data)), io.SeekCurrent)
	if err != nil {
		return 0
	}
	return len(data)
}

// WithoutPath drops the operation and path from a file error, for callers that name the file.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
