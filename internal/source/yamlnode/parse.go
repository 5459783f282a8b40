// Package yamlnode reads the YAML that people write to steer steplint, such as rule files and
// configuration. It is strict, and every fault is a *source.Error.
package yamlnode

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

// MaxNodes bounds the values in one document, once its aliases are expanded.
const MaxNodes = 1_000_000

// Parse returns the documents of a file, leaving out empty ones. The file comes from source.Decode.
func Parse(file *source.File) ([]Node, error) {
	decoder := yaml.NewDecoder(NewReader(file.Text))
	var documents []Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return documents, nil
		case err != nil:
			return nil, syntaxError(file, err)
		}
		for _, content := range document.Content {
			if _, err := (sizes{}).of(Node{file, content}); err != nil {
				return nil, err
			}
			if root := wrap(file, content); root.Exists() {
				documents = append(documents, root)
			}
		}
	}
}

func syntaxError(file *source.File, err error) error {
	message, offset := err.Error(), uint32(0)
	if cause, ok := errors.AsType[*yaml.LoadError](err); ok {
		message, offset = cause.Message, file.Offset(source.Position{Line: cause.Mark.Line, Column: cause.Mark.Column})
		if cause.ContextMsg != "" {
			message += " " + cause.ContextMsg
		}
	}
	// Neither of these characters shows in an editor.
	switch before := file.Text[:offset]; {
	case strings.HasPrefix(file.Text[offset:], "\t"):
		message += "; indent with spaces, not tabs"
	case strings.Contains(before, ":\u00a0"):
		offset = uint32(strings.Index(before, ":\u00a0") + 1)
		message = "a no-break space follows the colon; use a plain one"
	}
	return source.Errorf(source.Place{File: file, Span: source.Span{Start: offset, End: offset}}, "invalid YAML: %s", message)
}

// sizes holds the expanded size of each anchored node, which is zero while it is being measured.
type sizes map[*yaml.Node]int

func (s sizes) of(n Node) (int, error) {
	if target := n.yaml.Alias; target != nil {
		size, seen := s[target]
		if !seen {
			return s.of(Node{n.file, target})
		}
		if size == 0 {
			return 0, n.Errorf("the alias *%s is inside the value that it names", n.yaml.Value)
		}
		return size, nil
	}
	if n.yaml.Anchor != "" {
		s[n.yaml] = 0
	}
	total := 1
	for _, child := range n.yaml.Content {
		size, err := s.of(Node{n.file, child})
		if err != nil {
			return 0, err
		}
		total += size
		if total > MaxNodes {
			return 0, Node{n.file, child}.Errorf("limit of %d values in one YAML document passed, counting what aliases repeat", MaxNodes)
		}
	}
	if n.yaml.Anchor != "" {
		s[n.yaml] = total
	}
	return total, nil
}

var version12 = memo.Regexp(`(?m)^(%YAML[ \t]+1\.)2`)

// NewReader feeds a text to the library, which refuses "%YAML 1.2" although it reads that version.
// All offsets stay the same.
func NewReader(text string) io.Reader {
	if strings.Contains(text, "%YAML") {
		text = version12().ReplaceAllString(text, "${1}1")
	}
	return strings.NewReader(text)
}
