package loader_test

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/testkit/fixture"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/rules"
)

var editionTexts = map[string]string{
	"s1": "SCHEMA s;\nENTITY roof; END_ENTITY;\nENTITY pipe; a : REAL; END_ENTITY;\nEND_SCHEMA;\n",
	"s2": "SCHEMA s;\nENTITY roof; END_ENTITY;\nENTITY pipe; a, b : REAL; END_ENTITY;\nEND_SCHEMA;\n",
	"s3": "SCHEMA s;\nENTITY roof; END_ENTITY;\nENTITY road; END_ENTITY;\nEND_SCHEMA;\n",
}

func smallCatalogue(t *testing.T) *engine.Builtin {
	t.Helper()
	errata, err := os.ReadFile("../rules/builtin/errata/errata.yaml")
	if err != nil {
		t.Fatal(err)
	}
	text := "aliases:\n- {names: [OLD_*], editions: [s1, s2, s3]}\n- {names: [COLOURS], editions: [s2, s3], supplement: true}\neditions:\n"
	for _, id := range []string{"s1", "s2", "s3"} {
		digest := fmt.Sprintf("{size: %d, sha256: %x}", len(editionTexts[id]), sha256.Sum256([]byte(editionTexts[id])))
		text += fmt.Sprintf("- {id: %s, title: T, schema: S, family: f, identifiers: [9 %s], published: %s, lf: %[3]s, lines: 4}\n", id, id[1:], digest)
	}
	return engine.NewBuiltin(fstest.MapFS{"builtin/catalogue/editions.yaml": {Data: []byte(text)}, "builtin/errata/errata.yaml": {Data: errata}})
}

// shelves has a cache, and remembers which schemas were read and fetched.
type shelves struct {
	fstest.MapFS
	fetches       bool
	mutex         sync.Mutex
	read, fetched []string
}

func (s *shelves) Open(name string) (fs.File, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.read = append(s.read, name)
	return s.MapFS.Open(name)
}

func (s *shelves) Cache() engine.Cache {
	if !s.fetches {
		return engine.Cache{Dir: "cache"}
	}
	return engine.Cache{Dir: "cache", Fetch: func(e *catalogue.Edition) error {
		s.fetched, s.MapFS["cache/"+e.FileName()] = append(s.fetched, e.ID), &fstest.MapFile{Data: []byte(editionTexts[e.ID])}
		return nil
	}}
}

// newShelves takes words such as path/s1, or path/name=s1:crlf for a file of another name or form.
func newShelves(files string) *shelves {
	s := &shelves{MapFS: fstest.MapFS{"path": {Mode: fs.ModeDir}}}
	for word := range strings.FieldsSeq(files) {
		word, form, _ := strings.Cut(word, ":")
		name, id, _ := strings.Cut(word, "=")
		text := editionTexts[cmp.Or(id, path.Base(name))]
		switch form {
		case "crlf":
			text = "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")
		case "changed":
			text = strings.Replace(text, "ENTITY", "entity", 1)
		}
		s.MapFS[name+".exp"] = &fstest.MapFile{Data: []byte(text)}
	}
	return s
}

func declaring(names, instances string) string {
	return strings.Replace(fixture.Part21(instances), "'S'", names, 1)
}

