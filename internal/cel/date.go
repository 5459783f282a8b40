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

// dateReader declares the attributes of ISO 10303-41 that make up a date or time, and is bound to
// whichever entities of a model have them. The ARM modules share them, and IFC leaves out the underscores.
type dateReader struct {
	date, time, year, month, week, day, hour, minute, second *selector
	zone, daylightSaving, zoneHour, zoneMinute, sense        *selector
}

func newDateReader(model *schema.Model) *dateReader {
	bind := func(name string) *selector {
		return &selector{name: name, id: cmp.Or(model.AttributeName(name), model.AttributeName(strings.ReplaceAll(name, "_", "")))}
	}
	return &dateReader{
		date: bind("date_component"), time: bind("time_component"),
		year: bind("year_component"), month: bind("month_component"), week: bind("week_component"), day: bind("day_component"),
		hour: bind("hour_component"), minute: bind("minute_component"), second: bind("second_component"),
		zone: bind("zone"), daylightSaving: bind("daylight_saving_offset"),
		zoneHour: bind("hour_offset"), zoneMinute: bind("minute_offset"), sense: bind("sense"),
	}
}

func (r *dateReader) isTimestamp(e *Evaluator, operand ref.Val) ref.Val {
	return types.Bool(!types.IsError(r.timestamp(e, operand)))
}

func (r *dateReader) timestamp(e *Evaluator, operand ref.Val) ref.Val {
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
		moment = reading.moment(operand)
		if reading.invalid {
			err = fmt.Errorf("%s is no date or time that exists", e.label(operand))
		}
	default:
		return operand.ConvertToType(types.TimestampType)
	}
	if err != nil {
		return types.NewErr("%v; test for one with isTimestamp()", err)
	}
	return types.Timestamp{Time: moment.UTC()}
}

// dateReading is the reading of one date.
type dateReading struct {
	*dateReader
	e       *Evaluator
	invalid bool
}

// part returns nil for an attribute that is absent, or unset without a finding.
func (r *dateReading) part(of ref.Val, attribute *selector) ref.Val {
	value, field := attribute.find(r.e, of)
	if _, isInstance := of.(instance); isInstance && value == nil && field != nil {
		r.e.requireOptional(field)
	}
	return value
}

// number returns a part that must lie in a range, or zero if there is none.
func (r *dateReading) number(of ref.Val, attribute *selector, least, most float64) float64 {
	value := r.part(of, attribute)
	if value == nil {
		return 0
	}
	number, isNumber := value.ConvertToType(types.DoubleType).(types.Double)
	if !isNumber || float64(number) < least || float64(number) > most {
		r.invalid = true
	}
	return float64(number)
}

func (r *dateReading) moment(value ref.Val) time.Time {
	if date := r.part(value, r.date); date != nil {
		return r.midnight(date).Add(r.clock(r.part(value, r.time)))
	}
	if r.part(value, r.hour) != nil {
		return time.Unix(0, 0).Add(r.clock(value))
	}
	return r.midnight(value)
}

// midnight reads a calendar, week or ordinal date.
func (r *dateReading) midnight(date ref.Val) time.Time {
	year, day := int(r.number(date, r.year, 1, 9999)), int(r.number(date, r.day, 1, 366))
	month, week := time.Month(r.number(date, r.month, 1, 12)), int(r.number(date, r.week, 1, 53))
	moment, exists := iso8601.Day(year, month, week, day)
	r.invalid = r.invalid || year == 0 || !exists
	return moment
}

// clock returns how long after midnight in UTC a local time is.
func (r *dateReading) clock(local ref.Val) time.Duration {
	minutes := 60*(r.number(local, r.hour, 0, 23)-r.number(local, r.daylightSaving, 0, 2)) + r.number(local, r.minute, 0, 59)
	zone := r.part(local, r.zone)
	offset := 60*r.number(zone, r.zoneHour, 0, 23) + r.number(zone, r.zoneMinute, 0, 59)
	if r.part(zone, r.sense) == types.String("behind") {
		offset = -offset
	}
	seconds := time.Duration(r.number(local, r.second, 0, 60) * float64(time.Second))
	return time.Duration(minutes-offset)*time.Minute + seconds.Round(time.Microsecond)
}
