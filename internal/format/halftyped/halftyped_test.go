package halftyped

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steplint/steplint/internal/testkit/property"
)

// sketch writes a tree on one line. A "…" stands for a bracket, colon or semicolon that is missing.
func sketch(n *Node) string {
	var parts []string
	for _, child := range n.Children {
		parts = append(parts, sketch(child))
	}
	text, marks := n.Text, map[Kind]string{List: "[]", Object: "{}", Call: "()", Record: "=;"}[n.Kind]
	switch {
	case n.Kind == Alias:
		text = "*" + sketch(n.Resolved())
	case marks != "" && !n.Closed && (n.Bracketed || n.Kind == Record):
		text += marks[:1] + strings.Join(parts, " ") + "…"
	case marks != "":
		text += marks[:1] + strings.Join(parts, " ") + marks[1:]
	}
	switch {
	case n.Key == nil:
		return text
	case n.Key.Closed:
		return n.Key.Text + ":" + text
	}
	return n.Key.Text + "…" + text
}

func TestParse(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
		isJSON           bool
	}{
		{"comments", `{"a": [1, /* ] */ "x\u00e9"], // }` + "\n" + `"b": {}}`, "[{a:[1 xé] b:{}}]", true},
		{"no value yet", `{"a": "b": 1}`, "[{a: b:1}]", true},
		{"open string", "{\"a\": \"x,\n\"b\": 1}", "[{a:x b:1}]", true},
		{"open brace", "{\n  \"a\": {\"n\": 1,\n  \"b\": {}\n}", "[{a:{n:1… b:{}}]", true},
		{"brace too many", "{\n  \"a\": {\"n\": 1}},\n  \"b\": {}\n}", "[{a:{n:1} b:{}}]", true},
		{"instance to a line", "{\"i\": [\n{\"n\": 1,\n{\"n\": 2}\n]}", "[{i:[{n:1… {n:2}]}]", true},
		{"documents", "%YAML 1.2\n---\na: 1\n---\n- b", "[{a:1} [b]]", false},
		{"key without its colon", "a:\n  na\n  b: 1", "[{a:{na… b:1}}]", false},
		{"first instance without its colon", "i:\n  a\n    n: 1\n  b: 2", "[{i:{a… n:1 b:2}}]", false},
		{"list indented like its key", "a:\n- 1\n- n: 2\nb: 3", "[{a:[1 {n:2}] b:3}]", false},
		{"key indented too little", "i:\n  a: 1\n b:\n    n: 2\n  c: 3", "[{i:{a:1 b:{n:2} c:3}}]", false},
		{"item indented too little", "i:\n  - 1\n - 2\n  - 3", "[{i:[1 2 3]}]", false},
		{"open bracket", "a: [1, 2\nb: 3", "[{a:[1 2… b:3}]", false},
		{"wrapped and block text", "a: x\n  y\nb: |\n  c: d\ne: 'it''s'", "[{a:x y b:c: d e:it's}]", false},
		{"alias", "a: &x !!seq [1]\nb: *x", "[{a:[1] b:*a:[1]}]", false},
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			if got := sketch(Parse(strings.ReplaceAll(c.text, "\n", lineEnd), c.isJSON)); got != c.want {
				t.Errorf("%s: got %s, want %s", c.name, got, c.want)
			}
		}
	}
}

func TestParseTopKeepsOnlyItsLevels(t *testing.T) {
	for text, isJSON := range map[string]bool{"skipped\n" + `{"i": {"a": {"n": [1]}}}`: true, "skipped\ni:\n  a:\n    n: [1]": false} {
		root := ParseTop(text, len("skipped\n"), isJSON, 2)
		if got := sketch(root); got != "[{i:{a:{}}}]" || root.Children[0].End != len(text) {
			t.Errorf("%q: got %s, which ends at %d", text, got, root.Children[0].End)
		}
	}
}

func TestMergedMembersComeAfterOwn(t *testing.T) {
	b := Parse("a: &a {n: 1, m: 2}\nb: {<<: *a, N: 3}", false).Children[0].Own("b")
	if n, m := b.Member("n"), b.Member("m"); n.Text != "3" || m.Text != "2" || b.Own("m") != nil {
		t.Errorf("n is %s and m is %s", n.Text, m.Text)
	}
}

func TestEveryNodeLiesInItsParent(t *testing.T) {
	pieces := append(strings.Split("{}[]\"':,#\\\n\t -|>a", ""), "\n  ", "\n    ", ": ", "- ", "&a ", "*a ", "!t ", "/*", "\n---\n")
	property.Check(t, func(r *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 40).Draw(r, "text"), "")
		Parse(text, rapid.Bool().Draw(r, "isJSON")).Walk(func(n *Node) {
			at := n.Start
			for _, child := range n.Children {
				if child.From() < at || child.End > n.End || child.End > len(text) {
					r.Fatalf("%q: %v is out of place in %v", text, child.Span, n.Span)
				}
				at = child.From()
			}
		})
	})
}

func TestDepthIsBounded(t *testing.T) {
	for _, opener := range []string{"[", "- ", "&a ", "{a: "} {
		depth := 0
		for n := Parse(strings.Repeat(opener, 10_000), false); len(n.Children) > 0; n = n.Children[0] {
			depth++
		}
		if depth > maxDepth+1 {
			t.Errorf("%q nests %d deep", opener, depth)
		}
	}
}

func TestPart21Records(t *testing.T) {
	text := "HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;\n#1=A(#02,,('x',M(1.)));\n#2=(A()B('open\n#3=C(#2 /* #2 */,"
	file := ScanPart21(text)
	var got []string
	for i := range file.Records {
		got = append(got, sketch(file.Record(i)))
	}
	if want := []string{"#1=A(#02  [x M(1.)]);", "#2=A() B(open\n……", "#3=C(#2……"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(file.Schemas) != 1 || file.Schemas[0].Text != "S" || file.Find("#002") != 1 || len(file.References("#2")) != 2 {
		t.Errorf("schemas %v, #2 at %d and used at %v", file.Schemas, file.Find("#002"), file.References("#2"))
	}
	if n := file.At(strings.Index(text, "1.")); n.Text != "1." || n.Parent.Text != "M" {
		t.Errorf("found %s", sketch(n))
	}
}

func TestXMLWithAMissingEndTag(t *testing.T) {
	var got []string
	for _, e := range ScanXML(`<uos><p:A id="a"><B ref="#b"></p:A><C xsi:type="p:D" N="1"/></uos>`)[1:] {
		got = append(got, fmt.Sprint(e.Parent.Name.Text, "/", e.Name.Text, " ", e.ID.Text, e.Ref.Text, e.Type.Text, " ", len(e.Attributes)))
	}
	if want := []string{"uos/A a 0", "A/B b 0", "uos/C D 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExpressWithoutItsEnds(t *testing.T) {
	const text = "SCHEMA s; ENTITY a; x, y : REAL; WHERE w : x > y; TYPE t = REAL; END_TYPE; FUNCTION f"
	var got []string
	var list func(path string, declarations []*Declaration)
	list = func(path string, declarations []*Declaration) {
		for _, d := range declarations {
			name := path + text[d.Name.Start:d.Name.End]
			got = append(got, d.Keyword+" "+name)
			list(name+".", d.Children)
		}
	}
	list("", OutlineExpress(text))
	if want := []string{"schema s", "entity s.a", "attribute s.a.x", "attribute s.a.y", "where s.a.w", "type s.t", "function s.f"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
