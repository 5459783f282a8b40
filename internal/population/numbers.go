package population

import "github.com/steplint/steplint/internal/base/hugepages"

// numberIndex finds Part 21 instances by number. Exporters nearly always count up from one,
// which a table serves faster than a map. Many leave no gap, and then need neither.
type numberIndex struct {
	// The first inOrder instances are numbered from first, one by one.
	first, inOrder uint64
	// dense holds an ID plus one.
	dense  []uint32
	sparse map[uint64]ID
}

const maxTableEntriesPerInstance = 16

// Number reads a Part 21 instance's number from its name, which a line break may divide.
func (p *Population) Number(id ID) (number uint64) {
	for at := int(p.Instances[id].Pos) + 1; at < len(p.Text); at++ {
		if c := p.Text[at]; '0' <= c && c <= '9' {
			number = number*10 + uint64(c-'0')
		} else if c != '\r' && c != '\n' {
			break
		}
	}
	return number
}

// IndexNumbers prepares ByNumber, given how many of the first instances are numbered one by one.
// It calls repeated for each instance whose number an earlier one has.
func (p *Population) IndexNumbers(inOrder int, repeated func(first, again ID)) {
	index, numbers := &p.numbers, hugepages.Make[uint64](len(p.Instances)-inOrder)
	if inOrder > 0 {
		index.first, index.inOrder = p.Number(0), uint64(inOrder)
	}
	p.inStretches(func(from, to int) {
		for id := max(from, inOrder); id < to; id++ {
			numbers[id-inOrder] = p.Number(ID(id))
		}
	})
	limit, largest := uint64(len(p.Instances))*maxTableEntriesPerInstance, uint64(0)
	for _, number := range numbers {
		if number < limit {
			largest = max(largest, number)
		}
	}
	index.dense, index.sparse = hugepages.Make[uint32](int(largest+1)), map[uint64]ID{}
	for i, number := range numbers {
		id := ID(index.inOrder) + ID(i)
		switch first, taken := p.ByNumber(number); {
		case taken:
			repeated(first, id)
		case number <= largest:
			index.dense[number] = id + 1
		default:
			index.sparse[number] = id
		}
	}
}

// ByNumber finds the Part 21 instance with that number.
func (p *Population) ByNumber(number uint64) (ID, bool) {
	index := &p.numbers
	if number-index.first < index.inOrder {
		return ID(number - index.first), true
	}
	if number < uint64(len(index.dense)) {
		entry := index.dense[number]
		return entry - 1, entry != 0
	}
	id, found := index.sparse[number]
	return id, found
}
