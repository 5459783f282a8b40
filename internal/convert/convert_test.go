package convert_test

import (
	"context"
	"errors"
	"flag"
	"io"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/rules"
)

var update = flag.Bool("update", false, "rewrite the expected output")

func yaml(instances string) string { return "schema: kinds\ninstances: {" + instances + "}\n" }

// The sample is spelt as the Part 21 writer should spell it, so each format must lead to the others.
func TestSampleInEachFormat(t *testing.T) {
	set, paths := kinds(t), []string{toPart21: "testdata/sample.stp", toJSON: "testdata/sample.json", toYAML: "testdata/sample.yaml"}
	read := func(format int) string {
		text, err := os.ReadFile(paths[format])
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	for from := range paths {
		for to, path := range paths {
			got, err := travel(t, set, load(t, set, notation(from), read(from)), notation(to))
			if err == nil && *update && from == 0 && to > 0 {
				err = os.WriteFile(path, []byte(got), 0o644)
			}
			if err != nil {
				t.Fatal(err)
			}
			expectSame(t, paths[from]+" and "+path, strings.Split(got, "\n"), strings.Split(read(to), "\n"), got)
		}
	}
}

func TestSpelling(t *testing.T) {
	set := kinds(t)
	for name, test := range map[string]struct {
		from, to   notation
		text, want string
	}{
		"needless type":     {toYAML, toPart21, yaml("a: {$type: scalars, m: {$type: metres, $value: 2}}"), "$,2.);"},
		"redeclared select": {toYAML, toPart21, yaml("a: {$type: ruler, shown: 2, amount: 3}"), "RULER(METRES(2.),3.);"},
		"inexact real":      {toYAML, toPart21, yaml("a: {$type: ruler, shown: 2, amount: 9007199254740993}"), ",9007199254740993);"},
		"free numbers": {toYAML, toPart21, yaml(`a: {$type: holder, target: "#1"}, "#2": {$type: nut}, "#02": {$type: nut}`),
			"#344962250=HOLDER(#1,$,$,$); /* steplint-name #344962250 'a' */\n#2=NUT();\n#461800134=NUT(); /* steplint-name #461800134 '#02' */"},
		"paths that are taken": {toYAML, toJSON, yaml("a: {$type: holder, target: {$type: thing}, held: a.target~2}, a.target: {$type: nut}"),
			`"target": "a.target~3", "held": "a.target~2"`},
		"suppression in place": {toYAML, toPart21, yaml(`a: {$type: holder, target: {$type: thing, weight: -1, $ignore: "where/: two\n lines"}}`),
			"/* steplint-ignore where/: two lines */\n#659150306=THING(-1);"},
		"suppression in the header": {toYAML, toJSON, "$header: [{$type: section_language, default_language: en, $ignore: 'where/: no'}]\n" +
			yaml("a: {$type: thing, weight: -1}"), "\n  \"$ignore\": \"where/: no\",\n"},
		"header out of order": {toYAML, toPart21, "$header: [{$type: section_language, default_language: en}]\n" + yaml(""),
			"'','','');\nFILE_SCHEMA(('kinds'));\nSECTION_LANGUAGE($,'en');\nENDSEC;"},
		"blank header":   {toPart21, toYAML, part21(""), "schema: KINDS\ninstances: {}\n"},
		"no schema":      {toYAML, toJSON, "instances: {}", "{\n  \"instances\": {}\n}\n"},
		"empty anchors":  {toPart21, toYAML, strings.Replace(part21("#1=NUT();"), "DATA;", "ANCHOR;ENDSEC;DATA;", 1), "$type: nut"},
		"nonstandard":    {toPart21, toPart21, part21(`#1 = scalars($,3,1E-05,'C:\é',$,.TRUE.,$,.yes.,METRES(1.));`), `#1=SCALARS($,3.,1.E-05,'C:\\\X2\00E9\X0\',$,.T.,$,.YES.,1.);`},
		"spelt U+FFFD":   {toPart21, toJSON, part21(`#1=SOLDERED($,'\X2\FFFD\X0\');`), `"\ufffd"`},
		"derived, given": {toPart21, toJSON, part21("#1=FEATHER(2);"), `"weight": 2`},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := travel(t, set, load(t, set, test.from, test.text), test.to)
			if err != nil || !strings.Contains(got, test.want) {
				t.Errorf("got %v\n%s\nwant %s", err, got, test.want)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	set := kinds(t)
	before := func(keyword, text string) string {
		return strings.Replace(part21("#1=NUT();"), keyword, text+keyword, 1)
	}
	for want, test := range map[string]struct {
		from, to notation
		text     string
	}{
		"1:1: the file is empty":                       {toYAML, toJSON, ""},
		"8:10: #1 is already":                          {toPart21, toPart21, part21("#1=NUT();#1=NUT();")},
		`8:4: no entity "NUTS"`:                        {toPart21, toJSON, part21("#1=NUTS();")},
		"8:1: no schema describes":                     {toPart21, toJSON, part21("#1=!MINE();")},
		"5:1: no schema describes":                     {toPart21, toJSON, before("FILE_SCHEMA", "!MINE();")},
		"6:1: the schemas are declared a second time":  {toPart21, toJSON, before("ENDSEC", "FILE_SCHEMA(('A'));")},
		"7:1: an ANCHOR section":                       {toPart21, toPart21, before("DATA;", "ANCHOR;<it's/*>=#1;ENDSEC;")},
		"7:1: a REFERENCE section":                     {toPart21, toJSON, before("DATA;", "REFERENCE;#2=<a.stp#b>;ENDSEC;")},
		"11:1: a SIGNATURE":                            {toPart21, toPart21, part21("") + "SIGNATURE\nQUJD/+==\nENDSEC;\n"},
		"7:1: DATA takes":                              {toPart21, toJSON, before("DATA;", "DATA(1);ENDSEC;")},
		"7:28: this data section has no name":          {toPart21, toJSON, before("DATA;", "DATA('a',('KINDS'));ENDSEC;")},
		"8:10: weight refers to a constant":            {toPart21, toPart21, part21("#1=THING(@2);")},
		"8:10: weight (INTEGER) has *":                 {toPart21, toJSON, part21("#1=THING(*);")},
		"8:12: weight (derived) has no value":          {toPart21, toYAML, part21("#1=FEATHER($);")},
		"8:10: weight (INTEGER) has the real 1e+20":    {toPart21, toPart21, part21("#1=THING(100000000000000000001);")},
		`8:16: this \X2\ escape has the lone`:          {toPart21, toJSON, part21(`#1=SOLDERED($,'\X2\D800\X0\');`)},
		"8:15: this string has an escape":              {toPart21, toJSON, part21(`#1=SOLDERED($,'\PC\\S\%');`)},
		"1:70: this string has an escape":              {toJSON, toYAML, `{"schema": "kinds", "instances": {"a": {"$type": "soldered", "code": "\ud800"}}}`},
		"8:34: the name \"a\" belongs to another":      {toPart21, toJSON, before("#1", "#2=NUT();/*steplint-name #2 'a'*//*steplint-name #1 'a'*/")},
		"8:25: #1 already has the name":                {toPart21, toJSON, before("#1", "/*steplint-name #1 'a'*//*steplint-name #1 'b'*/")},
		"9:1: this suppression is at no instance":      {toPart21, toJSON, part21("#1=NUT();\n/* steplint-ignore where/: no */")},
		"2:38: this suppression has \"*/\"":            {toYAML, toPart21, yaml("a: {$type: nut, $ignore: 'where/: */'}")},
		"2:38: this suppression cannot be read":        {toYAML, toJSON, yaml("a: {$type: nut, $ignore: {a: b, c: d}}")},
		"2:40: thing has holders as an INVERSE":        {toYAML, toJSON, yaml("a: {$type: thing, holders: []}")},
		"2:39: the value of weight cannot be read":     {toYAML, toJSON, yaml("a: {$type: thing, weight: {b: 1}}")},
		`2:36: e (answer) has "a-b"`:                   {toYAML, toPart21, yaml("a: {$type: scalars, e: a-b}")},
		"2:44: m (metres) has a value of type positiv": {toYAML, toPart21, yaml("a: {$type: scalars, m: {$type: positive_metres, $value: 1}}")},
		"JSON cannot have the name \"$ignore\"":        {toYAML, toJSON, "schema: kinds\ninstances: [{$type: nut, $id: $ignore}]"},
		"limit of 1000 bytes":                          {toYAML, toYAML, yaml("a: {$type: holder, held: {$type: nut, $id: " + strings.Repeat("a", 999) + "}}")},
		"nesting limit of 250":                         {toPart21, toJSON, part21("#1=THING(" + strings.Repeat("(", 253) + strings.Repeat(")", 253) + ");")},
		"1:45: a section lists \"b\"":                  {toYAML, toPart21, "$sections: [{name: a}, {name: b, instances: b}]\n" + yaml("")},
		"\nand 5 more":                                 {toPart21, toJSON, part21(strings.Repeat("#1=NUT();", 26))},
	} {
		t.Run(want, func(t *testing.T) {
			_, err := write(t, load(t, set, test.from, test.text), test.to)
			if _, refused := errors.AsType[*output.Refusal](err); !refused || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestEntitiesOfOneName(t *testing.T) {
	set, err := rules.Load(rules.Options{Schemas: []string{"two.exp"}, FS: fstest.MapFS{"two.exp": {
		Data: []byte("SCHEMA a; ENTITY e; END_ENTITY; END_SCHEMA; SCHEMA b; ENTITY e; END_ENTITY; END_SCHEMA;"),
	}}})
	if err != nil {
		t.Fatal(err)
	}
	pop := load(t, set, toYAML, "instances: {x: {$type: b.e}}")
	if got, err := travel(t, set, pop, toJSON); err != nil || !strings.Contains(got, `"b.e"`) {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := write(t, pop, toPart21); err == nil || !strings.Contains(err.Error(), "cannot tell e of schema b") {
		t.Errorf("got %v", err)
	}
}

func TestCommentsAreCounted(t *testing.T) {
	set := kinds(t)
	for _, test := range []struct {
		from       notation
		text, want string
	}{
		{toPart21, part21("#1=SOLDERED(/* a */$,'/* b */');/* steplint-name #1 'a' */ /* steplint-name #2 'gone' */"), "in.stp:8:13: the output leaves out 2 comments"},
		{toYAML, "$comment: a\n" + yaml("a: {$type: soldered, code: ' #b', $comment: c}") + "# d", "in.yaml:1:1: the output leaves out 3 comments"},
		{toJSON, `{"schema": "kinds", /* a */ "instances": {}}`, "in.json:1:21: the output leaves out 1 comment,"},
		{toPart21, part21("#1=SOLDERED($,'\xe9');"), "in.stp:8:16: the file is not UTF-8"},
	} {
		conversion, err := output.Prepare(t.Context(), inside(load(t, set, test.from, test.text)), formats[toJSON])
		if err != nil || len(conversion.Notes) != 1 || !strings.HasPrefix(conversion.Notes[0], test.want) {
			t.Errorf("%s: got %+v, %v", test.want, conversion, err)
		}
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	pop := inside(load(t, kinds(t), toPart21, part21("#1=NUT();")))
	conversion, err := output.Prepare(ctx, pop, formats[toJSON])
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	if _, err := output.Prepare(ctx, pop, formats[toJSON]); !errors.Is(err, context.Canceled) || !errors.Is(conversion.Write(ctx, io.Discard), context.Canceled) {
		t.Errorf("got %v", err)
	}
}
