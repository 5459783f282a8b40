package loader

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
)

// IsPopulation reports whether an XML, JSON or YAML file is meant as a population, even a malformed or
// unfinished one, and not as configuration, rules or other data. It suits files that the user has
// not named, such as those in a folder or an editor. A Git LFS pointer counts, since it may stand
// for one. It does not change data or keep it.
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

func parseEach(ctx context.Context, inputs []input) ([]*jsonyaml.File, error) {
	files, failures := make([]*jsonyaml.File, len(inputs)), make([]error, len(inputs))
	err := parallel.Do(ctx, parallel.Workers(), len(inputs), func(_, i int) {
		files[i], failures[i] = jsonyaml.Parse(ctx, inputs[i].File, inputs[i].format)
	})
	if err == nil {
		err = errors.Join(failures...)
	}
	return files, err
}

// parseDocuments reads JSON and YAML files as one population.
func parseDocuments(ctx context.Context, set *engine.RuleSet, inputs []input) (*engine.Population, error) {
	files, err := parseEach(ctx, inputs)
	if err != nil {
		return nil, err
	}
	// Under a schema that was only guessed, every instance would get a finding.
	guessed := !set.Schemas().Overrides() && slices.ContainsFunc(files, func(f *jsonyaml.File) bool { return f.SchemaUnknown })
	if guessed || !slices.ContainsFunc(files, (*jsonyaml.File).HasInstances) {
		var causes []diag.Finding
		for _, file := range files {
			causes = append(causes, file.Findings()...)
		}
		return abandoned(inputs, causes...), nil
	}
	usedUp := false
	data := reading{read: func(model *schema.Model) (_ *population.Population, err error) {
		fresh := files
		if usedUp {
			fresh, err = parseEach(ctx, inputs)
		}
		if err != nil {
			return nil, err
		}
		usedUp = true
		return build(ctx, model, fresh)
	}}
	choice, err := chooseUnion(set, files, data.misfit)
	if err != nil {
		return nil, err
	}
	pop, err := data.under(choice)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		for _, declared := range file.Schemas {
			if other := caveat(choice, []string{declared.Name}, declared.Place); other != nil {
				pop.Findings = append(pop.Findings, other...)
				break
			}
		}
	}
	return engine.NewPopulation(choice.Compiled, pop), nil
}

// build uses the files up.
func build(ctx context.Context, model *schema.Model, files []*jsonyaml.File) (*population.Population, error) {
	header, err := jsonyaml.BuildHeader(ctx, part21.HeaderModel(), files)
	if header != nil {
		err = binder.Bind(ctx, header)
	}
	if err != nil {
		return nil, err
	}
	pop, err := jsonyaml.Build(ctx, model, files)
	if err != nil {
		return nil, err
	}
	pop.Header = header
	return pop, nil
}

// chooseUnion compiles all that the files declare. A file that declares nothing adds all
// built-in modules, unless the others name schemas of their own, with which those could clash.
func chooseUnion(set *engine.RuleSet, files []*jsonyaml.File, misfit engine.Misfit) (engine.Choice, error) {
	var (
		names    []string
		declared []jsonyaml.SchemaName
		seen     = map[string]bool{}
	)
	for _, file := range files {
		for _, s := range file.Schemas {
			if !seen[s.Name] {
				seen[s.Name], names, declared = true, append(names, s.Name), append(declared, s)
			}
		}
	}
	if len(names) == 0 {
		return set.Choose(nil, misfit)
	}
	if !set.Schemas().Overrides() && slices.ContainsFunc(files, func(f *jsonyaml.File) bool { return len(f.Schemas) == 0 }) {
		if all, err := set.Choose(nil, nil); err == nil && caveat(all, names, declared[0].Place) == nil {
			return all, nil
		}
	}
	choice, err := choose(set, names, misfit, declared[0].Place)
	if err == nil {
		return choice, nil
	}
	for _, s := range declared {
		if _, own := choose(set, []string{s.Name}, nil, s.Place); own != nil {
			return engine.Choice{}, own
		}
	}
	return engine.Choice{}, err
}
