package cel

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/base/iso8601"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// ParseDate reads a day or a moment of ISO 8601.
func ParseDate(text string) (time.Time, error) {
	moment, ok := iso8601.Parse(text)
	if !ok {
		return moment, fmt.Errorf("%s is no ISO 8601 date, such as 2024-02-29 or 2024-02-29T09:30:00+01:00", source.Quote(text))
	}
	return moment, nil
}

// The attributes of ISO 10303-41 that make up a date or time.
const (
	datePart = iota
	timePart
	yearPart
	monthPart
	weekPart
	dayPart
	hourPart
	minutePart
	secondPart
	zonePart
	daylightSavingPart
	zoneHourPart
	zoneMinutePart
	sensePart
	dateParts
)

var datePartNames = [dateParts]string{
	"date_component", "time_component", "year_component", "month_component", "week_component", "day_component",
	"hour_component", "minute_component", "second_component", "zone", "daylight_saving_offset", "hour_offset", "minute_offset", "sense",
}

// dateReader binds those attributes to whichever entities of a model have them. The ARM modules
// share them, and IFC leaves out the underscores.
type dateReader [dateParts]selector

// newDateReader takes a nil model where there are no instances to read.
func newDateReader(model *schema.Model) *dateReader {
	var r dateReader
	for part, name := range datePartNames {
		if model != nil {
			r[part] = selector{name: name, id: cmp.Or(model.AttributeName(name), model.AttributeName(strings.ReplaceAll(name, "_", "")))}
		}
	}
	return &r
}

// recentDate is an entry of a small cache, since one date serves many instances and rules.
type recentDate struct {
	id    instance
	value ref.Val
}

func (r *dateReader) isTimestamp(e *Evaluator, operand ref.Val) ref.Val {
	return types.Bool(!types.IsError(r.timestamp(e, operand)))
}

func (r *dateReader) timestamp(e *Evaluator, operand ref.Val) ref.Val {
	return r.read(e, operand, false)
}

// calendarDay gives midnight in UTC of the day as it is written, whatever its zone.
func (r *dateReader) calendarDay(e *Evaluator, operand ref.Val) ref.Val {
	return r.read(e, operand, true)
}

func (r *dateReader) read(e *Evaluator, operand ref.Val, dayOnly bool) ref.Val {
	id, isInstance := operand.(instance)
	if !isInstance || e.plain {
		return r.readAnew(e, operand, dayOnly)
	}
	at := 2 * int(id)
	if dayOnly {
		at++
	}
	recent := &e.dates[at%len(e.dates)]
	if recent.value != nil && recent.id == id {
		return recent.value
	}
	value := r.readAnew(e, operand, dayOnly)
	if !isError(value) {
		*recent = recentDate{id, value}
	}
	return value
}

func (r *dateReader) readAnew(e *Evaluator, operand ref.Val, dayOnly bool) ref.Val {
	var (
		moment time.Time
		err    error
	)
	switch v := operand.(type) {
	case types.String:
		e.spend(len(v))
		moment, err = ParseDate(string(v))
	case instance, object:
		reading := dateReading{dateReader: r, e: e}
		if dayOnly {
			moment = reading.midnight(cmp.Or(reading.part(operand, datePart), operand))
		} else {
			moment = reading.moment(operand)
		}
		if reading.invalid {
			err = fmt.Errorf("%s is no date or time that exists", e.label(operand))
		}
	case types.Timestamp:
		moment = v.UTC()
	default:
		if dayOnly {
			return types.NoSuchOverloadErr()
		}
		return operand.ConvertToType(types.TimestampType)
	}
	if err != nil {
		return types.NewErr("%v; test for one with isTimestamp()", err)
	}
	if dayOnly {
		moment = time.Date(moment.Year(), moment.Month(), moment.Day(), 0, 0, 0, 0, time.UTC)
	}
	return types.Timestamp{Time: moment.UTC()}
}

// dateReading is the reading of one date.
type dateReading struct {
	*dateReader
	e       *Evaluator
	invalid bool
}

// stored returns the cell of a part where that can be read as it is, and reports whether the value has no such part.
func (r *dateReading) stored(of ref.Val, part int) (cell *population.Cell, lacking bool) {
	id, isInstance := of.(instance)
	if !isInstance || r.e.plain {
		return nil, false
	}
	cache := &r.e.dateSlots[part]
	cell = cache.cell(r.e.pop, &r.dateReader[part], id)
	return cell, cache.lacking
}

// part returns nil for an attribute that is absent, or unset without a finding.
func (r *dateReading) part(of ref.Val, part int) ref.Val {
	switch cell, lacking := r.stored(of, part); {
	case lacking:
		return nil
	case cell != nil && cell.SoundKind() == population.Reference:
		return instance(cell.Target())
	}
	value, field := r.dateReader[part].find(r.e, of)
	if _, isInstance := of.(instance); isInstance && value == nil && field != nil {
		r.e.requireOptional(field)
	}
	return value
}

// number returns a part that must lie in a range, or zero if there is none.
func (r *dateReading) number(of ref.Val, part int, least, most float64) float64 {
	var number types.Double
	isNumber := true
	if cell, _ := r.stored(of, part); cell != nil && cell.SoundKind() == population.Integer {
		number = types.Double(cell.Int())
	} else if value := r.part(of, part); value != nil {
		number, isNumber = value.ConvertToType(types.DoubleType).(types.Double)
	} else {
		return 0
	}
	if !isNumber || float64(number) < least || float64(number) > most {
		r.invalid = true
	}
	return float64(number)
}

func (r *dateReading) moment(value ref.Val) time.Time {
	if date := r.part(value, datePart); date != nil {
		return r.midnight(date).Add(r.clock(r.part(value, timePart)))
	}
	if r.part(value, hourPart) != nil {
		return time.Unix(0, 0).Add(r.clock(value))
	}
	return r.midnight(value)
}

// midnight reads a calendar, week or ordinal date.
func (r *dateReading) midnight(date ref.Val) time.Time {
	year, day := int(r.number(date, yearPart, 1, 9999)), int(r.number(date, dayPart, 1, 366))
	month, week := time.Month(r.number(date, monthPart, 1, 12)), int(r.number(date, weekPart, 1, 53))
	moment, exists := iso8601.Day(year, month, week, day)
	r.invalid = r.invalid || year == 0 || !exists
	return moment
}

// clock returns how long after midnight in UTC a local time is.
func (r *dateReading) clock(local ref.Val) time.Duration {
	minutes := 60*(r.number(local, hourPart, 0, 23)-r.number(local, daylightSavingPart, 0, 2)) + r.number(local, minutePart, 0, 59)
	zone := r.part(local, zonePart)
	offset := 60*r.number(zone, zoneHourPart, 0, 23) + r.number(zone, zoneMinutePart, 0, 59)
	if r.part(zone, sensePart) == types.String("behind") {
		offset = -offset
	}
	seconds := time.Duration(r.number(local, secondPart, 0, 60) * float64(time.Second))
	return time.Duration(minutes-offset)*time.Minute + seconds.Round(time.Microsecond)
}
