package sheet

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/sheet/layout"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// building is what the reader needs to make instances.
type building struct {
	// start is where the instances that belong to no row are.
	start    uint32
	makers   map[*layout.Instance]*maker
	literals map[*layout.Literal]population.Cell
	words    map[string]population.Cell
	doubts   []doubt
	// gathered holds the rows of each collection, by the row that they belong to.
	gathered map[*layout.Collection]map[int32][]int32
	// doubted holds the references whose every possible target is in doubt already.
	doubted map[*layout.Reference]bool
	// shared finds an instance by its values, of which key is the buffer.
	shared map[string]population.ID
	key    []byte
	// stack holds the values of the instances and lists that are being made.
	stack []population.Cell
	depth int
	names strings.Builder
}

// maker makes the instances of one layout.Instance.
type maker struct {
	*layout.Instance
	sheet  *sheet
	layout *format.Layout
	// anchor is the column that findings about the instance point at, or nil.
	anchor *column
	// made holds what each row has given, for an instance that has a name.
	made []result
	// leaders holds, with Per, the first row of each row's group.
	leaders []int32
}

// result is a value, or the reason that there is none.
type result struct {
	population.Cell
	// blank is the column whose empty cell has left the value out, and blankRow its row.
	blank    *column
	blankRow int32
	stage    stage
}

type stage uint8

const (
	unmade stage = iota
	making
	present
	absent
)

func valueOf(c population.Cell) result { return result{Cell: c, stage: present} }

func blankAt(c *column, row int32) result { return result{blank: c, blankRow: row, stage: absent} }

// maxChain bounds the instances that are being made at once, as when each row refers to the next.
const maxChain = 100_000

func (r *reader) build(start uint32) {
	r.building = building{
		start: start, makers: map[*layout.Instance]*maker{}, literals: map[*layout.Literal]population.Cell{},
		gathered: map[*layout.Collection]map[int32][]int32{}, doubted: map[*layout.Reference]bool{}, shared: map[string]population.ID{},
		words: map[string]population.Cell{},
	}
	r.reserve()
	for _, constant := range r.plan.Constants {
		if !constant.Shared {
			r.instance(constant, 0)
		}
	}
	for _, s := range r.sheets {
		for row := 0; row < len(s.rows) && !r.stopped(row); row++ {
			for _, planned := range s.Instances {
				r.instance(planned, int32(row))
			}
		}
	}
	for _, d := range r.doubts {
		for _, row := range d.rows {
			r.Pop.MentionAll(d.user, []population.Cell{r.instance(d.target, row).Cell})
		}
	}
	for _, f := range r.ofRows {
		if made := r.instance(f.sheet.Instances[0], f.row); made.SoundKind() == population.Reference {
			r.Pop.Findings[f.finding].Instance = made.Target()
		}
	}
}

// reserve spares the arrays most of their growing.
func (r *reader) reserve() {
	instances, cells := 0, 0
	for _, s := range r.sheets {
		for _, planned := range s.Instances {
			instances, cells = instances+len(s.rows), cells+len(s.rows)*(len(planned.Slots)+1)
		}
	}
	const inline, most = 2, 1 << 24
	instances, cells = min(instances*inline, most), min(cells*inline, 4*most)
	r.Pop.Instances, r.Pop.Names, r.Pop.Cells = slices.Grow(r.Pop.Instances, instances), slices.Grow(r.Pop.Names, instances), slices.Grow(r.Pop.Cells, cells)
}

func (r *reader) makerOf(planned *layout.Instance) *maker {
	m := r.makers[planned]
	if m != nil {
		return m
	}
	m = &maker{Instance: planned, sheet: r.byPlan[planned.Sheet]}
	r.makers[planned] = m
	var err error
	if m.layout, err = r.Layout(planned.Shape.Leaves...); err != nil {
		r.fail(planned, err.Error())
	}
	rows := 1
	if m.sheet != nil {
		rows, m.anchor = len(m.sheet.rows), r.columns[anchorOf(planned)]
	}
	if !planned.Inline {
		m.made = make([]result, rows)
	}
	if len(planned.Per) > 0 {
		m.made, m.leaders = make([]result, rows), r.leaders(planned.Per, rows)
		r.checkAgreement(m)
	}
	return m
}

