package fetch

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"
)

// script answers with its replies in turn, and then with the last again. It opens no connection.
type script struct {
	replies []string
	start   time.Time
	// asked holds the second of each request.
	asked []int
}

func (s *script) RoundTrip(*http.Request) (*http.Response, error) {
	kind, retryAfter, _ := strings.Cut(s.replies[min(len(s.asked), len(s.replies)-1)], " ")
	s.asked = append(s.asked, int(time.Since(s.start).Seconds()))
	reply := &http.Response{StatusCode: http.StatusOK, Header: http.Header{"Retry-After": {retryAfter}}, ContentLength: -1}
	var body io.Reader = strings.NewReader(text[:10])
	switch kind {
	case "sound":
		body = strings.NewReader(text)
	case "cut":
		body = io.MultiReader(body, iotest.ErrReader(io.ErrUnexpectedEOF))
	case "reset":
		body = io.MultiReader(body, iotest.ErrReader(syscall.ECONNRESET))
	case "closed":
		reply.Close = true
	default:
		if _, err := fmt.Sscan(kind, &reply.StatusCode); err != nil {
			return nil, err
		}
	}
	reply.Body = io.NopCloser(body)
	return reply, nil
}

func TestRetries(t *testing.T) {
	for _, test := range []struct {
		replies []string
		asked   []int
		fault   string
	}{
		{[]string{"503", "429", "sound"}, []int{0, 1, 3}, ""},
		{[]string{"cut", "reset", "closed", "sound"}, []int{0, 1, 3, 7}, ""},
		{[]string{"429 30", "503 0", "sound"}, []int{0, 30, 30}, ""},
		// The clock of synctest starts in 2000.
		{[]string{"503 Sat, 01 Jan 2000 00:00:45 GMT", "503 Fri, 31 Dec 1999 00:00:00 GMT", "sound"}, []int{0, 45, 45}, ""},
		{[]string{"429 soon", "429 -5", "sound"}, []int{0, 1, 3}, ""},
		{[]string{"503"}, []int{0, 1, 3, 7}, "503 Service Unavailable, in the last of 4 attempts"},
		{[]string{"cut"}, []int{0, 1, 3, 7}, "cut off, in the last of 4 attempts"},
		{[]string{"429 3600"}, []int{0}, "waiting 1h0m0s to try again would pass the time limit"},
		{[]string{"429 99999999999999999999"}, []int{0}, "would pass the time limit"},
		{[]string{"429 70"}, []int{0, 70}, "would pass the time limit"},
		{[]string{"404"}, []int{0}, "404 Not Found"},
	} {
		synctest.Test(t, func(t *testing.T) {
			server := &script{replies: test.replies, start: time.Now()}
			expectOutcome(t, Client{transport: server}, edition("https://127.0.0.1/s.exp"), test.fault)
			if !slices.Equal(server.asked, test.asked) {
				t.Errorf("%q: asked at the seconds %v, want %v", test.replies, server.asked, test.asked)
			}
		})
	}
}
