// Package lsptest is an editor for tests of the language server. It shares no code with the
// server, so it reads the protocol as a real client would.
package lsptest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// patience only ends a test that would otherwise hang.
const patience = time.Minute

// Object is a JSON object to send.
type Object = map[string]any

// Message is anything that the server sends.
type Message struct {
	ID             json.RawMessage
	Method         string
	Params, Result json.RawMessage
	Error          *struct {
		Code    int
		Message string
	}
}

// Diagnostic is what the protocol calls so.
type Diagnostic struct {
	Range                 Range
	Severity              int
	Code, Source, Message string
	RelatedInformation    []struct {
		Location Location
		Message  string
	}
}

// Published is one notification of diagnostics.
type Published struct {
	URI         string
	Version     *int
	Diagnostics []Diagnostic
}

// Codes joins the diagnostics' codes, with "!" for one that has none.
func (p Published) Codes() string {
	codes := make([]string, len(p.Diagnostics))
	for i, d := range p.Diagnostics {
		codes[i] = d.Code
		if d.Code == "" {
			codes[i] = "!"
		}
	}
	return strings.Join(codes, " ")
}

// Client belongs to one goroutine.
type Client struct {
	tb       testing.TB
	to       io.Writer
	incoming chan Message
	lastID   int
	versions map[string]int
	// Shown holds the latest diagnostics that have been read, by what URI makes of the file's path.
	Shown map[string]Published
	// Log holds all that has been read.
	Log []Message
}

// New talks to a server that has not been initialized.
func New(tb testing.TB, from io.Reader, to io.Writer) *Client {
	c := &Client{tb: tb, to: to, incoming: make(chan Message, 1<<12), versions: map[string]int{}, Shown: map[string]Published{}}
	go func() {
		defer close(c.incoming)
		for in := textproto.NewReader(bufio.NewReader(from)); ; {
			header, err := in.ReadMIMEHeader()
			length, bad := strconv.Atoi(header.Get("Content-Length"))
			if err != nil || bad != nil {
				return
			}
			var message Message
			body := make([]byte, length)
			if _, err := io.ReadFull(in.R, body); err != nil || json.Unmarshal(body, &message) != nil {
				return
			}
			c.incoming <- message
		}
	}()
	return c
}

// URI spells a path as net/url does, which escapes less than the server's library.
func URI(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// Write sends bytes as they are.
func (c *Client) Write(raw string) {
	c.tb.Helper()
	if _, err := io.WriteString(c.to, raw); err != nil {
		c.tb.Fatal(err)
	}
}

// Send frames a message's body.
func (c *Client) Send(body string) {
	c.Write(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

func (c *Client) send(message Object) {
	message["jsonrpc"] = "2.0"
	body, err := json.Marshal(message)
	if err != nil {
		c.tb.Fatal(err)
	}
	c.Send(string(body))
}

// Notify sends a notification.
func (c *Client) Notify(method string, params Object) {
	c.send(Object{"method": method, "params": params})
}

// Next returns the server's next message.
func (c *Client) Next() Message {
	c.tb.Helper()
	select {
	case message, more := <-c.incoming:
		if !more {
			c.tb.Fatal("the server's output has ended, or is not the protocol")
		}
		c.Log = append(c.Log, message)
		if message.Method == "textDocument/publishDiagnostics" {
			published := Decode[Published](c.tb, message.Params)
			named, err := url.Parse(published.URI)
			if err != nil {
				c.tb.Fatal(err)
			}
			c.Shown[URI(named.Path)] = published
		}
		return message
	case <-time.After(patience):
		c.tb.Fatalf("the server is silent; it shows %+v", c.Shown)
		return Message{}
	}
}

// Ask sends a request, and returns its id.
func (c *Client) Ask(method string, params Object) int {
	c.lastID++
	c.send(Object{"id": c.lastID, "method": method, "params": params})
	return c.lastID
}

// Answer waits for the response to a request.
func (c *Client) Answer(id int) Message {
	c.tb.Helper()
	for {
		if message := c.Next(); message.Method == "" && string(message.ID) == strconv.Itoa(id) {
			return message
		}
	}
}

// Call returns the result of a request that has to succeed.
func Call[R any](c *Client, method string, params Object) R {
	c.tb.Helper()
	response := c.Answer(c.Ask(method, params))
	if response.Error != nil {
		c.tb.Fatalf("%s: %+v", method, *response.Error)
	}
	return Decode[R](c.tb, response.Result)
}

// Decode reads JSON that has to fit.
func Decode[R any](tb testing.TB, raw json.RawMessage) (result R) {
	tb.Helper()
	if err := json.Unmarshal(raw, &result); err != nil {
		tb.Fatalf("%v in %s", err, raw)
	}
	return result
}

// Initialize returns the server's capabilities.
func (c *Client) Initialize(capabilities Object) Object {
	c.tb.Helper()
	result := Call[struct{ Capabilities Object }](c, "initialize", Object{"processId": nil, "rootUri": nil, "capabilities": capabilities})
	c.Notify("initialized", Object{})
	return result.Capabilities
}

// Open opens a buffer.
func (c *Client) Open(path, text string) {
	c.versions[path]++
	c.Notify("textDocument/didOpen", Object{"textDocument": Object{"uri": URI(path), "languageId": "text", "version": c.versions[path], "text": text}})
}

// Replace sends a buffer's whole new text.
func (c *Client) Replace(path, text string) { c.change(path, []Object{{"text": text}}) }

// Edit sends edits that all refer to the buffer as it is, in order of position.
func (c *Client) Edit(path string, edits ...Edit) {
	var changes []Object
	for _, edit := range slices.Backward(edits) {
		changes = append(changes, Object{"range": edit.Range, "text": edit.NewText})
	}
	c.change(path, changes)
}

func (c *Client) change(path string, changes []Object) {
	c.versions[path]++
	c.Notify("textDocument/didChange", Object{"textDocument": Object{"uri": URI(path), "version": c.versions[path]}, "contentChanges": changes})
}

// Close closes a buffer.
func (c *Client) Close(path string) {
	c.Notify("textDocument/didClose", Object{"textDocument": Object{"uri": URI(path)}})
}

// Checked waits for the diagnostics of a buffer's latest version.
func (c *Client) Checked(path string) Published {
	c.tb.Helper()
	for {
		if shown := c.Shown[URI(path)]; shown.Version != nil && *shown.Version == c.versions[path] {
			return shown
		}
		c.Next()
	}
}

// Await waits until a file's diagnostics have these Codes, and are of no earlier version.
func (c *Client) Await(path, codes string) Published {
	c.tb.Helper()
	for {
		if shown, found := c.Shown[URI(path)]; found && shown.Codes() == codes && (shown.Version == nil || *shown.Version == c.versions[path]) {
			return shown
		}
		c.Next()
	}
}
