// Package session keeps the findings of an editor's open files up to date.
//
// Whatever happens, an edit, a change on disk or only the passing of time, it works out which
// checks the open files need and what each would read, and runs those for which that has changed.
package session

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"github.com/steplint/steplint/internal/editor/assist"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/project"
)

// pollShare keeps looking for changes on disk to this fraction of one core, however large the project.
const pollShare = 50

// Options says how to check, and where the results go.
type Options struct {
	Project project.Options
	// Poll is the least time between two looks for changes that nobody has announced.
	Poll time.Duration
	// Publish gets each file's reports in order, and never one that an edit has overtaken. It
	// must neither block nor call the session.
	Publish func(Report)
	// Withdraw is called likewise, for a file that had a report and is no longer checked.
	Withdraw func(path string)
}

// Session is safe for concurrent use.
type Session struct {
	options  Options
	open     atomic.Pointer[buffers]
	projects projects
	disk     shelf
	wake     chan struct{}
	// These spare one question after another the cost of loading the same text.
	checked    latest[*schema.Model]
	schemaFile latest[*assist.SchemaFile]

	mutex sync.Mutex
	// jobs holds the latest job for each file that is checked, and planned the buffers that they are for.
	jobs    map[string]*job
	planned buffers
	shown   map[string]bool
	// progress is closed and replaced when jobs are planned or one is done.
	progress chan struct{}
}

// New returns a session that checks nothing until it is Run.
func New(options Options) *Session {
	if options.Project.LoadRules == nil {
		options.Project.LoadRules = project.LoadRules
	}
	s := &Session{options: options, wake: make(chan struct{}, 1), shown: map[string]bool{}, progress: make(chan struct{})}
	s.projects = projects{options: options.Project, buffers: s.buffers, sets: map[string]*keptSet{}}
	s.open.Store(&buffers{})
	s.disk.clear()
	return s
}

func (s *Session) buffers() buffers { return *s.open.Load() }

// Buffer returns the latest version of an open file, or nil.
func (s *Session) Buffer(path string) *Text { return s.buffers()[path] }

// Update opens a buffer, or replaces it with a later version.
func (s *Session) Update(text *Text) { s.change(func(open buffers) { open[text.Name] = text }) }

// Close forgets a buffer, so that the file on disk counts again.
func (s *Session) Close(path string) {
	s.change(func(open buffers) {
		delete(open, path)
		s.withdraw(path)
	})
	s.disk.clear()
}

func (s *Session) change(apply func(buffers)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	open := maps.Clone(s.buffers())
	apply(open)
	s.open.Store(&open)
	for _, j := range s.jobs {
		if !j.isFor(open) {
			j.cancel()
		}
	}
	s.Rescan()
}

// Rescan says that files on disk may have changed.
func (s *Session) Rescan() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Run checks until ctx is done. It waits for no pause in typing: an edit cancels the check that it overtakes.
func (s *Session) Run(ctx context.Context) {
	planner := &planner{Session: s}
	for ctx.Err() == nil {
		started, open := time.Now(), s.buffers()
		s.start(ctx, open, planner.plan(ctx, open))
		select {
		case <-ctx.Done():
		case <-s.wake:
		case <-time.After(max(s.options.Poll, min(pollShare*time.Since(started), 10*s.options.Poll))):
		}
	}
}

// Wait returns once no report is being published. After the end of Run's context, none follows.
func (s *Session) Wait() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
}

// start replaces the jobs with those that are wanted, but keeps each that would do the same.
func (s *Session) start(ctx context.Context, open buffers, wanted []*job) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if ctx.Err() != nil {
		return
	}
	jobs := map[string]*job{}
	for _, j := range wanted {
		if earlier := s.jobs[j.files[0]]; earlier != nil && earlier.covers(j) {
			j = earlier
		} else {
			j.ctx, j.cancel = context.WithCancel(ctx)
			go s.run(j, earlier)
		}
		for _, path := range j.files {
			jobs[path] = j
		}
	}
	for path, earlier := range s.jobs {
		if jobs[path] != earlier {
			earlier.cancel()
		}
		if jobs[path] == nil {
			s.withdraw(path)
		}
	}
	s.jobs, s.planned = jobs, open
	s.announce()
}

// run lets the earlier job stop first, so that work that cannot be interrupted does not pile up.
func (s *Session) run(j, earlier *job) {
	defer close(j.stopped)
	if earlier != nil {
		<-earlier.stopped
	}
	if j.ctx.Err() != nil {
		return
	}
	reports := s.reports(j)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !j.isFor(s.buffers()) {
		j.cancel()
	}
	if j.ctx.Err() != nil {
		return
	}
	j.reports = reports
	for _, path := range j.files {
		if report, found := reports[path]; found && (report.Text.Open || len(report.Findings) > 0) {
			s.shown[path] = true
			s.options.Publish(report)
		} else {
			s.withdraw(path)
		}
	}
	s.announce()
}

func (s *Session) withdraw(path string) {
	if s.shown[path] {
		delete(s.shown, path)
		s.options.Withdraw(path)
	}
}

func (s *Session) announce() {
	close(s.progress)
	s.progress = make(chan struct{})
}

// Finished is Report without the waiting: it is empty while the check runs.
func (s *Session) Finished(text *Text) Report {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if j := s.jobs[text.Name]; j != nil && s.planned[text.Name] == text && j.ctx.Err() == nil {
		return j.reports[text.Name]
	}
	return Report{}
}

// Report waits for the report on one version of a buffer. There is none if the file is not
// checked, if the version has been overtaken, or if ctx is done first.
func (s *Session) Report(ctx context.Context, text *Text) (Report, bool) {
	for ctx.Err() == nil {
		s.mutex.Lock()
		j, isPlanned, progress := s.jobs[text.Name], s.planned[text.Name] == text, s.progress
		var reports map[string]Report
		if j != nil && j.ctx.Err() == nil {
			reports = j.reports
		}
		s.mutex.Unlock()
		if s.Buffer(text.Name) != text || isPlanned && j == nil {
			break
		}
		if isPlanned && reports != nil {
			return reports[text.Name], true
		}
		select {
		case <-progress:
		case <-ctx.Done():
		}
	}
	return Report{}, false
}
