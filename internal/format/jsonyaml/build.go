package jsonyaml

import (
	"context"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// builder makes instances from a file's tree.
type builder struct {
	*File
	*format.Builder
	ctx context.Context
	pop *population.Population
	// layouts and types remember names as they are written, so that each spelling is resolved once.
	layouts map[string]*format.Layout
	types   map[string]*schema.Type
	// given is a stack that holds, for each slot of the instances being read, the entry that filled it.
	given []entry
	// path leads from the instance being read to the value being read.
	path []step
	// instanceAt finds the instance that an object of this file has become, if the file has aliases.
	instanceAt map[index]population.ID
	// extents is filled only if this file has comments to place.
	extents []extent
}

func (f *File) newBuilder(ctx context.Context, into *format.Builder) *builder {
	return &builder{
		File: f, Builder: into, ctx: ctx, pop: into.Pop,
		layouts: map[string]*format.Layout{}, types: map[string]*schema.Type{}, instanceAt: map[index]population.ID{},
	}
}

// read uses the file up.
func (f *File) read(ctx context.Context, into *format.Builder) error {
	if err := f.readHeader(ctx, into); err != nil {
		return err
	}
	b := f.newBuilder(ctx, into)
	b.readFile()
	b.pop.Findings = append(b.pop.Findings, f.Findings()...)
	into.Later(b.readEnvelope)
	return b.err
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
	for i, id := range b.instanceAt {
		if b.hidesAliases && b.nodes[i].anchored {
			b.pop.Doubt(id, diag.NoInstance) // text that cannot be read may have its alias
		}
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
		case name == KeyComment && !b.resolved(e.value).isContainer():
			b.remarks.Add(1, b.place(e.key))
		case name == KeyIgnore:
			b.report(diag.Syntax, diag.NoInstance, b.place(e.key), "$ignore belongs in an instance, or at the top level")
		default:
			id := b.add(name, b.nodes[e.key].pos, 0)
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
		b.path = append(b.path[:0], step{attribute: KeyInstances}, step{element: position})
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

func (b *builder) add(name string, pos uint32, state population.State) population.ID {
	if len(b.pop.Instances)%pollInterval == 0 && b.err == nil {
		b.err = b.ctx.Err()
	}
	return b.Add(name, b.stored.Base+pos, state)
}

// rename gives an instance the name that its $id spells.
func (b *builder) rename(id population.ID, name string, pos uint32) {
	b.pop.Names[id], b.pop.Instances[id].Pos = name, b.stored.Base+pos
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
