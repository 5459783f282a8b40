package engine

import (
	"cmp"
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/catalogue/explanations"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population/impact"
	"github.com/steplint/steplint/internal/source"
)

// maxExplanation bounds what a schema's remark can put in a finding, in bytes.
const maxExplanation = 2000

// Words puts the findings under one model in the terms of the data's owner. It reads nothing until
// it is asked, and is safe for concurrent use.
type Words struct {
	builtin    *Builtin
	model      *schema.Model
	statements func() map[string][]schema.Statement
	remarks    memo.Map[*source.File, express.Remarks]
	explained  memo.Map[string, Explanation]
}

// Explanation is a rule in plain words. It is zero if there are none.
type Explanation struct {
	Text string
	// Entry is the built-in entry for the rule, if there is one. A tagged remark replaces only its text.
	Entry *explanations.Entry
	// Culprits is set if the entry names some. It compiles them once, for cel.Evaluator.Culprits.
	Culprits func() (*cel.Rule, error)
}

// Help puts the explanation before a rule's other help.
func (e Explanation) Help(other string) string {
	if e.Text == "" {
		return other
	}
	return e.Text + "\n\n" + other
}

func newWords(builtin *Builtin, model *schema.Model) *Words {
	return &Words{builtin: builtin, model: model, statements: sync.OnceValue(func() map[string][]schema.Statement {
		byID := map[string][]schema.Statement{}
		for _, s := range model.Statements() {
			byID[s.ID] = append(byID[s.ID], s)
		}
		return byID
	})}
}

// Explain returns the words for a rule id.
func (w *Words) Explain(id string) Explanation {
	return w.explained.Get(id, func() Explanation {
		if entry := w.builtin.explanations().ByCheck[id]; entry != nil && (!entry.OfExports || w.family().Exported) {
			return Explanation{Text: entry.Text, Entry: entry}
		}
		statements := w.statements()[id]
		if len(statements) == 0 {
			return Explanation{}
		}
		first := w.explain(statements[0])
		// Where rules share an id, a finding does not say which of them it is about.
		if slices.ContainsFunc(statements[1:], func(s schema.Statement) bool { return w.explain(s).Text != first.Text }) {
			return Explanation{}
		}
		return first
	})
}

func (w *Words) family() *impact.Family { return impact.FamilyOf(w.builtin.impacts(), w.model) }

func (w *Words) explain(s schema.Statement) Explanation {
	e := Explanation{Text: source.Clip(w.remark(s), maxExplanation), Entry: w.builtin.explanations().Find(s)}
	if e.Entry == nil {
		return e
	}
	e.Text = cmp.Or(e.Text, e.Entry.Text)
	if e.Entry.Culprits.Exists() {
		e.Culprits = sync.OnceValues(func() (*cel.Rule, error) {
			return cel.BindCulprits(e.Entry.Culprits, e.Entry.Detail, s.Entity, w.model)
		})
	}
	return e
}

// remark lets a remark about a whole global rule stand for each of its clauses that has none.
func (w *Words) remark(s schema.Statement) string {
	file, declaration := s.Schema.Syntax.File, s.Schema.Key+"."+s.Declaration.Key
	remarks := w.remarks.Get(file, func() express.Remarks { return express.TaggedRemarks(file.Text) })
	if own := remarks[declaration+"."+s.Label]; own != "" || s.Global == nil {
		return own
	}
	return remarks[declaration]
}

// Explanations returns the built-in entries.
func (b *Builtin) Explanations() *explanations.Index { return b.explanations() }

func (b *Builtin) readExplanations() *explanations.Index {
	index := &explanations.Index{}
	for _, name := range b.names("explanations/*.yaml") {
		must(index, index.Read(b.File(name+".yaml")))
	}
	return index
}

// Explain is Describe, with the explanation of each EXPRESS rule at the start of its help.
func (r *RuleSet) Explain(declared ...string) ([]diag.Rule, error) {
	described, err := r.Describe(declared...)
	if err != nil {
		return nil, err
	}
	compiled, _ := r.schemas.Governing(declared) // Describe has reported any failure
	for i := range described {
		words := compiled.Words
		if r.lifting != nil && words.statements()[described[i].ID] == nil {
			words = r.lifting.arm.Words
		}
		described[i].Help = words.Explain(described[i].ID).Help(described[i].Help)
	}
	return described, nil
}
