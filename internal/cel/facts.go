package cel

import (
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/cel/classes"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
)

// Facts is what a set of rules knows beyond the data. Once Classes is read, it is safe for concurrent use.
type Facts struct {
	Classes classes.Hierarchy
	tables  memo.Map[*rulefile.Table, *table]
}

// DefaultNow is the value of now where none is chosen.
func DefaultNow() (time.Time, error) {
	const name, year10000 = "SOURCE_DATE_EPOCH", 253402300800
	text := os.Getenv(name)
	if text == "" {
		return time.Now(), nil
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	if err != nil || seconds < 0 || seconds >= year10000 {
		return time.Time{}, fmt.Errorf("%s is %s, but must be a number of seconds since 1970", name, source.Quote(text))
	}
	return time.Unix(seconds, 0), nil
}

// globals are the names that stand for a fact.
var globals = map[string]struct {
	is    *types.Type
	value operation
}{
	"now":              {types.TimestampType, func(e *Evaluator, _ ref.Val) ref.Val { return types.Timestamp{Time: e.run.now.UTC()} }},
	"hasReferenceData": {types.BoolType, func(e *Evaluator, _ ref.Val) ref.Val { return types.Bool(!e.run.facts.Classes.IsEmpty()) }},
}

// className pays for reading the name of a class.
func (e *Evaluator) className(name ref.Val) string {
	e.payFor(name)
	return textOf(name)
}

func isClass(e *Evaluator, name, _ ref.Val) ref.Val {
	return types.Bool(e.run.facts.Classes.Has(e.className(name)))
}

func isSubclass(e *Evaluator, name, other ref.Val) ref.Val {
	has, steps := e.run.facts.Classes.HasAncestor(e.className(name), e.className(other))
	e.spend(steps)
	return types.Bool(has)
}

// isSubclassOfLiteral takes the same time however deep the class lies.
func isSubclassOfLiteral(e *Evaluator, name, other ref.Val) ref.Val {
	return types.Bool(e.run.facts.Classes.IsSubclass(e.className(name), textOf(other)))
}

// suggestions is the search for misspelt classes in one batch. Each batch of a rule has an equal part
// of one budget, so that the answers do not depend on which comes first.
type suggestions struct {
	budget  suggest.Budget
	classes map[string][]string
}

func (e *Evaluator) nearest(name ref.Val) []string {
	if e.suggestions == nil {
		e.suggestions = &suggestions{classes: map[string][]string{}}
		batches := e.run.batches.Get(e.rule, func() int { return 1 + len(e.run.Subjects(e.rule))/BatchSize })
		e.suggestions.budget.Spend(suggest.MaxSteps - suggest.MaxSteps/batches)
	}
	s, key := e.suggestions, e.className(name)
	if _, known := s.classes[key]; !known {
		s.classes[key] = e.run.facts.Classes.Nearest(key, &s.budget)
	}
	return s.classes[key]
}

func nearestClass(e *Evaluator, name, _ ref.Val) ref.Val {
	if classes := e.nearest(name); len(classes) > 0 {
		return types.String(classes[0])
	}
	return types.String("")
}

func nearestClasses(e *Evaluator, name, _ ref.Val) ref.Val {
	return types.NewStringList(adapter{}, e.nearest(name))
}
