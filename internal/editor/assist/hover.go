package assist

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/express/show"
	"github.com/steplint/steplint/internal/source"
)

// A hover shows this much of a declaration or an instance.
const (
	maxDeclarationLines = 80
	maxInstanceLines    = 16
	maxLineLength       = 240
)

// Hover describes the text at a place, in paragraphs of preformatted text.
type Hover struct {
	Place      source.Place
	Paragraphs []string
}

// Hover describes what is at an offset.
func (s Subject) Hover(offset int) (Hover, bool) {
	v := s.read()
	m := v.meaningAt(offset)
	var paragraphs []string
	if m.field != nil {
		paragraphs = append(paragraphs, m.describe())
	}
	switch {
	case m.declares:
		paragraphs = append(paragraphs, v.heading(m.instance))
		if shape := v.shapeOf(m.instance.node); shape != nil {
			for _, leaf := range shape.Leaves {
				paragraphs = append(paragraphs, v.declaration(leaf.Type))
			}
		}
	case m.instance.node != nil && v.Elements != nil:
		paragraphs = append(paragraphs, m.instance.excerpt())
	case m.instance.node != nil:
		paragraphs = append(paragraphs, v.heading(m.instance)+"\n"+m.instance.excerpt())
	case m.named != nil:
		paragraphs = append(paragraphs, v.declaration(m.named))
	case m.schema != nil:
		paragraphs = append(paragraphs, clipLines(fmt.Sprintf("SCHEMA %s\nat %s", m.schema.Name, m.schema.Place), maxDeclarationLines))
	case m.expected != nil:
		if element, _ := m.expected.Innermost(); element.Name != "" && element.Entity == nil {
			paragraphs = append(paragraphs, v.declaration(element))
		}
	}
	return Hover{Place: v.place(m.span), Paragraphs: paragraphs}, len(paragraphs) > 0
}

func (s slot) describe() string {
	text := s.field.String() + " : " + typeOf(s.field)
	if s.parameter > 0 {
		text += fmt.Sprintf("\nparameter %d of %d in %s", s.parameter, s.parameters, strings.ToUpper(s.part.Name))
	}
	return clipLines(text, maxDeclarationLines)
}

func typeOf(field *schema.Field) string {
	switch {
	case field.Kind == express.Derived:
		return field.Type.String() + " (derived)"
	case field.Kind == express.Inverse:
		return field.Type.String() + " (inverse)"
	case !field.Mandatory:
		return "OPTIONAL " + field.Type.String()
	}
	return field.Type.String()
}

func (v *view) declaration(t *schema.Type) string {
	return clipLines(show.Describe(v.model, t), maxDeclarationLines)
}

// heading names an instance with its entity, and with its file if that is another.
func (v *view) heading(i instance) string {
	text := source.Clip(v.label(i.node), maxLineLength/2)
	if shape := v.shapeOf(i.node); shape != nil {
		text += " (" + shape.String() + ")"
	}
	if i.file != v.file {
		text += " in " + filepath.Base(i.file.Name)
	}
	return source.Printable(text)
}

// excerpt is the instance as it is written, less its indentation.
func (i instance) excerpt() string {
	before, _ := i.file.indentAt(i.node.From())
	indent := "\n" + before[:len(before)-len(strings.TrimLeft(before, " \t-"))]
	text := source.Clip(i.file.Text[i.node.From():i.node.End], 4*maxInstanceLines*maxLineLength)
	return clipLines(strings.ReplaceAll(text, strings.ReplaceAll(indent, "-", " "), "\n"), maxInstanceLines)
}

func clipLines(text string, limit int) string {
	lines := strings.SplitN(strings.TrimSpace(text), "\n", limit+1)
	if len(lines) > limit {
		lines[limit] = "..."
	}
	for i, line := range lines {
		lines[i] = source.Printable(source.Clip(strings.ReplaceAll(strings.TrimRight(line, "\r"), "\t", "  "), maxLineLength))
	}
	return strings.Join(lines, "\n")
}
