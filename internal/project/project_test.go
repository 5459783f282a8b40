package project

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/internal/source/yamlnode"
	_ "github.com/steplint/steplint/internal/testkit" // hides the user's cache
)

const (
	person     = "instances:\n  ann: {$type: Person, last_name: A}\n"
	employment = "instances:\n  job: {$type: Person_in_organization, concerned_person: ann, containing_organization: firm, role: r}\n"
	firm       = "instances:\n  firm: {$type: Organization, name: F}\n"
)

// inProject makes the files, and their folder the working directory.
func inProject(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestPatterns(t *testing.T) {
	for _, test := range []struct {
		pattern, path string
		want          bool
	}{
		{"*.stp", "a/b/PART.STP", true},
		{"./*.stp", "a/part.stp", false},
		{"/*.stp", "part.stp", true},
		{"cad", "cad/a/part.stp", true},
		{"cad/", "cad/part.stp", true},
		{"cad", "old/cad/part.stp", false},
		{"cad", "cadence.stp", false},
		{"**/cad", "old/cad/part.stp", true},
		{"cad/*.stp", "cad/a/part.stp", false},
		{"cad/**/*.{stp,ifc}", "cad/a/b.ifc", true},
		{".", "a/b.ifc", true},
		{"**", "", false},
	} {
		documents, err := yamlnode.Parse(source.NewFile("c.yaml", fmt.Sprintf("%q", test.pattern)))
		if err != nil {
			t.Fatal(err)
		}
		var parser configParser
		if parsed := parser.patterns(documents[0]); parser.Err != nil || parsed.match(test.path) != test.want {
			t.Errorf("%s on %s: want %v (%v)", test.pattern, test.path, test.want, parser.Err)
		}
	}
}

func TestFaultyConfigurations(t *testing.T) {
	for config, want := range map[string]string{
		"exlude: [a]":                          `1:1: unknown key "exlude"; did you mean "exclude"?`,
		"overrides:\n- {files: a, shema: b}":   `2:14: unknown key "shema"; did you mean "schema"?`,
		"severity: {widht: off}":               `1:12: unknown rule "widht"; did you mean "width"?`,
		"severity: {where: off}":               `1:12: unknown rule "where"; did you mean "where/"?`,
		"severity: {where/*: off}":             `1:12: unknown rule "where/*"; did you mean "where/"?`,
		"severity: {cel/absent: off}":          `1:12: unknown rule "cel/absent"`,
		"severity: {width: warn}":              `1:19: unknown severity "warn"`,
		"severity: {width: }":                  `1:12: "width" needs a severity`,
		"severity: {width: off, Width: error}": `1:24: repeated rule "Width"`,
		"schema: absent.exp":                   "1:9: absent.exp: ",
		"schema-path: [absent]":                "1:15: absent: ",
		"encoding: klingon":                    `1:11: unknown encoding "klingon"`,
		`include: ['cad\*.stp']`:               "1:12: patterns use forward slashes",
		"include: [../cad]":                    "1:11: a pattern cannot reach outside",
		"include: ['[a']":                      "1:12: malformed pattern",
		"exclude: ['!a']":                      "1:12: a pattern cannot be negated",
		"groups: [[a.yaml]]":                   "1:10: expected a mapping",
		"groups: [{}]":                         `1:10: the key "files" is missing`,
		"groups: [files: [a.yaml, c.yaml]]":    "1:26: this pattern matches no data file",
		"groups: [files: a.yaml, files: '*']":  "1:33: a.yaml is in two groups",
		"baseline: absent.json":                "1:11: the baseline absent.json does not exist",
		"rules: []\n---\nrules: []":            "3:1: a configuration is one YAML document",

		"groups: [files: '*.yaml']\noverrides: [{files: b.yaml, encoding: big5}]": "1:18: a.yaml and b.yaml are one population",
	} {
		t.Run(config, func(t *testing.T) {
			inProject(t, map[string]string{".steplint.yaml": config, "a.yaml": person, "b.yaml": firm})
			_, err := New(Options{}).Find(t.Context(), ".")
			if _, placed := errors.AsType[*source.Error](err); !placed || !strings.HasPrefix(err.Error(), ".steplint.yaml:"+want) {
				t.Errorf("got %v, want %s", err, want)
			}
		})
	}
}

func TestLaterLayersWin(t *testing.T) {
	inProject(t, map[string]string{"near/x.exp": "", "far/x.exp": "", ".steplint.yaml": `
schema: Date_time_arm
schema-path: far
severity: {where/month_in_year_number.wr1: warning, width: warning, header: off}
overrides:
  - {files: cad, schema: [], severity: {where/: error}}
  - {files: cad/old, encoding: big5, severity: {header: error}}
`})
	chosen := Settings{SchemaPaths: []string{"near"}, Severities: map[string]checker.Severity{"width": checker.Off}}
	w := New(Options{Chosen: chosen, LastSchemaPaths: []string{"."}})
	for path, want := range map[string]string{
		"a.stp":         "{[Date_time_arm] [near far .] [] [] [] [] <nil> <nil>   map[header:off where/month_in_year_number.wr1:warning width:off]}",
		"cad/old/a.stp": "{[] [near far .] [] [] [] [] <nil> <nil>  big5 map[header:error where/:error width:off]}",
	} {
		target, err := w.Target(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(target.Settings); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

func TestUnsavedBuffers(t *testing.T) {
	inProject(t, map[string]string{"job.yaml": employment, "people.yaml": "instances: {}\n"})
	overlay := map[string][]byte{
		paths.Abs(".steplint.yaml"): []byte("groups: [files: '*.yaml']\nrules: own.rules"),
		paths.Abs("own.rules"):      []byte("rules: [{id: never, for: Person, assert: 'false', message: no}]"),
		paths.Abs("people.yaml"):    []byte(person),
		paths.Abs("new.yaml"):       []byte(firm),
	}
	w := New(Options{Overlay: func() map[string][]byte { return overlay }})
	target, err := w.Target(t.Context(), paths.Abs("job.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	pop, err := target.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	result, err := target.Check(t.Context(), pop, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if f := result.Findings; len(result.Files) != 3 || len(f) != 1 || f[0].Rule != "cel/never" || f[0].File != paths.Abs("people.yaml") {
		t.Errorf("files %v, findings %v", result.Files, f)
	}
}

func TestEqualSettingsShareARuleSet(t *testing.T) {
	inProject(t, map[string]string{"a/x.stp": "", "b/x.stp": "", "b/.steplint.yaml": "severity: {width: off}"})
	targets, err := New(Options{}).Find(t.Context(), ".")
	if err != nil || len(targets) != 2 {
		t.Fatal(targets, err)
	}
	first, _ := targets[0].RuleSet()
	if second, _ := targets[1].RuleSet(); first == nil || first != second {
		t.Error("the rule set was built twice")
	}
}

func TestShardsPartitionTheTargets(t *testing.T) {
	files := map[string]string{".steplint.yaml": "groups: [files: '*.yaml']", "a.yaml": person, "b.yaml": firm}
	for i := range 40 {
		files[fmt.Sprintf("cad/%d.stp", i)] = ""
	}
	inProject(t, files)
	relative, err := New(Options{}).Find(t.Context(), ".")
	absolute, absoluteErr := New(Options{}).Find(t.Context(), paths.Abs("."))
	if err != nil || absoluteErr != nil || len(relative) != 41 {
		t.Fatal(len(relative), err, absoluteErr)
	}
	var sizes [3]int
	for i, target := range relative {
		for shard := range sizes {
			if target.InShard(shard+1, len(sizes)) {
				sizes[shard]++
			}
			if target.InShard(shard+1, len(sizes)) != absolute[i].InShard(shard+1, len(sizes)) {
				t.Errorf("the shard of %s depends on the checkout's place", target.Files[0])
			}
		}
	}
	if sizes[0]+sizes[1]+sizes[2] != 41 || min(sizes[0], sizes[1], sizes[2]) < 7 {
		t.Errorf("shards of %v", sizes)
	}
}
