package loader

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/binder"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/document"
	"github.com/steplint/steplint/internal/p21"
	"github.com/steplint/steplint/internal/parallel"
	"github.com/steplint/steplint/internal/ruleset"
	"github.com/steplint/steplint/internal/source"
)

// IsPopulation reports whether a JSON or YAML file is meant as a population, even a malformed or
// unfinished one, and not as configuration, rules or other data. It suits files that the user has
// not named, such as those in a folder or an editor. A Git LFS pointer counts, since it may stand
// for one. It does not change data or keep it.
func IsPopulation(name string, data []byte) bool {
	if strings.HasPrefix(strings.ToLower(filepath.Base(name)), ".steplint.") {
		return false
	}
	unpacked, err := source.Read(context.Background(), name, bytes.NewReader(data), source.DefaultSizeLimit)
	if err != nil {
		return true // Load says what is wrong with it
	}
	file, _, err := source.Decode(name, unpacked, nil)
	return err != nil || isLFSPointer(file.Text) || document.Recognise(file.Text)
}

// parseDocuments reads JSON and YAML files as one population.
func parseDocuments(ctx context.Context, provider ruleset.Provider, inputs []input) (*ruleset.Loaded, error) {
	files, failures := make([]*document.File, len(inputs)), make([]error, len(inputs))
	err := parallel.Do(ctx, parallel.Workers(), len(inputs), func(_, i int) {
		files[i], failures[i] = document.Parse(ctx, inputs[i].File, inputs[i].format)
	})
	if err == nil {
		err = errors.Join(failures...)
	}
	if err != nil {
		return nil, err
	}
	// Under a schema that was only guessed, every instance would get a finding.
	guessed := !provider.Overrides() && slices.ContainsFunc(files, func(f *document.File) bool { return f.SchemaUnknown })
	if guessed || !slices.ContainsFunc(files, (*document.File).HasInstances) {
		var causes []diag.Finding
		for _, file := range files {
			causes = append(causes, file.Findings()...)
		}
		return abandoned(inputs, causes...), nil
	}
	compiled, err := governingUnion(provider, files)
	if err != nil {
		return nil, err
	}
	header, err := document.BuildHeader(ctx, p21.HeaderModel(), files)
	if header != nil {
		err = binder.Bind(ctx, header)
	}
	if err != nil {
		return nil, err
	}
	pop, err := document.Build(ctx, compiled.Model, files)
	if err != nil {
		return nil, err
	}
	pop.Header = header
	for _, file := range files {
		for _, declared := range file.Schemas {
			if other := otherSchema(compiled.Model, []string{declared.Name}, declared.Place); other != nil {
				pop.Findings = append(pop.Findings, other...)
				break
			}
		}
	}
	return &ruleset.Loaded{Rules: compiled, Population: pop}, nil
}

// governingUnion compiles all that the files declare. A file that declares nothing adds all
// built-in modules, unless the others name schemas of their own, with which those could clash.
func governingUnion(provider ruleset.Provider, files []*document.File) (*ruleset.Compiled, error) {
	var (
		names    []string
		declared []document.SchemaName
		seen     = map[string]bool{}
	)
	for _, file := range files {
		for _, s := range file.Schemas {
			if key := strings.ToLower(s.Name); !seen[key] {
				seen[key], names, declared = true, append(names, s.Name), append(declared, s)
			}
		}
	}
	if len(names) == 0 {
		return provider.Governing(nil)
	}
	if !provider.Overrides() && slices.ContainsFunc(files, func(f *document.File) bool { return len(f.Schemas) == 0 }) {
		if all, err := provider.Governing(nil); err == nil && otherSchema(all.Model, names, declared[0].Place) == nil {
			return all, nil
		}
	}
	compiled, err := governing(provider, names, declared[0].Place)
	if err == nil {
		return compiled, nil
	}
	for _, s := range declared {
		if _, own := governing(provider, []string{s.Name}, s.Place); own != nil {
			return nil, own
		}
	}
	return nil, err
}
