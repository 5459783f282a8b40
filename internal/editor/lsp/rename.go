package lsp

import (
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// refusal is an error that editors show to the user.
func refusal(reason string) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), source.Printable(reason))
}

func (*server) prepareRename(q dataQuery) (*protocol.PrepareRenamePlaceholder, error) {
	name, place, err := q.subject.Renamable(q.offset)
	if err != nil {
		return nil, refusal(err.Error())
	}
	return &protocol.PrepareRenamePlaceholder{Range: q.span(place.Span), Placeholder: name}, nil
}

func (s *server) rename(q dataQuery) (*protocol.WorkspaceEdit, error) {
	params, err := decode[protocol.RenameParams](q.params)
	if err != nil {
		return nil, err
	}
	edits, err := q.subject.Rename(q.offset, params.NewName)
	if err != nil {
		return nil, refusal(err.Error())
	}
	var (
		files []fileEdits
		r     *mapper
	)
	for _, edit := range edits {
		if file := edit.Place.File; r == nil || r.File != file {
			text := s.session.Buffer(paths.Abs(file.Name))
			if text == nil {
				text = &session.Text{File: file}
			} else if text.File != file {
				return nil, refusal("a file has changed meanwhile; rename again")
			}
			files, r = append(files, fileEdits{text: text}), s.client.units.mapper(text)
		}
		last := &files[len(files)-1]
		last.edits = append(last.edits, protocol.TextEdit{Range: r.span(edit.Place.Span), NewText: edit.Text})
	}
	return s.workspaceEdit(files...), nil
}
