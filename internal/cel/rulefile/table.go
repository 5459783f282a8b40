package rulefile

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Table is a file of rows that rules read as tables.NAME.
type Table struct {
	Name string
	// Path is relative to the rule file. The fields below it are set by Fill.
	Path    Text
	Columns []string
	Rows    []map[string]Cell
	// IsText is set for CSV, whose cells are all strings.
	IsText bool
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
		case !namePattern.MatchString(entry.Name):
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

var (
	separatorLine = regexp.MustCompile(`^"?sep=([,;\t|])"?\s*\n`)
	// firstSeparator passes over empty lines and a first cell in quotes.
	firstSeparator = regexp.MustCompile(`^[\r\n]*(?:"[^"]*"|[^,;\t\n"])*([,;\t])`)
)

// fillFromCSV takes the separator that a spreadsheet's locale has chosen from the first row.
func (t *Table) fillFromCSV(file *source.File) error {
	t.IsText = true
	records := csv.NewReader(strings.NewReader(file.Text))
	records.FieldsPerRecord = -1
	stated := separatorLine.FindStringSubmatch(file.Text)
	if stated != nil {
		records.Comma = rune(stated[1][0])
		_, _ = records.Read() // the line that has matched
	} else if found := firstSeparator.FindStringSubmatch(file.Text); found != nil {
		records.Comma = rune(found[1][0])
	} else {
		records.Comma = '\t' // with one column, a comma is part of a cell
	}
	var header []string
	for {
		start := int(records.InputOffset())
		record, err := records.Read()
		if fault, isFault := errors.AsType[*csv.ParseError](err); isFault {
			return faultAt(file, int(file.Offset(source.Position{Line: fault.Line, Column: 1}))+fault.Column-1, "%v", fault.Err)
		}
		if err != nil {
			break
		}
		for i := range record {
			record[i] = strings.TrimSpace(record[i])
		}
		if strings.Join(record, "") == "" {
			continue
		}
		if header == nil {
			header, err = record, t.name(record)
		} else {
			err = t.addRecord(header, record)
		}
		if err != nil {
			return faultAt(file, start, "%v", err)
		}
	}
	if header == nil {
		return faultAt(file, 0, "the table is empty; its first row names the columns")
	}
	return nil
}

func (t *Table) name(header []string) error {
	for _, name := range header {
		if slices.Contains(t.Columns, name) {
			return errors.New("two columns are called " + source.Quote(name))
		}
		if name != "" {
			t.Columns = append(t.Columns, name)
		}
	}
	return nil
}

func (t *Table) addRecord(header, record []string) error {
	row := make(map[string]Cell, len(t.Columns))
	for _, name := range t.Columns {
		row[name] = Cell{}
	}
	for i, text := range record {
		if i < len(header) && header[i] != "" {
			row[header[i]] = Cell{Text: text}
		} else if i >= len(header) && text != "" {
			return errors.New("this row has more cells than the first; put a cell that holds the separator in double quotes")
		}
	}
	t.Rows = append(t.Rows, row)
	return nil
}

const (
	notRows = "a table is a list of rows, each a mapping from the names of columns to values"
	notCell = "a cell holds text, a number, true, false, null or a list of those"
)

func (t *Table) addRow(row map[string]Cell) {
	t.Rows = append(t.Rows, row)
	for name := range row {
		at, known := slices.BinarySearch(t.Columns, name)
		if !known {
			t.Columns = slices.Insert(t.Columns, at, name)
		}
	}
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
