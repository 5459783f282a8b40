package output

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format"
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

// The numbers that names hash to have nine digits, and so fit the 32 bits that many readers allow.
const firstHashed, hashedCount = 100_000_000, 900_000_000

// exportedName matches an id such as i12, which an exporter of XML makes of an instance's number.
var exportedName = memo.Regexp(`^i[1-9]\d{0,8}$`)

// assignNumbers keeps the number of each name that has one. Any other gets a hash of it, so that
// its number stays as instances come and go.
func (c *Conversion) assignNumbers() {
	n, all, used := c.names, c.distinctNames(), map[uint64]bool{}
	numbers := make([]uint64, len(all))
	var labelled []int
	for i, name := range all {
		if number, isNumber := numberIn(name); isNumber {
			numbers[i], used[number] = number, true
		} else {
			labelled = append(labelled, i)
		}
	}
	// Which of two names keeps a number that both want must not depend on their order.
	slices.SortFunc(labelled, func(a, b int) int { return strings.Compare(all[a], all[b]) })
	for _, i := range labelled {
		number := firstHashed + digest(all[i])%hashedCount
		if exportedName().MatchString(all[i]) {
			_, number = format.Digits(all[i], 1, 0)
		}
		// A run of taken numbers may be long, so each further try is a hash too.
		for again := all[i]; used[number]; number = firstHashed + digest(again)%hashedCount {
			again += "'"
		}
		numbers[i], used[number], n.labels[number] = number, true, all[i]
	}
	copy(n.numbers, numbers)
	for i, name := range n.absent {
		n.absentNumber[name] = numbers[len(n.numbers)+i]
	}
}

// digest must never change, or every line of a user's next delivery would.
func digest(text string) uint64 {
	sum := sha256.Sum256([]byte(text))
	return binary.BigEndian.Uint64(sum[:])
}

// distinctNames returns the name of each instance, and then the absent ones. An instance without
// a name of its own takes what findings call it, with a suffix if that is taken.
func (c *Conversion) distinctNames() []string {
	all, taken := slices.Concat(c.Pop.Names, c.names.absent), map[string]bool{}
	if c.to.Traits().Standalone {
		nameByContent(c.Pop, all)
	}
	var madeUp []int
	for i, name := range all {
		if id, isGiven := c.Pop.ByName[name]; i < len(c.Pop.Names) && (!isGiven || id != population.ID(i)) {
			madeUp = append(madeUp, i)
		} else {
			taken[name] = true
		}
	}
	c.unescape(all, taken)
	suffixes := map[string]int{}
	for _, i := range madeUp {
		for name := all[i]; taken[all[i]]; {
			suffixes[name]++
			all[i] = name + "~" + strconv.Itoa(suffixes[name]+1)
		}
		taken[all[i]] = true
	}
	return all
}

// unescape turns the names that a format had to escape back into what they stand for, unless that is taken.
func (c *Conversion) unescape(all []string, taken map[string]bool) {
	meant := map[int]string{}
	for i, name := range all {
		file := c.Pop.Files[0] // an absent instance has none of its own
		if i < len(c.Pop.Names) {
			file = c.Pop.FileOf(population.ID(i))
		}
		if plain := format.NameMeant(file.Format, name); plain != name && taken[name] {
			meant[i] = plain
		}
	}
	// What a name stands for may be the spelling of a shorter one, which has to make way first.
	for _, i := range slices.SortedFunc(maps.Keys(meant), func(a, b int) int { return cmp.Or(len(all[a])-len(all[b]), a-b) }) {
		if !taken[meant[i]] {
			all[i], taken[all[i]], taken[meant[i]] = meant[i], false, true
		}
	}
}
