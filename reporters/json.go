package reporters

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"unicode"
	"unicode/utf8"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/source"
)

const jsonVersion = 1

type jsonFinding struct {
	Rule        string           `json:"rule"`
	Severity    checker.Severity `json:"severity"`
	Impact      checker.Impact   `json:"impact,omitempty"`
	Message     string           `json:"message"`
	File        string           `json:"file"`
	Line        int              `json:"line"`
	Column      int              `json:"column"`
	EndLine     int              `json:"endLine"`
	EndColumn   int              `json:"endColumn"`
	Cell        string           `json:"cell,omitempty"`
	Instance    string           `json:"instance,omitempty"`
	Entity      string           `json:"entity,omitempty"`
	Attribute   string           `json:"attribute,omitempty"`
	Fingerprint string           `json:"fingerprint,omitempty"`
	Explanation string           `json:"explanation,omitempty"`
	Owner       string           `json:"owner,omitempty"`
	Cause       string           `json:"cause,omitempty"`
	Defect      string           `json:"defect,omitempty"`
	Skipped     int              `json:"skipped,omitempty"`
	Related     []jsonRelated    `json:"related,omitempty"`
}

type jsonRelated struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Cell    string `json:"cell,omitempty"`
	Message string `json:"message"`
}

type jsonInput struct {
	File     string `json:"file"`
	Edition  string `json:"edition,omitempty"`
	Exporter string `json:"exporter,omitempty"`
	Unit     string `json:"unit,omitempty"`
	*jsonShapes
}

// jsonShapes is absent where the schema has no shapes, so that a count of zero means something.
type jsonShapes struct {
	Products int  `json:"products"`
	Solids   int  `json:"solids"`
	Faces    int  `json:"faces"`
	NoShape  bool `json:"noShape,omitempty"`
}

type jsonUnmapped struct {
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Instance string `json:"instance"`
	Entity   string `json:"entity"`
}

type jsonFailure struct {
	File    string `json:"file"`
	Message string `json:"message"`
}

type jsonSummary struct {
	Files        int  `json:"files"`
	Instances    int  `json:"instances"`
	Errors       int  `json:"errors"`
	Warnings     int  `json:"warnings"`
	NotEvaluated int  `json:"notEvaluated"`
	Suppressed   int  `json:"suppressed,omitempty"`
	Baselined    int  `json:"baselined,omitempty"`
	Entities     int  `json:"entities,omitempty"`
	Unmapped     int  `json:"unmapped,omitempty"`
	Blocked      int  `json:"blocked"`
	Incomplete   bool `json:"incomplete,omitempty"`
}

// JSON writes every finding, one to a line, then the inputs, any unmapped instances and failures, and the summary.
func JSON(w io.Writer, result *checker.Result, options Options) error {
	out := bufio.NewWriterSize(w, 64<<10)
	fmt.Fprintf(out, "{\"version\":%d,\n\"findings\":[", jsonVersion)
	if err := writeJSONFindings(out, result.Findings); err != nil {
		return err
	}
	inputs := make([]jsonInput, len(result.Files))
	for i, file := range result.Files {
		input := result.Inputs[file]
		inputs[i] = jsonInput{File: filepath.ToSlash(file), Edition: result.Editions[file], Exporter: input.Exporter, Unit: input.Unit}
		if input.Shapes {
			inputs[i].jsonShapes = &jsonShapes{input.Products, input.Solids, input.Faces, input.NoShape}
		}
	}
	writeJSON(out, "],\n\"inputs\":", inputs)
	var unmapped []jsonUnmapped
	for _, u := range result.Unmapped {
		unmapped = append(unmapped, jsonUnmapped{filepath.ToSlash(u.File), u.Line, u.Column, u.Instance, u.Entity})
	}
	if len(unmapped) > 0 {
		writeJSON(out, ",\n\"unmapped\":", unmapped)
	}
	var failures []jsonFailure
	for _, failure := range options.Failures {
		failures = append(failures, jsonFailure{File: filepath.ToSlash(failure.File), Message: failure.Message})
	}
	if len(failures) > 0 {
		writeJSON(out, ",\n\"failures\":", failures)
	}
	s := result.Summary
	writeJSON(out, ",\n\"summary\":", jsonSummary{
		Files: s.Files, Instances: s.Instances, Errors: s.Errors, Warnings: s.Warnings, NotEvaluated: s.NotEvaluated,
		Suppressed: s.Suppressed, Baselined: s.Baselined, Entities: s.Entities, Unmapped: s.Unmapped, Blocked: s.Blocked,
		Incomplete: s.NotEvaluated > 0 || len(failures) > 0 || len(unreadFiles(result.Findings)) > 0,
	})
	fmt.Fprint(out, "}\n")
	return out.Flush()
}

