//go:build linux

// Package limitstest runs the real program at each stated limit, under caps on memory and time.
// With -v it logs what each case cost.
package limitstest

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/steplint/steplint/internal/testkit"
	"github.com/steplint/steplint/internal/testkit/fixture"
)

// The caps are far above what a case needs: they catch a missing limit, not a slow machine.
const caps = "ulimit -d 3000000 -t 120" // kilobytes, and seconds of processor time

var atLimits = flag.Bool("limits", false, "run the program at each limit, which takes a minute")

const million = 1_000_000

// content writes a file piece by piece: a child's peak memory starts from its parent's, which must stay small.
type content func(io.Writer)

func text(parts ...string) content {
	return func(w io.Writer) { fmt.Fprint(w, strings.Join(parts, "")) }
}

// repeated writes a format count times between head and tail, with the numbers i and i+1 from 1 on.
func repeated(head, format string, count int, tail string) content {
	return func(w io.Writer) {
		fmt.Fprint(w, head)
		for i := 1; i <= count; i++ {
			fmt.Fprintf(w, format, i, i+1)
		}
		fmt.Fprint(w, tail)
	}
}

func records(format string, count int, last string) content {
	head, tail, _ := strings.Cut(fixture.Part21("@"), "@")
	return repeated(head, format+"\n", count, last+tail)
}

func schema(declarations string) content { return text("SCHEMA s;\n", declarations, "\nEND_SCHEMA;") }

// withFunction has a rule that calls a function with the given body.
func withFunction(body string) content {
	return schema(`ENTITY e; n : INTEGER; WHERE wr1 : f(n) > 0; END_ENTITY;
		FUNCTION f(n : INTEGER) : INTEGER; LOCAL v : GENERIC; END_LOCAL; ` + body + ` END_FUNCTION;`)
}

func celRule(assertion string) content {
	return text("rules:\n  - id: r\n    for: e\n    message: m\n    assert: >-\n      ", assertion)
}

// nameBy maps e to an ARM entity, whose name is at the end of a path from e to e.
func nameBy(path string) content {
	return text("version: 1\nentities:\n  Organization:\n    mim: e\n    attributes:\n      name: |\n        ", path, " e.name")
}

// bomb is 2 GiB of spaces in about 2 MB.
func bomb(w io.Writer) {
	var member bytes.Buffer
	packer := gzip.NewWriter(&member)
	fmt.Fprint(packer, strings.Repeat(" ", 1<<20))
	if err := packer.Close(); err != nil {
		panic(err)
	}
	for range 2048 {
		fmt.Fprint(w, &member)
	}
}

// combinations writes an instance of each subset of 14 subtypes.
func combinations(w io.Writer) {
	head, tail, _ := strings.Cut(fixture.Part21("@"), "@")
	fmt.Fprint(w, head)
	for subset := 1; subset < 1<<14; subset++ {
		fmt.Fprintf(w, "#%d=(E()", subset)
		for i := range 14 {
			if subset>>i&1 != 0 {
				fmt.Fprintf(w, "S%02d()", i+1)
			}
		}
		fmt.Fprint(w, ");\n")
	}
	fmt.Fprint(w, tail)
}

var (
	plain  = schema("ENTITY e; n : INTEGER; WHERE wr1 : n > 0; END_ENTITY;")
	linked = schema("ENTITY e; next : OPTIONAL e; END_ENTITY;")
	named  = schema("ENTITY e; name : STRING; next : OPTIONAL e; END_ENTITY;")
	// namedChain is long enough that following it from each instance is past any limit.
	namedChain = records("#%d=E('n',#%d);", 99_999, "#100000=E('n',$);")
	many       = records("#%[1]d=E(%[2]d);", 10_000, "")
	chain      = records("#%d=E(#%d);", million-1, "#1000000=E($);")
	brackets   = strings.Repeat("(", million)
)

