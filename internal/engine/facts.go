package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

func readFacts(options Options) (*cel.Facts, error) {
	facts := &cel.Facts{}
	for _, name := range options.ReferenceData {
		file, _, err := readText(options.FS, name)
		if err != nil {
			return nil, fmt.Errorf("reference data %w", err)
		}
		err = facts.Classes.Read(file)
		if err != nil {
			return nil, err
		}
	}
	return facts, nil
}

func besideRuleFile(ruleFile, name string) string {
	return filepath.ToSlash(paths.Beside(filepath.Dir(ruleFile), name))
}

// readTables fills the tables that a rule file names.
func readTables(files fs.FS, ruleFile string, tables []*rulefile.Table) error {
	for _, table := range tables {
		file, _, err := readText(files, besideRuleFile(ruleFile, table.Path.Value))
		if err != nil {
			return table.Path.Errorf("%v", err)
		}
		err = table.Fill(file)
		if err != nil {
			return err
		}
	}
	return nil
}

// WithClasses returns a set that has other reference data, written in a rule file.
func (r *RuleSet) WithClasses(text rulefile.Text) (*RuleSet, error) {
	other := &RuleSet{schemas: r.schemas, cel: &celRules{written: r.cel.written}, lifting: r.lifting, facts: &cel.Facts{}}
	if fault, isFault := errors.AsType[*source.Error](other.facts.Classes.Read(source.NewFile("", text.Value))); isFault {
		return nil, text.Relocate(fault.Place.Span, fault.Message)
	}
	return other, nil
}
