package session

import (
	"hash/maphash"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/source/paths"
)

// stamp differs once a file may have changed. The zero value stands for a missing file.
type stamp struct {
	buffer         *Text
	exists         bool
	mode           fs.FileMode
	size, modified int64
}

func diskStamp(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{exists: true, mode: info.Mode(), size: info.Size(), modified: info.ModTime().UnixNano()}
}

func (s stamp) isRegular() bool { return s.buffer != nil || s.exists && s.mode.IsRegular() }

// buffers holds the open files by path. It never changes.
type buffers map[string]*Text

func (b buffers) stamp(name string) stamp {
	now := diskStamp(name)
	now.buffer = b[paths.Abs(name)]
	return now
}

// aspect is what about a path something depends on.
type aspect uint8

const (
	presence aspect = iota
	content
	listing
)

type input struct {
	name   string
	aspect aspect
}

// sighting is how an input was. A file that is saved or opened without a change keeps its digest.
type sighting struct {
	stamp  stamp
	digest uint64
}

// inputs remembers what something was built from. It is the file system to build it from.
type inputs struct {
	files   fs.FS
	buffers func() buffers

	mutex sync.Mutex
	seen  map[input]sighting
}

var seed = maphash.MakeSeed()

// note comes before the look, so that a change in between counts as one.
func (in *inputs) note(name string, aspect aspect) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	key := input{name, aspect}
	if _, known := in.seen[key]; !known {
		now := in.buffers().stamp(name)
		in.seen[key] = sighting{now, in.digest(key, now)}
	}
}

func (in *inputs) changed() bool {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	for key, was := range in.seen {
		now := in.buffers().stamp(key.name)
		if now == was.stamp && key.aspect != listing {
			continue
		}
		if in.digest(key, now) != was.digest {
			return true
		}
		in.seen[key] = sighting{now, was.digest}
	}
	return false
}

func (in *inputs) digest(key input, now stamp) uint64 {
	var hash maphash.Hash
	hash.SetSeed(seed)
	maphash.WriteComparable(&hash, [2]bool{now.isRegular(), now.mode.IsDir()})
	switch {
	case key.aspect == listing:
		entries, _ := fs.ReadDir(in.files, key.name) // an unreadable folder is like an empty one
		for _, entry := range entries {
			// Editors' swap and backup files come and go.
			if name := entry.Name(); !strings.HasPrefix(name, ".") && !strings.HasSuffix(name, "~") {
				maphash.WriteComparable(&hash, name)
			}
		}
	case key.aspect == content && now.isRegular():
		if file, err := in.files.Open(key.name); err == nil {
			_, _ = io.Copy(&hash, file) // a part gives another digest than the whole
			_ = file.Close()            // it was only read
		}
	}
	return hash.Sum64()
}

func (in *inputs) Open(name string) (fs.File, error) {
	in.note(name, content)
	return in.files.Open(name)
}

func (in *inputs) Stat(name string) (fs.FileInfo, error) {
	in.note(name, presence)
	return fs.Stat(in.files, name)
}

func (in *inputs) ReadDir(name string) ([]fs.DirEntry, error) {
	in.note(name, listing)
	return fs.ReadDir(in.files, name)
}
