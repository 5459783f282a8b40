package flow

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// WriteMarkdown writes the picture of each task, and below it the faults that it marks.
// A task that is too large is left out and named in the error.
func (l Legend) WriteMarkdown(w io.Writer, pop *population.Population, tasks []population.ID, faults map[population.ID][]string) (tooLarge, err error) {
	var blocks []string
	for _, task := range tasks {
		picture, err := l.Draw(pop, task, func(id population.ID) bool { return len(faults[id]) > 0 })
		if err != nil {
			tooLarge = errors.Join(tooLarge, fmt.Errorf("the task %s is not drawn: %w", source.Quote(l.Label(pop, task)), err))
			continue
		}
		blocks = append(blocks, escape.Fenced("mermaid", picture.Mermaid)+"\n")
		var lines []string
		for _, id := range picture.Faulty {
			for _, fault := range faults[id] {
				lines = append(lines, escape.Line(fault))
			}
		}
		if len(lines) > 0 {
			blocks = append(blocks, escape.Fenced("text", strings.Join(lines, "\n"))+"\n")
		}
	}
	_, err = io.WriteString(w, strings.Join(blocks, "\n"))
	return tooLarge, err
}
