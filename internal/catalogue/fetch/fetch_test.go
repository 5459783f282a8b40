package fetch

import (
	"archive/zip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/steplint/steplint/internal/catalogue"
)

// The text is longer than an archive of it, as a real schema is.
var text = "SCHEMA s;" + strings.Repeat(" ", 1000) + "END_SCHEMA;\n"

func edition(addresses ...string) *catalogue.Edition {
	digest := catalogue.Digest{Size: int64(len(text)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
	return &catalogue.Edition{ID: "s1", Title: "S", Published: digest, LF: digest, Lines: 1, Addresses: addresses}
}

// reply answers as the first part of the path says.
func reply(w http.ResponseWriter, r *http.Request) {
	switch kind := strings.Split(r.URL.Path, "/")[1]; kind {
	case "sound":
		fmt.Fprint(w, text)
	case "altered":
		fmt.Fprint(w, strings.Replace(text, "s;", "t;", 1))
	case "large":
		fmt.Fprint(w, text, text)
	case "cut", "slow":
		w.Header().Set("Content-Length", fmt.Sprint(len(text)))
		fmt.Fprint(w, text[:10])
		w.(http.Flusher).Flush()
		if kind == "slow" {
			<-r.Context().Done()
		}
	case "redirect":
		http.Redirect(w, r, r.URL.Query().Get("to"), http.StatusFound)
	case "loop":
		http.Redirect(w, r, "/loop", http.StatusFound)
	case "zip":
		archive := zip.NewWriter(w)
		for name, content := range map[string]string{"folder/s.exp": text, "large.exp": text + text} {
			member, _ := archive.Create(name) // a failure shows in the client
			fmt.Fprint(member, content)
		}
		_ = archive.Close()
	default:
		http.NotFound(w, r)
	}
}

func expectOutcome(t *testing.T, client Client, e *catalogue.Edition, fault string) {
	t.Helper()
	content, err := client.Get(t.Context(), e)
	if fault == "" && (err != nil || string(content) != text) || fault != "" && (content != nil || !strings.Contains(fmt.Sprint(err), fault)) {
		t.Errorf("%s %v: got %d bytes and %v, want the fault %q", client.Mirror, e.Addresses, len(content), err, fault)
	}
}

func TestCatalogueAddresses(t *testing.T) {
	secure, plain := httptest.NewTLSServer(http.HandlerFunc(reply)), httptest.NewServer(http.HandlerFunc(reply))
	defer secure.Close()
	defer plain.Close()
	progress := 0.0
	client := Client{transport: secure.Client().Transport, backoff: time.Nanosecond, Progress: func(fraction float64) { progress = fraction }}
	for path, fault := range map[string]string{
		"/sound": "", "/redirect?to=/sound": "", "/zip!s.exp": "",
		"/missing": "404 Not Found", "/altered": "SHA-256 differs", "/cut": "cut off", "/large": "more than", "/loop": "redirects more than",
		"/zip!t.exp": "has no t.exp", "/zip!large.exp": "more than", "/sound!s.exp": "not a valid zip",
		"/redirect?to=" + plain.URL + "/sound": "not HTTPS",
	} {
		expectOutcome(t, client, edition(secure.URL+path), fault)
	}
	expectOutcome(t, client, edition(plain.URL+"/sound"), "not HTTPS")
	progress = 0
	expectOutcome(t, client, edition(secure.URL+"/missing", secure.URL+"/altered", secure.URL+"/sound"), "")
	if progress != 1 {
		t.Errorf("progress ended at %v", progress)
	}
	// The reply never ends, so any limit gives the same outcome.
	client.timeLimit = 50 * time.Millisecond
	expectOutcome(t, client, edition(secure.URL+"/slow"), "time limit")
}

func TestMirrorIsTheOnlySource(t *testing.T) {
	publisher := httptest.NewTLSServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the publisher was asked") }))
	defer publisher.Close()
	server, folder := httptest.NewServer(http.HandlerFunc(reply)), t.TempDir()
	defer server.Close()
	if err := os.WriteFile(filepath.Join(folder, "s1.exp"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	for mirror, fault := range map[string]string{
		folder: "", server.URL + "/sound": "", server.URL + "/sound/": "",
		t.TempDir(): "only source", server.URL + "/missing": "404", server.URL + "/altered": "SHA-256 differs",
		"file://" + folder: "must be a folder's path",
		strings.Replace(server.URL, "://", "://ada:secret@", 1) + "/missing": "ada:xxxxx@",
	} {
		expectOutcome(t, Client{Mirror: mirror, transport: publisher.Client().Transport}, edition(publisher.URL), fault)
	}
}
