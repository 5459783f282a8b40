package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
)

const gzipMagic = "\x1f\x8b"

// paddedGzip reads the members of a gzip file in turn. Unlike gzip.Reader, it accepts the zeros
// with which tapes and some exporters fill the last block of each.
type paddedGzip struct {
	*gzip.Reader
	data   []byte
	packed *bytes.Reader
}

func openGzip(data []byte) (io.ReadCloser, error) {
	g := &paddedGzip{Reader: new(gzip.Reader), data: data, packed: bytes.NewReader(data)}
	return g, g.nextMember()
}

func (g *paddedGzip) nextMember() error {
	rest := bytes.TrimLeft(g.data[len(g.data)-g.packed.Len():], "\x00")
	g.packed.Reset(rest)
	switch {
	case len(rest) == 0:
		return io.EOF
	case !bytes.HasPrefix(rest, []byte(gzipMagic)):
		return errors.New("other bytes follow the gzip data")
	}
	err := g.Reset(g.packed)
	g.Multistream(false)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF // a header that is cut short is no clean end
	}
	return err
}

func (g *paddedGzip) Read(into []byte) (int, error) {
	n, err := g.Reader.Read(into)
	if errors.Is(err, io.EOF) {
		err = g.nextMember()
	}
	return n, err
}