func anchorOf(planned *layout.Instance) *layout.Column {
	s := planned.Sheet
	switch {
	case len(planned.Per) > 0:
		return planned.Per[len(planned.Per)-1]
	case len(s.Key) > 0 && (planned == s.Instances[0] || len(planned.Reads) == 0):
		return s.Key[0]
	}
	return slices.Concat(planned.Reads, s.Columns)[0]
}

func (r *reader) fail(planned *layout.Instance, message string) {
	if r.err == nil {
		r.err = source.Errorf(planned.Place, "%s", message)
	}
}

// instance returns a row's instance, which it makes on first use.
func (r *reader) instance(planned *layout.Instance, row int32) result {
	m := r.makerOf(planned)
	if m.sheet == nil {
		row = 0
	}
	if skipped := r.skip(m, row); skipped.stage == absent {
		return skipped
	}
	if m.leaders != nil {
		row = m.leaders[row]
	}
	if m.made == nil {
		return r.make(m, row)
	}
	switch m.made[row].stage {
	case making:
		r.fail(planned, planned.Name+" refers to itself through other instances, so it can be neither $shared nor unwrapped")
		return valueOf(faultyCell(r.start))
	case unmade:
		m.made[row].stage = making
		m.made[row] = r.make(m, row)
	}
	return m.made[row]
}

func (r *reader) isEmpty(c *layout.Column, row int32) bool {
	return r.columns[c].at(row).state == empty
}

// holds reports whether a cell is filled, with anything but no or false.
func (r *reader) holds(c *layout.Column, row int32) bool {
	value := r.columns[c].at(row)
	return value.state == filled && (c.Kind != layout.Boolean || value.number != 0) && (c.Formula == nil || value.text != "false")
}

// isInDoubt reports whether a faulty cell leaves it open if a row makes an instance at all. One that
// the instance uses as a value is enough to block the rules that read it.
func (r *reader) isInDoubt(m *maker, row int32) bool {
	isFaulty := func(c *layout.Column) bool { return r.columns[c].at(row).state == faulty }
	return slices.ContainsFunc(m.Unless, isFaulty) || slices.ContainsFunc(m.If, func(c *layout.Column) bool { return isFaulty(c) && !slices.Contains(m.Reads, c) })
}

// skip gives an absent result for a row that makes no such instance.
func (r *reader) skip(m *maker, row int32) result {
	for _, c := range m.If {
		if !r.holds(c, row) && r.columns[c].at(row).state != faulty {
			return blankAt(r.columns[c], row)
		}
	}
	for _, c := range m.Unless {
		if r.holds(c, row) {
			return blankAt(r.columns[c], row)
		}
	}
	if m.Inline && len(m.Reads) > 0 && m.Unwrap == nil && !slices.ContainsFunc(m.Reads, func(c *layout.Column) bool { return !r.isEmpty(c, row) }) {
		return blankAt(r.columns[m.Reads[0]], row)
	}
	return result{}
}

func (r *reader) make(m *maker, row int32) result {
	pos := r.start
	if m.anchor != nil {
		pos = r.pos(m.anchor, row)
	}
	if r.depth++; r.depth > maxChain {
		r.fail(m.Instance, "limit of "+strconv.Itoa(maxChain)+" instances that each refer to a later row's passed; sort the rows so that they refer to earlier ones")
	}
	defer func() { r.depth-- }()
	if r.err != nil {
		return valueOf(faultyCell(pos))
	}
	if m.Unwrap != nil {
		if only, unwrapped := r.unwrap(m, row); unwrapped {
			return only
		}
	}
	owner := diag.NoInstance
	if !m.Shared {
		// It has its number before its values, which may lead back to it.
		if owner = r.addInstance(m, row, pos); m.made != nil {
			m.made[row] = valueOf(population.NewCell(population.Reference, pos, uint64(owner)))
		}
	}
	mark, inDoubt := len(r.stack), r.isInDoubt(m, row)
	for slot, planned := range m.Slots {
		value := population.NewCell(population.Absent, pos, 0)
		if planned != nil {
			value = r.demand(r.value(planned, site{row, pos, owner}), planned, site{row, pos, owner}, m.Shape.Slots[slot].Mandatory && !inDoubt)
		}
		if inDoubt {
			r.Pop.MentionAll(owner, []population.Cell{value})
			value = faultyCell(pos)
		}
		r.stack = append(r.stack, value)
	}
	values := r.stack[mark:]
	r.stack = r.stack[:mark]
	if inDoubt {
		r.Pop.DoubtExtent(m.Shape.Leaves...)
	}
	if m.Shared {
		var known bool
		if owner, known = r.share(m, row, pos, values); known {
			return valueOf(population.NewCell(population.Reference, pos, uint64(owner)))
		}
	}
	copy(r.Pop.Cells[r.Begin(owner, m.layout, population.Cell{}):], values)
	r.Pop.Instances[owner].State &^= population.Unreadable
	return valueOf(population.NewCell(population.Reference, pos, uint64(owner)))
}

