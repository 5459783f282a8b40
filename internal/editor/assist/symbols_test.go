package assist

import (
	"fmt"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

// expectNested fails on what VS Code would refuse the whole outline for.
func expectNested(t *testing.T, symbols []Symbol, outer source.Span) {
	t.Helper()
	holds := func(a, b source.Span) bool { return a.Start <= b.Start && b.Start <= b.End && b.End <= a.End }
	for _, s := range symbols {
		if strings.TrimSpace(s.Name) == "" || !holds(outer, s.Span) || !holds(s.Span, s.Word) {
			t.Fatalf("%q has its name at %v of %v, in %v", s.Name, s.Word, s.Span, outer)
		}
		expectNested(t, s.Children, s.Span)
	}
}

func listed(symbols []Symbol) string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = strings.TrimSpace(s.Detail + " " + s.Name)
		if len(s.Children) > 0 {
			names[i] += " {" + listed(s.Children) + "}"
		}
	}
	return strings.Join(names, ", ")
}

func TestSymbolsOfData(t *testing.T) {
	for s, want := range map[sample]string{
		part21("#3=JOB((#1"): "#1 PART, #2 TOOL, #3 JOB, #90 BLANK, #91 ITEM+PART+TOOL",
		yaml("  job: {$type: Job, parts: [{$type: Part}], load: {$type: mass, $value: 1}}"): "bolt Part, saw Tool, job Job {job.parts[0] Part}, blank Blank",
		{"a.json", `{"instances": [{"$id": "a", "$type": ["A", "B"]}, {}]}`}:                "a A+B, instances[1]",
	} {
		subject, _ := s.subject(t)
		if got := listed(subject.Symbols()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSymbolsOfASchema(t *testing.T) {
	const want = "schema Yard {constant most, type size, type ego, entity Rack {attribute size, attribute spare, attribute gear, unique once, where rack}, " +
		"entity Hook {attribute tag, attribute rack, derive free}, entity Wall {inverse hooks}, function twice, rule few {where wr1}}"
	for _, text := range []string{yard, strings.ReplaceAll(yard, "END_ENTITY;", "")} {
		if got := listed(schemaFileOf(t, text).Symbols()); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestHints(t *testing.T) {
	for records, want := range map[string]string{
		"#3=JOB((#1,#90), #2,MASS(1.),$,$,7);": "#3=JOB(parts:(#1,#90), tool:#2,load:MASS(1.),about:$,look:$,7);",
		"#3=(ITEM('a')PART($)TOOL(.U.));":      "#3=(ITEM(name:'a')PART(surface:$)TOOL(sharp:.U.));",
		"#3=BLANK(*,\n#4=MYSTERY(1);":          "#3=BLANK(name:*,\n#4=MYSTERY(1);",
	} {
		subject, from := part21(cursor + records).subject(t)
		var edits []diag.Edit
		for _, hint := range subject.Hints(from, from+len(records)) {
			edits = append(edits, diag.Edit{Place: source.Place{Span: source.SpanOf(hint.Offset-from, hint.Offset-from)}, Text: hint.Attribute + ":"})
		}
		if got := apply(records, edits...); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSymbolsAndHintsAreBounded(t *testing.T) {
	var records strings.Builder
	for i := range maxSymbols {
		fmt.Fprintf(&records, "#%d=PART('',$);\n", 100+i)
	}
	subject, _ := part21(records.String()).subject(t)
	list, _ := sample{"a.json", `{"instances": [` + strings.Repeat(`{"$id": "a"},`, maxSymbols+1)}.subject(t)
	if got := [...]int{len(subject.Symbols()), len(list.Symbols()), len(subject.Hints(0, len(subject.File.Text)))}; got != [...]int{maxSymbols, maxSymbols, maxHints} {
		t.Errorf("got %v", got)
	}
}

func TestFormatIsTheLoaders(t *testing.T) {
	for _, c := range []struct {
		sample
		want string
	}{
		{sample{"a.json", "/* exported */\n" + part21("").text}, "Part 21"},
		{sample{"a.json", `/* a */ {"$comment": "/* b */ HEADER;"}`}, "JSON"},
		{sample{"a.stp", "#1=PART('$type',$);"}, "Part 21"},
		{sample{"a.data", "instances:\n  bolt:\n"}, "YAML"},
		{sample{"a.xml", "uos>"}, "XML"},
	} {
		got := readFile(source.NewFile(c.name, c.text)).format.Name()
		if got != c.want {
			t.Errorf("%v: got format %s, want %s", c.sample, got, c.want)
		}
	}
}
