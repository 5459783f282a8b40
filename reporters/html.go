package reporters

import (
	"bufio"
	"crypto/sha256"
	_ "embed" // the page's template, style and script
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/source"
)

var (
	//go:embed html/page.html
	pageSource string
	//go:embed html/page.css
	pageStyle string
	//go:embed html/page.js
	pageScript string
)

// HTML writes one self-contained page for people: the verdict on each file, where to start, and the
// findings, with what breaks first and with filters. If they are too many to send by e-mail, it lists
// some of every rule, file, severity and impact, and counts the rest.
func HTML(w io.Writer, result *checker.Result, options Options) error {
	content := newPage(result, options)
	if content.LeftOut > 0 {
		options.notify(fmt.Sprintf("%d of %d findings are left out of the HTML report, to keep it small; its counts include them", content.LeftOut, content.Verdict.Total()))
	}
	out := bufio.NewWriter(w)
	if err := pageTemplate().Execute(out, content); err != nil {
		return err
	}
	return out.Flush()
}

// pageTemplate is parsed on first use, so that other formats do not pay for it.
var pageTemplate = sync.OnceValue(func() *template.Template {
	// A browser hashes the text with LF line ends, whatever the checkout had.
	unix := strings.NewReplacer("\r\n", "\n").Replace
	style, script := unix(pageStyle), unix(pageScript)
	policy := fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; base-uri 'none'; form-action 'none'", hashSource(style), hashSource(script))
	// Indentation would be repeated for every finding.
	markup := strings.ReplaceAll(unix(pageSource), "\t", "")
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"policy": func() string { return policy },
		"style":  func() template.CSS { return template.CSS(style) },
		"script": func() template.JS { return template.JS(script) },
		"text":   pageText,
		"lines":  pageLines,
		"quote":  quoteOf,
		"source": pageSourceText,
		"number": grouped,
		"count":  counted,
	}).Parse(markup))
})

// hashSource is how a Content-Security-Policy allows one inline element.
func hashSource(content string) string {
	sum := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// pageText spells out what html/template lets through: control characters and bidirectional overrides.
func pageText(text string) string { return displayed(source.Clip(text, maxPageText)) }

// pageLines is pageText for a text that keeps its line breaks.
func pageLines(text string) string {
	var out strings.Builder
	escape.WriteLines(&out, printableLines(source.Clip(text, maxPageText)))
	return strings.TrimSuffix(out.String(), "\n")
}

// pageSourceText is pageLines for a piece of a quotation, whose blanks all count.
func pageSourceText(text string) string {
	lines := strings.Split(source.Clip(text, maxPageText), "\n")
	for i, line := range lines {
		lines[i] = displayed(line)
		// The page may be printed into a CI log, where "::" at the start of a line is a command.
		if i > 0 {
			lines[i] = escape.Line(lines[i])
		}
	}
	return strings.Join(lines, "\n")
}

// grouped writes a count with commas between the thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return grouped(n) + " " + noun + "s"
}
