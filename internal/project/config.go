package project

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// config is one configuration file. Its paths are spelt as its own name is: absolute, or from
// the working directory. The zero value stands for no file.
type config struct {
	name, dir        string
	include, exclude patterns
	settings         Settings
	// sections holds the overrides and then the groups; later ones win.
	sections []*section
	baseline string
	delivery Delivery
	// baselinePlace and mentions are kept for faults that show only when other files are read.
	baselinePlace source.Place
	mentions      []mention
}

// section is an override or a group.
type section struct {
	files    patterns
	settings Settings
	isGroup  bool
}

var settingKeys = []string{"schema", "schema-path", "rules", "arm", "mappings", "errata", "strict", "reference-data", "layout", "severity", "encoding"}

// configParser reads one file, and keeps the first fault.
type configParser struct {
	*config
	files *files
	yamlnode.Reader
}

func parseConfig(files *files, file *source.File) (*config, error) {
	p := configParser{config: &config{name: file.Name, dir: filepath.Dir(file.Name)}, files: files}
	documents, err := yamlnode.Parse(file)
	if err != nil || len(documents) == 0 {
		return p.config, err
	}
	if len(documents) > 1 {
		return nil, documents[1].Errorf("a configuration is one YAML document")
	}
	fields := p.Fields(documents[0], slices.Concat(settingKeys, []string{"include", "exclude", "baseline", "delivery", "overrides", "groups"})...)
	p.include, p.exclude, p.settings = p.patterns(fields["include"]), p.patterns(fields["exclude"]), p.parseSettings(fields)
	if node := fields["baseline"]; node.Exists() {
		p.baseline, p.baselinePlace = p.path(p.text(node, "a file")), node.Place()
	}
	p.delivery = p.parseDelivery(fields["delivery"])
	p.parseSections(fields["overrides"], false)
	p.parseSections(fields["groups"], true)
	return p.config, p.Err
}

func (p *configParser) text(node yamlnode.Node, what string) string {
	text := p.Text(node)
	if text == "" {
		p.Note(node.Errorf("expected %s, found nothing", what))
	}
	return text
}

func (p *configParser) parseSections(list yamlnode.Node, isGroup bool) {
	for _, node := range p.List(list) {
		fields, err := node.Fields(append([]string{"files"}, settingKeys...)...)
		if !node.IsMapping() {
			err = node.Errorf(`expected a mapping such as "files: [data/*.yaml]"`)
		}
		p.Note(err)
		added := &section{files: p.patterns(fields["files"]), settings: p.parseSettings(fields), isGroup: isGroup}
		if len(added.files) == 0 {
			p.Note(node.Errorf(`the key "files" is missing or empty`))
		}
		p.sections = append(p.sections, added)
	}
}

func (p *configParser) parseSettings(fields map[string]yamlnode.Node) Settings {
	settings := Settings{
		Schemas: p.locations(fields["schema"], "schema"), SchemaPaths: p.locations(fields["schema-path"], "schema-path"),
		Rules: p.locations(fields["rules"], "rules"), Severities: p.severities(fields["severity"]),
	}
	settings.Mappings, settings.ReferenceData = p.locations(fields["mappings"], "mappings"), p.locations(fields["reference-data"], "reference-data")
	lifts, err := fields["arm"].Bool()
	p.Note(err)
	strict, err := fields["strict"].Bool()
	p.Note(err)
	settings.ARM, settings.Strict, settings.Errata = lifts, strict, p.locations(fields["errata"], "errata")
	if node := fields["layout"]; node.Exists() && p.text(node, "a file") != "" {
		settings.Layout = append(p.locations(node, "layout"), "")[0]
	}
	if node := fields["encoding"]; node.Exists() {
		settings.Encoding = p.text(node, "an encoding")
		if _, err := source.LookupEncoding(settings.Encoding); err != nil {
			p.Note(node.Errorf("%v", err))
		}
	}
	return settings
}

func (p *configParser) path(written string) string { return paths.Beside(p.dir, written) }

// locations reads the paths under a key. A schema or a pack of rules may be a name instead.
func (p *configParser) locations(list yamlnode.Node, key string) []string {
	if !list.Exists() {
		return nil
	}
	locations := []string{}
	for _, node := range list.OneOrMore() {
		written := p.text(node, "a path")
		info, err := p.files.Stat(p.path(written))
		mayBeName := (key == "schema" || key == "rules") && !engine.MustBePath(written) && strings.Trim(written, ".") != ""
		switch {
		case mayBeName && (err != nil || info.IsDir() && (key == "schema" || p.meansPack(written))):
			locations = append(locations, written)
		case err != nil:
			p.Note(node.Errorf("%s: %v", p.path(written), source.WithoutPath(err)))
		default:
			locations = append(locations, p.path(written))
		}
	}
	return locations
}

// meansPack keeps a folder of data from hiding the pack whose name it has.
func (p *configParser) meansPack(name string) bool {
	return Builtin().PackWins(p.files, name, p.path(name))
}

func (p *configParser) severities(mapping yamlnode.Node) map[string]checker.Severity {
	severities := map[string]checker.Severity{}
	for _, entry := range p.Entries(mapping) {
		id := strings.ToLower(entry.Name)
		severity, err := entry.Value.Choice("severity", string(checker.Error), string(checker.Warning), string(checker.Off))
		p.Note(err)
		switch {
		case severity == "":
			p.Note(entry.Key.Errorf("%s needs a severity: error, warning or off", source.Quote(entry.Name)))
		case severities[id] != "":
			p.Note(entry.Key.Errorf("repeated rule %s; ids ignore case", source.Quote(entry.Name)))
		}
		severities[id], p.mentions = checker.Severity(severity), append(p.mentions, mention{id, entry.Key.Place()})
	}
	return severities
}

// relative returns the path that patterns see, or "" for one that is outside the project.
func (c *config) relative(path string) string {
	if c.name != "" && path != Stdin {
		if relative, inside := paths.Relative(c.dir, path); inside {
			return relative
		}
	}
	return ""
}

func (c *config) settingsAt(relative string) Settings {
	settings := c.settings
	for _, s := range c.sections {
		if s.files.match(relative) {
			settings = settings.under(s.settings)
		}
	}
	return settings
}
