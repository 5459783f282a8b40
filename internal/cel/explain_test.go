package cel_test

import (
	"strings"
	"testing"
)

func expectAllTrue(t *testing.T, asserts string) {
	t.Helper()
	for assert := range strings.Lines(asserts) {
		expectTrue(t, plantSchema, part21("PLANT", plantData), "Pump", strings.TrimSpace(assert))
	}
}

func TestNumbersMix(t *testing.T) {
	expectAllTrue(t, `self.seen * 60 == 150 && 60 * self.seen == 150.0 && string(self.seen * 3) == '7.5' && self.seen * 2 + 1 == 6
		self.package / 8.0 == 0.5 && self.package / 8 == 0 && self.flow / 2 == 1.5 && 1 - self.flow == -2 && dyn(7) / 2 == 3
		self.package == 4.0 && 3.0 != self.package && self.package in [4.0] && self.flow in [3] && !(self.package in [4.5])
		(self.NULL ? 1 : 0.5) + (self.NULL ? 0.5 : 1) == 1.5 && self.parts[0].?bore.orValue(7) == 7 && vec.scale([1, 2], 2) == [2.0, 4.0]
		dyn('a') + dyn('b') == 'ab' && dyn([1]) + dyn([2]) == [1, 2]`)
}

func TestSumMinAndMax(t *testing.T) {
	expectAllTrue(t, `[1, 2, 3].sum() == 6 && [1, 2.5].sum() == 3.5 && [0.7, 0.1].sum() >= 0.8 && lists.range(1000).sum(i, 0.1) == 100.0
		string(instances('Valve').filter(v, false).sum(v, v.bore) + 0.5) == '0.5' && instances('Valve').sum(v, v.bore) == 20
		[duration('1h'), duration('30m')].sum() == duration('90m') && [duration('1h')].filter(d, false).sum() == duration('0s')
		[3, 1, 2].min() == 1 && [3, 4.5].max() == 4.5 && self.parts.min(p, p.name) == 'V1' && [now, timestamp(0)].max() == now
		[[1, 9], [], [4]].flatten().max() == 9 && [[3], [2.5, 7], 1].flatten().min() == 1 && [['b'], ['a']].flatten().min() == 'a'
		typeNames(self.seen) == ['length'] && typeNames(self.parts) == ['Part', 'Valve'] && typeNames(self.parts[0].note) == []`)
}

func TestCalendar(t *testing.T) {
	expectAllTrue(t, `date('2024-08-31').addMonths(6) == date('2025-02-28') && date('2023-08-31').addMonths(6.0) == date('2024-02-29')
		date('2024-03-31').addMonths(-1) == date('2024-02-29') && timestamp('2024-01-15T08:00').addMonths(12) == timestamp('2025-01-15T08:00')
		date('2024-02-28').addDays(2) == date('2024-03-01') && daysBetween(timestamp('2024-02-28T23:00'), date('2024-03-01')) == 2
		daysBetween(date('9999-12-31'), date('0001-01-01')) == -3652058
		monthsBetween(date('2024-08-31'), date('2025-02-28')) == 6 && monthsBetween(date('2024-08-15'), date('2025-02-14')) == 5
		date('2024-03-01T00:30+02:00') == date('2024-03-01') && date(timestamp('2024-03-01T00:30+02:00')) == date('2024-02-29')
		wholeDays(date('2024-01-01'), date('2024-01-31')).contains(timestamp('2024-01-31T23:59'))
		!period(date('2024-01-01'), date('2024-01-31')).contains(timestamp('2024-01-31T00:01'))
		wholeDays(date('2024-01-01'), [now].filter(t, false).first()).contains(date('9999-12-31'))
		period(date('2024-01-01'), date('2024-03-01')).contains(period(date('2024-02-01'), date('2024-03-01')))
		!period(date('2024-01-01'), date('2024-02-01')).overlaps(period(date('2024-02-01'), date('2024-03-01')))
		wholeDays(date('2024-01-01'), date('2024-02-01')).overlaps(wholeDays(date('2024-02-01'), date('2024-03-01')))
		!period(date('2024-03-01'), date('2024-02-01')).overlaps(period(date('2024-01-01'), date('2024-04-01')))
		label(wholeDays(date('2024-01-01'), date('2024-02-01'))) == '2024-01-01 to 2024-02-01' && self.tag.contains('1') && dyn(self.tag).contains('P')
		timestamp('2024-07-01T12:00Z').getHours('Europe/Oslo') == 14`)
	data := part21("DATES", "#1=EVENT(#2);#2=MOMENT(#3,#4);#3=DAY(2024,1,3);#4=CLOCK(0,30,$,#5,$);#5=OFFSET(2,$,.AHEAD.);")
	expectTrue(t, dateSchema, data, "Event", "date(self.at) == date('2024-03-01') && timestamp(self.at) < date(self.at)")
}

func TestFailedConditionIsNamed(t *testing.T) {
	for assert, want := range map[string]string{
		`self.flow > 5`: `self.flow > 5, where self.flow is 3`,
		`self.package == 4 && self.flow * 2 < self.package`:         `self.flow * 2 < self.package, where self.flow * 2 is 6 and self.package is 4`,
		`self.parts.all(p, p.name != '' && p.name.startsWith('b'))`: `p.name.startsWith("b"), where p is #3 (Valve) and p.name is "V1"`,
		`self.tag == 'x' || !self.NULL`:                             `self.tag == 'x' || !self.NULL, where self.tag is "P1" and self.NULL is true`,
		`self.parts.exists(p, p.name == 'nut')`:                     `self.parts.exists(p, p.name == 'nut'), where self.parts is #1 (Part), #1 (Part), #3 (Valve)`,
		`self.NULL ? cel.bind(n, self.package, n > 9) : true`:       `n > 9, where n is 4`,
		`self.parts.all(p, p.is('Valve') ? p.bore < 1 : true)`:      `p.bore < 1, where p is #3 (Valve) and p.bore is 20`,
		`self.NULL && false`:                                        `self.NULL && false, where self.NULL is true`,
		`date('2024-01-02') < date('2024-01-01').addDays(1)`:        `date('2024-01-02') < date('2024-01-01').addDays(1), where date("2024-01-01").addDays(1) is 2024-01-02`,
		`false`: `false`,
	} {
		if got := onPlant(ruleFor("Pump", assert)); got != "cel/r@#2 #2 (Pump): fails "+want {
			t.Errorf("%s:\n got %s\nwant %s", assert, got, want)
		}
	}
}

func TestFailingPartIsNamed(t *testing.T) {
	for assert, want := range map[string]string{
		`self.seen + 'a' == 'b'`:                                  `self.seen + "a" fails, where self.seen is 2.5: a value is not of a type`,
		`self.parts.all(p, 9 / (size(p.name) - 4) != 0)`:          `9 / (size(p.name) - 4) fails, where size(p.name) - 4 is 0: division by zero`,
		`self.parts.filter(p, false).max(p, p.name) == ''`:        `self.parts.filter(p, false).max(p, p.name) fails, where self.parts.filter(p, false) is none: the list is empty`,
		`(self.parts[7].name == '' || true) && int(self.tag) > 0`: `int(self.tag) fails, where self.tag is "P1"`,
		`now.addMonths(self.seen) > now`:                          `now.addMonths(self.seen) fails, where now is 2025-07-01T12:00:00Z and self.seen is 2.5: 2.5 is no whole number`,
	} {
		expectLines(t, assert, onPlant(ruleFor("Pump", assert)), "not-evaluated@#2 cel/r was not evaluated: "+want)
	}
}
