package engine

import (
	"context"
	"errors"

	"golang.org/x/text/encoding"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/source"
)

// input is a source as text.
type input struct {
	*source.File
	decoding source.Decoding
	// noData is set for an archive without the population that its name promises.
	noData bool
}

func readInput(ctx context.Context, from source.Input, options LoadOptions) (input, error) {
	if from.Open == nil {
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
	data, err := from.Read(ctx, options.MaxSize)
	if errors.Is(err, source.ErrNoData) && source.NamedData(from.Name) {
		return input{File: source.NewFile(from.Name, ""), noData: true}, nil
	}
	if err != nil {
		return input{}, err
	}
	for _, f := range format.All() {
		if decoder, decodes := f.(format.Decoder); decodes {
			if file, err := decoder.Decode(ctx, from.Name, data, format.Options{MaxSize: options.MaxSize}); file != nil || err != nil {
				return input{File: file}, err
			}
		}
	}
	file, decoding, err := source.Decode(from.Name, data, legacy)
	return input{File: file, decoding: decoding}, err
}

func (in input) at(start, end int) source.Place {
	return source.Place{File: in.File, Span: source.SpanOf(start, end)}
}

// encodingFindings tells where the bytes needed more than Unicode.
func (in input) encodingFindings() []diag.Finding {
	var findings []diag.Finding
	how, first := in.decoding, in.at(int(in.decoding.First), int(in.decoding.First))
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
