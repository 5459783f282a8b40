package cel

import (
	"errors"
	"reflect"
	"strconv"
	"time"
	_ "time/tzdata" // a rule that names a time zone must not depend on the machine's files

	celgo "github.com/google/cel-go/cel"
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"
)

var (
	periodType = types.NewOpaqueType("period")

	// These are the bounds of CEL's timestamps.
	firstMoment = time.Date(1, time.January, 1, 0, 0, 0, 0, time.UTC)
	lastMoment  = endOfDay(time.Date(9999, time.December, 31, 0, 0, 0, 0, time.UTC))
)

const (
	secondsPerDay = 24 * 60 * 60
	// maxDays is more than lie between any two timestamps.
	maxDays = 4_000_000
)

func startOfDay(t time.Time) time.Time { return t.UTC().Truncate(24 * time.Hour) }
func endOfDay(t time.Time) time.Time   { return startOfDay(t).Add(24*time.Hour - 1) }

// addMonths keeps the day of the month, or takes the last if the month is too short.
func addMonths(t time.Time, months int) time.Time {
	later := t.AddDate(0, months, 0)
	if later.Day() != t.Day() {
		return later.AddDate(0, 0, -later.Day())
	}
	return later
}

func addDays(t time.Time, days int) time.Time { return t.AddDate(0, 0, days) }

func daysBetween(from, to time.Time) int {
	return int((startOfDay(to).Unix() - startOfDay(from).Unix()) / secondsPerDay)
}

// monthsBetween counts the whole months that addMonths can add to the earlier day without passing the later.
func monthsBetween(from, to time.Time) int {
	from, to = startOfDay(from), startOfDay(to)
	if to.Before(from) {
		return -monthsBetween(to, from)
	}
	months := 12*(to.Year()-from.Year()) + int(to.Month()-from.Month())
	if addMonths(from, months).After(to) {
		return months - 1
	}
	return months
}

// period includes both of its ends.
type period struct{ from, to time.Time }

func (p period) Type() ref.Type { return periodType }
func (p period) Value() any     { return p }

func (p period) Equal(other ref.Val) ref.Val {
	q, isPeriod := other.(period)
	return types.Bool(isPeriod && p.from.Equal(q.from) && p.to.Equal(q.to))
}

func (p period) ConvertToNative(reflect.Type) (any, error) {
	return nil, errors.New("a period has no other form")
}

func (p period) ConvertToType(t ref.Type) ref.Val {
	if t == types.TypeType {
		return periodType
	}
	return types.NewErr("a period cannot be converted to %s", t.TypeName())
}

func (p period) String() string {
	to := p.to
	if to.Equal(endOfDay(to)) {
		to = startOfDay(to)
	}
	switch {
	case p.to.Equal(lastMoment):
		return "from " + spellMoment(p.from)
	case p.from.Equal(firstMoment):
		return "until " + spellMoment(to)
	}
	return spellMoment(p.from) + " to " + spellMoment(to)
}

// spellMoment leaves out the time of a midnight.
func spellMoment(t time.Time) string {
	if t.Equal(startOfDay(t)) {
		return t.UTC().Format(time.DateOnly)
	}
	return t.UTC().Format(time.RFC3339Nano)
}

func (p period) contains(q period) bool {
	return !q.from.Before(p.from) && !q.to.After(p.to) && !p.to.Before(p.from)
}

// overlaps is false where one period only ends as the other starts.
func (p period) overlaps(q period) bool {
	return p.from.Before(q.to) && q.from.Before(p.to) && !p.to.Before(p.from) && !q.to.Before(q.from)
}

// endOf reads one end of a period, which is open if it is an optional with no value.
func endOf(value ref.Val, open time.Time) (time.Time, bool) {
	if optional, isOptional := value.(*types.Optional); isOptional {
		if !optional.HasValue() {
			return open, true
		}
		value = optional.GetValue()
	}
	t, isTimestamp := value.(types.Timestamp)
	return t.Time, isTimestamp
}

func periodOf(widen func(period) period) celgo.OverloadOpt {
	return celgo.BinaryBinding(func(first, second ref.Val) ref.Val {
		from, hasFrom := endOf(first, firstMoment)
		to, hasTo := endOf(second, lastMoment)
		if !hasFrom || !hasTo {
			return types.NoSuchOverloadErr()
		}
		return widen(period{from, to})
	})
}

// shifting takes a real too, since a quantity is one, if it is a whole number.
func shifting(shift func(time.Time, int) time.Time) celgo.OverloadOpt {
	return celgo.BinaryBinding(func(start, amount ref.Val) ref.Val {
		count := amount.ConvertToType(types.DoubleType).(types.Double)
		if count >= -maxDays && count <= maxDays {
			if count != types.Double(int(count)) {
				return types.NewErr("%v is no whole number", count)
			}
			if t := shift(start.(types.Timestamp).UTC(), int(count)); !t.Before(firstMoment) && !t.After(lastMoment) {
				return types.Timestamp{Time: t}
			}
		}
		return types.NewErr("the date would lie outside the years 1 to 9999")
	})
}

func counting(count func(from, to time.Time) int) celgo.OverloadOpt {
	return celgo.BinaryBinding(func(from, to ref.Val) ref.Val {
		return types.Int(count(from.(types.Timestamp).Time, to.(types.Timestamp).Time))
	})
}

// comparing takes a timestamp as a period of no length.
func comparing(holds func(p, q period) bool) celgo.OverloadOpt {
	return celgo.BinaryBinding(func(first, second ref.Val) ref.Val {
		// cel-go guards the types of all functions but contains(), which strings have too.
		p, isPeriod := first.(period)
		switch q := second.(type) {
		case period:
			if isPeriod {
				return types.Bool(holds(p, q))
			}
		case types.Timestamp:
			if isPeriod {
				return types.Bool(holds(p, period{q.Time, q.Time}))
			}
		}
		return types.NoSuchOverloadErr()
	})
}

func declareCalendar() (options []celgo.EnvOption) {
	declare := func(overload func(string, []*types.Type, *types.Type, ...celgo.OverloadOpt) celgo.FunctionOpt,
		name string, first, second, result *types.Type, binding celgo.OverloadOpt) {
		options = append(options, celgo.Function(name, overload(name+strconv.Itoa(len(options)), []*types.Type{first, second}, result, binding)))
	}
	moment := types.TimestampType
	for _, amount := range []*types.Type{types.IntType, types.DoubleType} {
		declare(celgo.MemberOverload, "addDays", moment, amount, moment, shifting(addDays))
		declare(celgo.MemberOverload, "addMonths", moment, amount, moment, shifting(addMonths))
	}
	declare(celgo.Overload, "daysBetween", moment, moment, types.IntType, counting(daysBetween))
	declare(celgo.Overload, "monthsBetween", moment, moment, types.IntType, counting(monthsBetween))
	ends := []*types.Type{moment, types.NewOptionalType(moment)}
	for _, from := range ends {
		for _, to := range ends {
			declare(celgo.Overload, "period", from, to, periodType, periodOf(func(p period) period { return p }))
			declare(celgo.Overload, "wholeDays", from, to, periodType, periodOf(func(p period) period { return period{startOfDay(p.from), endOfDay(p.to)} }))
		}
	}
	declare(celgo.MemberOverload, "contains", periodType, moment, types.BoolType, comparing(period.contains))
	declare(celgo.MemberOverload, "contains", periodType, periodType, types.BoolType, comparing(period.contains))
	declare(celgo.MemberOverload, "overlaps", periodType, periodType, types.BoolType, comparing(period.overlaps))
	return options
}
