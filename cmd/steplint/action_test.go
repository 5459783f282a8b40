package main

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/catalogue"
)

func TestAction(t *testing.T) {
	t.Parallel()
	const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"
	for name, test := range map[string]struct {
		with       map[string]string
		data       string
		status     int
		log, sarif string
	}{
		"defaults": {log: "4 in the baseline.\n## steplint: Passed, with ", sarif: "steplint.sarif"},
		"findings": {
			with:   map[string]string{"args": "--baseline=\n  --disable=cel/\r\n", "paths": "cad\ndata\n", "sarif-file": "cad/a b.sarif"},
			status: 1, log: "::error file=cad/brake-lines.stp,line=12,", sarif: "cad/a b.sarif",
		},
		"never fails":      {with: map[string]string{"args": "--baseline=", "fail-on": "never", "sarif-file": "", "shard": "1/1"}, log: "3 errors"},
		"inputs stay text": {with: map[string]string{"paths": "--help $(echo x); *"}, status: 2, log: "steplint: --help $(echo x); *: no such file"},
		"LFS pointer":      {data: pointer, status: 1, log: "Git LFS pointer"},
		"cut off":          {with: map[string]string{"fail-on": "never"}, data: `{"instances": {"p": {"$type": "Person",`, log: "::error file=new.json"},
	} {
		t.Run(name, func(t *testing.T) {
			job := newActionRunner(t).newJob()
			if test.data != "" {
				place(t, filepath.Join(job.dir, "new.json"), test.data)
			}
			job.run(test.with)
			sarif := job.outputs["sarif-file"]
			if job.status != test.status || job.outputs["status"] != strconv.Itoa(test.status) ||
				!strings.Contains(job.log, test.log) || strings.TrimPrefix(sarif, job.dir+"/") != test.sarif {
				t.Errorf("status %d, outputs %q, log:\n%s", job.status, job.outputs, job.log)
			}
			if sarif != "" && !strings.Contains(readFile(t, sarif), `"runs"`) {
				t.Errorf("%s is no SARIF log", sarif)
			}
		})
	}
}

func TestActionBuildsOnceForEachSource(t *testing.T) {
	t.Parallel()
	runner := newActionRunner(t)
	for i, builds := range []bool{true, false, true} {
		if i == 2 {
			place(t, filepath.Join(runner.source, "rules", "a"), "changed")
		}
		// Findings fail the job, which must not cost it the cache.
		job := runner.newJob().run(map[string]string{"args": "--baseline="})
		if job.status != 1 || strings.Contains(job.log, "built by 1.24.1 for '' in "+job.temp) != builds {
			t.Errorf("run %d: status %d, want a build: %v, log:\n%s", i+1, job.status, builds, job.log)
		}
	}
}

func TestActionKeepsFetchedSchemas(t *testing.T) {
	runner := newActionRunner(t)
	t.Setenv("XDG_CACHE_HOME", "")
	t.Setenv(catalogue.CacheVariable, "")
	for i, run := range []struct {
		fetches       string
		files, caches int
	}{{"", 0, 1}, {"a.exp", 1, 2}, {"", 1, 2}, {"b.exp", 2, 3}} {
		job := runner.newJob()
		t.Setenv("HOME", job.home)
		if run.fetches != "" {
			place(t, filepath.Join(catalogue.CacheDir(), run.fetches), "SCHEMA s; END_SCHEMA;")
		}
		job.run(map[string]string{"fetch": "true", "args": "--baseline="})
		files, err := os.ReadDir(catalogue.CacheDir())
		if err != nil || job.status != 1 || len(files) != run.files || len(runner.saved) != run.caches {
			t.Errorf("run %d: status %d, %d schemas, %d caches (%v), log:\n%s", i+1, job.status, len(files), len(runner.saved), err, job.log)
		}
	}
}

func TestActionDownloadsGoIfTheRunnersIsTooOld(t *testing.T) {
	t.Parallel()
	runner, unpacked := newActionRunner(t), t.TempDir()
	_, err := exec.LookPath("curl")
	if err != nil {
		t.Skip("needs curl")
	}
	place(t, filepath.Join(runner.tools, "go"), goScript(t, "1.20.3"))
	place(t, filepath.Join(unpacked, "go", "bin", "go"), goScript(t, "1.26.0"))
	archive, err := exec.CommandContext(t.Context(), "tar", "-czf", "-", "-C", unpacked, "go").Output()
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch path := r.URL.Path; {
		case !strings.Contains(path, "/go1.26.0.") || !strings.Contains(path, "-amd64.tar.gz"):
			http.NotFound(w, r)
		case strings.HasSuffix(path, ".sha256"):
			fmt.Fprintf(w, "%x", sha256.Sum256(archive))
		case strings.HasPrefix(path, "/damaged/"):
			fmt.Fprintf(w, "%s", archive[1:])
		default:
			fmt.Fprintf(w, "%s", archive)
		}
	}))
	defer server.Close()

	runner.mirror = server.URL + "/damaged"
	job := runner.newJob().run(nil)
	if job.status == 0 || !strings.Contains(job.log, "does not have its published checksum") || len(runner.saved) > 0 {
		t.Errorf("damaged: status %d, log:\n%s", job.status, job.log)
	}
	runner.mirror = server.URL
	job = runner.newJob().run(nil)
	if job.status != 0 || !strings.Contains(job.log, "built by 1.26.0") {
		t.Errorf("status %d, log:\n%s", job.status, job.log)
	}
}
