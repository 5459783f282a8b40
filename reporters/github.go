package reporters

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
)

// The runner's escapes for the two parts of a workflow command.
var (
	commandData     = strings.NewReplacer("%", "%25", "\n", "%0A")
	commandProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
)

// GitHub writes an annotation for each failure and finding, as workflow commands of GitHub
// Actions, and then a summary.
func GitHub(w io.Writer, result *checker.Result, options Options) error {
	result = foldDefects(result)
	out, repository := bufio.NewWriter(w), newRepository(options.Root)
	property := func(text string) string { return commandProperty.Replace(escape.Text(text)) }
	for _, failure := range options.Failures {
		fmt.Fprintf(out, "::error file=%s,title=Not checked::%s\n",
			property(repository.locate(failure.File).path), commandData.Replace(escape.Text(oneLine(failure.Message))))
	}
	for i := range result.Findings {
		f := &result.Findings[i]
		at := smallRegion(f.Location, f.Excerpt.Marked)
		// The log shows only the message, so that repeats the place and the rule.
		message := escape.Text(fmt.Sprintf("%s: %s [%s]", position(at), f.Message, f.Rule))
		for _, related := range f.Related {
			message += "\n" + escape.Line(position(related.Location)+": "+related.Message)
		}
		fmt.Fprintf(out, "::%s file=%s,line=%d,endLine=%d,col=%d,endColumn=%d,title=%s::%s\n", f.Severity,
			property(repository.locate(f.File).path), at.Line, at.EndLine, at.Column, at.EndColumn, property(f.Rule), commandData.Replace(message))
	}
	fmt.Fprintln(out, summaryLine(result.Summary, len(options.Failures)))
	return out.Flush()
}
