package session

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// check returns findings, or else why there can be none. Its result may be nil if there is no finding.
type check func(context.Context) (*checker.Result, error)

// job is one check of one file or group.
type job struct {
	check check
	files []string
	// legacy is the code page of the files, if one is configured.
	legacy encoding.Encoding
	// workspace and the files' stamps stand for all that the check reads.
	workspace *project.Workspace
	stamps    []stamp
	open      buffers
	// failure is why planning failed, which may lie in any folder of a group.
	failure string

	ctx     context.Context
	cancel  context.CancelFunc
	stopped chan struct{}
	// reports is set once they are published.
	reports map[string]Report
}

// isFor reports whether none of the job's files has been edited, opened or closed.
func (j *job) isFor(open buffers) bool {
	return !slices.ContainsFunc(j.files, func(path string) bool { return j.open[path] != open[path] })
}

// covers reports whether the job has given, or will give, the result that another would.
func (j *job) covers(other *job) bool {
	return j.ctx.Err() == nil && j.workspace == other.workspace && j.failure == other.failure &&
		slices.Equal(j.files, other.files) && slices.Equal(j.stamps, other.stamps)
}

// role is what an open file is to steplint.
type role uint8

const (
	unrelated role = iota
	data
	schemaFile
	ruleFile
	// configuration is also the role of a mapping or layout that one names.
	configuration
)

// planner belongs to the goroutine that runs the session.
type planner struct {
	*Session
	workspace *project.Workspace
	// roles spares an edit of one file the cost of looking at the others.
	roles map[*Text]role
}

func (p *planner) plan(ctx context.Context, open buffers) []*job {
	if workspace := p.projects.current(); workspace != p.workspace {
		p.workspace, p.roles = workspace, map[*Text]role{}
	}
	maps.DeleteFunc(p.roles, func(text *Text, _ role) bool { return open[text.Name] != text })
	var jobs []*job
	taken := map[string]bool{}
	for _, path := range slices.Sorted(maps.Keys(open)) {
		if taken[path] {
			continue
		}
		j := &job{files: []string{path}, workspace: p.workspace, open: open, stopped: make(chan struct{})}
		if err := guarded(func() error { return p.choose(ctx, j, open[path]) }); err != nil {
			j.failure, j.check = err.Error(), func(context.Context) (*checker.Result, error) { return nil, err }
		}
		if j.check == nil {
			continue
		}
		// A group that is reached again, through a link to one of its files, keeps only that name.
		j.files = slices.DeleteFunc(j.files, func(path string) bool { return taken[path] })
		for _, path := range j.files {
			taken[path], j.stamps = true, append(j.stamps, open.stamp(path))
		}
		jobs = append(jobs, j)
	}
	return jobs
}

// guarded turns a panic into an error, so that one file cannot end the session.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

// choose gives the job the check that a file needs, if any.
func (p *planner) choose(ctx context.Context, j *job, text *Text) error {
	if _, known := p.roles[text]; !known {
		p.roles[text] = roleOf(ctx, p.workspace, text)
	}
	definition := definition{&p.projects, p.workspace, text}
	switch p.roles[text] {
	case configuration:
		j.check = definition.checkConfiguration
	case schemaFile:
		j.check = definition.lintSchema
	case ruleFile:
		j.check = definition.checkRules
	case data:
		target, err := p.workspace.Target(ctx, text.Name)
		if err != nil {
			return err
		}
		j.files, j.legacy = nil, legacyOf(target)
		for _, name := range target.Files {
			j.files = append(j.files, paths.Abs(name))
		}
		j.check = func(ctx context.Context) (*checker.Result, error) { return p.checkData(ctx, j, target) }
	}
	return nil
}

func roleOf(ctx context.Context, workspace *project.Workspace, text *Text) role {
	_, excluded, _ := workspace.PolicyFor(text.Name) // a faulty configuration excludes nothing
	switch {
	case project.IsConfig(text.Name), isMappingOrLayout(workspace, text):
		return configuration
	case excluded:
		return unrelated
	case engine.NamedSchema(text.Name):
		return schemaFile
	}
	// Under a faulty configuration, whatever looks like data has to say that it is not checked.
	if covered, err := workspace.Covers(ctx, text.Name); covered || err != nil && looksLikeData(text) {
		return data
	}
	if isRuleFile(workspace, text) {
		return ruleFile
	}
	return unrelated
}

func looksLikeData(text *Text) bool {
	if project.IsDocument(text.Name) || source.NamedXML(text.Name) && !project.IsModel(text.Name) {
		return engine.IsPopulation(text.Name, text.content())
	}
	return project.IsModel(text.Name) || strings.HasPrefix(text.Text, "ISO-10303-21")
}

func legacyOf(target *project.Target) encoding.Encoding {
	legacy, _ := source.LookupEncoding(target.Settings.Encoding) // no name gives nil, and loading reports a wrong one
	return legacy
}

// checkData does what "steplint check" does with a target.
func (s *Session) checkData(ctx context.Context, j *job, target *project.Target) (*checker.Result, error) {
	garbled := misreadings{}
	pop, err := target.LoadFrom(ctx, func(name string) source.Input {
		buffer := j.open[paths.Abs(name)]
		if buffer == nil {
			return source.FileInput(name)
		}
		disk := s.disk.read(ctx, buffer.Name, j.legacy)
		if buffer.defies(disk, j.legacy) {
			garbled[buffer.Name] = misread(buffer.File, j.legacy)
			return source.BytesInput(name, buffer.content())
		}
		return source.BytesInput(name, buffer.asSaved(disk, j.legacy))
	})
	if err != nil {
		return nil, err
	}
	result, err := target.Check(ctx, pop, checker.Options{})
	if err != nil {
		return nil, err
	}
	garbled.relocate(result.Findings)
	return result, nil
}
