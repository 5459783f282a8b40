package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/internal/editor/assist"
	"github.com/steplint/steplint/internal/source"
)

// symbolKinds keeps to those of the protocol's first version, which every client knows.
var symbolKinds = map[assist.Kind]protocol.SymbolKind{
	assist.Schema: protocol.SymbolKindModule, assist.Entity: protocol.SymbolKindClass, assist.Type: protocol.SymbolKindInterface,
	assist.Attribute: protocol.SymbolKindField, assist.Instance: protocol.SymbolKindVariable, assist.Function: protocol.SymbolKindFunction,
	assist.Constant: protocol.SymbolKindConstant, assist.Rule: protocol.SymbolKindBoolean,
}

func (s *server) symbols(q anyQuery) (protocol.DocumentSymbolResult, error) {
	nested := q.nest(q.subject.Symbols())
	if s.client.nestsSymbols {
		return protocol.DocumentSymbolSlice(nested), nil
	}
	flat, name := protocol.SymbolInformationSlice{}, s.uris.ofPath(q.buffer.Name)
	var flatten func(container *string, symbols []protocol.DocumentSymbol)
	flatten = func(container *string, symbols []protocol.DocumentSymbol) {
		for _, symbol := range symbols {
			flat = append(flat, protocol.SymbolInformation{
				BaseSymbolInformation: protocol.BaseSymbolInformation{Name: symbol.Name, Kind: symbol.Kind, ContainerName: container},
				Location:              protocol.Location{URI: name, Range: symbol.Range},
			})
			flatten(&symbol.Name, symbol.Children)
		}
	}
	flatten(nil, nested)
	return flat, nil
}

func (r *mapper) nest(symbols []assist.Symbol) []protocol.DocumentSymbol {
	nested := make([]protocol.DocumentSymbol, len(symbols))
	for i, symbol := range symbols {
		nested[i] = protocol.DocumentSymbol{
			Name: source.Printable(symbol.Name), Kind: symbolKinds[symbol.Kind],
			Range: r.span(symbol.Span), SelectionRange: r.span(symbol.Word), Children: r.nest(symbol.Children),
		}
		if symbol.Detail != "" {
			nested[i].Detail = &symbol.Detail
		}
	}
	return nested
}
