package lsp

import (
	"cmp"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// watchedPatterns covers schemas, rule files, mappings, configurations, baselines and the files of groups.
var watchedPatterns = []protocol.Pattern{"**/*.{exp,express,yaml,yml,json,csv,tsv}", "**/.steplint.{yaml,yml}"}

// capabilities is what the server needs to know of a client.
type capabilities struct {
	units                                 units
	markdown, watchesFiles, versionsEdits bool
	// Without actionLiterals a quick fix has to be a command, which needs appliesEdits.
	actionLiterals, appliesEdits bool
	nestsSymbols, preparesRename bool
}

// readCapabilities reads each on its own and takes a malformed one for absent. Clients in Lua write an
// empty object as [], for which protocol.InitializeParams would refuse the whole request.
func readCapabilities(params jsontext.Value) capabilities {
	var (
		a         capabilities
		encodings []protocol.PositionEncodingKind
		formats   []protocol.MarkupKind
	)
	params = member(params, "capabilities")
	_ = json.Unmarshal(member(params, "general", "positionEncodings"), &encodings)
	_ = json.Unmarshal(member(params, "textDocument", "hover", "contentFormat"), &formats)
	_ = json.Unmarshal(member(params, "workspace", "didChangeWatchedFiles", "dynamicRegistration"), &a.watchesFiles)
	_ = json.Unmarshal(member(params, "workspace", "workspaceEdit", "documentChanges"), &a.versionsEdits)
	_ = json.Unmarshal(member(params, "workspace", "applyEdit"), &a.appliesEdits)
	_ = json.Unmarshal(member(params, "textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport"), &a.nestsSymbols)
	_ = json.Unmarshal(member(params, "textDocument", "rename", "prepareSupport"), &a.preparesRename)
	a.actionLiterals = member(params, "textDocument", "codeAction", "codeActionLiteralSupport").Kind() == '{'
	a.markdown, a.units = slices.Contains(formats, protocol.MarkupKindMarkdown), utf16Units
	// The client lists them in its order of preference.
	if at := slices.IndexFunc(encodings, func(e protocol.PositionEncodingKind) bool { return units(e) == utf8Units || units(e) == utf16Units }); at >= 0 {
		a.units = units(encodings[at])
	}
	return a
}

// member returns the value at a path of keys, or nil.
func member(value jsontext.Value, path ...string) jsontext.Value {
	for _, key := range path {
		var object map[string]jsontext.Value
		if json.Unmarshal(value, &object, jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)) != nil {
			return nil
		}
		value = object[key]
	}
	return value
}

func (s *server) initialize(id jsonrpc2.ID, params []byte) {
	if s.phase != starting {
		s.reply(id, nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already"))
		return
	}
	s.phase, s.client = running, readCapabilities(params)
	var editor int
	if json.Unmarshal(member(params, "processId"), &editor) == nil {
		s.clientExited = watchProcess(s.lifetime, editor, cmp.Or(s.options.Poll, defaultPoll))
	}
	s.reply(id, &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "steplint", Version: protocol.NewOptional(s.options.Version)}, Capabilities: s.client.offer(),
	}, nil)
	go s.session.Run(s.ctx)
}

// offer returns the server's capabilities. The protocol allows some forms only if the client has named them.
func (a capabilities) offer() protocol.ServerCapabilities {
	yes := protocol.Boolean(true)
	offered := protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKind(a.units),
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: &protocol.SaveOptions{},
		},
		HoverProvider: yes, DefinitionProvider: yes, ReferencesProvider: yes,
		DocumentSymbolProvider: yes, RenameProvider: yes, InlayHintProvider: yes,
		CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{"#", ".", "=", "$", `"`}},
	}
	if a.preparesRename {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	switch {
	case a.actionLiterals:
		offered.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, fixAllKind}}
	case a.appliesEdits:
		offered.CodeActionProvider, offered.ExecuteCommandProvider = yes, protocol.ExecuteCommandOptions{Commands: []string{applyFix}}
	}
	return offered
}

func (s *server) initialized([]byte) error {
	if !s.client.watchesFiles {
		return nil
	}
	var options protocol.DidChangeWatchedFilesRegistrationOptions
	for _, pattern := range watchedPatterns {
		options.Watchers = append(options.Watchers, protocol.FileSystemWatcher{GlobPattern: pattern})
	}
	const id = "steplint-inputs"
	s.out.send(jsonrpc2.NewCall(jsonrpc2.NewStringID(id), protocol.MethodClientRegisterCapability, encode(&protocol.RegistrationParams{
		Registrations: []protocol.Registration{{ID: id, Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: encode(&options)}},
	})))
	return nil
}

// shutdown answers the requests that came before it, and then stops checking.
func (s *server) shutdown(id jsonrpc2.ID) {
	s.answers.Wait()
	s.phase = shutDown
	s.stop()
	s.reply(id, nil, nil)
}
