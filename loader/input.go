package loader

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"golang.org/x/text/encoding"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// input is a source as text.
type input struct {
	*source.File
	decoding source.Decoding
	format   population.Format
	// noData is set for an archive without the population that its name promises.
	noData bool
}

const (
	// yamlCost is about how many times more memory YAML takes to read than the other formats.
	yamlCost = 16
	// smallYAML is a size at which that does not matter.
	smallYAML = 1 << 20
)

func read(ctx context.Context, from Source, options Options) (input, error) {
	if from.open == nil {
		return input{}, errors.New("a source must come from File, Bytes or Reader")
	}
	var legacy encoding.Encoding
	if options.Encoding != "" {
		var err error
		legacy, err = source.LookupEncoding(options.Encoding)
		if err != nil {
			return input{}, err
		}
	}
	stream, err := from.open()
	if err != nil {
		return input{}, fmt.Errorf("%s: %w", from.name, source.WithoutPath(err))
	}
	limit := cmp.Or(options.MaxSize, source.DefaultSizeLimit)
	data, err := source.Read(ctx, from.name, stream, limit)
	err = errors.Join(err, stream.Close())
	if errors.Is(err, source.ErrNoData) && source.NamedData(from.name) {
		return input{File: source.NewFile(from.name, ""), noData: true}, nil
	}
	if err != nil {
		return input{}, err
	}
	file, decoding, err := source.Decode(from.name, data, legacy)
	if err != nil {
		return input{}, err
	}
	in := input{File: file, decoding: decoding, format: engine.FormatOf(file)}
	if in.format == population.YAML && int64(len(file.Text)) > max(limit/yamlCost, smallYAML) {
		return input{}, fmt.Errorf("%s: YAML size limit of %d bytes passed, a sixteenth of --max-size; raise that, or use JSON", from.name, max(limit/yamlCost, smallYAML))
	}
	return in, nil
}

func (in input) at(start, end int) source.Place {
	return source.Place{File: in.File, Span: source.SpanOf(start, end)}
}

// encodingFindings tells where the bytes needed more than the format promises. XML, JSON and YAML
// may be saved in any Unicode encoding.
func (in input) encodingFindings() []diag.Finding {
	var findings []diag.Finding
	how, first := in.decoding, in.at(int(in.decoding.First), int(in.decoding.First))
	switch {
	case in.format != population.Part21:
	case how.Wide != "":
		findings = append(findings, diag.At(diag.Nonstandard, in.at(0, 0), "the file is %s, where Part 21 has UTF-8", how.Wide))
	case how.ByteOrderMark:
		findings = append(findings, diag.At(diag.Nonstandard, in.at(0, 0), "the file starts with a byte-order mark"))
	}
	if how.Misdeclared != "" {
		findings = append(findings, diag.At(diag.Nonstandard, in.at(0, 0),
			"the XML declaration names the encoding %s, which is unknown or not that of the file, and is not used", source.Quote(how.Misdeclared)))
	}
	if how.Guessed > 0 {
		findings = append(findings, diag.At(diag.Nonstandard, first,
			"the file is not UTF-8, and is read as Latin-1 (%s); if it has another code page, name that with --encoding", diag.Count(how.Guessed, "byte")))
	}
	if how.Undecodable > 0 {
		findings = append(findings, diag.At(diag.Nonstandard, first,
			"the chosen encoding cannot read %s; the file may have another", diag.Count(how.Undecodable, "character")))
	}
	return findings
}
