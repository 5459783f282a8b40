package jsonyaml_test

import "testing"

func TestHeaderAndSections(t *testing.T) {
	const instances = "\ninstances: {a: {$type: mark, n: 1}}"
	run(t, chosen, "a.yaml", []example{
		{"sound", "$header: [{$type: file_description, description: [a], implementation_level: 2;1}]\n" +
			"$sections: [{name: a, schema: shop}, {name: b, schema: [shop], instances: [a]}]" + instances, nil},
		{"no list", "$header: «a»" + instances, want("syntax@ $header takes a list")},
		{"faulty record", "$header: [{$type: section_context, context_identifiers: «[]»}]" + instances, want("header@ in section_context")},
		{"unknown record", "$header: [{$type: «mark»}]" + instances, want("header@ no entity")},
		{"schema twice", "$header: [«{$type: file_schema, schema_identifiers: [shop]}»]" + instances, want("header@ leaves file_schema")},
		{"unreadable value", "$header: [{$type: section_language, default_language: «*x»}]" + instances, want("syntax@ no anchor")},
		{"section without a name", "$sections: [«{schema: shop}»]" + instances, want("syntax@ a section is")},
		{"unknown key", "$sections: [{name: a, «members»: []}]" + instances, want("syntax@ a section is")},
		{"unknown member", "$sections: [{name: a, instances: [«b»]}]" + instances, want("dangling-reference@ a section lists")},
		{"member twice", "$sections: [{name: a, instances: a}, {name: b, instances: «a»}]" + instances, want("syntax@ in a section already")},
	})
}
