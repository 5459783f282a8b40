package assist

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

const yard = `SCHEMA Yard;
USE FROM Shop (Tool AS Gear, Part, Item, shine);
CONSTANT most : INTEGER := 3; END_CONSTANT;
TYPE size = ENUMERATION OF (small, big); END_TYPE;
TYPE ego = ENUMERATION OF (shy, big); END_TYPE;
ENTITY Rack; (* holds a Gear *)
  size, spare : OPTIONAL size;
  gear : LIST [0:most] OF UNIQUE Gear;
UNIQUE
  once : spare, gear;
WHERE
  rack : SIZEOF(QUERY(g <* gear | g.sharp AND (g\Item.name <> 'Rack'))) < twice(most);
  spare <> ego.big;
END_ENTITY;
ENTITY Hook SUBTYPE OF (Part);
  SELF\Item.name RENAMED tag : STRING;
  rack : Rack;
DERIVE
  free : LOGICAL := rack.spare = small;
END_ENTITY;
ENTITY Wall SUBTYPE OF (Rack);
INVERSE
  hooks : SET OF Hook FOR rack;
END_ENTITY;
FUNCTION twice(n : INTEGER) : INTEGER;
  LOCAL sum : INTEGER := 0; END_LOCAL;
  REPEAT n := 1 TO n; sum := sum + n; END_REPEAT;
  RETURN (sum);
END_FUNCTION;
RULE few FOR (Wall); WHERE wr1 : SIZEOF(Wall) < most; END_RULE;
END_SCHEMA;
`

func schemaFileOf(t *testing.T, text string) *SchemaFile {
	t.Helper()
	set, err := shop()
	if err != nil {
		t.Fatal(err)
	}
	return NewSchemaFile(source.NewFile("yard.exp", text), (*engine.RuleSet)(set).Library().Find)
}

// at holds the cursor, and stands once in the text.
type schemaQuestion struct{ at, hover, definition string }

func askSchema(t *testing.T, text string, questions []schemaQuestion) {
	t.Helper()
	f := schemaFileOf(t, text)
	for _, q := range questions {
		plain := strings.Replace(q.at, cursor, "", 1)
		if strings.Count(text, plain) != 1 {
			t.Fatalf("%q is not one place", q.at)
		}
		offset := strings.Index(text, plain) + strings.Index(q.at, cursor)
		hover, found := f.Hover(offset)
		if got := strings.Join(hover.Paragraphs, "\n"); found != (q.hover != "") || !strings.Contains(got, q.hover) {
			t.Errorf("%s: hover is %q, want %q", q.at, got, q.hover)
		}
		place, found := f.Definition(offset)
		if found != (q.definition != "") || found && !strings.Contains(marked(place), q.definition) {
			t.Errorf("%s: definition is at %v, want %s", q.at, place.Span, q.definition)
		}
	}
}

func TestHoverAndDefinitionInASchema(t *testing.T) {
	askSchema(t, yard, []schemaQuestion{
		{"FROM Sh‸op", "SCHEMA Shop", "SCHEMA «Shop»"},
		{"(To‸ol AS", "ENTITY Tool", "ENTITY «Tool»"},
		{"UNIQUE Gear‸;", "ENTITY Tool", "ENTITY «Tool»"},
		{"OF (‸Rack)", "ENTITY Rack", "ENTITY «Rack»"},
		{"si‸ze, spare", "Rack.size : OPTIONAL size", "«size», spare"},
		{"OPTIONAL si‸ze", "TYPE size", "TYPE «size»"},
		{"[0:mo‸st]", "CONSTANT most : INTEGER := 3", "CONSTANT «most»"},
		{"once : sp‸are", "Rack.spare", "size, «spare»"},
		{"ra‸ck : SIZEOF", "rack : SIZEOF(QUERY", "«rack» : SIZEOF"},
		{"<* ge‸ar", "Rack.gear : LIST", "«gear» : LIST"},
		{"(‸g <*", "g : Tool", "QUERY(«g» <*"},
		{"| ‸g.sharp", "g : Tool", "QUERY(«g» <*"},
		{"g.sh‸arp", "Tool.sharp : LOGICAL", "«sharp» : LOGICAL"},
		{`g\It‸em`, "ENTITY Item", "ENTITY «Item»"},
		{"tw‸ice(most)", "FUNCTION twice(n : INTEGER) : INTEGER;\n  LOCAL", "FUNCTION «twice»"},
		{"e‸go.big", "TYPE ego", "TYPE «ego»"},
		{"ego.b‸ig", "big, an item of ego", "(shy, «big»)"},
		{"shy, b‸ig", "big, an item of ego", "(shy, «big»)"},
		{"= sm‸all", "small, an item of size", "(«small», big)"},
		{"na‸me RENAMED", "Item.name : STRING", "«name» : STRING"},
		{"RENAMED t‸ag", "Hook.tag : STRING", "RENAMED «tag»"},
		{":= ra‸ck.spare", "Hook.rack : Rack", "«rack» : Rack"},
		{"FOR ra‸ck", "Hook.rack", "«rack» : Rack"},
		{"LOCAL s‸um", "sum : INTEGER", "LOCAL «sum»"},
		{"RETURN (s‸um)", "sum : INTEGER", "LOCAL «sum»"},
		{"TO ‸n", "n : INTEGER", "twice(«n»"},
		{"+ ‸n", "n : NUMBER", "REPEAT «n»"},
		{"SIZEOF(Wa‸ll)", "ENTITY Wall", "ENTITY «Wall»"},
		{"SIZ‸EOF(Wall)", "", ""},
		{"END_RU‸LE", "", ""},
		{"a Ge‸ar", "", ""},
		{"'Ra‸ck'", "", ""},
	})
}

func TestHoverAndDefinitionInAFaultySchema(t *testing.T) {
	for _, text := range []string{strings.Replace(yard, "RETURN (sum);", "RETURN (", 1), strings.Replace(yard, "Shop", "Lost", 1)} {
		askSchema(t, text, []schemaQuestion{
			{"OF Ho‸ok", "ENTITY Hook SUBTYPE OF (Part);\n", "ENTITY «Hook»"},
			{"<* ge‸ar", "gear : LIST [0:most] OF UNIQUE Gear;", "«gear» : LIST"},
			{"OF (Pa‸rt)", "", ""},
		})
	}
}

func TestEveryStateOfTypingASchema(t *testing.T) {
	whole := schemaFileOf(t, yard)
	for token := range express.Tokens(yard) {
		for _, f := range []*SchemaFile{whole, schemaFileOf(t, yard[:token.End]), schemaFileOf(t, yard[:token.Start]+yard[token.End:])} {
			f.Hover(int(token.Start))
			expectNested(t, f.Symbols(), source.SpanOf(0, len(f.file.Text)))
		}
	}
}
