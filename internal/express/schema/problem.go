package schema

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

// Limits that keep the time and memory of resolving in step with the text.
const (
	// MaxLineage bounds an entity's supertypes, direct and indirect, and a chain of defined types.
	MaxLineage = 500
	// MaxAttributes bounds an entity's attributes, own and inherited.
	MaxAttributes = 1000
	// MaxNamedTypes bounds the entities and defined types of one model.
	MaxNamedTypes = 100_000
	// MaxSteps bounds the work of copying names between schemas and members between extended types.
	MaxSteps = 50_000_000
	// storeCost is how many steps a copy counts as, since it also takes memory.
	storeCost = 20
	// maxSuggestions keeps the search for suggestions from making a hopeless schema slow.
	maxSuggestions = 100
)

// BuiltinPrefix marks the name of a file that is inside the program.
const BuiltinPrefix = "builtin:"

// Problem is a fault of a schema.
type Problem struct {
	diag.Finding
	// Fatal problems leave the meaning of data in doubt, so nothing is checked against the model.
	Fatal bool
}

// Err returns the first fatal problem, by schema and position, as a *source.Error, or nil.
func (m *Model) Err() error {
	var first *Problem
	for i := range m.Problems {
		p := &m.Problems[i]
		if p.Fatal && (first == nil || p.Place.File == first.Place.File && p.Place.Span.Start < first.Place.Span.Start) {
			first = p
		}
	}
	if first == nil {
		return nil
	}
	return &source.Error{Place: first.Place, Message: first.Message}
}

// Resolved reports whether every declaration was resolved. If not, only Schemas and Problems may be used.
func (m *Model) Resolved() bool { return m.resolved }

type problemKey struct {
	place source.Place
	fatal bool
}

type lostName struct {
	in  *Schema
	key string
}

func (r *resolver) add(finding diag.Finding, fatal bool) {
	if key := (problemKey{finding.Place, fatal}); !r.reported[key] {
		r.reported[key] = true
		*r.problems = append(*r.problems, Problem{Finding: finding, Fatal: fatal})
	}
}

// tolerate reports an illegal declaration whose meaning is plain.
func (r *resolver) tolerate(at source.Place, format string, args ...any) {
	r.add(diag.At(diag.IllegalDeclaration, at, format, args...), false)
}

func (r *resolver) fail(rule string, at source.Place, format string, args ...any) {
	r.add(diag.At(rule, at, format, args...), true)
}

// suggesting adds the candidate that is closest to the text at the finding's place.
func (r *resolver) suggesting(finding diag.Finding, candidates iter.Seq[string]) diag.Finding {
	r.suggestions++
	if r.suggestions > maxSuggestions {
		return finding
	}
	return finding.WithSuggestions(suggest.Nearest(finding.Place.Text(), candidates), finding.Place)
}

// undefined reports a name for which the scope has nothing that fits.
func (r *resolver) undefined(scope *Scope, what string, span source.Span, fits func(Symbol) bool) {
	at := scope.Place(span)
	if r.lost[lostName{scope.Schema, strings.ToLower(at.Text())}] {
		return
	}
	finding := diag.At(diag.UndefinedName, at, "undefined %s %s", what, source.Quote(at.Text()))
	if declared := r.declared[strings.ToLower(at.Text())]; len(declared) > 0 && scope.LookupType(declared[0].Key) == nil {
		finding.Message += fmt.Sprintf("; %s declares it, but no USE or REFERENCE brings it here", declared[0].Scope.Schema.Name)
	} else {
		finding = r.suggesting(finding, scope.candidates(fits))
		if len(finding.Fixes) == 0 {
			finding.Message += r.builtinHint()
		}
	}
	r.add(finding, true)
}

// builtinHint warns that an import may have been met by a built-in module that lacks the name.
func (r *resolver) builtinHint() string {
	if !r.usesBuiltin {
		return ""
	}
	return "; some imports are built-in modules, which may be partial: pass the published ones with --schema-path"
}

func isBuiltinFile(file *source.File) bool { return strings.HasPrefix(file.Name, BuiltinPrefix) }

func (r *resolver) duplicate(second, first *Decl, fatal bool) {
	if first.Place.File == second.Place.File && second.Place.Span.Start < first.Place.Span.Start {
		first, second = second, first
	}
	finding := diag.At(diag.DuplicateName, second.Place, "%s is declared twice; the first is at %s", source.Quote(second.Name), first.Place)
	r.add(finding.WithNote(first.Place, "first declared here"), fatal)
}

// labels reports each label that an earlier one of the same declaration has. Both rules still run.
func (r *resolver) labels(declared []Decl) {
	declared = slices.DeleteFunc(declared, func(label Decl) bool { return label.Key == "" })
	if len(declared) < 2 {
		return
	}
	first := make(map[string]*Decl, len(declared))
	for i := range declared {
		if label := &declared[i]; first[label.Key] == nil {
			first[label.Key] = label
		} else {
			r.duplicate(label, first[label.Key], false)
		}
	}
}

// spend counts work towards MaxSteps, and reports whether it may go on.
func (r *resolver) spend(steps int, at source.Place) bool {
	if r.steps <= MaxSteps && r.steps+steps > MaxSteps {
		r.fail(diag.IllegalDeclaration, at, "limit of %d steps to resolve imports and extensions passed", MaxSteps)
	}
	r.steps += steps
	return r.steps <= MaxSteps
}
