package lsp

import (
	"context"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/source"
)

// applyFix is the command that stands for a quick fix, for a client that takes no code action literals.
const applyFix = "steplint.applyFix"

// heldFix is the argument of applyFix.
type heldFix struct {
	Path    string `json:"path"`
	Version int32  `json:"version"`
	// Request holds the parameters of workspace/applyEdit. Decoding them would respell the client's URI.
	Request protocol.LSPAny `json:"request"`
}

func (s *server) asCommands(text *session.Text, actions []protocol.CodeAction) []protocol.Command {
	commands := []protocol.Command{}
	if !s.client.appliesEdits {
		return commands
	}
	for _, action := range actions {
		argument := encode(&heldFix{Path: text.Name, Version: text.Version, Request: encode(&protocol.ApplyWorkspaceEditParams{Edit: *action.Edit})})
		commands = append(commands, protocol.Command{Title: action.Title, Command: applyFix, Arguments: []protocol.LSPAny{argument}})
	}
	return commands
}

func (s *server) executeCommand(raw []byte) (answer, error) {
	params, err := decode[protocol.ExecuteCommandParams](raw)
	if err != nil {
		return nil, err
	}
	if params.Command != applyFix || len(params.Arguments) != 1 {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "expected "+applyFix+" with one argument, found "+source.Quote(params.Command))
	}
	fix, err := decode[heldFix](params.Arguments[0])
	if err != nil {
		return nil, err
	}
	if text := s.session.Buffer(fix.Path); text == nil || text.Version != fix.Version {
		return nil, refusal("the file has changed since this fix was offered")
	}
	s.editsSent++
	s.out.send(jsonrpc2.NewCall(jsonrpc2.NewNumberID(s.editsSent), protocol.MethodWorkspaceApplyEdit, []byte(fix.Request)))
	return func(context.Context) (any, error) { return nil, nil }, nil
}
