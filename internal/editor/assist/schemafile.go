package assist

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/express/show"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source"
)

// Guide answers the questions that data and schemas have in common.
type Guide interface {
	Hover(offset int) (Hover, bool)
	Definition(offset int) (source.Place, bool)
	Symbols() []Symbol
}

// SchemaFile is the Guide to one version of an EXPRESS file. It is safe for concurrent use.
type SchemaFile struct {
	file    *source.File
	outline func() []*halftyped.Declaration
	// model is nil if the text does not parse or lacks an import. The outline then stands in for it.
	model func() *schema.Model
}

// NewSchemaFile reads nothing until it is asked. Imports are looked for in the file, and then with find.
func NewSchemaFile(file *source.File, find schema.Finder) *SchemaFile {
	return &SchemaFile{
		file:    file,
		outline: sync.OnceValue(func() []*halftyped.Declaration { return halftyped.OutlineExpress(file.Text) }),
		model: sync.OnceValue(func() *schema.Model {
			schemas, err := express.Parse(file)
			if err != nil {
				return nil
			}
			model, err := schema.Compile(schemas, find)
			if err != nil || !model.Resolved() {
				return nil
			}
			return model
		}),
	}
}

func (f *SchemaFile) slice(span halftyped.Span) string { return f.file.Text[span.Start:span.End] }

// Hover describes what the name at an offset stands for.
func (f *SchemaFile) Hover(offset int) (Hover, bool) {
	word, symbol := f.symbolAt(offset)
	if symbol == nil {
		return Hover{}, false
	}
	return Hover{Place: word, Paragraphs: []string{clipLines(f.describe(symbol), maxDeclarationLines)}}, true
}

// Definition returns where the name at an offset is declared.
func (f *SchemaFile) Definition(offset int) (source.Place, bool) {
	if _, symbol := f.symbolAt(offset); symbol != nil {
		return symbol.Declared().Place, true
	}
	return source.Place{}, false
}

// described is a symbol that the model has no value for.
type described struct {
	schema.Decl
	text string
}

func (f *SchemaFile) describe(symbol schema.Symbol) string {
	switch s := symbol.(type) {
	case *schema.Type:
		return show.Describe(f.model(), s)
	case *schema.Attribute:
		return s.String() + " : " + typeOf(&schema.Field{Attribute: s, Mandatory: !s.Optional})
	case *schema.Algorithm:
		return s.Scope.Place(s.Syntax.Span).Text()
	case *schema.Constant:
		return fmt.Sprintf("CONSTANT %s : %s := %s", s.Name, s.Type, express.OneLine(s.Scope.Place(s.Value.Span)))
	case *schema.Variable:
		return s.Name + " : " + s.Type.String()
	case *schema.Item:
		names := make([]string, len(s.Types))
		for i, t := range s.Types {
			names[i] = t.Name
		}
		return s.Name + ", an item of " + strings.Join(names, ", ")
	case *described:
		return s.text
	}
	return fmt.Sprintf("SCHEMA %s\nat %s", symbol.Declared().Name, symbol.Declared().Place)
}

// symbolAt returns the name at an offset, and what it stands for or nil.
func (f *SchemaFile) symbolAt(offset int) (source.Place, schema.Symbol) {
	for token := range express.Tokens(f.file.Text) {
		word := source.Place{File: f.file, Span: token}
		switch {
		case int(token.Start) > offset:
			return source.Place{}, nil
		case int(token.End) < offset || !halftyped.IsName(word.Text()):
			continue
		}
		path := f.declarationsAround(int(token.Start))
		if last := len(path) - 1; last >= 0 && spanOf(path[last].Name) == token && declarationKinds[path[last].Keyword] == Rule {
			return word, f.asWritten(path[last])
		}
		if model := f.model(); model != nil {
			return word, (&lookup{model: model, word: word, key: strings.ToLower(word.Text())}).symbol()
		}
		return word, f.inOutline(path, word.Text())
	}
	return source.Place{}, nil
}

// declarationsAround lists the outermost first.
func (f *SchemaFile) declarationsAround(offset int) []*halftyped.Declaration {
	var path []*halftyped.Declaration
	for level := f.outline(); ; {
		at := slices.IndexFunc(level, func(d *halftyped.Declaration) bool { return d.Start <= offset && offset < d.End })
		if at < 0 {
			return path
		}
		path, level = append(path, level[at]), level[at].Children
	}
}

// inOutline finds the nearest declaration of a name. It knows no import and no supertype.
func (f *SchemaFile) inOutline(path []*halftyped.Declaration, name string) schema.Symbol {
	for _, outer := range slices.Backward(append([]*halftyped.Declaration{{Children: f.outline()}}, path...)) {
		for _, d := range outer.Children {
			if strings.EqualFold(f.slice(d.Name), name) && declarationKinds[d.Keyword] != Rule {
				return f.asWritten(d)
			}
		}
	}
	return nil
}

func (f *SchemaFile) asWritten(d *halftyped.Declaration) *described {
	return &described{schema.Decl{Place: source.Place{File: f.file, Span: spanOf(d.Name)}}, f.slice(d.Span)}
}