var cases = []struct {
	name string
	// file is the name of the data, if that is not Part 21.
	file                         string
	schema, rules, mapping, data content
	// size, if set, is the length of a data file that is one hole.
	size   int64
	flags  []string
	status int
	want   string
}{
	{name: "input size", schema: plain, size: 1<<30 + 1, status: 2, want: "input size limit of 1073741824 bytes"},
	{name: "input size after decompression", schema: plain, data: bomb, status: 2, want: "input size limit of 1073741824 bytes"},
	{name: "over 4 GB", schema: plain, size: 5 << 30, flags: []string{"--max-size", "4GB"}, status: 2, want: "input size limit"},
	{
		name: "YAML size", file: "data.yaml", schema: plain, status: 2, want: "YAML size limit",
		data: repeated("instances:\n", "  i%d: {$type: e, n: %d}\n", 3*million, ""),
	},
	{name: "nesting in Part 21", schema: plain, data: text(fixture.Part21("#1=E" + brackets + ");")), status: 1, want: "nesting limit of 256"},
	{
		name: "nesting in JSON", file: "data.json", schema: plain, status: 2, want: "nesting limit of 256",
		data: text(`{"instances": {"a": {"$type": "e", "n": `, strings.Repeat("[", million)),
	},
	{
		name: "nesting in YAML", file: "data.yaml", schema: plain, status: 2, want: "nesting limit of 256",
		data: text("instances:\n  a: {$type: e, n: ", strings.Repeat("[", million)),
	},
	{
		name: "nesting in XML", file: "data.xml", schema: linked, status: 2, want: "nesting limit of 256",
		data: text("<uos>", strings.Repeat("<E><Next>", million)),
	},
	{
		name: "entity expansion in XML", file: "data.xml", schema: named, status: 1, want: "&e1; is not resolved",
		data: repeated("<!DOCTYPE uos [", `<!ENTITY e%d "&e%[2]d;&e%[2]d;">`, 100, `]><uos><E Name="&e1;"/></uos>`),
	},
	{
		name: "a fault in every XML instance", file: "data.xml", schema: plain, status: 1, want: "20000 errors",
		data: repeated("<uos>", `<E id="i%d"><N>%d</M></E>`, 20_000, "</uos>"),
	},
	{
		name: "no end tag of any XML instance", file: "data.xml", schema: plain, status: 1, want: "expected </E>",
		data: repeated("<uos>", `<E id="i%d"><N>%d</N>`, 50_000, "</uos>"),
	},
	{name: "nesting in EXPRESS", schema: withFunction("RETURN " + brackets), data: many, status: 2, want: "nesting limit of 256"},
	{name: "operators in EXPRESS", schema: withFunction("RETURN (1" + strings.Repeat("+1", million) + ");"), data: many, status: 2, want: "limit of 5000 operators"},
	{name: "nesting in CEL", schema: plain, rules: celRule(brackets[:50_000]), data: many, status: 2, want: "limit"},
	{
		name: "YAML alias expansion", file: "data.yaml", schema: schema("TYPE l = LIST OF l; END_TYPE; ENTITY e; n : l; END_ENTITY;"),
		data:   repeated("a1: &a1 [[], []]\n", "a%[2]d: &a%[2]d [*a%[1]d, *a%[1]d]\n", 60, "instances:\n  a: {$type: e, n: *a61}\n"),
		status: 2, want: "limit",
	},
	{
		name: "combinations of entities", data: combinations, status: 2, want: "limit of 10000 different combinations",
		schema: repeated("SCHEMA s; ENTITY e; END_ENTITY;", "ENTITY s%02d SUBTYPE OF (e); END_ENTITY; -- %d\n", 14, "END_SCHEMA;"),
	},
	{name: "a function that never ends", schema: withFunction("REPEAT WHILE TRUE; n := n + 1; END_REPEAT;"), data: many, want: "step limit of 21000000"},
	{name: "call depth", schema: withFunction("RETURN (f(n + 1));"), data: many, want: "call depth limit of 10000"},
	{
		name: "call depth in a deep expression", data: many, want: "call depth limit of 10000",
		schema: withFunction("RETURN (f(n + 1)" + strings.Repeat(" + n", 4900) + ");"),
	},
	{name: "aggregate size", schema: withFunction("v := [n]; REPEAT WHILE TRUE; v := v + v; END_REPEAT;"), data: many, want: "aggregate size limit of 4000000"},
	{name: "string length", schema: withFunction("v := 'x'; REPEAT WHILE TRUE; v := v + v; END_REPEAT;"), data: many, want: "string length limit"},
	{name: "many large aggregates", schema: withFunction("v := []; REPEAT WHILE TRUE; v := [v, [n : 100000]]; END_REPEAT;"), data: many, want: "step limit"},
	{
		name: "CEL steps", schema: plain, data: many, want: "step limit",
		rules: celRule("instances('e').all(a, instances('e').all(b, instances('e').all(c, a.n + b.n + c.n > 0)))"),
	},
	{name: "a chain a million long", schema: linked, data: chain, want: "1000000 instances in 1 file: 0 errors, 0 warnings"},
	{
		name: "a chain a million long, followed by a rule", data: chain, want: "call depth limit of 10000",
		schema: schema("ENTITY e; next : OPTIONAL e; DERIVE far : INTEGER := NVL(next.far, 0) + 1; WHERE wr1 : far > 0; END_ENTITY;"),
	},
	{
		name: "a chain a million long, compared by value", data: chain, want: "call depth limit of 10000",
		schema: schema("ENTITY e; next : OPTIONAL e; WHERE wr1 : SELF <> next; END_ENTITY;"),
	},
	{name: "a chain a million long, followed by CEL", schema: linked, data: chain, rules: celRule("!(self in self.reachable('e.next'))"), want: "0 errors, 0 warnings"},
	{name: "length of a path", schema: named, mapping: nameBy(brackets), data: namedChain, status: 2, want: "limit of 5000 names and symbols"},
	{name: "nested sections in a path", schema: named, mapping: nameBy(brackets[:1000]), data: namedChain, status: 2, want: "limit of 32 nested sections"},
	{
		name: "nested repetitions in a path", schema: named, data: namedChain, status: 2, want: "limit of 500000 terms",
		mapping: nameBy(strings.Repeat("{", 30) + "e.next" + strings.Repeat("}*", 30)),
	},
	{name: "steps along paths", schema: named, mapping: nameBy("{e.next}*"), data: namedChain, status: 2, want: "limit of 35000000 steps along the paths"},
	{name: "a million broken rules", schema: plain, data: records("#%d=E(-%d);", million, ""), status: 1, want: "1000000 errors"},
	{name: "a million syntax errors", schema: plain, data: records("#%d=E(%d ?);", million, ""), status: 1, want: "1000000 errors"},
	{name: "a million unknown entities", schema: plain, data: records("#%d=UNKNOWN_%d();", million, ""), status: 1, want: "1000000 errors"},
	{
		name: "a million dangling names in JSON", file: "data.json", schema: linked, status: 1, want: "1000000 errors",
		data: repeated(`{"instances": {`, `"i%d": {"$type": "e", "next": "x%d"},`, million, `"last": {"$type": "e"}}}`),
	},
	{name: "a million findings as SARIF", schema: plain, data: records("#%d=E(-%d);", million, ""), flags: []string{"--format", "sarif", "--output", "out.sarif"}, status: 1, want: "GitHub"},
}

