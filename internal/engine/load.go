package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/format/part28"
	"github.com/steplint/steplint/internal/format/sheet"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/population/binder"
	"github.com/steplint/steplint/internal/source"
)

// This is the one list of formats.
func init() {
	format.Register(part21.Format{}, part28.Format{}, jsonyaml.YAML, jsonyaml.JSON, &sheet.Format{})
}

// LoadOptions is loader.Options.
type LoadOptions struct {
	Encoding string
	MaxSize  int64
}

// Load is loader.Load.
func (s *RuleSet) Load(ctx context.Context, options LoadOptions, sources ...source.Input) (_ *Population, err error) {
	defer recoverInto(&err, "reading")
	if s.IsZero() || len(sources) == 0 {
		return nil, errors.New("loading needs a rule set from rules.Load and at least one source")
	}
	options.MaxSize = cmp.Or(options.MaxSize, source.DefaultSizeLimit)
	inputs, size := make([]input, len(sources)), int64(0)
	var causes []diag.Finding
	for i, from := range sources {
		if inputs[i], err = readInput(ctx, from, options); err != nil {
			return nil, err
		}
		if size += int64(len(inputs[i].Text)) + 1; size > source.MaxSize {
			return nil, fmt.Errorf("%s: input size limit passed: the files of one population hold more than 4 GB", from.Name)
		}
		if cause, found := inputs[i].notData(); found {
			causes = append(causes, cause)
		}
	}
	if len(causes) > 0 {
		return abandoned(inputs, causes), nil
	}
	l := loading{set: s, ctx: ctx, inputs: inputs}
	if err := l.open(format.Options{SchemaGiven: s.Schemas().Overrides(), MaxSize: options.MaxSize}); err != nil {
		return nil, err
	}
	return l.finish()
}

// abandoned is a population with no instances and no rules, whose findings say why.
func abandoned(inputs []input, causes []diag.Finding) *Population {
	files := make([]*population.File, len(inputs))
	for i, in := range inputs {
		files[i] = &population.File{File: in.File, Format: format.Detect(in.File)}
	}
	pop := population.New(nil, files...)
	pop.Abandoned, pop.Findings = true, causes
	return NewPopulation(nil, pop)
}

// loading is the files of one population, on their way from text to instances.
type loading struct {
	set       *RuleSet
	ctx       context.Context
	inputs    []input
	documents []*format.Document
	// last is the data under the model that was tried last, which is usually the one that fits.
	// Keeping more would multiply the memory of a large file.
	last *population.Population
}

func (l *loading) open(options format.Options) error {
	l.documents = make([]*format.Document, len(l.inputs))
	failures := make([]error, len(l.inputs))
	err := parallel.Do(l.ctx, parallel.Workers(), len(l.inputs), func(_, i int) {
		l.documents[i], failures[i] = l.set.formatOf(l.inputs[i].File).Open(l.ctx, l.inputs[i].File, options)
	})
	return cmp.Or(err, errors.Join(failures...))
}

func (l *loading) some(holds func(*format.Document) bool) bool {
	return slices.ContainsFunc(l.documents, holds)
}

func (l *loading) abandon() *Population {
	var causes []diag.Finding
	for _, d := range l.documents {
		causes = append(causes, d.Faults...)
	}
	return abandoned(l.inputs, causes)
}

// finish chooses the schemas, and reads and binds the instances.
func (l *loading) finish() (*Population, error) {
	if l.some(func(d *format.Document) bool { return d.Unreadable }) || !l.some(func(d *format.Document) bool { return !d.Empty }) {
		return l.abandon(), nil
	}
	overridden := l.set.Schemas().Overrides()
	choice, err := l.chooseUnion()
	if err != nil && !overridden && l.some(func(d *format.Document) bool { return d.Guessed }) {
		return l.abandon(), nil
	}
	if err == nil && (l.last == nil || l.last.Model != choice.Model) {
		_, err = l.misfit(choice.Model)
	}
	if err == nil && l.last.Header != nil {
		err = binder.Bind(l.ctx, l.last.Header)
	}
	if err != nil {
		return nil, err
	}
	pop := l.last
	pop.Edition = choice.Edition
	if pop.Abandoned {
		return NewPopulation(choice.Compiled, pop), nil
	}
	// Without --schema, a warning about the edition would say the same again.
	told := l.set.Schemas().BlameEdition(pop) && !overridden
	for _, d := range l.documents {
		if !told && !d.Guessed {
			pop.Findings = append(pop.Findings, caveat(choice, d.Schemas)...)
		}
	}
	if err := binder.Bind(l.ctx, pop); err != nil {
		return nil, err
	}
	for i, file := range pop.Files {
		file.Decoding = l.inputs[i].decoding
		pop.Findings = append(pop.Findings, l.inputs[i].encodingFindings()...)
		if reviewer, reviews := file.Format.(format.Reviewer); reviews {
			reviewer.Review(pop, file)
		}
	}
	return NewPopulation(choice.Compiled, pop), nil
}

// misfit is a Misfit.
func (l *loading) misfit(model *schema.Model) (count int, err error) {
	l.last = nil
	if l.last, err = format.Build(l.ctx, model, l.documents...); err != nil {
		return 0, err
	}
	return l.last.Misfits(), nil
}

// chooseUnion compiles all that the files declare. A file that declares nothing adds all
// built-in modules, unless the others name schemas of their own, with which those could clash.
func (l *loading) chooseUnion() (Choice, error) {
	var declared []format.SchemaName
	seen := map[string]bool{}
	for _, d := range l.documents {
		for _, s := range d.Schemas {
			if !seen[s.Name] {
				seen[s.Name], declared = true, append(declared, s)
			}
		}
	}
	if len(declared) > 0 && !l.set.Schemas().Overrides() && l.some(func(d *format.Document) bool { return len(d.Schemas) == 0 }) {
		if all, err := l.set.Choose(nil, nil); err == nil && caveat(all, declared) == nil {
			return all, nil
		}
	}
	choice, err := l.choose(declared, l.misfit)
	for i := 0; err != nil && i < len(declared) && declared[0].Place != declared[len(declared)-1].Place; i++ {
		if _, own := l.choose(declared[i:i+1], nil); own != nil {
			return Choice{}, own
		}
	}
	return choice, err
}

// choose adds the place of the data's declaration to a failure.
func (l *loading) choose(declared []format.SchemaName, misfit Misfit) (Choice, error) {
	var names []string
	for _, s := range declared {
		names = append(names, s.Name)
	}
	choice, err := l.set.Choose(names, misfit)
	if _, hasPlace := errors.AsType[*source.Error](err); err != nil && !hasPlace && len(declared) > 0 {
		return choice, source.Errorf(declared[0].Place, "%v", err)
	}
	return choice, err
}

// caveat warns once if a file is checked against something else than it declares.
func caveat(choice Choice, declared []format.SchemaName) []diag.Finding {
	for _, s := range declared {
		if message := choice.Caveat(s.Name); message != "" {
			return []diag.Finding{diag.At(diag.Header, s.Place, "%s", message)}
		}
	}
	return nil
}
