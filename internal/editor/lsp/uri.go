package lsp

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"go.lsp.dev/uri"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// uris relates files to the client's names for them.
type uris struct {
	cacheDir string
	// spellings holds the uri.URI of each file that has been opened, by path. Decoding puts a URI
	// in canonical form, but clients may know a document only as they spelt it.
	spellings sync.Map
	copies    memo.Fallible[string, string]
}

// pathOf returns "" for what is no file, such as a document from version control.
func pathOf(u uri.URI) string {
	if !strings.EqualFold(u.Scheme(), "file") {
		return ""
	}
	if strings.EqualFold(u.Authority(), "localhost") {
		u = uri.File(u.Path())
	}
	return paths.Abs(u.FsPath())
}

func (u *uris) ofPath(path string) uri.URI {
	if spelt, found := u.spellings.Load(path); found {
		return spelt.(uri.URI)
	}
	return uri.File(path)
}

// of returns the URI of a file. A built-in one is first written where the editor can open it.
func (u *uris) of(file *source.File) (uri.URI, error) {
	name, isBuiltin := strings.CutPrefix(file.Name, schema.BuiltinPrefix)
	if !isBuiltin {
		return u.ofPath(paths.Abs(name)), nil
	}
	path, err := u.copies.Get(name, func() (string, error) { return u.writeCopy(name, file.Text) })
	return u.ofPath(path), err
}

// writeCopy names the folder after the content, so that several versions of steplint can share the cache.
func (u *uris) writeCopy(name, text string) (string, error) {
	if u.cacheDir == "" {
		return "", errors.New("there is no cache folder to write built-in schemas to")
	}
	sum := sha256.Sum256([]byte(text))
	path := filepath.Join(u.cacheDir, "builtin", hex.EncodeToString(sum[:6]), filepath.Base(name))
	if present, err := os.ReadFile(path); err == nil && string(present) == text {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return "", err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".draft-*")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.Remove(draft.Name()) }() // it is gone if all went well
	_, err = draft.WriteString(text)
	err = errors.Join(err, draft.Chmod(0o444), draft.Close())
	if err != nil {
		return "", err
	}
	return path, os.Rename(draft.Name(), path)
}