func write(t *testing.T, path string, fill content, size int64) {
	t.Helper()
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	out := bufio.NewWriter(file)
	if fill == nil {
		err = file.Truncate(size)
	} else {
		fill(out)
	}
	err = errors.Join(err, out.Flush(), file.Close())
	if err != nil {
		t.Fatal(err)
	}
}

func TestLimits(t *testing.T) {
	if !*atLimits {
		t.Skip("writes and checks files of a million instances; -limits runs it")
	}
	testkit.DependOnSources(t)
	binary := filepath.Join(t.TempDir(), "steplint")
	if output, err := exec.Command("go", "build", "-o", binary, "github.com/steplint/steplint/cmd/steplint").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			dir, file := t.TempDir(), "data.stp"
			if c.file != "" {
				file = c.file
			}
			write(t, filepath.Join(dir, "s.exp"), c.schema, 0)
			write(t, filepath.Join(dir, file), c.data, c.size)
			args := append([]string{"-c", caps + ` && exec "$0" "$@"`, binary, "check", "--schema", "s.exp", file}, c.flags...)
			if c.rules != nil {
				write(t, filepath.Join(dir, "r.yaml"), c.rules, 0)
				args = append(args, "--rules", "r.yaml")
			}
			if c.mapping != nil {
				write(t, filepath.Join(dir, "m.yaml"), c.mapping, 0)
				args = append(args, "--mapping", "m.yaml")
			}
			child, started := exec.Command("bash", args...), time.Now()
			child.Dir = dir
			output, err := child.CombinedOutput()
			if child.ProcessState == nil {
				t.Fatal(err)
			}
			t.Logf("%.2f s, %d MB", time.Since(started).Seconds(), child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss*1024/million)
			if status := child.ProcessState.ExitCode(); status != c.status || !bytes.Contains(output, []byte(c.want)) || bytes.Contains(output, []byte("goroutine ")) {
				t.Errorf("status %d, want %d and %q in:\n%.600s\n...\n%s", status, c.status, c.want, output, output[max(len(output)-200, 0):])
			}
		})
	}
}
