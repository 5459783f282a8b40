package lsp

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"

	"go.lsp.dev/jsonrpc2"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

// Framing is done here because jsonrpc2's connection ends at the first malformed message, and
// its stream allocates whatever length a header claims.

// maxMessage leaves room for the largest file that is checked by default, and its escapes.
const maxMessage = 2 * source.DefaultSizeLimit

// lengthHeader may follow the rest of a message whose own length was wrong.
var lengthHeader = memo.Regexp(`(?i)content-length:\s*(\d{1,18})\s*$`)

var errNoLength = errors.New("a message needs a Content-Length header of at most 2 GiB")

// readFrame returns the body of the next message. After errNoLength, reading can go on.
func readFrame(in *bufio.Reader) ([]byte, error) {
	length, isHeader := int64(-1), false
	for {
		line, err := in.ReadBytes('\n')
		if err != nil {
			return nil, err
		}
		if match := lengthHeader().FindSubmatch(line); match != nil {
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

// outbox writes messages in order, and never makes a sender wait: a client that is busy writing
// may not be reading.
type outbox struct {
	mutex   sync.Mutex
	pending []byte
	// ready tells drain of pending messages, and closed that no more need to be written.
	ready, closed chan struct{}
}

func newOutbox() *outbox { return &outbox{ready: make(chan struct{}, 1), closed: make(chan struct{})} }

func (o *outbox) send(message jsonrpc2.Message) {
	body := jsonrpc2.AppendMessage(nil, message)
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.pending = append(fmt.Appendf(o.pending, "Content-Length: %d\r\n\r\n", len(body)), body...)
	select {
	case o.ready <- struct{}{}:
	default:
	}
}

// drain returns once the outbox is closed, and all that was sent before is written.
func (o *outbox) drain(to io.Writer) error {
	for open := true; open; {
		select {
		case <-o.ready:
		case _, open = <-o.closed:
		}
		o.mutex.Lock()
		batch := bytes.NewReader(o.pending)
		o.pending = nil
		o.mutex.Unlock()
		if _, err := batch.WriteTo(to); err != nil {
			return err
		}
	}
	return nil
}
