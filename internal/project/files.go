package project

import (
	"bytes"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// files is the operating system's file system under an overlay, as an fs.FS that takes any of
// its paths. It remembers what was opened.
type files struct {
	overlay func() map[string][]byte
	watch   func(name string, read bool)
	cache   *engine.Cache

	mutex  sync.Mutex
	opened map[string]bool
}

// Files returns the file system in which a workspace with this overlay finds schemas and rules.
func Files(overlay func() map[string][]byte) fs.FS { return newFiles(Options{Overlay: overlay}) }

func newFiles(options Options) *files {
	f := &files{overlay: options.Overlay, watch: options.Watch, cache: options.Cache, opened: map[string]bool{}}
	if f.overlay == nil {
		f.overlay = func() map[string][]byte { return nil }
	}
	if f.watch == nil {
		f.watch = func(string, bool) {}
	}
	return f
}

// Cache implements engine.CacheFS.
func (f *files) Cache() engine.Cache {
	if f.cache != nil {
		return *f.cache
	}
	return engine.Cache{Dir: catalogue.CacheDir()}
}

func (f *files) buffer(name string) ([]byte, bool) {
	overlay := f.overlay()
	if len(overlay) == 0 {
		return nil, false
	}
	content, found := overlay[paths.Abs(name)]
	return content, found
}

func (f *files) Open(name string) (fs.File, error) {
	f.mutex.Lock()
	f.opened[name] = true
	f.mutex.Unlock()
	f.watch(name, true)
	if content, found := f.buffer(name); found {
		return bufferFile{bytes.NewReader(content), filepath.Base(name)}, nil
	}
	return os.Open(name)
}

func (f *files) Stat(name string) (fs.FileInfo, error) {
	f.watch(name, false)
	if content, found := f.buffer(name); found {
		return bufferFile{bytes.NewReader(content), filepath.Base(name)}, nil
	}
	return os.Stat(name)
}

// ReadDir also lists the buffers that have not been saved yet.
func (f *files) ReadDir(dir string) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(dir)
	overlay := f.overlay()
	if len(overlay) == 0 || err != nil {
		return entries, err
	}
	absolute, byName := paths.Abs(dir), map[string]fs.DirEntry{}
	for path, content := range overlay {
		if name := filepath.Base(path); filepath.Dir(path) == absolute {
			byName[name] = fs.FileInfoToDirEntry(bufferFile{bytes.NewReader(content), name})
		}
	}
	for _, entry := range entries {
		byName[entry.Name()] = entry
	}
	entries = nil
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		entries = append(entries, byName[name])
	}
	return entries, nil
}

func (f *files) isFile(name string) bool {
	info, err := f.Stat(name)
	return err == nil && !info.IsDir()
}

func (f *files) read(name string) ([]byte, error) {
	return source.ReadDefinition(name, func() (io.ReadCloser, error) { return f.Open(name) })
}

func (f *files) source(name string) source.Input {
	if content, found := f.buffer(name); found {
		return source.BytesInput(name, content)
	}
	return source.FileInput(name)
}

// bufferFile is an fs.File and its own fs.FileInfo.
type bufferFile struct {
	*bytes.Reader
	name string
}

func (b bufferFile) Stat() (fs.FileInfo, error) { return b, nil }
func (b bufferFile) Close() error               { return nil }
func (b bufferFile) Name() string               { return b.name }
func (b bufferFile) Mode() fs.FileMode          { return 0o444 }
func (b bufferFile) ModTime() time.Time         { return time.Time{} }
func (b bufferFile) IsDir() bool                { return false }
func (b bufferFile) Sys() any                   { return nil }
