package express

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/source"
)

func parseText(text string) ([]*Schema, error) { return Parse(source.NewFile("t.exp", text)) }

func inRule(expr string) string {
	return "SCHEMA s; ENTITY e; WHERE w : " + expr + "; END_ENTITY; END_SCHEMA;"
}

func inSchema(declarations string) string { return "SCHEMA s; " + declarations + " END_SCHEMA;" }

func inFunction(body string) string { return inSchema("FUNCTION f : REAL; " + body + " END_FUNCTION;") }

// tree writes an expression in prefix form.
func tree(e *Expr) string {
	head := map[Op]string{
		Indeterminate: "?", Self: "self", Call: "call:", Attr: ".", Group: `\`, Index: "index", Aggregate: "list",
		Repetition: "times", Interval: "interval", Query: "query:", Not: "not", Negate: "neg", Identity: "plus",
		StringLit: "'", BinaryLit: "%", RealLit: "real:",
	}[e.Op] + e.Text
	for text, operator := range binaryOperators {
		if operator.op == e.Op {
			head = text
		}
	}
	if len(e.Args) == 0 {
		return head
	}
	for _, arg := range e.Args {
		head += " " + tree(arg)
	}
	return "(" + head + ")"
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"a + b * c":                "(+ a (* b c))",
		"a - b - c":                "(- (- a b) c)",
		"a OR b AND c XOR d":       "(xor (or a (and b c)) d)",
		"a = b AND c":              "(= a (and b c))",
		"-a ** 2":                  "(** (neg a) 2)",
		"2 * a ** +b":              "(* 2 (** a (plus b)))",
		"NOT a IN b":               "(in (not a) b)",
		"NOT a.b":                  "(not (.b a))",
		"a DIV b MOD c / d":        "(/ (mod (div a b) c) d)",
		"a(1) || b() :=: c":        "(:=: (|| (call:a 1) call:b) c)",
		"a:<>:b":                   "(:<>: a b)",
		"a+'x' LIKE b":             "(like (+ a 'x) b)",
		`SELF\A.B[1][2:3].c`:       `(.c (index (index (.b (\a self)) 1) 2 3))`,
		"[1, ? : 2, []]":           "(list 1 (times ? 2) list)",
		"{1 <= a + 1 < 3}":         "(interval (<= 1 (+ a 1)) (< (+ a 1) 3))",
		"{0 < f({1 < a < 2}) < 9}": "(interval (< 0 (call:f (interval (< 1 a) (< a 2)))) (< (call:f (interval (< 1 a) (< a 2))) 9))",
		"QUERY(X<*a+b|x>1)":        "(query:x (+ a b) (> x 1))",
		"1. + 2.5E-3 + 1.e2":       "(+ (+ real:1. real:2.5E-3) real:1.e2)",
		"'it''s -- (* text'":       "'it's -- (* text",
		"'a\r\nb'":                 "'a\nb",
		`"00000041000020AC"`:       "'A€",
		"%0101":                    "%0101",
		"a (* x (* y *) ' *) + b":  "(+ a b)",
		"a -- (* no start\n + b":   "(+ a b)",
		"a (*) *) (**) +\u00a0b":   "(+ a b)",
		"UnKnown <> True":          "(<> unknown true)",
		"with + renamed":           "(+ with renamed)",
	} {
		schemas, err := parseText(inRule(text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := tree(schemas[0].Entities[0].Where[0].Expr()); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestTypes(t *testing.T) {
	for text, want := range map[string]func(*TypeSpec) bool{
		"STRING(8) FIXED": func(s *TypeSpec) bool { return s.Kind == StringType && s.Fixed && s.Width.Text == "8" },
		"ARRAY [-1:n] OF OPTIONAL UNIQUE SET OF x": func(s *TypeSpec) bool {
			return s.Low.Op == Negate && s.High.Text == "n" && s.Optional && s.Unique && s.Element.Element.Name.Key == "x"
		},
		"ENUMERATION OF (a, B)":  func(s *TypeSpec) bool { return s.Kind == EnumerationType && s.Items[1].Name == "B" },
		"EXTENSIBLE ENUMERATION": func(s *TypeSpec) bool { return s.Kind == EnumerationType && s.Extensible && s.Items == nil },
		"ENUMERATION BASED_ON e WITH (c)": func(s *TypeSpec) bool {
			return !s.Extensible && s.Name.Key == "e" && len(s.Items) == 1
		},
		"EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON e": func(s *TypeSpec) bool {
			return s.Kind == SelectType && s.Extensible && s.EntitiesOnly && s.Name.Key == "e"
		},
		"extensible": func(s *TypeSpec) bool { return s.Kind == NamedType && s.Name.Key == "extensible" },
	} {
		schemas, err := parseText(inSchema("TYPE t = " + text + "; END_TYPE;"))
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if spec := schemas[0].Types[0].Type; !want(spec) || schemas[0].File.Slice(spec.Span) != text {
			t.Errorf("%s: got %+v", text, spec)
		}
	}
}

func TestStatements(t *testing.T) {
	schemas, err := parseText(inFunction(`LOCAL a, b : REAL := 0; END_LOCAL;
		ALIAS x FOR a.b; x[1] := 2; END_ALIAS;
		REPEAT i := 1 TO 9 BY 2 WHILE a UNTIL b; IF a THEN SKIP; ELSE ESCAPE; END_IF; END_REPEAT;
		CASE a OF 1, 2 : ; OTHERWISE : BEGIN p; p(a); END; END_CASE;
		RETURN (a);`))
	if err != nil {
		t.Fatal(err)
	}
	var got []StmtKind
	for stmt := range Statements(schemas[0].Algorithms[0].Body()) {
		got = append(got, stmt.Kind)
	}
	want := []StmtKind{
		AliasStmt, AssignStmt, RepeatStmt, IfStmt, SkipStmt, EscapeStmt, CaseStmt, CompoundStmt, CompoundStmt, CallStmt, CallStmt, ReturnStmt,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// In each input, @ marks where the error must start.
func TestSyntaxErrors(t *testing.T) {
	for marked, want := range map[string]string{
		"@":                                                        "expected SCHEMA, found the end of the file",
		"@ISO-10303-21;":                                           `expected SCHEMA, found "ISO"`,
		"SCHEMA s;\n@":                                             "expected a declaration or END_SCHEMA, found the end of the file",
		"SCHEMA s; END_SCHEMA; @junk":                              `expected SCHEMA, found "junk"`,
		"SCHEMA s; @(* (* *) END_SCHEMA;":                          "this remark is never closed with *)",
		inSchema("USE @other;"):                                    `expected FROM, found "other"`,
		inSchema("USE FROM o (a @b);"):                             `expected "," or ")", found "b"`,
		inSchema("ENTITY @type; END_ENTITY;"):                      "expected a name, found the reserved word TYPE",
		inSchema("ENTITY gr@öße; END_ENTITY;"):                     `expected ";", SUBTYPE OF or SUPERTYPE OF, found "ö"; outside strings and remarks, EXPRESS allows only ASCII`,
		inSchema("ENTITY e; @list : REAL;"):                        "expected a name, found the reserved word LIST",
		inSchema("ENTITY e; a : REAL\n@b : REAL;"):                 `expected ";", found "b"`,
		inSchema("ENTITY e; a : @; END_ENTITY;"):                   `expected a type, found ";"`,
		inSchema("ENTITY e; @ENTITY f;"):                           `expected END_ENTITY, found "ENTITY"`,
		inSchema("ENTITY e; WHERE a; @TYPE t"):                     `expected END_ENTITY, found "TYPE"`,
		inSchema("TYPE t = SELECT @;"):                             `expected "(", found ";"`,
		inSchema("TYPE t = LIST [1@] OF a;"):                       `expected ":", found "]"`,
		inSchema("SUBTYPE_CONSTRAINT c FOR e; a; @b;"):             `expected END_SUBTYPE_CONSTRAINT, found "b"`,
		inSchema("ENTITY e SUPERTYPE OF (a) @SUPERTYPE OF (b);"):   "an entity has only one SUPERTYPE OF; join the expressions with ANDOR",
		inSchema("ENTITY e; @" + strings.Repeat("a,", 256) + "a:"): "limit of 256 names in one declaration passed",
		inRule("a = @'open"):                                       "this string is never closed",
		inRule(`a = @"text"`):                                      "double quotes hold eight hexadecimal digits per character; write ordinary text in single quotes",
		inRule("a = @%2"):                                          "a binary literal needs at least one bit after %",
		inRule("a =@= b"):                                          `expected an expression, found "="`,
		inRule("{1 @> a > 2}"):                                     `expected "<" or "<=", found ">"`,
		inRule("f(a@"):                                             `expected "," or ")", found ";"`,
		inRule("{1<@{1<{1<{1<{1<a<2}<2}<2}<2}<2}"):                 "nesting limit of 4 intervals passed",
		inRule(strings.Repeat("a+", 5000) + "a@"):                  "nesting limit of 5000 operators in one expression passed",
		inRule(strings.Repeat("(", 256) + "@((a"):                  "nesting limit of 256 levels passed",
		inFunction("a @= 1;"):                                      `expected ":=", found "="`,
		inFunction("IF a THEN b := 1; @END_REPEAT;"):               `expected END_IF, found "END_REPEAT"`,
		inFunction("@WHILE a;"):                                    `expected a statement, found "WHILE"`,
	} {
		before, after, _ := strings.Cut(marked, "@")
		_, err := parseText(before + after)
		fault, ok := errors.AsType[*source.Error](err)
		if !ok || fault.Message != want || int(fault.Place.Span.Start) != len(before) {
			t.Errorf("%s:\n got %v\nwant offset %d: %s", source.Clip(marked, 80), err, len(before), want)
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	deep := func(text string) string { return strings.Repeat(text, 200_000) }
	for _, text := range []string{
		inRule(deep("(")), inRule(deep("[")), inRule(deep("NOT ")), inRule(deep("f(")), inRule(deep("{1<")), inRule("a" + deep(".b")),
		inRule(deep("QUERY(a<*")), inFunction(deep("BEGIN ")), inFunction(deep("IF a THEN ")), inFunction(deep("FUNCTION f:REAL;")),
		inSchema("TYPE t = " + deep("LIST OF ")), inSchema("ENTITY e SUPERTYPE OF (" + deep("ONEOF(")),
	} {
		if _, err := parseText(text); !strings.Contains(fmt.Sprint(err), "nesting limit") {
			t.Errorf("%s: got %v", source.Clip(text, 60), err)
		}
	}
}

func TestSchemaNames(t *testing.T) {
	var got []string
	for _, name := range SchemaNames("(* SCHEMA no; *) schema (* x *) One 'v'; -- SCHEMA no;\n'SCHEMA no' END_SCHEMA;SCHEMA two; broken (") {
		got = append(got, name.Name)
	}
	if want := []string{"One", "two"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOneLine(t *testing.T) {
	file := source.NewFile("t.exp", "SIZEOF( a . b ,\r\n  'x  y' ) (* why *) >  1 -- end")
	if got, want := OneLine(source.Place{File: file, Span: source.SpanOf(0, len(file.Text))}), "SIZEOF(a.b, 'x  y') > 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The guess at where a chunk starts may fall in a remark, a function or another schema.
func TestLargeFilesParseAsSmallOnesDo(t *testing.T) {
	padding := "(*" + strings.Repeat(" ", chunkSize) + "*)"
	for middle, want := range map[string]string{
		"\nENTITY b; END_ENTITY;":      "[[a b z]]",
		"(*\nENTITY b; END_ENTITY; *)": "[[a z]]",
		"FUNCTION f : BOOLEAN;\nENTITY b; END_ENTITY; RETURN (TRUE); END_FUNCTION;": "[[a z]]",
		"END_SCHEMA; SCHEMA t;\nENTITY b; END_ENTITY; USE FROM s;":                  "[[a] [b z]]",
		"\nENTITY b; END_ENTITY; ENTITY ;":                                          `s.exp:2:30: expected a name, found ";"`,
	} {
		text := "SCHEMA s; ENTITY a; END_ENTITY;" + padding + strings.Repeat(" ", 200) + middle + "ENTITY z; END_ENTITY; END_SCHEMA;" + padding
		schemas, err := Parse(source.NewFile("s.exp", text))
		names := make([][]string, len(schemas))
		for i, s := range schemas {
			for _, e := range s.Entities {
				names[i] = append(names[i], e.Name.Name)
			}
		}
		got := fmt.Sprint(names)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("with %q: got %s, want %s", middle, got, want)
		}
	}
}

func TestChunksLoseAndRepeatNoDeclaration(t *testing.T) {
	decoys := []string{
		"", "(*\nENTITY in_remark; END_ENTITY;\n*)", "CONSTANT c : STRING := '\nENTITY in_string; END_ENTITY;\n'; END_CONSTANT;",
		"FUNCTION f : BOOLEAN;\nENTITY in_function; END_ENTITY;\nRETURN (TRUE); END_FUNCTION;", "USE FROM other;",
	}
	random := rand.New(rand.NewPCG(1, 2))
	var (
		text strings.Builder
		want []string
	)
	for text.Len() < 30*chunkSize {
		want = append(want, fmt.Sprint("e", len(want)))
		fmt.Fprintf(&text, "ENTITY %s; END_ENTITY;%*s%s\n", want[len(want)-1], random.IntN(2000), "", decoys[random.IntN(len(decoys))])
	}
	schemas, err := parseText("SCHEMA s;\n" + text.String() + "END_SCHEMA;")
	if err != nil {
		t.Fatal(err)
	}
	if !slices.EqualFunc(schemas[0].Entities, want, func(e *Entity, name string) bool { return e.Name.Key == name }) {
		t.Errorf("got %d entities, want e0 to e%d in order", len(schemas[0].Entities), len(want)-1)
	}
	// An import would end the last chunk before its fault.
	_, err = parseText("SCHEMA s;\n" + strings.ReplaceAll(text.String(), "USE FROM other;", "") + "ENTITY ; END_SCHEMA;")
	wantError := fmt.Sprintf(`t.exp:%d:8: expected a name, found ";"`, strings.Count(text.String(), "\n")+2)
	if fmt.Sprint(err) != wantError {
		t.Errorf("got %v, want %s", err, wantError)
	}
}
