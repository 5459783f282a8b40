package output

import (
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// maxName bounds a quoted name in bytes. YAML allows a key little more, and every reference repeats the name.
const maxName = 1000

// names gives every instance, and every absent one that a reference names, a Part 21 number.
// A number stands for the name "#NUMBER" unless it has a label.
//
// Names are settled after the trial run, which finds the absent ones.
type names struct {
	numbers []uint64
	labels  map[uint64]string
	// absent holds the names that no instance has, as the input spells them, in order of first use.
	absent       []string
	absentNumber map[string]uint64
}

func newNames(pop *population.Population) *names {
	return &names{numbers: make([]uint64, len(pop.Instances)), labels: map[uint64]string{}, absentNumber: map[string]uint64{}}
}

func (n *names) ofAbsent(name string) uint64 {
	number, known := n.absentNumber[name]
	if !known {
		number, _ = numberIn(name)
		n.absent, n.absentNumber[name] = append(n.absent, name), number
	}
	return number
}

// numberIn reads a name that Part 21 spells in just this way.
func numberIn(name string) (uint64, bool) {
	digits, marked := strings.CutPrefix(name, "#")
	if !marked || len(digits) > 1 && digits[0] == '0' {
		return 0, false
	}
	number, err := strconv.ParseUint(digits, 10, 64)
	return number, err == nil
}

func (c *Conversion) settleNames() {
	if c.Pop.Names == nil {
		c.readLabels()
	} else {
		c.assignNumbers()
	}
	for id, number := range c.names.numbers {
		if label, found := c.names.labels[number]; found && !c.holdsName(label) {
			c.Refuse(c.Pop.Place(c.Pop.Instances[id].Pos), "%s cannot have the name %s as a key, which is reserved or passes the limit of %d bytes",
				c.to.Name(), source.Quote(label), maxName)
		}
	}
}

// Number returns an instance's number in the output.
func (c *Conversion) Number(id population.ID) uint64 { return c.names.numbers[id] }

// Label returns the name that a number stands for, unless that is just "#NUMBER".
func (c *Conversion) Label(number uint64) (name string, found bool) {
	name, found = c.names.labels[number]
	return name, found
}

// Absent yields the numbers of the instances that are referred to, but are not there.
func (c *Conversion) Absent(yield func(uint64) bool) {
	for i := 0; i < len(c.names.absent) && yield(c.names.absentNumber[c.names.absent[i]]); {
		i++
	}
}

// InstanceNames returns the name of each instance, which in Part 21 may be a label.
func (c *Conversion) InstanceNames() []string {
	if c.Pop.Names != nil {
		return c.Pop.Names
	}
	c.names = newNames(c.Pop)
	c.readLabels()
	all := make([]string, len(c.Pop.Instances))
	for id, number := range c.names.numbers {
		var labelled bool
		if all[id], labelled = c.Label(number); !labelled {
			all[id] = c.Pop.Name(population.ID(id))
		}
	}
	return all
}

// AppendNumber appends the name that a number has without a label.
func AppendNumber(out []byte, number uint64) []byte {
	return strconv.AppendUint(append(out, '#'), number, 10)
}

func (c *Conversion) holdsName(name string) bool {
	return !c.to.Traits().Textual || name != "$ignore" && !strings.EqualFold(name, "$type") && len(source.AppendQuoted(nil, name)) <= maxName
}

func (c *Conversion) readLabels() {
	n, numberOf := c.names, map[string]uint64{}
	for id := range n.numbers {
		n.numbers[id] = c.Pop.Number(population.ID(id))
	}
	for _, label := range c.Envelope.Labels {
		_, isInstance := c.Pop.ByNumber(label.Number)
		_, isAbsent := n.absentNumber["#"+strconv.FormatUint(label.Number, 10)]
		_, isNumber := numberIn(label.Name)
		number, taken := numberOf[label.Name]
		switch earlier, labelled := n.labels[label.Number]; {
		case !isInstance && !isAbsent:
			c.Envelope.Comments.Add(1, label.Place)
		case labelled && earlier != label.Name:
			c.Refuse(label.Place, "#%d already has the name %s", label.Number, source.Quote(earlier))
		case taken && number != label.Number, isNumber:
			c.Refuse(label.Place, "the name %s belongs to another number than #%d", source.Quote(label.Name), label.Number)
		case !isInstance && !c.holdsName(label.Name):
			c.Refuse(label.Place, "this name is reserved or passes the limit of %d bytes", maxName)
		default:
			n.labels[label.Number], numberOf[label.Name] = label.Name, label.Number
		}
	}
}

// assignNumbers keeps the number of each name that has one, and gives the others the lowest that are free.
func (c *Conversion) assignNumbers() {
	n, all, used := c.names, c.distinctNames(), map[uint64]bool{}
	for _, name := range all {
		if number, isNumber := numberIn(name); isNumber {
			used[number] = true
		}
	}
	free := uint64(0)
	for i, name := range all {
		number, isNumber := numberIn(name)
		if !isNumber {
			for free++; used[free]; {
				free++
			}
			number, n.labels[free] = free, name
		}
		if i < len(n.numbers) {
			n.numbers[i] = number
		} else {
			n.absentNumber[name] = number
		}
	}
}

// distinctNames returns the name of each instance, and then the absent ones. An instance without
// a name of its own takes what findings call it, with a suffix if that is taken.
func (c *Conversion) distinctNames() []string {
	all := append(append([]string(nil), c.Pop.Names...), c.names.absent...)
	madeUp, suffixes := map[string]bool{}, map[string]int{}
	isTaken := func(name string) bool {
		_, isGiven := c.Pop.ByName[name]
		_, isAbsent := c.names.absentNumber[name]
		return isGiven || isAbsent || madeUp[name]
	}
	for i, name := range c.Pop.Names {
		if id, isGiven := c.Pop.ByName[name]; isGiven && id == population.ID(i) {
			continue
		}
		for isTaken(all[i]) {
			suffixes[name]++
			all[i] = name + "~" + strconv.Itoa(suffixes[name]+1)
		}
		madeUp[all[i]] = true
	}
	return all
}
