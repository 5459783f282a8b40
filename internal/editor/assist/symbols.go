package assist

import (
	"strings"

	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

// maxSymbols bounds the instances in a file's outline. Editors ask for it after every edit.
const maxSymbols = 10_000

// Symbol is an entry of a file's outline.
type Symbol struct {
	Kind         Kind
	Name, Detail string
	// Span is the whole of it, and holds Word, which is its name.
	Span, Word source.Span
	Children   []Symbol
}

func spanOf(span halftyped.Span) source.Span { return source.SpanOf(span.Start, span.End) }

// Symbols returns the file's instances. One that is written in place is a child of the one around it.
func (s Subject) Symbols() []Symbol {
	v, room := s.read(), maxSymbols
	if v.Records == nil {
		return v.symbolsUnder(v.Root, &room)
	}
	symbols := make([]Symbol, min(len(v.Records.Records), room))
	for i := range symbols {
		record := v.Records.Record(i)
		symbols[i] = v.symbol(record, record.Children)
	}
	return symbols
}

func (v *view) symbolsUnder(parent *halftyped.Node, room *int) []Symbol {
	var symbols []Symbol
	for _, n := range parent.Children {
		switch {
		case *room == 0:
			return symbols
		case v.isInstance(n):
			*room--
			var entities []*halftyped.Node
			if written := n.Resolved().Member(jsonyaml.KeyType); written != nil {
				entities = written.Elements()
			}
			symbol := v.symbol(n, entities)
			symbol.Children = v.symbolsUnder(n, room)
			symbols = append(symbols, symbol)
		default:
			symbols = append(symbols, v.symbolsUnder(n, room)...)
		}
	}
	return symbols
}

// symbol has the entities in its name, since editors search nothing else.
func (v *view) symbol(n *halftyped.Node, entities []*halftyped.Node) Symbol {
	names := make([]string, len(entities))
	for i, entity := range entities {
		names[i] = entity.Text
	}
	name := strings.TrimSpace(source.Clip(v.label(n), maxLineLength/2) + " " + source.Clip(strings.Join(names, "+"), maxLineLength/2))
	if name == "" {
		name = `""` // editors refuse a blank one
	}
	symbol := Symbol{Kind: Instance, Name: name, Span: source.SpanOf(n.From(), n.End), Word: instance{v.file, n}.place().Span}
	if symbol.Word.Start < symbol.Span.Start || symbol.Word.End > symbol.Span.End {
		symbol.Word = source.SpanOf(n.From(), n.From()) // its $id is an alias
	}
	return symbol
}

var declarationKinds = map[string]Kind{
	"schema": Schema, "entity": Entity, "type": Type, "function": Function, "procedure": Function, "constant": Constant,
	"attribute": Attribute, "derive": Attribute, "inverse": Attribute,
	"rule": Rule, "where": Rule, "unique": Rule, "subtype_constraint": Rule,
}

// Symbols returns the file's schemas, with all that they declare.
func (f *SchemaFile) Symbols() []Symbol { return f.symbols(f.outline()) }

func (f *SchemaFile) symbols(declarations []*halftyped.Declaration) []Symbol {
	symbols := make([]Symbol, len(declarations))
	for i, d := range declarations {
		symbols[i] = Symbol{
			Kind: declarationKinds[d.Keyword], Name: f.slice(d.Name), Detail: d.Keyword,
			Span: spanOf(d.Span), Word: spanOf(d.Name), Children: f.symbols(d.Children),
		}
	}
	return symbols
}
