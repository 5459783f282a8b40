package source

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
)

var part21Opening = memo.Regexp(`^(?:\s|/\*(?s:.*?)\*/)*(?i:ISO-10303-21\s*(?:;|HEADER|/\*)|HEADER;)`)

// StartsPart21 reports whether bytes, in any Unicode encoding, open as a Part 21 file does.
func StartsPart21(data []byte) bool { return part21Opening().MatchString(decodedStart(data)) }

// Opening returns enough of a text, from its first word on, to tell what it is.
func Opening(text string) string {
	return strings.TrimLeft(text[:min(len(text), sniffLength)], " \t\r\n")
}

// jsonOpening matches a brace and a quoted key, with any comments before them.
var jsonOpening = memo.Regexp(`^(?:\s|//.*\n|/\*(?s:.*?)\*/)*\{(?:\s|//.*\n|/\*(?s:.*?)\*/)*"`)

// StartsJSON reports whether a text opens as a JSON object does.
func StartsJSON(text string) bool {
	start := Opening(text)
	return jsonOpening().MatchString(start[:min(len(start), 1024)])
}

func decodedStart(data []byte) string {
	file, _, err := Decode("", bytes.Clone(data[:min(len(data), sniffLength)]), nil)
	if err != nil {
		return ""
	}
	return file.Text
}

// IsStepFile reports whether a file of any name starts as Part 21 or STEP XML does, or is a
// gzip or ZIP file of such. It reads little, so that a search can ask it of every file.
func IsStepFile(file io.ReaderAt, size int64) bool {
	start := startOf(io.NewSectionReader(file, 0, size))
	switch {
	case bytes.HasPrefix(start, []byte(gzipMagic)):
		stream, err := gzip.NewReader(io.NewSectionReader(file, 0, size))
		return err == nil && startsStep(startOf(stream))
	case bytes.HasPrefix(start, []byte(zipMagic)):
		archive, err := zip.NewReader(file, size)
		return err == nil && slices.ContainsFunc(archive.File, memberIsStep)
	}
	return startsStep(start)
}

func memberIsStep(member *zip.File) bool {
	if !NamedXML(member.Name) {
		return NamedPart21(member.Name)
	}
	start, _ := memberStart(member) // what could be read is enough
	return NamedStepXML(member.Name) || startsStep(start)
}

func startOf(r io.Reader) []byte {
	const enough = 2 << 10
	start, _ := io.ReadAll(io.LimitReader(r, enough)) // what could be read is enough
	return start
}

func startsStep(start []byte) bool {
	text := decodedStart(start)
	return part21Opening().MatchString(text) || StartsXML(text) && IsStepXML(text)
}
