package loader_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

// Each of these holds one Person whose first name is a list, and so has one type-mismatch.
const (
	part21 = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('Person_organization_arm'));\nENDSEC;\n" +
		"DATA;\n#1=PERSON('Berg',(),$,$,$);\nENDSEC;\nEND-ISO-10303-21;\n"
	jsonText = "{\n\"instances\": {\"Zoë\": {\"$type\": \"Person\", \"last_name\": \"Berg\", \"first_name\": []}}}\n"
	yamlText = "instances:\n  Zoë: {$type: Person, last_name: Berg, first_name: []}\n"
)

func builtin(tb testing.TB) *rules.Set {
	tb.Helper()
	set, err := rules.Load(rules.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return set
}

func findings(t *testing.T, set *rules.Set, options loader.Options, sources ...loader.Source) []checker.Finding {
	t.Helper()
	pop, err := loader.Load(t.Context(), set, options, sources...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := checker.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Findings
}

func summarise(findings []checker.Finding) string {
	var parts []string
	for _, f := range findings {
		parts = append(parts, strings.TrimSuffix(f.Rule+"@"+f.Instance, "@"))
	}
	return strings.Join(parts, " ")
}

func TestFormatDetection(t *testing.T) {
	set := builtin(t)
	const numberForText = `{"instances": {"p": {"$type": "Person", "last_name": 7}}}`
	for _, c := range []struct{ name, text, want string }{
		{"-", part21, "type-mismatch@#1"},
		{"a.yaml", part21, "type-mismatch@#1"},
		{"a.txt", "/* exported */\n" + part21, "type-mismatch@#1"},
		{"-", yamlText, "type-mismatch@Zoë"},
		{"-", "instances: {p: {$type: Person, last_name: FILE_SCHEMA}}", ""},
		{"-", numberForText, "type-mismatch@p"},
		{"A.JSON", numberForText, "type-mismatch@p"},
		{"-", "// people\n" + numberForText, "nonstandard type-mismatch@p"},
		{"a.stp", numberForText, "type-mismatch@p"},
		{"a.yml", numberForText, ""},
		{"a.stp", yamlText, "syntax"},
	} {
		if got := summarise(findings(t, set, loader.Options{}, loader.Reader(c.name, strings.NewReader(c.text)))); got != c.want {
			t.Errorf("%s with %q: got %q, want %q", c.name, c.text, got, c.want)
		}
	}
}

func TestNotData(t *testing.T) {
	set := builtin(t)
	for cause, text := range map[string]string{
		"empty":            " \n",
		"Git LFS":          "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n",
		"merge-conflict":   "instances:\n<<<<<<< ours\n  a: 1\n=======\n  a: 2\n>>>>>>> theirs\n",
		"XML":              `<?xml version="1.0"?><a/>`,
		"binary":           "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
		"not a population": `{"name": "left-pad", "version": "1.0.0", "scripts": {}}`,
	} {
		for _, name := range []string{"a.json", "a.yaml"} {
			got := findings(t, set, loader.Options{}, loader.Bytes(name, []byte(text)))
			if len(got) != 1 || got[0].Rule != "syntax" || !strings.Contains(got[0].Message, cause) {
				t.Errorf("%s: got %v, want one finding about %q", name, got, cause)
			}
		}
	}
}

func encode(t *testing.T, to encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := to.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func gzipped(t *testing.T, text string) []byte {
	t.Helper()
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	err = errors.Join(err, w.Close())
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func zipped(t *testing.T, text string, names ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range names {
		w, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(w, text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestSavedFormsGiveTheSameFinding(t *testing.T) {
	set := builtin(t)
	for name, text := range map[string]string{"a.json": jsonText, "a.yaml": yamlText} {
		want := findings(t, set, loader.Options{}, loader.Bytes(name, []byte(text)))[0]
		for form, data := range map[string][]byte{
			"byte-order mark": encode(t, unicode.UTF8BOM, text),
			"UTF-16":          encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
			"unmarked UTF-16": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
			"UTF-32":          encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text),
			"CRLF":            []byte(strings.ReplaceAll(text, "\n", "\r\n")),
			"CR":              []byte(strings.ReplaceAll(text, "\n", "\r")),
			"gzip":            gzipped(t, text),
			"ZIP":             zipped(t, text, "README.txt", name),
		} {
			original := slices.Clone(data)
			got := findings(t, set, loader.Options{}, loader.Bytes(name, data))
			if len(got) != 1 || got[0].Location != want.Location || got[0].Instance != want.Instance {
				t.Errorf("%s as %s: got %v, want %v", name, form, got, want)
			}
			if !loader.IsPopulation(name, data) {
				t.Errorf("%s as %s is not taken for a population", name, form)
			}
			if !bytes.Equal(data, original) {
				t.Errorf("%s as %s: the caller's bytes have changed", name, form)
			}
		}
	}
}

func TestCodePages(t *testing.T) {
	set := builtin(t)
	for _, c := range []struct {
		data         []byte
		option, want string
	}{
		{encode(t, charmap.Windows1252, yamlText), "", "nonstandard type-mismatch@Zoë"},
		{encode(t, japanese.ShiftJIS, strings.ReplaceAll(yamlText, "Zoë", "表")), "shift-jis", "type-mismatch@表"},
	} {
		if got := summarise(findings(t, set, loader.Options{Encoding: c.option}, loader.Bytes("a.yaml", c.data))); got != c.want {
			t.Errorf("encoding %q: got %q, want %q", c.option, got, c.want)
		}
	}
}

func TestLoadErrors(t *testing.T) {
	set, yaml := builtin(t), loader.Bytes("a.yaml", []byte(yamlText))
	padded := yamlText + strings.Repeat("\n", 5000)
	for _, c := range []struct {
		want    string
		options loader.Options
		sources []loader.Source
	}{
		{"at least one source", loader.Options{}, nil},
		{"must come from", loader.Options{}, []loader.Source{{}}},
		{"unknown encoding", loader.Options{Encoding: "klingon"}, []loader.Source{yaml}},
		{"a.yaml: input size limit of 10 bytes", loader.Options{MaxSize: 10}, []loader.Source{yaml}},
		{"a.gz: input size limit of 1000 bytes", loader.Options{MaxSize: 1000}, []loader.Source{loader.Bytes("a.gz", gzipped(t, padded))}},
		{"b.yaml:1:9: ", loader.Options{}, []loader.Source{loader.Bytes("b.yaml", []byte("schema: moon\n"+yamlText))}},
	} {
		if _, err := loader.Load(t.Context(), set, c.options, c.sources...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := loader.Load(t.Context(), set, loader.Options{}, loader.File(filepath.Join(t.TempDir(), "absent.yaml"))); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := loader.Load(ctx, set, loader.Options{}, yaml); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled load gave %v", err)
	}
}

func TestIsPopulation(t *testing.T) {
	for text, want := range map[string]bool{
		"schema: shop\ninstances:\n":                                     true,
		"instances:\n  a:\n":                                             true,
		"  instances:\n    a:\n      $type: x\n  oops: 1":                true,
		"schema: Experience_arm\ninst":                                   true,
		"schema: shop\na:\n  $type: mark":                                true,
		"# c\n---\nkind: x\n---\ninstanses:\n  a: {$type: [":             true,
		"{instances: {a: {$type: mark}}}":                                true,
		"// c\n{\"instances\": {\"a\": {\"$type\": \"ma":                 true,
		`{"$comment": "{", "Schema": "shop" "instances": []}`:            true,
		"{\"schema\": [\"shop\",\n \"instances\": {\"a\": {\"$type\": 1": true,
		"": false,
		`{"name": "left-pad", "config": {"instances": 2, "schema": "x"}}`: false,
		`{"$type": "App.Settings, App", "items": []}`:                     false,
		`[{"$type": "mark"}]`:                                                          false,
		`{"properties": {"instances": {}, "$type": {}}}`:                               false,
		"on: push\njobs:\n  a:\n    steps:\n      - run: echo $type":                   false,
		"apiVersion: v1\nkind: Cluster\nspec:\n  instances: 3\n  schema: x":            false,
		"init_config:\ninstances:\n  - host: a":                                        false,
		"instances: 3\n":                                                               false,
		"schema: ./api.graphql\n":                                                      false,
		"schema: shop\nrules:\n  - examples:\n      instances:\n        a: {$type: x}": false,
	} {
		if got := loader.IsPopulation("a.yaml", []byte(text)); got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
	if loader.IsPopulation(filepath.Join("a", ".steplint.yaml"), []byte("schema: Experience_arm\n")) {
		t.Error("the configuration is taken for a population")
	}
}
