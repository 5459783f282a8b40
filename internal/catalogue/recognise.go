package catalogue

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"strings"
)

// Digest identifies some bytes.
type Digest struct {
	Size   int64
	SHA256 string
}

func (d Digest) matches(text string) bool {
	if int64(len(text)) != d.Size {
		return false
	}
	hash := sha256.New()
	// A small buffer saves a copy of the whole text.
	_, _ = io.Copy(hash, io.LimitReader(strings.NewReader(text), d.Size)) // neither side can fail
	return hex.EncodeToString(hash.Sum(nil)) == d.SHA256
}

const (
	byteOrderMark = "\ufeff"
	// maxFinalBreaks is more than any edition ends with.
	maxFinalBreaks = 16
)

func withLF(text string) string {
	if strings.Contains(text, "\n") {
		return strings.ReplaceAll(text, "\r", "")
	}
	return strings.ReplaceAll(text, "\r", "\n")
}

// Recognise returns the edition that a decoded text is, whatever its line ends, or nil. It
// hashes only a text of the right length.
func (c *Catalogue) Recognise(text string) *Edition {
	if e := c.first(func(e *Edition) bool { return e.Published.matches(text) }); e != nil {
		return e
	}
	// Editors add and drop the last line end.
	body := strings.TrimRight(withLF(text), "\n")
	return c.first(func(e *Edition) bool {
		breaks := e.LF.Size - int64(len(body))
		return breaks >= 0 && breaks <= maxFinalBreaks && e.LF.matches(body+strings.Repeat("\n", int(breaks)))
	})
}

// Is reports whether a file holds exactly the edition, but for the kind of its line ends and a byte-order mark.
func (e *Edition) Is(content string) bool {
	return e.Published.matches(content) || e.LF.matches(withLF(strings.TrimPrefix(content, byteOrderMark)))
}

// MaxSize is the size of the edition with CRLF line ends and a byte-order mark.
func (e *Edition) MaxSize() int64 { return e.LF.Size + e.Lines + int64(len(byteOrderMark)) }

// HasSize reports whether the edition has this size as published, or with LF or CRLF line ends.
func (e *Edition) HasSize(size int64) bool {
	return size == e.Published.Size || size == e.LF.Size || size == e.LF.Size+e.Lines
}
