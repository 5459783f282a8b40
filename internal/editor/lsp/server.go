// Package lsp is the language server. It only translates: package session checks, and package
// assist knows what is at a position.
package lsp

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"

	"github.com/steplint/steplint/internal/editor/session"
	"github.com/steplint/steplint/internal/project"
)

const (
	defaultPoll = time.Second
	// drainTimeout is how long the end waits for a client to read what is left.
	drainTimeout = 2 * time.Second
)

// ErrNoShutdown reports that the client left without the request to shut down.
var ErrNoShutdown = errors.New("the client left without shutting the server down")

// Options configures a server.
type Options struct {
	Project project.Options
	Version string
	// CacheDir is where built-in schemas are written for the editor to open.
	CacheDir string
	// Poll is the time between looks for changes on disk that the client does not announce, and for
	// the end of its process. Zero means a second.
	Poll time.Duration
}

type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	options Options
	out     *outbox
	session *session.Session
	uris    *uris
	// requests and notifications are by method.
	requests      map[string]request
	notifications map[string]notification

	// These belong to the goroutine that reads, but client does not change once the server is running.
	ctx    context.Context
	stop   context.CancelFunc
	phase  phase
	exited bool
	client capabilities
	// lifetime outlasts ctx, which ends at the request to shut down. clientExited is closed when the client's process ends.
	lifetime     context.Context
	clientExited <-chan struct{}
	// editsSent numbers the requests to apply an edit.
	editsSent int64

	// inFlight holds the context.CancelFunc of each request, by its jsonrpc2.ID.
	inFlight sync.Map
	answers  sync.WaitGroup
}

// Serve talks to one client until it says "exit", closes its end or dies. The error is nil only if it
// asked for a shutdown first.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	return newServer(options).serve(ctx, in, out)
}

func newServer(options Options) *server {
	s := &server{options: options, out: newOutbox(), uris: &uris{cacheDir: options.CacheDir}}
	s.session = session.New(session.Options{
		Project: options.Project, Poll: cmp.Or(options.Poll, defaultPoll), Publish: s.publish, Withdraw: s.withdraw,
	})
	s.route()
	return s
}

func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) error {
	lifetime, end := context.WithCancel(context.WithoutCancel(ctx))
	defer end()
	s.lifetime = lifetime
	s.ctx, s.stop = context.WithCancel(ctx)
	written := make(chan error, 1)
	go func() { written <- s.out.drain(out) }()
	err := s.read(bufio.NewReader(in))
	s.stop()
	s.session.Wait() // publishing may be writing a built-in schema to the cache
	close(s.out.closed)
	select {
	case failed := <-written:
		err = cmp.Or(failed, err)
	case <-time.After(drainTimeout):
	}
	if err == nil && s.phase != shutDown {
		return ErrNoShutdown
	}
	return err
}

func (s *server) read(in *bufio.Reader) error {
	for !s.exited {
		// A read of standard input cannot be interrupted, so it has a goroutine of its own.
		var body []byte
		done := make(chan error, 1)
		go func() {
			var err error
			body, err = readFrame(in)
			done <- err
		}()
		var err error
		select {
		case <-s.clientExited:
			return nil
		case err = <-done:
		}
		switch {
		case errors.Is(err, errNoLength):
			s.reply(jsonrpc2.ID{}, nil, jsonrpc2.NewError(jsonrpc2.ParseError, err.Error()))
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		default:
			s.receive(body)
		}
	}
	return nil
}
