package lsp

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source/paths"
)

// fileEdits are changes to one state of a file.
type fileEdits struct {
	text  *session.Text
	edits []protocol.TextEdit
}

// workspaceEdit names the versions if the client can then refuse an edit that comes too late.
func (s *server) workspaceEdit(files ...fileEdits) *protocol.WorkspaceEdit {
	whole := &protocol.WorkspaceEdit{}
	if !s.client.versionsEdits {
		whole.Changes = map[uri.URI][]protocol.TextEdit{}
	}
	for _, file := range files {
		name := s.uris.ofPath(paths.Abs(file.text.Name))
		if !s.client.versionsEdits {
			whole.Changes[name] = file.edits
			continue
		}
		change := &protocol.TextDocumentEdit{}
		change.TextDocument.URI = name
		if file.text.Open {
			change.TextDocument.Version = &file.text.Version
		}
		for i := range file.edits {
			change.Edits = append(change.Edits, &file.edits[i])
		}
		whole.DocumentChanges = append(whole.DocumentChanges, change)
	}
	return whole
}
