package reporters

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
)

// fileVerdict is what the reports for people say of one file.
type fileVerdict struct {
	tally
	Name, Edition string
	Input         checker.Input
	// Unchecked is set for a Failure, Unread for a file with a fatal finding, and Partial if some rule has no verdict.
	Unchecked, Unread, Partial bool
	// mayHide is set if the run hid findings, which may be in any file.
	mayHide bool
}

// fileVerdicts returns one for each file, the worst first.
func fileVerdicts(result *checker.Result, options Options) []*fileVerdict {
	files := map[string]*fileVerdict{}
	of := func(name string) *fileVerdict {
		if files[name] == nil {
			input := result.Inputs[name]
			files[name] = &fileVerdict{Name: name, Edition: result.Editions[name], Input: input, Partial: input.Unread || input.NotEvaluated+input.Blocked > 0}
			files[name].mayHide = result.Summary.Suppressed+result.Summary.Baselined > 0
		}
		return files[name]
	}
	for _, name := range result.Files {
		of(name)
	}
	for _, failure := range options.Failures {
		of(failure.File).Unchecked = true
	}
	for _, u := range result.Unmapped {
		of(u.File).Partial = true
	}
	for name, findings := range byFile(result.Findings) {
		file := of(name)
		for i := range findings {
			file.add(&findings[i], 1, options)
			if findings[i].Fatal {
				file.Unread, file.Partial = true, true
			}
		}
	}
	return slices.SortedFunc(maps.Values(files), func(a, b *fileVerdict) int {
		return cmp.Or(trueFirst(a.Breaks > 0, b.Breaks > 0), trueFirst(a.Unchecked, b.Unchecked), trueFirst(a.Failing > 0, b.Failing > 0),
			trueFirst(a.Degrades > 0, b.Degrades > 0), trueFirst(a.Partial, b.Partial), trueFirst(a.Total() > 0, b.Total() > 0), cmp.Compare(a.Name, b.Name))
	})
}

// Outcome follows the run's threshold, as the whole verdict does.
func (v *fileVerdict) Outcome() outcome {
	switch {
	case v.Failing > 0:
		return outcomeFailed
	case v.Unchecked || v.Partial:
		return outcomeIncomplete
	case v.Total() > 0 || len(v.Input.Disabled) > 0 || v.Input.NoShape:
		return outcomeQualified
	}
	return outcomePassed
}

// Label is the outcome in a word or two.
func (v *fileVerdict) Label() string {
	switch {
	case v.Failing > 0:
		return "Fails"
	case v.Unchecked:
		return "Not checked"
	case v.Partial:
		return "Partly checked"
	}
	return "Passes"
}

// Answer is the sentence about the file, for a place that has named it already.
func (v *fileVerdict) Answer() string { return "It " + v.answer() }

// Facts lists what is known to be in the file, and how it was checked.
func (v *fileVerdict) Facts() string {
	var facts []string
	for _, fact := range [][2]string{{"exported by ", v.Input.Exporter}, {"length unit ", v.Input.Unit}, {"edition ", v.Edition}} {
		if fact[1] != "" {
			facts = append(facts, fact[0]+fact[1])
		}
	}
	if in := v.Input; in.Shapes {
		facts = slices.Insert(facts, 0, counted(in.Products, "product")+", "+counted(in.Solids, "solid")+", "+counted(in.Faces, "face"))
	}
	if len(v.Input.Disabled) > 0 {
		facts = append(facts, "some rules disabled")
	}
	return strings.Join(facts, " · ")
}

// answers gives a sentence for each file of data of which there is something to say, and one for all others.
func answers(result *checker.Result, files []*fileVerdict) []string {
	var said, partial []string
	others := 0
	for _, file := range files {
		switch _, isData := result.Inputs[file.Name]; {
		case !isData:
		case file.Total() > 0 || file.Input.NoShape:
			said = append(said, file.Name+" "+file.answer())
		case file.Partial:
			others, partial = others+1, append(partial, file.Name+" "+file.answer())
		default:
			others++
		}
	}
	if len(said) == 0 || others == 0 {
		return append(said, partial...)
	}
	// One blocked rule leaves every file of its group partly checked, which is said once.
	sentence := "The other file has no findings"
	if others > 1 {
		sentence = "The other " + counted(others, "file") + " have no findings"
	}
	if len(partial) > 0 {
		sentence += ", but " + counted(len(partial), "file") + " could be checked only in part"
	}
	return append(said, sentence+".")
}
