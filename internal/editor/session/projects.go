package session

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/rules"
)

// maxKeptSets is how many rule sets are carried from one workspace to the next.
const maxKeptSets = 16

// projects keeps the workspace, and each rule set, for as long as their own inputs stay the same.
type projects struct {
	options project.Options
	buffers func() buffers

	mutex     sync.Mutex
	workspace *project.Workspace
	inputs    *inputs
	sets      map[string]*keptSet
	uses      int
}

type keptSet struct {
	inputs  *inputs
	load    func() (*engine.RuleSet, error)
	lastUse int
}

func (p *projects) overlay() map[string][]byte {
	open := p.buffers()
	contents := make(map[string][]byte, len(open))
	for path, text := range open {
		contents[path] = text.content()
	}
	return contents
}

func (p *projects) newInputs() *inputs {
	return &inputs{files: project.Files(p.overlay), buffers: p.buffers, seen: map[input]sighting{}}
}

// current returns a workspace that agrees with the buffers and the disk. It is another one
// whenever anything but data has changed.
func (p *projects) current() *project.Workspace {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	count := len(p.sets)
	maps.DeleteFunc(p.sets, func(_ string, set *keptSet) bool { return set.inputs.changed() })
	if p.workspace != nil && len(p.sets) == count && !p.inputs.changed() {
		return p.workspace
	}
	byUse := slices.SortedFunc(maps.Keys(p.sets), func(a, b string) int { return cmp.Compare(p.sets[b].lastUse, p.sets[a].lastUse) })
	for _, key := range byUse[min(len(byUse), maxKeptSets):] {
		delete(p.sets, key)
	}
	options, watched := p.options, p.newInputs()
	options.Overlay, options.LoadRules = p.overlay, p.loadRules
	options.Watch = func(name string, read bool) {
		if read {
			watched.note(name, content)
		} else {
			watched.note(name, presence)
		}
	}
	p.workspace, p.inputs = project.New(options), watched
	return p.workspace
}

// loadRules is that of the options, over the buffers.
func (p *projects) loadRules(options rules.Options) (*engine.RuleSet, error) {
	options.FS = nil
	key := fmt.Sprintf("%#v", options)
	p.mutex.Lock()
	set := p.sets[key]
	if set == nil {
		set = &keptSet{inputs: p.newInputs()}
		options.FS = set.inputs
		set.load, p.sets[key] = sync.OnceValues(func() (*engine.RuleSet, error) { return p.options.LoadRules(options) }), set
	}
	p.uses++
	set.lastUse = p.uses
	p.mutex.Unlock()
	return set.load()
}
