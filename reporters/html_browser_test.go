package reporters_test

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

// instances selects the marked instance of each finding.
const instances = ".finding > .source mark"

func TestHTMLInABrowser(t *testing.T) {
	browser := startBrowser(t)
	open := func(t *testing.T, result *checker.Result) *tab {
		return openReport(browser, t, result, reporters.Options{})
	}
	repeated := func(count int) *checker.Result {
		return resultOf(slices.Repeat([]checker.Finding{finding("width", checker.Error, "a.stp", 1)}, count)...)
	}
	// What a page might ask for goes to this server, which must hear nothing.
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("a page asked for %s", r.URL) }))
	defer server.Close()

	t.Run("filters", func(t *testing.T) {
		page := open(t, delivery())
		page.expect("#status", "9 findings.")
		page.expect("h3 .tally", "3 findings", "2 findings", "1 finding", "3 findings")
		page.choose("file", "pump")
		page.expect(instances, "#10", "#21", "#30")
		page.expect("h3 .tally", "3 findings", "1 finding", "3 findings")
		page.choose("severity", "W")
		page.expect(instances, "#30")
		page.expect("#status", "3 findings for pump.stp · Warnings.")
		page.do(chromedp.Click(chromedp.CSS("[type=reset]")))
		page.expect(instances, "#10", "#7", "#21", "#2", "#30")
	})
	t.Run("filters narrow one another", func(t *testing.T) {
		page := open(t, delivery())
		offered := func(filter, want string) {
			t.Helper()
			page.expectTrue(fmt.Sprintf(`[...document.querySelectorAll("[name=%s] option:enabled")].map(o => o.text).join() === %q`, filter, want))
		}
		page.choose("file", "frame")
		offered("rule", "All rules,header (1),where/units.wr1 (1)")
		offered("impact", "All impacts,Degrades (1),Formal (1)")
		offered("file", "All files,pump.stp (7),frame.ifc (2)")
		page.choose("impact", "D")
		offered("file", "All files,pump.stp (1),frame.ifc (1)")
		offered("part", `All,IfcWall "North wall" (1)`)
	})
	t.Run("filters survive a reload", func(t *testing.T) {
		page := open(t, delivery())
		page.choose("part", "Hou")
		page.choose("words", "#20 twice")
		page.do(chromedp.Reload(), chromedp.WaitVisible(chromedp.CSS("#filters")))
		page.expect("#status", "1 finding for Housing · “#20 twice”.")
		page.do(chromedp.Click(chromedp.CSS("#files .tally")))
		page.expect("#status", "7 findings for pump.stp.")
	})
	t.Run("search", func(t *testing.T) {
		for words, want := range map[string][]string{"north": {"#7"}, "units.wr1": {"#7", "#21"}, "REMOVE housing": {"#21"}} {
			page := open(t, delivery())
			page.choose("words", words)
			page.expect(instances, want...)
		}
	})
	t.Run("a consequence stays under its cause", func(t *testing.T) {
		page := open(t, delivery())
		page.choose("rule", "where/c")
		page.expect(instances, "#10", "#12")
		page.expect(".context mark", "#10")
		page.expect("h3 .tally", "1 finding")
		page.expect("#status", "1 finding for where/circle.wr1.")
	})
	t.Run("keyboard", func(t *testing.T) {
		page := open(t, delivery())
		page.press(kb.Tab, kb.Enter, strings.Repeat(kb.Tab, 2), kb.ArrowDown) // the skip link, then file and impact
		page.expect(instances, "#10")
		page.press(strings.Repeat(kb.Tab, 5), kb.Enter) // part, rule, severity, search, then Clear
		page.press(kb.Tab, kb.Tab, kb.Enter)            // the rule's text, then the consequences
		page.expect(instances, "#10", "#11", "#12", "#7", "#21", "#2", "#30")
	})
	t.Run("more on request", func(t *testing.T) {
		page := open(t, repeated(30))
		page.expectCount("article", 5)
		page.press(kb.Tab, kb.Enter, strings.Repeat(kb.Tab, 6), kb.Enter) // skip to the findings, then pass the filters
		page.expectCount("article", 30)
		page.expectTrue(`document.activeElement === document.querySelectorAll("article")[5]`)
	})
	t.Run("counts include what is left out", func(t *testing.T) {
		page := open(t, flood(10_000))
		page.expect("#status", "10,000 findings, of which this page lists 2,000.")
		page.choose("file", "part004")
		page.choose("rule", "where/e.wr7")
		page.expectTrue(`document.getElementById("status").textContent.startsWith("20 findings for part004.stp · where/e.wr7,")`)
	})
	t.Run("print", func(t *testing.T) {
		result := delivery()
		result.Findings = append(repeated(30).Findings, result.Findings...)
		page := open(t, result)
		page.choose("severity", "E")
		run(page, chromedp.Evaluate[bool](`addEventListener("beforeprint", () => window.unfolded = document.querySelector(".consequences").open), true`))
		if pdf := run(page, chromedp.PrintToPDF()); !bytes.HasPrefix(pdf, []byte("%PDF")) {
			t.Error("printing gives no PDF")
		}
		page.expectTrue(`unfolded && !document.querySelector(".consequences").open`)
		dark := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}
		const inkIsDark = `getComputedStyle(document.body).color === "rgb(28, 36, 48)"`
		call(page, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: dark})
		page.expectTrue("!(" + inkIsDark + ")")
		call(page, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print", Features: dark})
		page.expectTrue(inkIsDark)
		page.expectCount("article", 33)
		page.expectCount("#filters, .more, .overview", 0)
		page.expect(".files .name", "pump.stp", "frame.ifc", "a.stp")
		page.expect("#status", "35 findings for Errors.")
	})
	t.Run("phone", func(t *testing.T) {
		result, long := delivery(), strings.Repeat("x", 300)
		f := &result.Findings[0]
		f.File, f.Rule, f.Owner, f.Message, f.Excerpt.After = long, long, long, long, long
		page := open(t, result)
		page.do(chromedp.EmulateViewport(360, 700))
		page.expectTrue(`document.documentElement.scrollWidth <= 360`)
	})
	t.Run("without JavaScript", func(t *testing.T) {
		page := open(t, repeated(30))
		call(page, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
		page.do(chromedp.Reload())
		page.expectCount("article", 30)
		page.expectCount("#filters, .more", 0)
	})
	t.Run("data stays text", func(t *testing.T) {
		markup := `"'></title></script></pre></select><script>throw 1</script><img src="` + server.URL + `"><!--`
		text, shown := markup+"\u202e\x00", markup+`\u202e\x00`
		excerpt := checker.Excerpt{Before: text, Marked: text, After: text}
		f := checker.Finding{
			Rule: text, Severity: checker.Error, Message: text, Location: at(text, 1, 2), Excerpt: excerpt, Owner: text, Explanation: text,
			Fingerprint: "cause", Related: []checker.Related{{Location: at(text+"2", 1, 2), Message: text, Excerpt: excerpt}},
		}
		result := resultOf(f, f)
		result.Findings[1].Cause, result.Findings[1].Defect = f.Fingerprint, text
		result.Rules = []checker.Rule{{ID: text, Source: text}}
		page := openReport(browser, t, result, reporters.Options{Version: text, Failures: []reporters.Failure{{File: text, Message: text}}})
		for _, selector := range []string{".message", ".part", ".explanation", instances, ".path mark", "h3 code", "#failures pre"} {
			page.expect(selector, shown)
		}
		page.expectTrue(`document.scripts.length === 2 && document.images.length === 0`)
		page.expectTrue(`!document.documentElement.outerHTML.includes("\u202e")`)
	})
	t.Run("the policy forbids the network", func(t *testing.T) {
		page := open(t, delivery())
		page.expectTrue(fmt.Sprintf(`fetch(%q, {mode: "no-cors"}).then(() => false, () => true)`, server.URL))
		if incidents := strings.Join(page.takeIncidents(), "\n"); !strings.Contains(incidents, "Content Security Policy") {
			t.Errorf("the browser reports %q", incidents)
		}
	})
}
