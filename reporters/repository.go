package reporters

import (
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source/paths"
)

// repository gives files the names by which GitHub and GitLab know them.
type repository struct {
	root  string
	known map[string]repositoryPath
}

// repositoryPath has forward slashes. It is relative even outside the repository, since Microsoft's
// validator says that GitHub rejects an absolute URI there; only on another drive can it not be.
type repositoryPath struct {
	path   string
	inside bool
}

func newRepository(root string) *repository {
	return &repository{root: paths.Resolve(root), known: map[string]repositoryPath{}}
}

func isBuiltin(file string) bool { return strings.HasPrefix(file, schema.BuiltinPrefix) }

func (r *repository) locate(file string) repositoryPath {
	found, known := r.known[file]
	if !known {
		// GitHub cannot show a result in a symbolic link.
		found.path, found.inside = paths.Relative(r.root, paths.Resolve(file))
		r.known[file] = found
	}
	return found
}

func (p repositoryPath) isAbsolute() bool { return filepath.IsAbs(p.path) }

func (p repositoryPath) uri() string {
	if p.isAbsolute() {
		return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(p.path, "/")}).String()
	}
	// A colon would make the first segment a scheme.
	return strings.NewReplacer("%2F", "/", ":", "%3A", "+", "%2B").Replace(url.PathEscape(p.path))
}

// maxRegion is the widest range that is marked, in columns.
const maxRegion = 200

// smallRegion keeps a range to its first line: a pull request shows an alert only if all of
// its lines are in the diff. Marked is as much of that line as is known.
func smallRegion(at checker.Location, marked string) checker.Location {
	if at.EndLine != at.Line {
		at.EndLine, at.EndColumn = at.Line, at.Column+max(utf8.RuneCountInString(marked), 1)
	}
	at.EndColumn = min(max(at.EndColumn, at.Column), at.Column+maxRegion)
	return at
}