func TestEditionIsChosen(t *testing.T) {
	const all, first, second = "path/s1 path/s2 path/s3", "'S {1 0 10303 9 1 1}'", "'S {1 0 10303 9 2 1}'"
	for name, test := range map[string]struct {
		files, schema, data string
		fetch               bool
		// says is part of the findings or the error, and read is every schema that is opened, if it is set.
		edition, says, read, fetched string
	}{
		"by identifier":          {files: all, data: declaring(second, "#1=ROOF();"), edition: "s2", read: "path/s2.exp"},
		"identifier beats fit":   {files: all, data: declaring(first, "#1=PIPE(1.,2.);"), edition: "s1", says: "takes 1 parameter"},
		"tie":                    {files: all, data: declaring("'s'", "#1=ROOF();"), edition: "s1", read: "path/s1.exp"},
		"by attribute count":     {files: all, data: declaring("'S'", "#1=PIPE(1.,2.);"), edition: "s2"},
		"unknown identifier":     {files: all, data: declaring("'S {1 0 10303 9 7}'", "#1=ROAD();"), edition: "s3"},
		"least misfit":           {files: all, data: declaring("'S'", "#1=PIPE(1.,2.);#2=PIPE(1.,2.);#3=ROAD();"), edition: "s2", says: "an entity of s3"},
		"YAML by fit":            {files: all, data: "schema: S\ninstances:\n  p: {$type: pipe, a: 1, b: 2}\n", edition: "s2"},
		"JSON by identifier":     {files: all, data: `{"schema": "s {1 0 10303 9 3}", "instances": {}}`, edition: "s3"},
		"old name":               {files: all, data: declaring("'Old_S'", "#1=ROAD();"), edition: "s3", says: `"Old_S", an old or unofficial name`},
		"supplement":             {files: all, data: declaring("'S','COLOURS'", "#1=ROAD();"), edition: "s3", says: `"S" with "COLOURS"`},
		"supplement alone":       {files: all, data: declaring("'COLOURS'", ""), says: `unknown schema "COLOURS"`},
		"two editions named":     {files: all, data: declaring(first+","+second, "#1=PIPE(1.,2.);"), edition: "s2", says: "names edition s1"},
		"copies under any name":  {files: "path/a=s1 path/b=s2:crlf path/c=s2", data: declaring(second, ""), edition: "s2"},
		"own copy":               {files: "path/s1:changed cache/s2", data: declaring(second, "")},
		"own copy beside others": {files: all + " path/mine=s1:changed", data: declaring(second, ""), says: "declared more than once"},
		"cache adds to the path": {files: "path/s1 cache/s2", data: declaring(second, ""), edition: "s2"},
		"path wins a tie":        {files: "path/s3 cache/s1", data: declaring("'S'", "#1=ROOF();"), edition: "s3"},
		"named one is absent":    {files: "path/s1", data: declaring(second, ""), edition: "s1", says: `run "steplint schema fetch s2"`},
		"better one may exist":   {files: "path/s1", data: declaring("'S'", "#1=ROAD();"), edition: "s1", says: `"steplint schema fetch s2 s3"`},
		"none at hand":           {data: declaring(second, ""), says: `Run "steplint schema fetch s2"`},
		"damaged cache":          {files: "cache/s2:changed", data: declaring(second, ""), says: `Run "steplint schema fetch s2"`},
		"fetch mends the cache":  {files: "path/s1 cache/s2:changed", fetch: true, data: declaring(second, ""), edition: "s2", fetched: "s2"},
		"fetch until one fits":   {fetch: true, data: declaring("'S'", "#1=PIPE(1.,2.);"), edition: "s2", fetched: "s1 s2"},
		"a hint fetches nothing": {fetch: true, data: declaring(first, "#1=ROAD();"), edition: "s1", says: "no entity \"ROAD\" in s\n", fetched: "s1"},
		"chosen id":              {files: all + " path/mine=s1:changed", schema: "s3", data: declaring(first, ""), edition: "s3", says: "names edition s1 (T), but is checked against s3"},
		"chosen file":            {files: "a=s2:crlf", schema: "a.exp", data: declaring(first, ""), edition: "s2", says: "names edition s1"},
		"chosen name":            {files: all, schema: "S", data: declaring(second, ""), edition: "s2"},
		"chosen id is absent":    {files: "path/s1", schema: "s3", data: declaring(first, ""), says: `Run "steplint schema fetch s3"`},
	} {
		t.Run(name, func(t *testing.T) {
			files := newShelves(test.files)
			files.fetches = test.fetch
			var pop *loader.Population
			set, err := engine.NewRuleSet(smallCatalogue(t), engine.Options{FS: files, SchemaPaths: []string{"path"}, Schemas: strings.Fields(test.schema)})
			if err == nil {
				pop, err = loader.Load(t.Context(), (*rules.Set)(set), loader.Options{}, loader.Bytes("data", []byte(test.data)))
			}
			edition, said := "", ""
			if err != nil {
				said = err.Error()
			} else {
				data := (*engine.Population)(pop).Data()
				edition = data.Edition
				for _, finding := range data.Findings {
					said += finding.Message + "\n"
				}
			}
			if edition != test.edition || !strings.Contains(said, test.says) || test.says == "" && said != "" {
				t.Errorf("got edition %q and %q", edition, said)
			}
			if read := strings.Join(slices.Compact(files.read), " "); test.read != "" && read != test.read {
				t.Errorf("read %s", read)
			}
			if fetched := strings.Join(files.fetched, " "); fetched != test.fetched {
				t.Errorf("fetched %q", fetched)
			}
		})
	}
}