// addInstance names an instance after its sheet and its row's key, as in "work.J-1004.started".
func (r *reader) addInstance(m *maker, row int32, pos uint32) population.ID {
	s := m.sheet
	if s == nil {
		return r.addNamed(pos, !m.Inline, m.Name)
	}
	naming, own := m.Per, m.Name
	if naming == nil {
		naming = s.naming
	}
	if m.Instance == s.Instances[0] {
		own = ""
	}
	key, sound := r.joined(naming, row, "_")
	isPath := strings.Contains(key, ".") && slices.ContainsFunc(s.Instances, func(i *layout.Instance) bool { return strings.HasSuffix(key, "."+i.Name) })
	isUnique := !m.Inline && !m.Shared && sound && !isPath && len(naming) == 1 && key != "" && len(key) < maxKeyInName && (m.Per != nil || len(s.Key) > 0)
	return r.addNamed(pos, isUnique, s.Names[0], source.Clip(key, maxKeyInName), own)
}

// addNamed joins the parts of a name with dots. Names lie side by side in large blocks, since a
// million small strings would slow every collection.
func (r *reader) addNamed(pos uint32, isUnique bool, parts ...string) population.ID {
	const blockSize, room = 1 << 16, 1 << 10
	if r.names.Cap()-r.names.Len() < room {
		r.names.Reset()
		r.names.Grow(blockSize)
	}
	start := r.names.Len()
	for i, part := range parts {
		if i > 0 && part != "" {
			r.names.WriteByte('.')
		}
		r.names.WriteString(part)
	}
	if !isUnique {
		return r.Add(r.names.String()[start:], pos, population.Inline) // other files cannot refer to a name that may repeat
	}
	return r.Add(r.names.String()[start:], pos, 0)
}

const maxKeyInName = 200

// share returns the instance that has these values, and whether it was made before.
func (r *reader) share(m *maker, row int32, pos uint32, values []population.Cell) (id population.ID, known bool) {
	r.key = binary.AppendUvarint(r.key[:0], uint64(m.layout.ID))
	sound := r.appendKey(values)
	if id, known = r.shared[string(r.key)]; known && sound {
		return id, true
	}
	if !sound {
		return r.addInstance(m, row, pos), false
	}
	// Its name must not depend on which row came first.
	id = r.addNamed(pos, false, m.layout.Name, source.Clip(r.spell(values), maxKeyInName))
	r.shared[string(r.key)] = id
	return id, false
}

func (r *reader) appendKey(values []population.Cell) (sound bool) {
	sound = true
	for _, c := range values {
		r.key = binary.AppendUvarint(append(r.key, byte(c.SoundKind())), uint64(c.Type()))
		switch c.Kind() {
		case population.String, population.Word:
			text := r.Pop.TextOf(c)
			r.key = append(binary.AppendUvarint(r.key, uint64(len(text))), text...)
		case population.Aggregate:
			r.key = binary.AppendUvarint(r.key, uint64(c.Len()))
			sound = r.appendKey(r.Pop.Elements(c)) && sound
		case population.Typed:
			sound = r.appendKey([]population.Cell{*r.Pop.Inner(c)}) && sound
		default:
			r.key = binary.AppendUvarint(r.key, c.Data)
		}
		sound = sound && !c.Faulty()
	}
	return sound
}

// spell lists values for the name of a shared instance.
func (r *reader) spell(values []population.Cell) string {
	var words []string
	for _, c := range values {
		switch c.Kind() {
		case population.String, population.Word:
			words = append(words, r.Pop.TextOf(c))
		case population.Integer, population.Logical:
			words = append(words, strconv.FormatInt(c.Int(), 10))
		case population.Real:
			words = append(words, strconv.FormatFloat(c.Float(), 'f', -1, 64))
		case population.Reference:
			words = append(words, r.Pop.Names[c.Target()])
		case population.Aggregate:
			words = append(words, r.spell(r.Pop.Elements(c)))
		case population.Typed:
			words = append(words, r.spell([]population.Cell{*r.Pop.Inner(c)}))
		}
	}
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), "_")
}
