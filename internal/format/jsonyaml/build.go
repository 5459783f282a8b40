package jsonyaml

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// builder makes instances from the files' trees, one file at a time.
type builder struct {
	*File
	ctx     context.Context
	pop     *population.Population
	layouts layouts
	unknown population.UnknownEntities
	// named holds the instances whose names the data gives, so that references can use them.
	named []population.ID
	// given is a stack that holds, for each slot of the instances being read, the entry that filled it.
	given []entry
	// path leads from the instance being read to the value being read.
	path []step
	// instanceAt finds the instance that an object of this file has become, if the file has aliases.
	instanceAt map[index]population.ID
	// extents is filled only if this file has comments to place.
	extents []extent
}

// Build reads the instances of files that form one population. It still has to be bound.
// The files are used up.
func Build(ctx context.Context, model *schema.Model, files []*File) (*population.Population, error) {
	stored, nodes, instances := make([]*population.File, len(files)), 0, 0
	for i, f := range files {
		stored[i], nodes, instances = f.stored, nodes+len(f.nodes), instances+f.countInstances()
	}
	pop := population.New(model, stored...)
	pop.Cells = hugepages.Make[population.Cell](nodes)[:0]
	pop.Instances, pop.Names = make([]population.Instance, 0, instances), make([]string, 0, instances)
	b := &builder{ctx: ctx, pop: pop, layouts: newLayouts(), named: make([]population.ID, 0, instances)}
	for _, f := range files {
		b.File, b.instanceAt, b.extents = f, map[index]population.ID{}, nil
		b.readFile()
		if b.err != nil {
			return nil, b.err
		}
		pop.Findings = append(pop.Findings, f.Findings()...)
	}
	if err := b.indexNames(); err != nil {
		return nil, err
	}
	if err := b.readEnvelope(files); err != nil {
		return nil, err
	}
	if pop.Truncated {
		b.doubtAll()
	}
	return pop, nil
}

func (f *File) countInstances() int {
	count := 0
	for _, collection := range f.collections {
		for child := range f.children(collection) {
			if f.nodes[child].kind == object {
				count++
			}
		}
	}
	return count
}

func (b *builder) readFile() {
	b.pop.Truncated = b.pop.Truncated || b.truncated
	for _, collection := range b.collections {
		if b.nodes[collection].kind == list {
			b.readList(collection)
		} else {
			b.readNamed(collection)
		}
	}
	for _, i := range b.strays {
		b.obscure(diag.NoInstance, i)
	}
	if b.hidesAliases {
		b.doubtAnchored()
	}
	for _, i := range b.ignores {
		b.readIgnore(diag.NoInstance, i, 0)
	}
	b.placeComments()
}

func (b *builder) readNamed(collection index) {
	entries, _ := b.push(collection)
	for _, e := range entries {
		if !b.enter(e.value, 0) {
			break
		}
		name := b.text(e.key)
		switch {
		case name == keyComment && !b.resolved(e.value).isContainer():
			b.remarks.Add(1, b.place(e.key))
		case name == keyIgnore:
			b.report(diag.Syntax, diag.NoInstance, b.place(e.key), "$ignore belongs in an instance, or at the top level")
		default:
			id := b.add(name, b.nodes[e.key].pos, 0)
			if name != "" || b.nodes[e.value].kind != broken {
				b.named = append(b.named, id)
			}
			b.mark(id, b.nodes[e.key].pos, e.value)
			b.readMember(id, e.value)
		}
	}
	b.release(entries)
}

func (b *builder) readList(collection index) {
	position := 0
	for i := range b.children(collection) {
		if !b.enter(i, 0) {
			return
		}
		id := b.add("", b.nodes[i].pos, population.Inline)
		b.mark(id, b.nodes[i].pos, i)
		b.path = append(b.path[:0], step{attribute: keyInstances}, step{element: position})
		b.readMember(id, i)
		position++
	}
}

// readMember reads a member of "instances". One in a list has no name yet.
func (b *builder) readMember(id population.ID, written index) {
	i := b.follow(written)
	if b.nodes[i].kind == object {
		o := b.readObject(i, id)
		b.readInstance(id, diag.NoInstance, &o, 1)
		b.release(o.entries)
		return
	}
	if b.nodes[i].kind == broken {
		b.readBroken(id, i)
	} else {
		b.report(diag.Syntax, id, b.place(written), "an instance is an object with a $type, found %s", b.describe(i))
		b.obscure(id, i)
	}
	b.nameByPath(id, diag.NoInstance)
}

// add makes an instance, which stays unreadable until it has its cells.
func (b *builder) add(name string, pos uint32, state population.State) population.ID {
	id := population.ID(len(b.pop.Instances))
	if id%pollInterval == 0 && b.err == nil {
		b.err = b.ctx.Err()
	}
	b.pop.Instances = append(b.pop.Instances, population.Instance{Pos: b.stored.Base + pos, State: state | population.Unreadable})
	b.pop.Names = append(b.pop.Names, name)
	return id
}

// rename gives an instance the name that its $id spells.
func (b *builder) rename(id population.ID, name string, pos uint32) {
	b.pop.Names[id], b.named = name, append(b.named, id)
	b.pop.Instances[id].Pos = b.stored.Base + pos
	b.pop.Instances[id].State &^= population.Inline
}

// step is an attribute, or else the position of an element.
type step struct {
	attribute string
	element   int
}

// maxOwnerName keeps names from growing with the square of the text.
const maxOwnerName = 200

// nameByPath names an instance that has no name by where it stands, as in "levels.alternatives[2]".
func (b *builder) nameByPath(id, owner population.ID) {
	if b.pop.Instances[id].State&population.Inline == 0 {
		return
	}
	from := len(b.path) - 1
	for b.path[from].attribute == "" {
		from--
	}
	var name strings.Builder
	if owner != diag.NoInstance {
		name.WriteString(source.Clip(b.pop.Names[owner], maxOwnerName) + ".")
	}
	name.WriteString(source.Clip(b.path[from].attribute, maxOwnerName))
	for _, s := range b.path[from+1:] {
		name.WriteString("[" + strconv.Itoa(s.element) + "]")
	}
	b.pop.Names[id] = name.String()
}

func (b *builder) indexNames() error {
	byName := make(map[string]population.ID, len(b.named))
	// Going backwards leaves the first instance of each name in the map, at one look-up for each.
	for i, id := range slices.Backward(b.named) {
		if i%pollInterval == 0 && b.ctx.Err() != nil {
			return b.ctx.Err()
		}
		byName[b.pop.Names[id]] = id
	}
	b.pop.ByName = byName
	if len(byName) == len(b.named) {
		return nil
	}
	for _, id := range b.named {
		if first := byName[b.pop.Names[id]]; first != id {
			b.pop.Duplicate(first, id)
		}
	}
	return nil
}
