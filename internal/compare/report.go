package compare

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/source"
)

// Reports holds the function that writes each format of report.
var Reports = map[string]func(io.Writer, *Result) error{"text": writeText, "json": writeJSON, "markdown": writeMarkdown}

type summary struct {
	Added   int `json:"added"`
	Removed int `json:"removed"`
	Changed int `json:"changed"`
	// Unread counts the places that could not be read.
	Unread int `json:"unread"`
}

func (r *Result) summary() summary {
	counts := map[Kind]int{}
	for _, change := range r.Changes {
		counts[change.Kind]++
	}
	return summary{counts[Added], counts[Removed], counts[Changed], len(r.Unread)}
}

func (s summary) String() string {
	text := fmt.Sprintf("%d added, %d removed, %d changed.", s.Added, s.Removed, s.Changed)
	if s.Added+s.Removed+s.Changed == 0 {
		text = "No differences."
	}
	if s.Unread > 0 {
		text += " The comparison is incomplete: " + diag.Count(s.Unread, "place") + " could not be read."
	}
	return text
}

// String says what has happened, without the place.
func (c *Change) String() string {
	text := fmt.Sprintf("%s %s (%s)", c.Kind, source.Clip(c.Instance, maxText), c.Entity)
	if c.Owner != "" {
		text += " in " + c.Owner
	}
	var parts []string
	for _, v := range c.Values {
		if c.Kind == Changed {
			parts = append(parts, v.Attribute+" "+cmp.Or(v.New, "unset")+", was "+cmp.Or(v.Old, "unset"))
		} else {
			parts = append(parts, v.Attribute+" "+v.Old+v.New)
		}
	}
	if len(parts) > 0 {
		text += ": " + strings.Join(parts, "; ")
	}
	return text
}

func writeText(w io.Writer, r *Result) error {
	out := bufio.NewWriter(w) // it keeps the first error
	for _, c := range r.Changes {
		_, _ = fmt.Fprintln(out, escape.Line(fmt.Sprintf("%s:%d: %s", c.File, c.Line, &c)))
	}
	_, _ = fmt.Fprintln(out, r.summary())
	return out.Flush()
}

func writeJSON(w io.Writer, r *Result) error {
	report := struct {
		Version int      `json:"version"`
		Changes []Change `json:"changes"`
		Summary summary  `json:"summary"`
	}{1, r.Changes, r.summary()}
	if err := json.MarshalWrite(w, report, jsontext.WithIndent(" "), jsontext.AllowInvalidUTF8(true)); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

// maxMarkdown keeps a report within what GitHub takes for a comment, in bytes.
const maxMarkdown = 60_000

// writeMarkdown puts the changes in a code block, which GitHub colours by their marks, and in which users' text stays text.
func writeMarkdown(w io.Writer, r *Result) error {
	marks, text := map[Kind]string{Added: "+ ", Removed: "- ", Changed: "! "}, "## Changes\n\n"+r.summary().String()+"\n"
	var lines strings.Builder
	listed := 0
	for ; listed < len(r.Changes) && lines.Len() < maxMarkdown; listed++ {
		c := &r.Changes[listed]
		lines.WriteString(marks[c.Kind] + escape.Text(source.Clip(c.String(), 4*maxSpelling)) + "\n")
	}
	if listed > 0 {
		text += "\n" + escape.Fenced("diff", strings.TrimSuffix(lines.String(), "\n")) + "\n"
	}
	if listed < len(r.Changes) {
		text += "\nThe text report has " + diag.Count(len(r.Changes)-listed, "more change") + ".\n"
	}
	_, err := io.WriteString(w, text)
	return err
}
