package checker

import (
	"bytes"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// baselineVersion covers both the layout of the file and the way fingerprints are computed.
const baselineVersion = 1

// Baseline is the findings that a team knows of and lives with for now. It never changes, and
// is safe for concurrent use.
type Baseline struct {
	dir   string
	files map[string]knownFindings
}

// knownFindings counts the findings of one file, by rule and fingerprint.
type knownFindings map[string]map[string]uint32

type baselineFile struct {
	Version int                      `json:"version"`
	Files   map[string]knownFindings `json:"files"`
}

// ParseBaseline reads the content of the baseline file at path, to whose folder the names in it
// are relative. No content gives an empty baseline. An error starts with path:line:column.
func ParseBaseline(path string, content []byte) (*Baseline, error) {
	file, _, err := source.Decode(path, bytes.Clone(content), nil)
	if err != nil {
		return nil, err
	}
	baseline := &Baseline{dir: filepath.Dir(paths.Abs(path))}
	if strings.TrimSpace(file.Text) == "" {
		return baseline, nil
	}
	var (
		head struct {
			Version int `json:"version"`
		}
		stored baselineFile
	)
	text, start := []byte(file.Text), source.Place{File: file}
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, baselineError(file, err)
	}
	if head.Version > baselineVersion {
		return nil, source.Errorf(start, "this baseline has version %d, and this steplint reads version %d; upgrade steplint", head.Version, baselineVersion)
	}
	if err := json.Unmarshal(text, &stored, json.RejectUnknownMembers(true)); err != nil {
		return nil, baselineError(file, err)
	}
	if stored.Version < 1 || stored.Files == nil {
		return nil, source.Errorf(start, `this is not a baseline, which has "version" and "files"`)
	}
	baseline.files = stored.Files
	return baseline, nil
}

// baselineError words the fault itself, as the JSON package's wording varies from run to run.
func baselineError(file *source.File, err error) error {
	offset, cause := int64(0), "it is not valid JSON"
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, cause = syntax.ByteOffset, syntax.Err.Error()
	} else if meaning, ok := errors.AsType[*json.SemanticError](err); ok {
		offset, cause = meaning.ByteOffset, "unexpected value at "+source.Quote("/"+strings.TrimPrefix(string(meaning.JSONPointer), "/"))
	}
	if strings.Contains(file.Text, "\n<<<<<<< ") {
		cause = "it has merge-conflict markers; take either side and write the baseline again"
	}
	return source.Errorf(source.Place{File: file, Span: source.SpanOf(int(offset), int(offset))}, "not a valid baseline: %s", cause)
}

// keys gives each file the name that it has in the baseline.
func (b *Baseline) keys() func(file string) string {
	known := map[string]string{}
	return func(file string) string {
		if known[file] == "" {
			key, _ := paths.Relative(b.dir, file)
			known[file] = strings.ToValidUTF8(key, "\ufffd")
		}
		return known[file]
	}
}

// Filter returns the result without the known findings, which Summary.Baselined then counts.
// Of findings that share a fingerprint, those beyond the known number are new. So is one that
// says why a file could not be read to its end.
func (b *Baseline) Filter(result *Result) *Result {
	type identity struct{ file, rule, fingerprint string }
	filtered := *result
	filtered.Findings = nil
	keyOf, seen, broken := b.keys(), map[identity]uint32{}, map[string]bool{}
	for _, f := range result.Findings {
		id := identity{keyOf(f.File), f.Rule, f.Fingerprint}
		if f.Fatal || seen[id] >= b.files[id.file][id.rule][id.fingerprint] {
			filtered.Findings, broken[f.Rule] = append(filtered.Findings, f), true
			continue
		}
		seen[id]++
		filtered.Summary.Baselined++
		filtered.Summary.count(f.Severity, -1)
	}
	filtered.Rules = slices.DeleteFunc(slices.Clone(result.Rules), func(rule Rule) bool { return !broken[rule.ID] })
	return &filtered
}

// Updated returns the content of a baseline file that knows exactly the findings of an
// unfiltered result for the files that it covers. Other files keep their entries, unless gone,
// which may be nil, holds for their absolute path. So do files that could not be read to their end.
func (b *Baseline) Updated(result *Result, gone func(path string) bool) ([]byte, error) {
	files, keyOf := map[string]knownFindings{}, b.keys()
	maps.Copy(files, b.files)
	maps.DeleteFunc(files, func(key string, _ knownFindings) bool {
		return gone != nil && gone(filepath.Join(b.dir, filepath.FromSlash(key)))
	})
	unread := map[string]bool{}
	for _, file := range result.unread {
		unread[file] = true
	}
	for _, file := range result.Files {
		if !unread[file] {
			delete(files, keyOf(file))
		}
	}
	found := map[string]knownFindings{}
	for _, f := range result.Findings {
		if unread[f.File] {
			continue
		}
		key := keyOf(f.File)
		if found[key] == nil {
			found[key] = knownFindings{}
		}
		if found[key][f.Rule] == nil {
			found[key][f.Rule] = map[string]uint32{}
		}
		found[key][f.Rule][f.Fingerprint]++
	}
	maps.Copy(files, found)
	content, err := json.Marshal(baselineFile{baselineVersion, files}, json.Deterministic(true), jsontext.WithIndent("  "))
	return append(content, '\n'), err
}
