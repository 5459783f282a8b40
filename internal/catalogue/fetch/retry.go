package fetch

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

const (
	maxAttempts = 4
	// firstBackoff doubles with each attempt.
	firstBackoff = time.Second
)

// transientError is a failure that another attempt may not meet.
type transientError struct {
	error
	// retryAfter is the reply's header of that name, if it has one.
	retryAfter string
}

var errCutOff = transientError{error: errors.New("the reply was cut off")}

// withRetries repeats a request while it fails with a transientError, and the wait ends before ctx does.
func withRetries(ctx context.Context, backoff time.Duration, request func() ([]byte, error)) ([]byte, error) {
	for attempt := 1; ; attempt, backoff = attempt+1, 2*backoff {
		content, err := request()
		failure, isTransient := errors.AsType[transientError](err)
		if !isTransient || ctx.Err() != nil {
			return content, err
		}
		if attempt == maxAttempts {
			return nil, fmt.Errorf("%w, in the last of %d attempts", err, attempt)
		}
		wait := failure.wait(backoff)
		if deadline, limited := ctx.Deadline(); limited && wait >= time.Until(deadline) {
			return nil, fmt.Errorf("%w, and waiting %v to try again would pass the time limit", err, wait.Round(time.Second))
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// wait reads Retry-After, which is a number of seconds or a date (RFC 9110, 10.2.3).
func (e transientError) wait(otherwise time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(e.retryAfter, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(e.retryAfter); err == nil {
		return max(time.Until(date), 0)
	}
	return otherwise
}
