package source

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestALargeFileIsReadFromWhereItStands(t *testing.T) {
	want, path := make([]byte, 2*readStep+1000), filepath.Join(t.TempDir(), "large")
	_, _ = rand.NewChaCha8([32]byte{}).Read(want) // it cannot fail
	err := os.WriteFile(path, want, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	for _, skipped := range []int64{0, 7} {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		_, seekErr := file.Seek(skipped, io.SeekStart)
		got, err := Read(t.Context(), path, file, DefaultSizeLimit)
		closeErr := file.Close()
		if seekErr != nil || err != nil || closeErr != nil || !bytes.Equal(got, want[skipped:]) {
			t.Errorf("from %d: %d bytes that differ, or %v, %v, %v", skipped, len(got), seekErr, err, closeErr)
		}
	}
}

func TestALargeTextIsDecodedLikeASmallOne(t *testing.T) {
	for tail, want := range map[string]string{"a\r\rb\r\né\r": "a\n\nb\r\né\n", "caf\xe9\r\n": "café\r\n"} {
		for _, lead := range []int{0, readStep - 2, 2*readStep + 5} {
			start := strings.Repeat("x\r\n", lead/3+1)[:lead/3*3] + "xx"[:lead%3]
			file, _, err := Decode("a.stp", []byte(start+tail+tail), nil)
			if err != nil || file.Text != start+want+want {
				t.Errorf("%q after %d bytes is decoded wrongly, or %v", tail, lead, err)
			}
		}
	}
}
