package rulefile

import (
	"encoding/json"
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Table is a file of rows that rules read as tables.NAME.
type Table struct {
	Name string
	// Path is relative to the rule file. The fields below it are set by Fill.
	Path    Text
	Columns []string
	// IsText is set for CSV, whose cells are all strings.
	IsText bool

	// A CSV file stays in sheet, where positions tells the column of each of Columns.
	sheet     *table.Table
	positions []int
	// Any other is stored by column, with only the cells that are written.
	rows  int
	cells [][]storedCell
	// byTitle finds a column by its name as written, and folded by table.FoldTitle.
	byTitle, folded map[string]int
}

type storedCell struct {
	row int
	Cell
}

// Len is the number of rows.
func (t *Table) Len() int { return t.rows }

// Column returns the index in Columns of a name, or -1. The titles of a CSV file may differ in case and spacing.
func (t *Table) Column(name string) int {
	at, found := t.byTitle[name]
	if !found && t.IsText {
		at, found = t.folded[table.FoldTitle(name)]
	}
	if !found {
		return -1
	}
	return at
}

// Cell returns a cell, if the row has it.
func (t *Table) Cell(row, column int) (Cell, bool) {
	if t.IsText {
		return Cell{Text: t.sheet.Text(t.sheet.Header+1+row, t.positions[column])}, true
	}
	at, found := slices.BinarySearchFunc(t.cells[column], row, func(c storedCell, row int) int { return c.row - row })
	if !found {
		return Cell{}, false
	}
	return t.cells[column][at].Cell, true
}

func (t *Table) addColumn(name string) {
	t.byTitle[name], t.folded[table.FoldTitle(name)] = len(t.Columns), len(t.Columns)
	t.Columns, t.cells = append(t.Columns, name), append(t.cells, nil)
}

// Cell is a scalar, or a list of cells.
type Cell struct {
	Text string
	// Bare is set for a scalar without quotes, which may be a number, true, false or null.
	Bare     bool
	Elements []Cell
}

func (r *reader) tables(earlier []*Table, node yamlnode.Node) []*Table {
	if node.IsList() {
		r.Note(node.Errorf(`each table is a name and a file, as in "suppliers: suppliers.csv"`))
	}
	tables := slices.Clip(earlier)
	for _, entry := range r.Entries(node) {
		switch {
		case !namePattern().MatchString(entry.Name):
			r.Note(entry.Key.Errorf(badName, source.Quote(entry.Name)))
		case slices.ContainsFunc(tables, func(t *Table) bool { return t.Name == entry.Name }):
			r.Note(entry.Key.Errorf("there is already a table %s", source.Quote(entry.Name)))
		}
		tables = append(tables, &Table{Name: entry.Name, Path: r.text(entry.Value, entry.Name)})
	}
	return tables
}

// Fill reads the table's file, whose extension tells its format. The error is a *source.Error.
func (t *Table) Fill(file *source.File) error {
	t.byTitle, t.folded = map[string]int{}, map[string]int{}
	switch strings.ToLower(path.Ext(file.Name)) {
	case ".csv", ".tsv", ".txt":
		return t.fillFromCSV(file)
	case ".json":
		return t.fillFromJSON(file)
	case ".yaml", ".yml":
		return t.fillFromYAML(file)
	}
	return t.Path.Errorf("a table is a .csv, .tsv, .json or .yaml file; save a spreadsheet as CSV")
}

func faultAt(file *source.File, offset int, format string, args ...any) error {
	return source.Errorf(source.Place{File: file, Span: source.SpanOf(offset, offset)}, format, args...)
}

// columnUse matches what may be a column in a rule: x.name or x['name'].
var columnUse = memo.Regexp(`(\w*)\.(\w+)|\[\s*\\?['"]+([^'"\\]+)`)

// fillFromCSV finds the header by the names that the rule file uses.
func (t *Table) fillFromCSV(file *source.File) (err error) {
	titles := table.Titles{}
	for _, use := range columnUse().FindAllStringSubmatch(t.Path.Place().File.Text, -1) {
		if use[1] != "tables" && use[1] != "self" {
			titles[table.FoldTitle(use[2]+use[3])] = true
		}
	}
	sheet, err := table.ReadCSV(file, titles)
	if err != nil {
		return err
	}
	if sheet.Rows() == 0 {
		return faultAt(file, 0, "the table is empty; its first row names the columns")
	}
	t.IsText, t.sheet, t.rows = true, sheet, sheet.Rows()-sheet.Header-1
	width := sheet.Width(sheet.Header)
	for column := range width {
		name := sheet.Text(sheet.Header, column)
		if _, repeated := t.byTitle[name]; repeated {
			return source.Errorf(sheet.Place(sheet.Header, column), "two columns are called %s", source.Quote(name))
		}
		if name != "" {
			t.addColumn(name)
			t.positions = append(t.positions, column)
		}
	}
	for row := sheet.Header + 1; row < sheet.Rows(); row++ {
		for column := width; column < sheet.Width(row); column++ {
			if sheet.Text(row, column) != "" {
				return source.Errorf(sheet.Place(row, column), "this row has more cells than the header; put a cell that holds the separator in double quotes")
			}
		}
	}
	return nil
}

const (
	notRows = "a table is a list of rows, each a mapping from the names of columns to values"
	notCell = "a cell holds text, a number, true, false, null or a list of those"
)

func (t *Table) addRow(row map[string]Cell) {
	for _, name := range slices.Sorted(maps.Keys(row)) {
		if t.Column(name) < 0 {
			t.addColumn(name)
		}
		t.cells[t.Column(name)] = append(t.cells[t.Column(name)], storedCell{t.rows, row[name]})
	}
	t.rows++
}

// UnmarshalJSON keeps a number as it is written.
func (c *Cell) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, &c.Text)
	case '[':
		return json.Unmarshal(data, &c.Elements)
	case '{':
		return errors.New(notCell)
	}
	c.Text, c.Bare = string(data), true
	return nil
}

