package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/sheet"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// readLayout checks a layout against the schema that its sheets will have.
func (r *RuleSet) readLayout(builtin *Builtin, options Options) (*sheet.Format, error) {
	file, _, err := readText(options.FS, options.Layout)
	if err != nil {
		return nil, fmt.Errorf("layout %w", err)
	}
	written, err := layout.Read(file, layout.Surroundings{
		Templates: builtin.File("templates.yaml"), Compile: compileFormula,
		Import: func(path string) (*source.File, error) {
			imported, _, err := readText(options.FS, filepath.ToSlash(paths.Beside(filepath.Dir(options.Layout), path)))
			return imported, err
		},
	})
	if err != nil {
		return nil, err
	}
	var names []string
	for _, node := range written.Schemas {
		name, _ := node.Text() // reading the layout has checked it
		names = append(names, name)
	}
	compiled, err := r.schemas.Governing(names)
	if _, hasPlace := errors.AsType[*source.Error](err); err != nil && !hasPlace && len(names) > 0 {
		err = written.Schemas[0].Errorf("%v", err)
	}
	if err != nil {
		return nil, err
	}
	return sheet.New(written, compiled.Model)
}

func compileFormula(node yamlnode.Node) (titles []string, formula layout.Formula, err error) {
	expression, err := cel.CompileRow(node)
	if err != nil {
		return nil, nil, err
	}
	for _, column := range expression.Columns {
		titles = append(titles, column.Title)
	}
	return titles, func(ctx context.Context) func([]string) (string, error) {
		evaluator := expression.NewEvaluator(ctx)
		return func(cells []string) (string, error) {
			value, err := evaluator.Eval(cells)
			return value.Text, err
		}
	}, nil
}

// formatOf is format.Detect, but gives spreadsheets the set's layout.
func (r *RuleSet) formatOf(file *source.File) format.Format {
	found := format.Detect(file)
	if _, isSheet := found.(*sheet.Format); (isSheet || file.Grid != nil) && r.sheets != nil {
		return r.sheets
	}
	return found
}

// ReadsTable reports whether a file is a table of the set's CEL rules, and so no sheet of records.
func (r *RuleSet) ReadsTable(path string) bool {
	isFile := func(t *rulefile.Table) bool {
		return paths.Abs(paths.Beside(filepath.Dir(t.Path.Place().File.Name), t.Path.Value)) == paths.Abs(path)
	}
	return slices.ContainsFunc(r.cel.written, func(rule *rulefile.Rule) bool { return slices.ContainsFunc(rule.Tables, isFile) })
}
