package lsp

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/steplint/steplint/internal/source"
)

// request runs in the order of messages, so that it sees the buffers as the client did when it
// asked. The answer that it returns is worked out while later messages are read.
type request func(params []byte) (answer, error)

type answer func(context.Context) (result any, err error)

type notification func(params []byte) error

func (s *server) route() {
	s.requests = map[string]request{
		protocol.MethodTextDocumentHover:          queryHandler(s, s.session.Guide, s.hover),
		protocol.MethodTextDocumentDefinition:     queryHandler(s, s.session.Guide, s.definition),
		protocol.MethodTextDocumentDocumentSymbol: queryHandler(s, s.session.Guide, s.symbols),
		protocol.MethodTextDocumentReferences:     queryHandler(s, s.session.Subject, s.references),
		protocol.MethodTextDocumentCompletion:     queryHandler(s, s.session.Subject, s.completion),
		protocol.MethodTextDocumentInlayHint:      queryHandler(s, s.session.Subject, s.inlayHints),
		protocol.MethodTextDocumentPrepareRename:  queryHandler(s, s.session.Subject, s.prepareRename),
		protocol.MethodTextDocumentRename:         queryHandler(s, s.session.Subject, s.rename),
		protocol.MethodTextDocumentCodeAction:     s.codeActions,
		protocol.MethodWorkspaceExecuteCommand:    s.executeCommand,
	}
	rescan := func([]byte) error {
		s.session.Rescan()
		return nil
	}
	s.notifications = map[string]notification{
		protocol.MethodInitialized:                    s.initialized,
		protocol.MethodCancelRequest:                  decoded(s.cancelRequest),
		protocol.MethodTextDocumentDidOpen:            s.didOpen,
		protocol.MethodTextDocumentDidChange:          decoded(s.didChange),
		protocol.MethodTextDocumentDidClose:           decoded(s.didClose),
		protocol.MethodTextDocumentDidSave:            rescan,
		protocol.MethodWorkspaceDidChangeWatchedFiles: rescan,
	}
}

func decode[P any](raw []byte) (*P, error) {
	params := new(P)
	if err := protocol.Unmarshal(raw, params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	return params, nil
}

func decoded[P any](handle func(*P)) notification {
	return func(raw []byte) error {
		params, err := decode[P](raw)
		if err == nil {
			handle(params)
		}
		return err
	}
}

func (s *server) receive(body []byte) {
	message, err := jsonrpc2.DecodeMessage(body)
	switch message := message.(type) {
	case *jsonrpc2.Call:
		s.call(message)
	case *jsonrpc2.Notification:
		s.notice(message)
	case *jsonrpc2.Response:
		// Polling covers a refusal to watch files, and an edit that is refused leaves its diagnostic.
	default:
		s.reply(jsonrpc2.ID{}, nil, err)
	}
}

func (s *server) notice(message *jsonrpc2.Notification) {
	handle := s.notifications[message.Method()]
	s.exited = message.Method() == protocol.MethodExit
	if s.phase != running || handle == nil {
		return
	}
	if _, err := recovering(s, func() (struct{}, error) { return struct{}{}, handle(message.Params()) }); err != nil {
		s.log(message.Method() + ": " + err.Error())
	}
}

func (s *server) call(message *jsonrpc2.Call) {
	id, method := message.ID(), message.Method()
	switch begin := s.requests[method]; {
	case s.phase == shutDown:
		s.reply(id, nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down"))
	case method == protocol.MethodInitialize:
		s.initialize(id, message.Params())
	case s.phase == starting:
		s.reply(id, nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, `"initialize" has to come first`))
	case method == protocol.MethodShutdown:
		s.shutdown(id)
	case begin == nil:
		s.reply(id, nil, jsonrpc2.NewError(jsonrpc2.MethodNotFound, "unknown method "+source.Quote(method)))
	default:
		finish, err := recovering(s, func() (answer, error) { return begin(message.Params()) })
		if err != nil {
			s.reply(id, nil, err)
			return
		}
		s.answer(id, finish)
	}
}

func (s *server) answer(id jsonrpc2.ID, finish answer) {
	ctx, cancel := context.WithCancel(s.ctx)
	s.inFlight.Store(id, cancel)
	s.answers.Go(func() {
		defer cancel()
		result, err := recovering(s, func() (any, error) { return finish(ctx) })
		s.inFlight.Delete(id)
		if ctx.Err() != nil {
			err = protocol.ErrRequestCancelled
		}
		s.reply(id, result, err)
	})
}

func (s *server) cancelRequest(params *protocol.CancelParams) {
	var id jsonrpc2.ID
	switch given := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(given))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(given))
	}
	if cancel, found := s.inFlight.Load(id); found {
		cancel.(context.CancelFunc)()
	}
}

// recovering turns a panic into an error, and logs where it was.
func recovering[R any](s *server, handle func() (R, error)) (_ R, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
			s.log(fmt.Sprintf("%v\n%s", err, debug.Stack()))
		}
	}()
	return handle()
}

func (s *server) reply(id jsonrpc2.ID, result any, err error) {
	var raw []byte
	if err == nil {
		raw, err = protocol.Marshal(result)
	}
	if _, hasCode := errors.AsType[*jsonrpc2.Error](err); err != nil && !hasCode {
		err = jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
	s.out.send(jsonrpc2.NewResponse(id, raw, err))
}

// encode is for the protocol's own types, which cannot fail to encode.
func encode(value any) []byte {
	raw, _ := protocol.Marshal(value)
	return raw
}

func (s *server) notify(method string, params any) {
	s.out.send(jsonrpc2.NewNotification(method, encode(params)))
}

func (s *server) log(message string) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message})
}
