// Package fetch downloads editions of the catalogue. It is the only package that opens a
// connection, and only the command imports it.
package fetch

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/source"
)

// MirrorVariable is the environment variable that sets Client.Mirror.
const MirrorVariable = "STEPLINT_SCHEMA_MIRROR"

const (
	defaultTimeLimit = 2 * time.Minute
	maxRedirects     = 5
)

// Client fetches editions. The zero value uses the catalogue's addresses.
type Client struct {
	// Mirror is a URL or folder that holds ID.exp. If it is set, it is the only source.
	Mirror string
	// Progress, if set, is told what fraction of a download has arrived.
	Progress func(fraction float64)

	// Tests set these.
	transport          http.RoundTripper
	timeLimit, backoff time.Duration
}

// Get returns an edition's file, once its hash has been verified.
func (c Client) Get(ctx context.Context, e *catalogue.Edition) ([]byte, error) {
	addresses, read := e.Addresses, c.fromPublisher
	switch scheme, _, _ := strings.Cut(strings.ToLower(c.Mirror), "://"); {
	case c.Mirror == "":
	case scheme == "http" || scheme == "https":
		address, err := url.JoinPath(c.Mirror, e.FileName())
		if err != nil {
			return nil, fmt.Errorf("%s is not a valid URL: %w", MirrorVariable, withoutURL(err))
		}
		addresses, read = []string{address}, c.download
	case strings.Contains(c.Mirror, "://"):
		return nil, fmt.Errorf("%s must be a folder's path, or a URL that starts with https:// or http://", MirrorVariable)
	default:
		addresses, read = []string{filepath.Join(c.Mirror, e.FileName())}, fromFolder
	}
	var failures strings.Builder
	for _, address := range addresses {
		content, err := read(ctx, address, e)
		if err == nil && !e.Is(string(content)) {
			err = errors.New("this is not the published file: its SHA-256 differs")
		}
		if err == nil || ctx.Err() != nil {
			return content, ctx.Err()
		}
		fmt.Fprintf(&failures, "\n  %s: %v", withoutPassword(address), err)
	}
	advice := "Try again, or set " + MirrorVariable + " to a folder or URL that holds " + e.FileName() + "."
	if c.Mirror != "" {
		advice = fmt.Sprintf(`%s is the only source while it is set. Fill it with "steplint schema fetch --dir DIR %s".`, MirrorVariable, e.ID)
	}
	return nil, fmt.Errorf("cannot fetch %s%s\n  %s", e, failures.String(), advice)
}

func fromFolder(_ context.Context, name string, e *catalogue.Edition) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, source.WithoutPath(err)
	}
	defer func() { _ = file.Close() }() // it is only read
	return readUpTo(file, e.MaxSize())
}

func (c Client) fromPublisher(ctx context.Context, address string, e *catalogue.Edition) ([]byte, error) {
	if !strings.HasPrefix(address, "https://") {
		return nil, errors.New("the address is not HTTPS")
	}
	address, member, packed := strings.Cut(address, "!")
	content, err := c.download(ctx, address, e)
	if err != nil || !packed {
		return content, err
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, err
	}
	for _, file := range archive.File {
		if path.Base(file.Name) == member {
			r, err := file.Open()
			if err != nil {
				return nil, err
			}
			return readUpTo(r, e.MaxSize())
		}
	}
	return nil, fmt.Errorf("the archive has no %s", member)
}

func (c Client) download(ctx context.Context, address string, e *catalogue.Edition) ([]byte, error) {
	limit := cmp.Or(c.timeLimit, defaultTimeLimit)
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	content, err := withRetries(ctx, cmp.Or(c.backoff, firstBackoff), func() ([]byte, error) { return c.request(ctx, address, e) })
	if err != nil && ctx.Err() != nil {
		return nil, fmt.Errorf("time limit of %v passed", limit)
	}
	return content, withoutURL(err)
}

func (c Client) request(ctx context.Context, address string, e *catalogue.Edition) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "steplint")
	reply, err := (&http.Client{Transport: c.transport, CheckRedirect: checkRedirect}).Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = reply.Body.Close() }() // it is only read
	if reply.StatusCode != http.StatusOK {
		err := fmt.Errorf("the server answered %d %s", reply.StatusCode, http.StatusText(reply.StatusCode))
		if reply.StatusCode == http.StatusTooManyRequests || reply.StatusCode == http.StatusServiceUnavailable {
			err = transientError{err, reply.Header.Get("Retry-After")}
		}
		return nil, err
	}
	var body io.Reader = reply.Body
	if c.Progress != nil {
		body = io.TeeReader(body, &meter{total: cmp.Or(max(reply.ContentLength, 0), e.Published.Size), report: c.Progress})
	}
	content, err := readUpTo(body, e.MaxSize())
	// A body that ends with its connection shows a cut only by being short. An archive is shorter anyway.
	endsWithConnection := reply.Close && reply.ContentLength < 0 && reply.TransferEncoding == nil
	isShort := int64(len(content)) < e.LF.Size && !bytes.HasPrefix(content, []byte("PK"))
	if err != nil && !errors.Is(err, errTooLarge) || err == nil && endsWithConnection && isShort {
		return nil, errCutOff
	}
	return content, err
}

func checkRedirect(next *http.Request, earlier []*http.Request) error {
	switch {
	case len(earlier) > maxRedirects:
		return fmt.Errorf("it redirects more than %d times", maxRedirects)
	case earlier[0].URL.Scheme == "https" && next.URL.Scheme != "https":
		return fmt.Errorf("it redirects to %s, which is not HTTPS", next.URL.Redacted())
	}
	return nil
}

var errTooLarge = errors.New("this is not the published file")

func readUpTo(r io.Reader, limit int64) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(content)) > limit {
		return nil, fmt.Errorf("%w: it has more than %d bytes", errTooLarge, limit)
	}
	return content, source.WithoutPath(err)
}

// meter counts the bytes of a download.
type meter struct {
	done, total int64
	report      func(fraction float64)
}

func (m *meter) Write(data []byte) (int, error) {
	m.done += int64(len(data))
	m.report(min(float64(m.done)/float64(m.total), 1))
	return len(data), nil
}

func withoutURL(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err
	}
	return err
}

// withoutPassword keeps a mirror's password out of logs.
func withoutPassword(address string) string {
	if parsed, err := url.Parse(address); err == nil && parsed.User != nil {
		return parsed.Redacted()
	}
	return address
}
