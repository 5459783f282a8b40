package rulefile

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// MaxFunctions bounds the functions that one file can see.
const MaxFunctions = 500

// Function is a named expression with parameters.
type Function struct {
	Name       string
	Parameters []string
	Body       Text
	// File is where it is defined, which decides the functions and tables that its body sees.
	File *File
}

// String is the function's heading, as it is written.
func (f *Function) String() string { return f.Name + "(" + strings.Join(f.Parameters, ", ") + ")" }

// Importer returns the functions of the file that a rule file names under "import".
type Importer func(path Text) ([]*Function, error)

var heading = memo.Regexp(`^([A-Za-z_]\w*) *\( *((?:[A-Za-z_]\w*(?: *, *[A-Za-z_]\w*)*)?) *\)$`)

type fileReader struct {
	reader
	file     *File
	importer Importer
}

// functions adds those that a document imports and defines.
func (r *fileReader) functions(earlier []*Function, imports, node yamlnode.Node) []*Function {
	all := slices.Clip(earlier)
	add := func(f *Function, at yamlnode.Node) {
		switch i := slices.IndexFunc(all, func(other *Function) bool { return other.Name == f.Name }); {
		case i >= 0 && all[i] != f:
			r.Note(at.Errorf("there is already a function %s, at %s", source.Quote(f.Name), all[i].Body.Place()))
		case len(all) == MaxFunctions:
			r.Note(at.Errorf("limit of %d functions passed", MaxFunctions))
		case i < 0:
			all = append(all, f)
		}
	}
	for _, path := range imports.OneOrMore() {
		name := r.text(path, "import")
		if r.Err != nil || r.importer == nil {
			break
		}
		imported, err := r.importer(name)
		r.Note(err)
		for _, f := range imported {
			add(f, path)
		}
	}
	const example = `a function is its heading and an expression, as in "hoursOf(job): job.minutes / 60.0"`
	if node.IsList() {
		r.Note(node.Errorf(example))
	}
	for _, entry := range r.Entries(node) {
		parts := heading().FindStringSubmatch(entry.Name)
		if parts == nil {
			r.Note(entry.Key.Errorf(example))
			break
		}
		f := &Function{Name: parts[1], Parameters: strings.Fields(strings.ReplaceAll(parts[2], ",", " ")), Body: r.text(entry.Value, entry.Name), File: r.file}
		if len(slices.Compact(slices.Sorted(slices.Values(f.Parameters)))) < len(f.Parameters) {
			r.Note(entry.Key.Errorf("two parameters of %s have one name", f.Name))
		}
		if r.Err != nil {
			break
		}
		add(f, entry.Key)
	}
	return all
}

// calledBy returns the functions that some CEL may call, directly or through others.
func calledBy(text string, functions []*Function) (called []*Function) {
	for queue := []string{text}; len(queue) > 0; queue = queue[1:] {
		for _, f := range functions {
			if strings.Contains(queue[0], f.Name+"(") && !slices.Contains(called, f) {
				called, queue = append(called, f), append(queue, f.Body.Value)
			}
		}
	}
	return called
}
