package compare

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
)

func TestTallyAgreesWithCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var hashes [2][]uint64
		var sides [2]*side
		// A large step puts every hash in one place of the table, and the largest puts them at its end.
		step := []uint64{1, 1 << 40, 1<<64 - 1}[random.IntN(3)]
		for i := range sides {
			for range random.IntN(30) {
				hashes[i] = append(hashes[i], random.Uint64N(20)*step)
			}
			sides[i] = &side{Population: &population.Population{Instances: make([]population.Instance, len(hashes[i]))}, content: hashes[i]}
		}
		counted := (&matcher{ctx: t.Context(), before: sides[0], after: sides[1]}).tally(func(s *side, id population.ID) uint64 { return s.content[id] })

		counts := [2]map[uint64]int{{}, {}}
		for i := range sides {
			for _, hash := range hashes[i] {
				counts[i][hash]++
			}
		}
		var got, want [][2]int
		for a, b := range counted.pairs() {
			got = append(got, [2]int{int(a), int(b)})
		}
		for i := range sides {
			for id, hash := range hashes[i] {
				if hash == 0 {
					continue
				}
				if more := counts[i][hash] > counts[1-i][hash]; counted.outnumbers(i, population.ID(id)) != more {
					t.Fatalf("%v: instance %d of side %d outnumbers: want %v", hashes, id, i, more)
				}
				if i == 0 && counts[0][hash] == 1 && counts[1][hash] == 1 {
					want = append(want, [2]int{id, slices.Index(hashes[1], hash)})
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%v: pairs %v, want %v", hashes, got, want)
		}
	}
}

func TestACrashWhileTallyingIsReported(t *testing.T) {
	s := newSide(population.New(format.HeaderModel()))
	m := &matcher{ctx: t.Context(), before: s, after: s}
	m.eachInstance(&side{Population: &population.Population{Instances: make([]population.Instance, 1)}}, func(int, population.ID) { panic("crash") })
	if err := m.run(); err == nil || !strings.Contains(err.Error(), "crash") {
		t.Errorf("got %v", err)
	}
}
