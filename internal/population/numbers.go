package population

// numberIndex finds Part 21 instances by number. Exporters nearly always count up from one,
// which a table serves faster than a map.
type numberIndex struct {
	// dense holds an ID plus one.
	dense  []uint32
	sparse map[uint64]ID
}

const maxTableEntriesPerInstance = 16

// IndexNumbers prepares ByNumber. It calls repeated for each instance whose number an earlier one has.
func (p *Population) IndexNumbers(repeated func(first, again ID)) {
	limit, largest := uint64(len(p.Instances))*maxTableEntriesPerInstance, uint64(0)
	for i := range p.Instances {
		if number := p.Instances[i].Number; number < limit {
			largest = max(largest, number)
		}
	}
	p.numbers = numberIndex{dense: make([]uint32, largest+1), sparse: map[uint64]ID{}}
	for i := range p.Instances {
		number := p.Instances[i].Number
		switch first, taken := p.ByNumber(number); {
		case taken:
			repeated(first, ID(i))
		case number <= largest:
			p.numbers.dense[number] = ID(i) + 1
		default:
			p.numbers.sparse[number] = ID(i)
		}
	}
}

// ByNumber finds the Part 21 instance with that number.
func (p *Population) ByNumber(number uint64) (ID, bool) {
	if number < uint64(len(p.numbers.dense)) {
		entry := p.numbers.dense[number]
		return entry - 1, entry != 0
	}
	id, found := p.numbers.sparse[number]
	return id, found
}
