// Package loader reads a population from Part 21, Part 28 XML, JSON or YAML, keeping the position of every value.
//
// The format is recognised by content, as are gzip, ZIP and Unicode encodings. Malformed data is
// no error: it becomes findings, which package checker reports with the rest.
package loader

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/rules"
)

// Source is one file's worth of data.
type Source struct {
	name string
	open func() (io.ReadCloser, error)
}

// File is the data in a file of the operating system.
func File(path string) Source {
	return Source{name: path, open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

// Bytes is data in memory, such as an editor's unsaved buffer. Findings carry the name.
// Load does not change data or keep it.
func Bytes(name string, data []byte) Source {
	return Source{name: name, open: func() (io.ReadCloser, error) { return buffer{bytes.NewReader(data)}, nil }}
}

// buffer is io.NopCloser, except that it still tells its length.
type buffer struct{ *bytes.Reader }

func (buffer) Close() error { return nil }

// Reader is the data that r holds, so it can be loaded only once. Findings carry the name.
func Reader(name string, r io.Reader) Source {
	return Source{name: name, open: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}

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

// Load reads one population: a Part 21 or XML file, or JSON and YAML files that may refer to each other.
// An error means that it cannot be checked: a source is unreadable or too large, or its schema
// is unknown or faulty.
func Load(ctx context.Context, set *rules.Set, options Options, sources ...Source) (pop *Population, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			pop, err = nil, fmt.Errorf("internal error while reading: %v", cause)
		}
	}()
	if (*engine.RuleSet)(set).IsZero() || len(sources) == 0 {
		return nil, errors.New("loading needs a rule set from rules.Load and at least one source")
	}
	inputs := make([]input, len(sources))
	size := int64(0)
	for i, from := range sources {
		inputs[i], err = read(ctx, from, options)
		if err != nil {
			return nil, err
		}
		size += int64(len(inputs[i].Text)) + 1
		if size > source.MaxSize {
			return nil, fmt.Errorf("%s: input size limit passed: the files of one population hold more than 4 GB", from.name)
		}
	}
	loaded, err := parse(ctx, (*engine.RuleSet)(set), inputs)
	if err != nil {
		return nil, err
	}
	if data := loaded.Data(); !data.Abandoned {
		if err := binder.Bind(ctx, data); err != nil {
			return nil, err
		}
		if inputs[0].format == population.Part21 {
			part21.ExplainSeparators(data)
		}
		for i, in := range inputs {
			data.Files[i].Decoding = in.decoding
			data.Findings = append(data.Findings, in.encodingFindings()...)
		}
	}
	return (*Population)(loaded), nil
}
