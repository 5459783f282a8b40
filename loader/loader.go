// Package loader reads a population from Part 21, Part 28 XML, JSON or YAML, keeping the position of every value.
//
// The format is recognised by content, as are gzip, ZIP and Unicode encodings. Malformed data is
// no error: it becomes findings, which package checker reports with the rest.
package loader

import (
	"context"
	"io"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/rules"
)

// Source is one file's worth of data.
type Source struct{ input source.Input }

// File is the data in a file of the operating system.
func File(path string) Source { return Source{source.FileInput(path)} }

// Bytes is data in memory, such as an editor's unsaved buffer. Findings carry the name.
// Load does not change data or keep it.
func Bytes(name string, data []byte) Source { return Source{source.BytesInput(name, data)} }

// Reader is the data that r holds, so it can be loaded only once. Findings carry the name.
func Reader(name string, r io.Reader) Source { return Source{source.ReaderInput(name, r)} }

// Options says how to read. The zero value suits most files.
type Options struct {
	// Encoding names the code page of files that mark none, such as "gb18030" or "shift-jis".
	Encoding string
	// MaxSize bounds each source in bytes, after decompression. Zero means 1 GiB.
	// YAML, which takes far more memory to read, may have a sixteenth of it.
	MaxSize int64
}

// Population is loaded data with the rules that govern it. It never changes, and is safe for concurrent use.
type Population engine.Population

// Load reads one population from files that may refer to each other, in any formats.
// An error means that it cannot be checked: a source is unreadable or too large, or its schema
// is unknown or faulty.
func Load(ctx context.Context, set *rules.Set, options Options, sources ...Source) (*Population, error) {
	inputs := make([]source.Input, len(sources))
	for i, from := range sources {
		inputs[i] = from.input
	}
	loaded, err := (*engine.RuleSet)(set).Load(ctx, engine.LoadOptions(options), inputs...)
	return (*Population)(loaded), err
}

// IsPopulation reports whether an XML, JSON or YAML file is meant as a population, even a malformed or
// unfinished one, and not as configuration, rules or other data. It suits files that the user has
// not named, such as those in a folder or an editor. A Git LFS pointer counts, since it may stand
// for one. It does not change data or keep it.
func IsPopulation(name string, data []byte) bool { return engine.IsPopulation(name, data) }
