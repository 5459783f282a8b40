package source

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
)

// ErrNoData is the error for a ZIP archive that holds nothing like a population.
var ErrNoData = errors.New("the ZIP archive holds no Part 21 file, and no XML, JSON or YAML population")

const zipMagic = "PK\x03\x04"

// sniffLength is how much of a member tells what it is.
const sniffLength = 64 << 10

// likeness is how much speaks for a member's being the archive's population.
type likeness int

const (
	unrelated likeness = iota
	namedDocument
	listsInstances
	namedModel
	holdsData
)

// dataMember picks the one population in an archive. Checking one of several would pass the rest in silence.
func dataMember(ctx context.Context, data []byte, limit int64) (*zip.File, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("cannot read the ZIP archive: %w", err)
	}
	var members []*zip.File
	for _, member := range archive.File {
		// macOS adds a twin with the same extension for each file.
		name := memberPath(member)
		if !strings.HasSuffix(name, "/") && !member.FileInfo().IsDir() && !strings.Contains("/"+name, "/__MACOSX/") && !strings.HasPrefix(path.Base(name), "._") {
			members = append(members, member)
		}
	}
	if len(members) == 1 {
		return members[0], nil
	}
	if root := rootMember(members); root != nil {
		return root, nil
	}
	best, rank, err := likeliest(ctx, members, max(limit, DefaultSizeLimit))
	switch {
	case err != nil:
		return nil, err
	case rank == unrelated, len(best) > 1 && rank < namedModel:
		return nil, ErrNoData
	case len(best) > 1:
		return nil, fmt.Errorf("the ZIP archive holds %d data files (%s, %s); unpack it and check them", len(best), Quote(best[0].Name), Quote(best[1].Name))
	}
	return best[0], nil
}

// memberPath mends the backslashes that some Windows tools write.
func memberPath(member *zip.File) string { return strings.ReplaceAll(member.Name, `\`, "/") }

// rootMember finds the file that edition 3 of ISO 10303-21 makes the root of an archive. It may be
// inside a folder that holds everything, as when that folder was packed.
func rootMember(members []*zip.File) *zip.File {
	var root *zip.File
	for _, member := range members {
		if strings.EqualFold(path.Base(memberPath(member)), "ISO-10303.p21") && (root == nil || len(member.Name) < len(root.Name)) {
			root = member
		}
	}
	if root == nil {
		return nil
	}
	folder, _ := path.Split(memberPath(root))
	for _, member := range members {
		if !strings.HasPrefix(memberPath(member), folder) {
			return nil
		}
	}
	return root
}

// likeliest returns the members that are most like a population, having unpacked at most budget bytes.
func likeliest(ctx context.Context, members []*zip.File, budget int64) (best []*zip.File, rank likeness, err error) {
	for _, member := range members {
		start, unreadable := memberStart(member)
		budget -= int64(len(start))
		if budget < 0 {
			return nil, unrelated, errors.New("input size limit passed in search of the ZIP archive's data file; unpack it and check that")
		}
		if ctx.Err() != nil {
			return nil, unrelated, ctx.Err()
		}
		own := likenessOf(member.Name, start)
		if unreadable != nil && own == namedModel {
			own = holdsData // a damaged model must not be passed over for a sound one
		}
		if own > rank {
			best, rank = nil, own
		}
		if own == rank {
			best = append(best, member)
		}
	}
	return best, rank, nil
}

func memberStart(member *zip.File) ([]byte, error) {
	stream, err := member.Open()
	if err != nil {
		return nil, err
	}
	start, err := io.ReadAll(io.LimitReader(stream, sniffLength))
	return start, errors.Join(err, stream.Close())
}

var (
	part21Record = memo.Regexp(`FILE_SCHEMA\s*\(|#\d+\s*=\s*\w*\s*\(`)
	instancesKey = memo.Regexp(`(?i)\binstances["']?\s*:`)
)

// likenessOf trusts a name only with the content behind it, so that a README may quote data.
func likenessOf(name string, start []byte) likeness {
	text := decodedStart(start)
	isDocument := NamedJSON(name) || NamedYAML(name)
	hasInstances := (isDocument || strings.HasPrefix(strings.TrimSpace(text), "{")) && instancesKey().MatchString(text)
	switch {
	case part21Opening().MatchString(text), NamedPart21(name) && part21Record().MatchString(text), isDocument && hasInstances && strings.Contains(text, "$type"):
		return holdsData
	case (NamedXML(name) || StartsXML(text)) && IsStepXML(text):
		return holdsData
	case NamedPart21(name), NamedStepXML(name):
		return namedModel
	case hasInstances:
		return listsInstances
	case isDocument:
		return namedDocument
	}
	return unrelated
}
