package cel_test

import (
	"strconv"
	"strings"
	"testing"
)

func FuzzExpression(f *testing.F) {
	for _, seed := range []string{
		`self.parts.exists(p, p.is('Valve') && p.bore > 1) && has(self.note)`,
		`self.?note.optMap(n, n + variables.v).orValue('') == self.parts[?0].name.value()`,
		`self in self.reachable('Link.source -> target', '<- Part.parts') || .self.seen.is('length')`,
		`{'a': self.home}.a.town.split('').distinct().sortBy(c, c).join() == string(timestamp(self))`,
		`instances('Part').transformMap(i, p, p.usedIn('Part.parts') + self.grid.flatten()).size() in [1, 2.0]`,
		`self.previous(p, [p.tag], p.flow).sum(p, p.package) * 1.5 < monthsBetween(date(now), now.addMonths(self.seen))`,
		`self.parts.all(p, variables.all.exists(q, variables.v == q.name)) && optional.of(self).seen.is('label')`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, assert string) {
		got := onPlant(`rules: [{id: r, for: Pump, assert: ` + strconv.Quote(assert) +
			`, variables: [{name: v, expression: self.tag}, {name: all, expression: "instances('Part')"}]}]`)
		if strings.HasPrefix(got, "the plain run differs") || strings.Contains(got, "internal error") && !strings.Contains(assert, "internal error") {
			t.Error(got)
		}
	})
}
