package lsp

import (
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/steplint/steplint/internal/editor/session"
)

func (s *server) didOpen(raw []byte) error {
	params, err := decode[protocol.DidOpenTextDocumentParams](raw)
	if err != nil {
		return err
	}
	document := params.TextDocument
	if path := pathOf(document.URI); path != "" {
		var spelt string
		if json.Unmarshal(member(raw, "textDocument", "uri"), &spelt) == nil {
			s.uris.spellings.Store(path, uri.URI(spelt))
		}
		s.session.Update(session.NewBuffer(path, document.Version, document.Text))
	}
	return nil
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) {
	if text := s.session.Buffer(pathOf(params.TextDocument.URI)); text != nil {
		s.session.Update(s.client.units.apply(text, params.TextDocument.Version, params.ContentChanges))
	}
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	s.session.Close(pathOf(params.TextDocument.URI))
}

// apply returns the version that changes make of a text. Each refers to the result of the one before.
func (u units) apply(text *session.Text, version int32, changes []protocol.TextDocumentContentChangeEvent) *session.Text {
	text = session.NewBuffer(text.Name, version, text.Written)
	for len(changes) > 0 {
		written, taken := u.splice(text, changes)
		text, changes = session.NewBuffer(text.Name, version, written), changes[taken:]
	}
	return text
}

// splice makes the first changes in one pass, for as long as each lies before the last: editors
// send the thousands of a "replace all" from the end backwards.
func (u units) splice(text *session.Text, changes []protocol.TextDocumentContentChangeEvent) (written string, taken int) {
	if whole, isWhole := changes[0].(*protocol.TextDocumentContentChangeWholeDocument); isWhole {
		return whole.Text, 1
	}
	r := u.mapper(text)
	offset := func(at protocol.Position) int {
		if at == (protocol.Position{}) {
			return 0
		}
		return r.offset(at) + len(text.Written) - len(text.Text)
	}
	var pieces []string
	kept := len(text.Written)
	for ; taken < len(changes); taken++ {
		change, isPartial := changes[taken].(*protocol.TextDocumentContentChangePartial)
		if !isPartial {
			break
		}
		start, end := offset(change.Range.Start), offset(change.Range.End)
		start, end = min(start, end), max(start, end)
		if taken > 0 && end >= kept {
			break
		}
		pieces, kept = append(pieces, text.Written[end:kept], change.Text), start
	}
	pieces = append(pieces, text.Written[:kept])
	slices.Reverse(pieces)
	return strings.Join(pieces, ""), max(taken, 1)
}
