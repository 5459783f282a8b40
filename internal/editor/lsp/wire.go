package lsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"sync"

	"go.lsp.dev/jsonrpc2"

	"github.com/steplint/steplint/internal/source"
)

// Framing is done here because jsonrpc2's connection ends at the first malformed message, and
// its stream allocates whatever length a header claims.

// maxMessage leaves room for the largest file that is checked by default, and its escapes.
const maxMessage = 2 * source.DefaultSizeLimit

// lengthHeader may follow the rest of a message whose own length was wrong.
var lengthHeader = regexp.MustCompile(`(?i)content-length:\s*(\d{1,18})\s*$`)

var errNoLength = errors.New("a message needs a Content-Length header of at most 2 GiB")

// readFrame returns the body of the next message. After errNoLength, reading can go on.
func readFrame(in *bufio.Reader) ([]byte, error) {
	length, isHeader := int64(-1), false
	for {
		line, err := in.ReadBytes('\n')
		if err != nil {
			return nil, err
		}
		if match := lengthHeader.FindSubmatch(line); match != nil {
			length, _ = strconv.ParseInt(string(match[1]), 10, 64) // 18 digits fit
		}
		isBlank := len(bytes.TrimSpace(line)) == 0
		if isBlank && isHeader {
			break
		}
		isHeader = !isBlank
	}
	if length < 0 || length > maxMessage {
		return nil, errNoLength
	}
	var body bytes.Buffer
	_, err := io.CopyN(&body, in, length)
	return body.Bytes(), err
}

// frame is a result of readFrame.
type frame struct {
	body []byte
	err  error
}

// readFrames reads in a goroutine of its own, since a read of standard input cannot be interrupted.
func readFrames(ctx context.Context, in *bufio.Reader) <-chan frame {
	frames := make(chan frame)
	go func() {
		for next := (frame{}); next.err == nil || errors.Is(next.err, errNoLength); {
			next.body, next.err = readFrame(in)
			select {
			case frames <- next:
			case <-ctx.Done():
				return
			}
		}
	}()
	return frames
}

// outbox writes messages in order, and never makes a sender wait: a client that is busy writing
// may not be reading.
type outbox struct {
	mutex   sync.Mutex
	pending []byte
	closed  bool
	ready   chan struct{}
}

func newOutbox() *outbox { return &outbox{ready: make(chan struct{}, 1)} }

func (o *outbox) send(message jsonrpc2.Message) {
	body := jsonrpc2.AppendMessage(nil, message)
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.closed {
		return
	}
	o.pending = append(fmt.Appendf(o.pending, "Content-Length: %d\r\n\r\n", len(body)), body...)
	select {
	case o.ready <- struct{}{}:
	default:
	}
}

// close lets drain return once all that was sent is written.
func (o *outbox) close() {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.closed = true
	close(o.ready)
}

func (o *outbox) drain(to io.Writer) error {
	for range o.ready {
		o.mutex.Lock()
		batch := o.pending
		o.pending = nil
		o.mutex.Unlock()
		if len(batch) == 0 {
			continue
		}
		if _, err := to.Write(batch); err != nil {
			return err
		}
	}
	return nil
}
