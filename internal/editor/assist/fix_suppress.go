package assist

import (
	"strings"

	"github.com/steplint/steplint/checker"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// suppress hides a finding at its instance, or in the whole file if it has none. Without edits, it cannot.
func (v *view) suppress(f checker.Finding, owner *halftyped.Node) diag.Fix {
	fix, name := diag.Fix{Title: "Suppress " + f.Rule + " in this file", Suppresses: true}, f.Instance
	switch {
	case !isSuppressible(f):
	case len(v.Elements) > 0:
		fix.Edits = v.suppressInXML(f)
	case owner == nil && name != "":
	case v.Records != nil:
		fix.Edits = v.suppressInPart21(wish(f), owner)
	default:
		fix.Edits = v.suppressInDocument(wish(f), owner)
	}
	if name != "" {
		fix.Title = "Suppress " + f.Rule + " at " + source.Clip(name, 80)
	}
	return fix
}

func wish(f checker.Finding) string { return f.Rule + ": " + toDo + " give the reason" }

func (v *view) suppressInPart21(wish string, record *halftyped.Node) []diag.Edit {
	comment := "/* " + population.SuppressionKeyword + " " + wish + " */"
	if record == nil {
		if v.Records.HeaderStart == 0 {
			return nil
		}
		return []diag.Edit{v.insert(v.Records.HeaderStart, "\n"+comment)}
	}
	// A record that lacks its semicolon would take the comment for its own.
	previous := v.Records.IndexAt(record.Start) - 1
	if indent, opensLine := v.indentAt(record.Start); opensLine && (previous < 0 || v.Records.Record(previous).Closed) {
		return []diag.Edit{v.insert(record.Start, comment+"\n"+indent)}
	}
	return []diag.Edit{v.insert(record.Word.End, " "+comment+" ")}
}

func (v *view) suppressInDocument(wish string, owner *halftyped.Node) []diag.Edit {
	object := owner
	if owner == nil {
		owner = v.collection()
		if owner == nil {
			return nil
		}
		object = owner.Parent
	}
	start := owner.Start
	if isListed(owner) || object != owner {
		start = owner.From()
	}
	before, _ := v.indentAt(start)
	if lead := strings.TrimLeft(before, " \t"); v.format == jsonyaml.YAML && (lead == "" || strings.TrimSpace(lead) == "-") {
		indent := before[:len(before)-len(lead)]
		return []diag.Edit{v.insert(start-len(before), indent+"# "+population.SuppressionKeyword+" "+wish+"\n")}
	}
	switch earlier := object.Own(jsonyaml.KeyIgnore); {
	case object.Kind != halftyped.Object:
		return nil
	case earlier == nil:
		return []diag.Edit{v.appendTo(object, v.spell(jsonyaml.KeyIgnore)+": "+source.QuoteJSON(wish))}
	case earlier.Kind == halftyped.List:
		return []diag.Edit{v.appendTo(earlier, source.QuoteJSON(wish))}
	case earlier.Bracketed || earlier.Quoted && strings.ContainsAny(v.Text[earlier.Start:earlier.Start+1], `"'`):
		return []diag.Edit{v.insert(earlier.Start, "["), v.insert(earlier.End, ", "+source.QuoteJSON(wish)+"]")}
	}
	return nil
}

// collection returns the file's first "instances", or nil.
func (v *view) collection() *halftyped.Node {
	for _, document := range v.Root.Children {
		if member := document.Own(jsonyaml.KeyInstances); member != nil {
			return member
		}
	}
	return nil
}
