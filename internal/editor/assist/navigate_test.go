package assist

import (
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/source"
)

func TestHoverAndDefinition(t *testing.T) {
	const job = "  job:\n    $type: Job\n"
	tests := []struct {
		sample
		hover, definition string
	}{
		{part21("#3=PA‸RT('a',$);"), "1  name     STRING           from Item\n  2  surface  OPTIONAL finish  from Part", "ENTITY «Part» SUBTYPE OF (Item);"},
		{part21("#3=PART('a‸, b',$);"), "Item.name : STRING\nparameter 1 of 2 in PART", "«name» : STRING;"},
		{part21("#3=PART('a',‸$"), "Part.surface : OPTIONAL finish\nparameter 2 of 2", "«surface» : OPTIONAL finish;"},
		{part21("#3=(ITEM('a')PART($)TOOL(.‸U.));"), "Tool.sharp : LOGICAL\nparameter 1 of 1 in TOOL", "«sharp» : LOGICAL;"},
		{part21("#3=(BLANK()ITEM(‸*)PART($));"), "Blank.name : STRING (derived)", `SELF\Item.«name» : STRING := 'blank';`},
		{part21("#3=JOB((#1,#0‸91),#2,$,$,$);"), "Job.parts : LIST OF Part\nparameter 1 of 5 in JOB\n#91 (Part+Tool)\n#91=(ITEM('vice')PART($)TOOL(.F.));", "«#91»=(ITEM('vice')PART($)TOOL(.F.));"},
		{part21("#3=JOB((#‸77),#2,$,$,$);"), "Job.parts", ""},
		{part21("#3=JOB((),#2,MA‸SS(1.),$,$);"), "TYPE mass = REAL", "TYPE «mass» = REAL;"},
		{part21("#3=JOB((),#2,$,$,.GL‸OSS.);"), "TYPE shine", "TYPE shine = ENUMERATION OF (dull, «gloss»);"},
		{part21("#‸3=JOB((),#2,$,$,$);"), "#3 (Job)\nENTITY Job", "«#3»=JOB((),#2,$,$,$);"},
		{part21("#3=MYSTERY(#‸2);"), "#2 (Tool)", "«#2»=TOOL('saw',.T.);"},
		{part21("/* #‸2 */"), "", ""},
		{sample{"a.stp", "ISO-10303-21;HEADER;FILE_SCHEMA(('SH‸OP { 1 }'));"}, "SCHEMA Shop", "SCHEMA «Shop»;"},
		{sample{"a.stp", "ISO-10303-21;HEADER;FILE_SCHEMA(('LOST'));ENDSEC;DATA;\n#1=A(#‸2);\n#2=B();"}, "#2=B();", "«#2»=B();"},

		{yaml("  job:\n    $type: J‸ob"), "1  parts  LIST OF Part", "ENTITY «Job»;"},
		{yaml(job + "    to‸ol: saw"), "Job.tool : Tool", "«tool» : Tool;"},
		{yaml(job + "    tool: s‸aw"), "saw (Tool)\nsaw:\n  $type: Tool\n  name: saw", "«saw»:"},
		{yaml(job + "    parts: [*bo‸lt"), "bolt (Part)", "«bolt»: &bolt {$type: Part, name: bolt}"},
		{yaml(job + "    about: {$ref: \"s‸aw\"}"), "saw (Tool)", "«saw»:"},
		{yaml(job + "    load: {$type: note, $value: s‸aw}"), "TYPE note", "«load» : OPTIONAL amount;"},
		{yaml(job + "    look: GL‸OSS"), "Job.look", "TYPE shine = ENUMERATION OF (dull, «gloss»);"},
		{yaml("  nut: {$type: Part, name: s‸aw}"), "Item.name", "«name» : STRING;"},
		{yaml("  n‸ut: {$type: Part}"), "nut (Part)", "«nut»: {$type: Part}"},
		{sample{"a.yaml", "schema: Shop\nbase: &b\n  tool: s‸aw\ninstances:\n  saw: {$type: Tool}\n  job: {<<: *b, $type: Job}\n"}, "saw (Tool)", "«saw»: {$type: Tool}"},

		{json(`"job": {"$type": "Job", "parts": ["bl‸ank"]},`), "blank (Blank)", `"«blank»": {"$type": "Blank"}`},
		{json(`"job": {"$type": "Job", "Job.t‸ool": `), "Job.tool : Tool", "«tool» : Tool;"},
		{json(`"x": {"$type": "Tool", "$id": "x", "name": "\u001b"}, "job": {"$type": "Job", "tool": "‸x"},`), "x (Tool)", `"«x»": {"$type": "Tool"`},
	}
	for _, test := range tests {
		subject, offset := test.subject(t)
		hover, found := subject.Hover(offset)
		if got := strings.Join(hover.Paragraphs, "\n"); found != (test.hover != "") || !strings.Contains(got, test.hover) {
			t.Errorf("%s\nhover is\n%s\nwant\n%s", test.text, got, test.hover)
		}
		if place, found := subject.Definition(offset); found != (test.definition != "") || found && !strings.HasPrefix(marked(place), test.definition) {
			t.Errorf("%s\ndefinition is at %v, want %s", test.text, place, test.definition)
		}
	}
}

func TestReferences(t *testing.T) {
	other := source.NewFile("b.json", `{"schema": "Shop", "instances": [{"$type": "Job", "parts": ["bolt"], "load": {"$type": "note", "$value": "bolt"}}]}`)
	tests := []struct {
		sample
		want []string
	}{
		{part21("#3=JOB((#‸1,#10,#01),'#1' /* #1 */);\n#4=JOB((#1"), []string{"«#1»=PART", "((«#1»,#10", ",«#01»)", "#4=JOB((«#1»"}},
		{part21("#3=TO‸OL('',.T.);"), []string{"ENTITY «Tool»", "#2=«TOOL»", "#3=«TOOL»", ")«TOOL»(.F."}},
		{yaml("  job:\n    $type: Job\n    parts: [b‸olt, *bolt, {$ref: bolt}]\n  nut: {<<: *bolt}"), []string{"«bolt»: &bolt", "[«bolt», *", "«*bolt»", "$ref: «bolt»", `["«bolt»"]`}},
		{yaml("  job: {$type: Job, pa‸rts: []}"), []string{"«parts» : LIST", "«parts»: []", `"«parts»"`}},
	}
	for _, test := range tests {
		subject, offset := test.subject(t)
		if test.name == "a.yaml" {
			subject.Others = []*source.File{other}
		}
		places := subject.References(offset, true)
		if len(places) != len(test.want) || len(subject.References(offset, false)) != len(places)-1 {
			t.Errorf("%s\ngot %v, want %q", test.text, places, test.want)
			continue
		}
		for i, place := range places {
			if !strings.Contains(marked(place), test.want[i]) {
				t.Errorf("got %s, want %s", marked(place), test.want[i])
			}
		}
	}
}
