package engine

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

func isLFSPointer(text string) bool {
	return strings.HasPrefix(source.Opening(text), "version https://git-lfs.")
}

var conflictEnd = memo.Regexp(`(?m)^=======\r?$(?s:.*?)^>>>>>>> `)

// notData names the cause if a file is something else than it was meant to be. Reading it
// anyway would give a finding for each line, and none that helps.
func (in input) notData() (diag.Finding, bool) {
	text, start := in.Text, source.Opening(in.Text)
	at := strings.Index(text, start)
	var cause string
	switch {
	case in.noData:
		cause = source.ErrNoData.Error()
	case strings.TrimSpace(text) == "":
		at, cause = 0, "the file is empty"
	case in.Grid != nil:
		return diag.Finding{}, false
	case isLFSPointer(text):
		cause = `this is a Git LFS pointer, not the data; fetch it with "git lfs pull", or check out with lfs: true`
	case conflictMarker(text) >= 0:
		at, cause = conflictMarker(text), "the file has merge-conflict markers; resolve the conflict first"
	case strings.Count(start[:min(len(start), 1024)], "\x00") > 1:
		at, cause = 0, "this is a binary file, not Part 21, XML, JSON or YAML"+format.Lookalike(text)
	default:
		return diag.Finding{}, false
	}
	line, _, _ := strings.Cut(text[at:min(at+80, len(text))], "\n")
	return diag.At(diag.Syntax, in.at(at, at+len(strings.ToValidUTF8(strings.TrimSpace(line), ""))), "%s", cause), true
}

// conflictMarker returns the offset of the line that opens a merge conflict, or -1.
func conflictMarker(text string) int {
	const marker = "<<<<<<< "
	for from := 0; ; from += len(marker) {
		found := strings.Index(text[from:], marker)
		if found < 0 {
			return -1
		}
		from += found
		if from > 0 && text[from-1] != '\n' {
			continue
		}
		if conflictEnd().MatchString(text[from:]) {
			return from
		}
		return -1
	}
}

// IsPopulation is loader.IsPopulation.
func IsPopulation(name string, data []byte) bool {
	if strings.HasPrefix(strings.ToLower(filepath.Base(name)), ".steplint.") {
		return false
	}
	unpacked, err := source.Read(context.Background(), name, bytes.NewReader(data), source.DefaultSizeLimit)
	if err != nil {
		return !errors.Is(err, source.ErrNoData) // Load says what else is wrong with it
	}
	file, _, err := source.Decode(name, unpacked, nil)
	switch {
	case err != nil || isLFSPointer(file.Text):
		return true
	case source.NamedXML(name) || source.StartsXML(file.Text):
		return source.IsStepXML(file.Text) || source.StartsPart21(unpacked)
	}
	return jsonyaml.IsPopulation(file.Text)
}
