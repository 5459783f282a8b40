package population

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestInstancesAreFoundByNumber(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		starts := []uint64{0, 1, 5, 1 << 40, math.MaxUint64 - 2}
		pop, firstWith, number := &Population{}, map[uint64]ID{}, starts[random.IntN(len(starts))]
		var want, got [][2]ID
		inOrder, start := 0, number
		for id := range ID(random.IntN(20)) {
			name := strconv.FormatUint(number, 10)
			pop.Instances = append(pop.Instances, Instance{Pos: uint32(len(pop.Text))})
			pop.Text += "#" + name[:1] + []string{"", "\r\n"}[random.IntN(2)] + name[1:] + "="
			first, taken := firstWith[number]
			if taken {
				want = append(want, [2]ID{first, id})
			} else {
				firstWith[number] = id
			}
			if inOrder == int(id) && number >= start && number-start == uint64(id) {
				inOrder++
			}
			number++
			if random.IntN(6) == 0 {
				number = starts[random.IntN(len(starts))] + random.Uint64N(3)
			}
		}
		pop.IndexNumbers(random.IntN(inOrder+1), func(first, again ID) { got = append(got, [2]ID{first, again}) })
		if !slices.Equal(got, want) {
			t.Fatalf("%q repeats %v, want %v", pop.Text, got, want)
		}
		for _, start := range starts {
			for offset := range uint64(25) {
				wanted, exists := firstWith[start+offset-1]
				id, found := pop.ByNumber(start + offset - 1)
				if found != exists || found && id != wanted {
					t.Fatalf("in %q, #%d is %d (%t), want %d (%t)", pop.Text, start+offset-1, id, found, wanted, exists)
				}
			}
		}
	}
}
