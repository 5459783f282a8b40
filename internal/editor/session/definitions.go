package session

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/rules"
)

// maxSchemaTrials is how many schemas of the schema path a rule file is tried against.
const maxSchemaTrials = 8

// definition is an open configuration, schema or rule file.
type definition struct {
	*projects
	workspace *project.Workspace
	text      *Text
}

func (d definition) checkConfiguration(ctx context.Context) (*checker.Result, error) {
	layers, err := d.workspace.Layers(d.text.Name)
	for i := 0; i < len(layers) && err == nil; i++ {
		_, err = d.loadRules(layers[i])
	}
	if err != nil {
		return nil, err
	}
	// The baseline is looked for only when a file becomes a target.
	if _, err := d.workspace.Target(ctx, d.text.Name); d.offsetOf(err) >= 0 {
		return nil, err
	}
	return nil, nil
}

func isMappingOrLayout(workspace *project.Workspace, text *Text) bool {
	layers, _ := workspace.Layers(text.Name) // a faulty configuration names no mapping
	return slices.ContainsFunc(layers, func(layer rules.Options) bool {
		return slices.ContainsFunc(append([]string{layer.Layout}, layer.Mappings...), func(name string) bool { return name != "" && paths.Abs(name) == text.Name })
	})
}

// lintSchema does what "steplint schema lint" does.
func (d definition) lintSchema(ctx context.Context) (*checker.Result, error) {
	options, err := d.workspace.RuleOptions(d.text.Name)
	if err != nil {
		return nil, err
	}
	set, err := d.loadRules(project.SearchOnly(options))
	if err != nil {
		return nil, err
	}
	return d.workspace.LintSchemas(ctx, set, checker.Options{}, checker.SchemaFile{Name: d.text.Name, Data: d.text.content()})
}

// layersWith returns the layers of a file's configuration that take rules from it.
func layersWith(layers []rules.Options, path string) []rules.Options {
	return slices.DeleteFunc(slices.Clone(layers), func(layer rules.Options) bool { return !project.LeadTo(layer.Rules, path) })
}

// isRuleFile holds for YAML that the configuration takes rules from, or that has the keys of a
// rule. Other tools have "rules" too, but not with both "id" and a written "assert".
func isRuleFile(workspace *project.Workspace, text *Text) bool {
	if !source.NamedYAML(text.Name) {
		return false
	}
	if layers, err := workspace.Layers(text.Name); err == nil && len(layersWith(layers, text.Name)) > 0 {
		return true
	}
	return strings.Contains(text.Text, "assert") && slices.ContainsFunc(rulesIn(text), func(rule *halftyped.Node) bool {
		return rule.Member("id") != nil && rule.Member("assert") != nil && rule.Member("assert").Kind == halftyped.Scalar
	})
}

func rulesIn(text *Text) []*halftyped.Node {
	var found []*halftyped.Node
	for _, document := range halftyped.Parse(text.Text, false).Children {
		if list := document.Own("rules"); list != nil {
			found = append(found, list.Elements()...)
		}
	}
	return found
}

// checkRules loads the file for each layer that uses it, or else for the configuration's own.
func (d definition) checkRules(ctx context.Context) (*checker.Result, error) {
	layers, err := d.workspace.Layers(d.text.Name)
	if err != nil {
		return nil, err
	}
	using := layersWith(layers, d.text.Name)
	if len(using) == 0 {
		using = layers[:1]
		using[0].Rules = []string{d.text.Name}
	}
	for _, layer := range using {
		// Alone, no fault of another file hides the file's own. Together, their ids must differ.
		alone := layer
		alone.Rules = []string{d.text.Name}
		if err := d.typeCheck(ctx, alone); err != nil {
			return nil, err
		}
		if _, err := d.loadRules(layer); d.offsetOf(err) >= 0 {
			return nil, err
		}
	}
	return nil, nil
}

// offsetOf returns where in this file an error is, or -1.
func (d definition) offsetOf(err error) int {
	if fault, placed := errors.AsType[*source.Error](err); placed && paths.Abs(fault.Place.File.Name) == d.text.Name {
		return int(fault.Place.Span.Start)
	}
	return -1
}

// typeCheck tries the rules on the schemas that options choose. Without such, data chooses, so
// they have to fit the built-in modules or one schema of the schema path. If they fit none, the
// fault is that under the schema which takes them furthest.
func (d definition) typeCheck(ctx context.Context, options rules.Options) error {
	set, err := d.loadRules(options)
	if err != nil || len(options.Schemas) > 0 {
		return err
	}
	try := func(declaration string) error {
		_, err := set.Load(ctx, engine.LoadOptions{}, source.BytesInput("empty.yaml", []byte(declaration+"instances: {}\n")))
		return err
	}
	best := try("")
	if best == nil {
		return nil
	}
	for _, name := range d.likelySchemas(set, options.FS) {
		if err := try("schema: " + name + "\n"); err == nil || d.offsetOf(err) > d.offsetOf(best) {
			best = err
			if err == nil {
				break
			}
		}
	}
	return best
}

// likelySchemas returns those of the schema path whose files mention an entity that a rule is
// for. Larger ones come first, since a long form holds its modules.
func (d definition) likelySchemas(set *engine.RuleSet, files fs.FS) []string {
	var entities []string
	for _, rule := range rulesIn(d.text) {
		if names := rule.Member("for"); names != nil {
			for _, name := range names.Elements() {
				entities = append(entities, strings.ToLower(name.Text))
			}
		}
	}
	listings, _ := set.Library().List() // a check of data reports a schema path that cannot be read
	var names []string
	sizes := map[string]int{}
	for _, listing := range listings {
		if listing.ShadowedBy != "" || strings.HasPrefix(listing.File, schema.BuiltinPrefix) {
			continue
		}
		content, _ := fs.ReadFile(files, listing.File) // it has just been listed
		text := strings.ToLower(string(content))
		if len(entities) == 0 || slices.ContainsFunc(entities, func(entity string) bool { return strings.Contains(text, entity) }) {
			names, sizes[listing.Selector()] = append(names, listing.Selector()), len(text)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(sizes[b], sizes[a]) })
	return names[:min(len(names), maxSchemaTrials)]
}
