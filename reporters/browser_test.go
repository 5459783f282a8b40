package reporters_test

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/reporters"
)

// startBrowser starts headless Chromium, or skips the test. chromedp turns the sandbox off only for root.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
		allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
		t.Cleanup(stop)
		browser, quit := chromedp.NewContext(allocator)
		t.Cleanup(quit)
		if err := chromedp.Do(browser); err != nil {
			t.Fatal(err)
		}
		return browser
	}
	t.Skip("Chromium is not installed")
	return nil
}

// tab shows a report from a file, as its reader would.
type tab struct {
	t   *testing.T
	ctx context.Context

	mutex sync.Mutex
	// incidents are requests, exceptions and breaches of the page's policy. Any fails the test.
	incidents []string
}

func openReport(browser context.Context, t *testing.T, result *checker.Result, options reporters.Options) *tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(render(t, reporters.HTML, result, options)), 0o600); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	ctx, closeTab := chromedp.NewContext(browser)
	page := &tab{t: t, ctx: ctx}
	t.Cleanup(func() {
		closeTab()
		if incidents := page.takeIncidents(); len(incidents) > 0 {
			t.Errorf("the page caused %q", incidents)
		}
	})
	err := chromedp.Listen(ctx, func(event any) {
		page.mutex.Lock()
		defer page.mutex.Unlock()
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if event.Request.URL != address {
				page.incidents = append(page.incidents, event.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			page.incidents = append(page.incidents, event.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			if event.Entry.Level == "error" {
				page.incidents = append(page.incidents, event.Entry.Text)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	call(page, network.Enable, network.EnableParams{})
	page.do(chromedp.EmulateViewport(1000, 800), chromedp.Navigate(address))
	return page
}

func (p *tab) takeIncidents() []string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	taken := p.incidents
	p.incidents = nil
	return taken
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func call[P, R any](p *tab, command cdp.Command[P, R], params P) {
	p.t.Helper()
	if _, err := chromedp.Call(p.ctx, command, params); err != nil {
		p.t.Fatal(err)
	}
}

func run[T any](p *tab, action chromedp.Action[T]) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return value
}

func (p *tab) press(keys ...string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(strings.Join(keys, "")))
}

// choose types the start of an option into the filter of that name.
func (p *tab) choose(filter, option string) {
	p.t.Helper()
	p.do(chromedp.Focus(chromedp.CSS("[name=" + filter + "]")))
	p.press(option)
}

// visible returns the texts of the elements that the reader can see.
func (p *tab) visible(selector string) []string {
	p.t.Helper()
	return run(p, chromedp.Evaluate[[]string]("[...document.querySelectorAll(`"+selector+"`)].filter(e => e.checkVisibility()).map(e => e.textContent)"))
}

func (p *tab) expect(selector string, want ...string) {
	p.t.Helper()
	if got := p.visible(selector); !slices.Equal(got, want) {
		p.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (p *tab) expectCount(selector string, want int) {
	p.t.Helper()
	if got := len(p.visible(selector)); got != want {
		p.t.Errorf("%s shows %d times, want %d", selector, got, want)
	}
}

func (p *tab) expectTrue(expression string) {
	p.t.Helper()
	if !run(p, chromedp.Evaluate[bool](expression, chromedp.EvalAwaitPromise)) {
		p.t.Errorf("not true: %s", expression)
	}
}
