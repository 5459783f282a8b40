package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/catalogue/fetch"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
)

// fetcher fills a folder with editions. It tries each at most once, however many files need it.
type fetcher struct {
	command *cobra.Command
	dir     string
	// turn lets one download at a time have the progress bar.
	turn     sync.Mutex
	outcomes memo.Map[*catalogue.Edition, error]
	fetched  atomic.Int32
}

// fetchingCache is the user's cache, which downloads what it lacks.
func fetchingCache(command *cobra.Command) *engine.Cache {
	return (&fetcher{command: command, dir: catalogue.CacheDir()}).cache()
}

func (f *fetcher) cache() *engine.Cache { return &engine.Cache{Dir: f.dir, Fetch: f.fetch} }

// fetch leaves a sound file alone.
func (f *fetcher) fetch(e *catalogue.Edition) error {
	return f.outcomes.Get(e, func() error {
		if f.dir == "" {
			return fmt.Errorf("cannot fetch %s: this user has no cache folder; name one with %s", e, catalogue.CacheVariable)
		}
		if f.holds(e) {
			return nil
		}
		f.turn.Lock()
		defer f.turn.Unlock()
		var arrived atomic.Uint64
		if isTerminal(os.Stderr) {
			terminalProgress.start(os.Stderr, 0, "Fetching "+e.ID, func() float64 { return math.Float64frombits(arrived.Load()) })
		}
		err := f.download(e, func(fraction float64) { arrived.Store(math.Float64bits(fraction)) })
		terminalProgress.finish(func() {
			if err == nil {
				f.fetched.Add(1)
				complain(f.command.ErrOrStderr(), fmt.Sprintf("fetched %s into %s", e, f.dir))
			}
		})
		return err
	})
}

func (f *fetcher) holds(e *catalogue.Edition) bool {
	path := filepath.Join(f.dir, e.FileName())
	content, err := source.ReadDefinition(path, func() (io.ReadCloser, error) { return os.Open(path) })
	return err == nil && e.Is(string(content))
}

func (f *fetcher) download(e *catalogue.Edition, progress func(float64)) error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return fmt.Errorf("%w; name another folder with %s, or with --dir of \"steplint schema fetch\"", cannotWrite(f.dir, err), catalogue.CacheVariable)
	}
	ctx, path := f.command.Context(), filepath.Join(f.dir, e.FileName())
	content, err := fetch.Client{Mirror: os.Getenv(fetch.MirrorVariable), Progress: progress}.Get(ctx, e)
	if err != nil {
		return err
	}
	err = replaceFile(ctx, path, writeBytes(content))
	// On Windows, a parallel run that was first may have the file open.
	if err != nil && !f.holds(e) {
		return cannotWrite(path, err)
	}
	return nil
}
