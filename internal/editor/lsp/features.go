package lsp

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/editor/assist"
	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// query is a request about a buffer, which is a subject of type S.
type query[S any] struct {
	subject S
	*mapper
	buffer *session.Text
	// offset is zero if the request has no position.
	offset int
	params []byte
}

type (
	// dataQuery is for a population, and anyQuery for a population or a schema.
	dataQuery = query[assist.Subject]
	anyQuery  = query[assist.Guide]
)

// queryHandler answers null for a file that is not open, or in which find finds no subject.
func queryHandler[S, R any](s *server, find func(context.Context, *session.Text) (S, bool), reply func(query[S]) (R, error)) request {
	return func(raw []byte) (answer, error) {
		params, err := decode[protocol.TextDocumentPositionParams](raw)
		if err != nil {
			return nil, err
		}
		text := s.session.Buffer(pathOf(params.TextDocument.URI))
		return func(ctx context.Context) (any, error) {
			if text == nil {
				return nil, nil
			}
			subject, found := find(ctx, text)
			if !found || ctx.Err() != nil {
				return nil, nil
			}
			r := s.client.units.mapper(text)
			return reply(query[S]{subject: subject, mapper: r, buffer: text, offset: r.offset(params.Position), params: raw})
		}, nil
	}
}

func (s *server) hover(q anyQuery) (*protocol.Hover, error) {
	hover, found := q.subject.Hover(q.offset)
	broken, span := brokenRulesAt(s.session.Finished(q.buffer), q.offset)
	if !found && len(broken) == 0 {
		return nil, nil
	}
	if found {
		span = hover.Place.Span
	}
	hover.Paragraphs = append(broken, hover.Paragraphs...)
	content := protocol.MarkupContent{Kind: protocol.MarkupKindPlainText}
	if s.client.markdown {
		content.Kind = protocol.MarkupKindMarkdown
		for i, paragraph := range hover.Paragraphs {
			hover.Paragraphs[i] = escape.Fenced("text", paragraph)
		}
	}
	content.Value = strings.Join(hover.Paragraphs, "\n\n")
	return &protocol.Hover{Contents: &content, Range: new(q.span(span))}, nil
}

func (s *server) definition(q anyQuery) ([]protocol.Location, error) {
	if place, found := q.subject.Definition(q.offset); found {
		return s.locations(place)
	}
	return []protocol.Location{}, nil
}

func (s *server) references(q dataQuery) ([]protocol.Location, error) {
	params, err := decode[protocol.ReferenceParams](q.params)
	if err != nil {
		return nil, err
	}
	return s.locations(q.subject.References(q.offset, params.Context.IncludeDeclaration)...)
}

func (s *server) locations(places ...source.Place) ([]protocol.Location, error) {
	locations, mappers := make([]protocol.Location, len(places)), map[*source.File]*mapper{}
	for i, place := range places {
		if mappers[place.File] == nil {
			text := &session.Text{File: place.File}
			if open := s.session.Buffer(paths.Abs(place.File.Name)); open != nil {
				text.Written = open.Written
			}
			mappers[place.File] = s.client.units.mapper(text)
		}
		name, err := s.uris.of(place.File)
		if err != nil {
			return nil, err
		}
		locations[i] = protocol.Location{URI: name, Range: mappers[place.File].span(place.Span)}
	}
	return locations, nil
}

// completionKinds keeps to those of the protocol's first version, which every client knows.
var completionKinds = map[assist.Kind]protocol.CompletionItemKind{
	assist.Keyword: protocol.CompletionItemKindKeyword, assist.Schema: protocol.CompletionItemKindModule,
	assist.Entity: protocol.CompletionItemKindClass, assist.Type: protocol.CompletionItemKindInterface,
	assist.Attribute: protocol.CompletionItemKindField, assist.Item: protocol.CompletionItemKindValue,
	assist.Instance: protocol.CompletionItemKindReference,
}

func (*server) completion(q dataQuery) (*protocol.CompletionList, error) {
	completions, more := q.subject.Complete(q.offset)
	list := &protocol.CompletionList{IsIncomplete: more, Items: make([]protocol.CompletionItem, len(completions))}
	for i, c := range completions {
		list.Items[i] = protocol.CompletionItem{
			Label: source.Printable(c.Label), Kind: completionKinds[c.Kind],
			FilterText: protocol.NewOptional(c.Filter), SortText: protocol.NewOptional(fmt.Sprintf("%04d", i)),
			TextEdit: &protocol.TextEdit{Range: q.span(c.Place.Span), NewText: c.Text},
		}
		if c.Detail != "" {
			list.Items[i].Detail.Set(source.Printable(c.Detail))
		}
	}
	return list, nil
}

func (*server) inlayHints(q dataQuery) ([]protocol.InlayHint, error) {
	params, err := decode[protocol.InlayHintParams](q.params)
	if err != nil {
		return nil, err
	}
	hints := []protocol.InlayHint{}
	for _, hint := range q.subject.Hints(q.mapper.offset(params.Range.Start), q.mapper.offset(params.Range.End)) {
		hints = append(hints, protocol.InlayHint{
			Position: q.position(uint32(hint.Offset)), Label: protocol.String(hint.Attribute + ":"),
			Kind: protocol.InlayHintKindParameter, PaddingRight: new(true),
		})
	}
	return hints, nil
}
