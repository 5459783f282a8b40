package source

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"testing"
)

func readOrError(t *testing.T, packed []byte) string {
	t.Helper()
	data, err := Read(t.Context(), "f", bytes.NewReader(packed), DefaultSizeLimit)
	if err != nil {
		return err.Error()
	}
	return string(data)
}

func TestMemberIsChosenByContent(t *testing.T) {
	const (
		model, other = "ISO-10303-21;/* model */", "ISO-10303-21;/* other */"
		population   = `{"instances": {"a": {"$type": "mark"}}}`
		meta         = `{"schema": "AUTOMOTIVE_DESIGN", "instances": 12}`
		several      = "f: the ZIP archive holds 2 data files"
		wide         = "H\x00E\x00A\x00D\x00E\x00R\x00;\x00"
	)
	for _, c := range []struct {
		members []string
		want    string
	}{
		{[]string{"model", "alone"}, "alone"},
		{[]string{"notes.txt", "notes", "__MACOSX/._a.IFC", "twin", "a.IFC", "damaged"}, "damaged"},
		{[]string{"meta.json", meta, "cad/a/part.stp", model}, model},
		{[]string{"notes.stp", "see the model", "model.dat", "\ufeff/* c */\n" + model}, "\ufeff/* c */\n" + model},
		{[]string{"README", "ISO-10303-21 is the format:\n" + other, "model", wide}, wide},
		{[]string{"a/__MACOSX/part.stp", other, `a\._part.stp`, other, `a\part.stp`, model}, model},
		{[]string{"meta.json", meta, "data.json", population}, population},
		{[]string{"meta.json", meta, "part.stp", "damaged"}, "damaged"},
		{[]string{"a.stp", other, "sub/ISO-10303.p21", other, "ISO-10303.p21", model}, model},
		{[]string{"top/a.stp", other, "top/iso-10303.P21", model}, model},
		{[]string{"a.stp", other, "sub/ISO-10303.p21", model}, several},
		{[]string{"a.stp", model, "b.txt", other}, several},
		{[]string{"a.stp", model, "b.stp", "#1=MARK(1);"}, several},
		{[]string{"a.stp", model, "data.json", population}, several},
		{[]string{"a.stp", "damaged", "b.stp", "damaged"}, several},
		{[]string{"a.png", "picture", "b.png", "picture"}, "f: " + ErrNoData.Error()},
		{[]string{"en.json", "{}", "fr.json", "{}"}, "f: " + ErrNoData.Error()},
	} {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		for pair := range slices.Chunk(c.members, 2) {
			member, err := w.Create(pair[0])
			if err == nil {
				_, err = member.Write([]byte(pair[1]))
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		if got := readOrError(t, packed.Bytes()); !strings.HasPrefix(got, c.want) {
			t.Errorf("%q gives %q, want %q", c.members, got, c.want)
		}
	}
}

func TestGzipPadding(t *testing.T) {
	one, two, zeros := gzipped(t, "one"), gzipped(t, "two"), make([]byte, 512)
	for _, c := range []struct {
		parts [][]byte
		want  string
	}{
		{[][]byte{one, zeros[:1]}, "one"},
		{[][]byte{one, two, zeros}, "onetwo"},
		{[][]byte{one, zeros, gzipped(t, ""), two}, "onetwo"},
		{[][]byte{one, zeros, []byte("more")}, "f: cannot decompress: other bytes follow the gzip data"},
		{[][]byte{one, two[:4]}, "f: cannot decompress: unexpected EOF"},
		{[][]byte{one[:len(one)-8], zeros}, "f: cannot decompress: gzip: invalid checksum"},
	} {
		if got := readOrError(t, slices.Concat(c.parts...)); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