// writeJSONFindings encodes a block of findings on each core at a time.
func writeJSONFindings(out *bufio.Writer, findings []checker.Finding) error {
	const blockSize = 1024
	blocks := make([]bytes.Buffer, parallel.Workers())
	for first := 0; first < len(findings); first += blockSize * len(blocks) {
		count := min(blockSize*len(blocks), len(findings)-first)
		err := parallel.Ranges(context.Background(), len(blocks), count, blockSize, func(_, from, to int) {
			for i := first + from; i < first+to; i++ {
				separator := ",\n"
				if i == 0 {
					separator = "\n"
				}
				writeJSON(&blocks[from/blockSize], separator, newJSONFinding(&findings[i]))
			}
		})
		if err != nil {
			return err
		}
		for i := range blocks {
			_, _ = blocks[i].WriteTo(out) // Flush has the error
		}
	}
	return nil
}

func newJSONFinding(f *checker.Finding) jsonFinding {
	entry := jsonFinding{
		Rule: f.Rule, Severity: f.Severity, Impact: f.Impact, Message: f.Message,
		File: filepath.ToSlash(f.File), Line: f.Line, Column: f.Column, EndLine: f.EndLine, EndColumn: f.EndColumn, Cell: f.Cell,
		Instance: f.Instance, Entity: f.Entity, Attribute: f.Attribute, Fingerprint: f.Fingerprint,
		Explanation: f.Explanation, Owner: f.Owner, Cause: f.Cause, Defect: f.Defect, Skipped: f.Skipped,
	}
	for _, r := range f.Related {
		entry.Related = append(entry.Related, jsonRelated{File: filepath.ToSlash(r.File), Line: r.Line, Column: r.Column, Cell: r.Cell, Message: r.Message})
	}
	return entry
}

// bufferedWriter lends its free space, so that a finding is encoded without allocating. It keeps
// the error of a write for Flush.
type bufferedWriter interface {
	io.Writer
	AvailableBuffer() []byte
}

func writeJSON[V any](w bufferedWriter, prefix string, value V) {
	encoded := bytes.NewBuffer(append(w.AvailableBuffer(), prefix...))
	encoder := json.NewEncoder(encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // reports hold only text, whole numbers and booleans, which always encode
	_, _ = w.Write(escapeHiddenControls(bytes.TrimSuffix(encoded.Bytes(), []byte("\n"))))
}

// escapeHiddenControls respells what JSON allows in a string but a terminal or CI log would act on.
// The values stay the same.
func escapeHiddenControls(encoded []byte) []byte {
	if bytes.Contains(encoded, []byte("##")) {
		encoded = bytes.ReplaceAll(encoded, []byte("##"), []byte(`\u0023\u0023`))
	}
	// Nearly all text is ASCII, and looking at bytes is many times quicker than decoding them.
	if source.IsASCII(encoded) && bytes.IndexByte(encoded, 0x7f) < 0 || !bytes.ContainsFunc(encoded, isHiddenControl) {
		return encoded
	}
	var out []byte
	for _, r := range string(encoded) {
		if isHiddenControl(r) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}

func isHiddenControl(r rune) bool {
	return r >= 0x7f && unicode.In(r, unicode.Cc, unicode.Bidi_Control)
}
