package format

import (
	"context"
	_ "embed"
	"slices"
	"sync"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

//go:embed header.exp
var headerSchema string

// HeaderModel returns the schema of a Part 21 header, in whose form all formats give theirs.
var HeaderModel = sync.OnceValue(func() *schema.Model {
	parsed, err := express.Parse(source.NewFile("builtin:header_section_schema.exp", headerSchema))
	if err != nil {
		panic(err)
	}
	model, _ := schema.Compile(parsed, nil) // it imports nothing, so there is no look-up to fail
	return model
})

// Builder fills one population from its documents.
type Builder struct {
	Pop     *population.Population
	Unknown population.UnknownEntities

	layouts map[*schema.Shape]*Layout
	header  *Builder
	later   []func() error
}

// Build reads documents as one population, which still has to be bound.
func Build(ctx context.Context, model *schema.Model, documents ...*Document) (*population.Population, error) {
	files, instances, cells := make([]*population.File, len(documents)), 0, 0
	for i, d := range documents {
		files[i], instances, cells = d.File, instances+d.Instances, cells+d.Cells
	}
	b := &Builder{Pop: population.New(model, files...)}
	// What goes unused is never touched, and so takes no memory.
	b.Pop.Cells, b.Pop.Instances = hugepages.Make[population.Cell](cells)[:0], hugepages.Make[population.Instance](instances)[:0]
	b.Pop.Names = make([]string, 0, instances)
	for _, d := range documents {
		var err error
		if len(documents) > 1 && d.File.Format.Traits().Standalone {
			err = b.absorb(ctx, d)
		} else {
			err = d.Read(ctx, b)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := b.indexNames(ctx); err != nil {
		return nil, err
	}
	for _, work := range b.later {
		if err := work(); err != nil {
			return nil, err
		}
	}
	if len(b.Pop.Envelope.Schemas) > 0 && slices.ContainsFunc(documents, func(d *Document) bool { return len(d.Schemas) == 0 }) {
		b.Pop.Envelope.Schemas = model.AllRootNames() // a file that names no schema may have added some
	}
	return b.Pop, ctx.Err()
}

// absorb reads a standalone file of a group by itself.
func (b *Builder) absorb(ctx context.Context, d *Document) error {
	// Its reader takes offsets in the file for offsets in the population.
	base := d.File.Base
	own, err := Build(ctx, b.Pop.Model, d)
	if err != nil {
		return err
	}
	isSound := !own.Abandoned && !slices.ContainsFunc(own.Findings, func(f diag.Finding) bool { return f.Rule == diag.Syntax })
	if surveyor, surveys := d.File.Format.(Surveyor); surveys && isSound {
		own.Envelope, err = surveyor.Survey(ctx, own)
	}
	d.File.Base = base
	if err == nil && own.Header != nil {
		err = b.Header().Pop.Absorb(own.Header, d.File)
	}
	if err != nil {
		return err
	}
	return b.Pop.Absorb(own, d.File)
}

// Header returns the builder of the population's header, which it has from then on.
func (b *Builder) Header() *Builder {
	if b.header == nil {
		b.header = &Builder{Pop: b.Pop.Sibling(HeaderModel())}
		b.Pop.Header, b.header.Pop.Truncated = b.header.Pop, false
	}
	return b.header
}

// Add makes an instance, which stays unreadable until its reader says otherwise.
func (b *Builder) Add(name string, pos uint32, state population.State) population.ID {
	b.Pop.Instances = append(b.Pop.Instances, population.Instance{Pos: pos, State: state | population.Unreadable})
	b.Pop.Names = append(b.Pop.Names, name)
	return population.ID(len(b.Pop.Instances) - 1)
}

// Begin gives an instance its shape, and the same cell in each slot. It returns where they start in Pop.Cells.
func (b *Builder) Begin(id population.ID, l *Layout, absent population.Cell) (first int) {
	first = len(b.Pop.Cells)
	b.Pop.Instances[id].Shape, b.Pop.Instances[id].First = l.ID, uint32(first)
	for range l.Shape.Slots {
		b.Pop.Cells = append(b.Pop.Cells, absent)
	}
	return first
}

// Later puts work off until all documents are read, and Pop.ByName is complete.
func (b *Builder) Later(work func() error) { b.later = append(b.later, work) }

// indexNames reports the names that are used twice. A standalone file of a group has settled its
// own, and the others can refer to those of them that stand once in the group.
func (b *Builder) indexNames(ctx context.Context) error {
	pop := b.Pop
	if pop.Names == nil {
		return nil
	}
	const pollInterval = 1 << 14
	var named, local []population.ID
	for i, instance := range pop.Instances {
		switch id := population.ID(i); {
		case instance.State&population.Inline != 0 || instance.Shape == 0 && pop.Names[id] == "":
		case len(pop.Files) > 1 && pop.TraitsOf(id).Standalone:
			local = append(local, id)
		default:
			named = append(named, id)
		}
	}
	pop.ByName = make(map[string]population.ID, len(named))
	// Going backwards leaves the first instance of each name in the map, at one look-up for each.
	for i, id := range slices.Backward(named) {
		if i%pollInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		pop.ByName[pop.Names[id]] = id
	}
	for i := 0; len(pop.ByName) < len(named) && i < len(named); i++ {
		if first := pop.ByName[pop.Names[named[i]]]; first != named[i] {
			pop.Duplicate(first, named[i])
		}
	}
	uses := map[string]int{}
	for _, id := range local {
		uses[pop.Names[id]]++
	}
	for _, id := range local {
		if _, taken := pop.ByName[pop.Names[id]]; !taken && uses[pop.Names[id]] == 1 {
			pop.ByName[pop.Names[id]] = id
		}
	}
	return nil
}