func (t *Table) fillFromJSON(file *source.File) error {
	var whole json.RawMessage
	if fault, isFault := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(file.Text), &whole)); isFault {
		return faultAt(file, max(int(fault.Offset)-1, 0), "%v", fault)
	}
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	if first, _ := decoder.Token(); first != json.Delim('[') { // the syntax is sound
		return faultAt(file, 0, notRows)
	}
	for decoder.More() {
		var row map[string]Cell
		start := int(decoder.InputOffset())
		start += len(file.Text[start:]) - len(strings.TrimLeft(file.Text[start:], ", \t\r\n"))
		if file.Text[start] != '{' {
			return faultAt(file, start, notRows)
		}
		err := decoder.Decode(&row)
		if err != nil {
			return faultAt(file, start, "%v", err)
		}
		t.addRow(row)
	}
	return nil
}

func (t *Table) fillFromYAML(file *source.File) error {
	documents, err := yamlnode.Parse(file)
	r := reader{yamlnode.Reader{Err: err}}
	if len(documents) != 1 || !documents[0].IsList() {
		r.Note(faultAt(file, 0, notRows))
		return r.Err
	}
	for _, node := range r.List(documents[0]) {
		if !node.IsMapping() {
			r.Note(node.Errorf(notRows))
		}
		row := map[string]Cell{}
		for _, entry := range r.Entries(node) {
			row[entry.Name] = r.cell(entry.Value)
		}
		t.addRow(row)
	}
	return r.Err
}

func (r *reader) cell(node yamlnode.Node) Cell {
	switch {
	case node.IsMapping():
		r.Note(node.Errorf(notCell))
	case node.IsList():
		cell := Cell{Elements: []Cell{}}
		for _, element := range r.List(node) {
			cell.Elements = append(cell.Elements, r.cell(element))
		}
		return cell
	case node.Exists():
		return Cell{Text: r.Text(node), Bare: node.IsBare()}
	}
	return Cell{Text: "null", Bare: true}
}
