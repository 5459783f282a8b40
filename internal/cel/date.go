package cel

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// dateLayouts are the forms of ISO 8601 that name a day or a moment. Go accepts a fraction after the seconds.
var dateLayouts = func() []string {
	layouts := []string{"2006-01-02", "2006-01-02Z07:00", "20060102"}
	for _, moment := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02 15:04:05", "2006-01-02 15:04", "20060102T150405", "20060102T1504"} {
		layouts = append(layouts, moment+"Z07:00", moment, moment+"Z0700", moment+"Z07")
	}
	return layouts
}()

var (
	ordinalDate = regexp.MustCompile(`^(\d{4})(-?)(\d{3})($|[T Z+-])`)
	weekDate    = regexp.MustCompile(`^(\d{4})(-?)W(\d\d)(?:-?([1-7]))?($|[T Z+-])`)
	// leapSecond may fall at any full quarter of an hour, in some zone.
	leapSecond = regexp.MustCompile(`([T ]\d\d:?(?:14|29|44|59):?)60`)
)

// ParseDate reads a day or a moment of ISO 8601. A leap second is the first of the next minute.
func ParseDate(text string) (time.Time, error) {
	plain := withCalendarDate(text)
	ordinary, extra := leapSecond.ReplaceAllString(plain, "${1}59"), time.Duration(0)
	if ordinary != plain {
		extra = time.Second
	}
	for _, layout := range dateLayouts {
		if moment, err := time.Parse(layout, ordinary); err == nil && moment.Year() >= 1 {
			return moment.Add(extra), nil
		}
	}
	return time.Time{}, fmt.Errorf("%s is no ISO 8601 date, such as 2024-02-29 or 2024-02-29T09:30:00+01:00", source.Quote(text))
}

// withCalendarDate rewrites an ordinal or week date that exists.
func withCalendarDate(text string) string {
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // a day that is left out is zero
		return n
	}
	var (
		day    time.Time
		exists bool
	)
	parts := weekDate.FindStringSubmatch(text)
	if parts != nil {
		day, exists = dayOf(number(parts[1]), 0, number(parts[3]), number(parts[4]))
	} else if ordinalDate.MatchString(text) {
		parts = ordinalDate.FindStringSubmatch(text)
		day, exists = dayOf(number(parts[1]), 0, 0, number(parts[3]))
	}
	if !exists || number(parts[3]) == 0 {
		return text
	}
	return day.Format("2006"+parts[2]+"01"+parts[2]+"02") + text[len(parts[0])-len(parts[len(parts)-1]):]
}

// dateReader knows dates by the attributes of ISO 10303-41, which the ARM modules share and IFC
// writes without underscores.
type dateReader struct{ selectors map[string]*selector }

func newDateReader(model *schema.Model) dateReader {
	r := dateReader{map[string]*selector{}}
	for name := range strings.FieldsSeq(`date_component time_component year_component month_component week_component
		day_component hour_component minute_component second_component zone daylight_saving_offset hour_offset minute_offset sense`) {
		r.selectors[name] = &selector{name: name, id: model.AttributeName(name)}
		if r.selectors[name].id == 0 {
			r.selectors[name].id = model.AttributeName(strings.ReplaceAll(name, "_", ""))
		}
	}
	return r
}

func (r dateReader) isTimestamp(e *Evaluator, operand ref.Val) ref.Val {
	return types.Bool(!types.IsError(r.timestamp(e, operand)))
}

func (r dateReader) timestamp(e *Evaluator, operand ref.Val) ref.Val {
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
	dateReader
	e       *Evaluator
	invalid bool
}

// part returns nil for an attribute that is absent, or unset without a finding.
func (r *dateReading) part(of ref.Val, name string) ref.Val {
	value, field := r.selectors[name].find(r.e, of)
	if _, isInstance := of.(instance); isInstance && value == nil && field != nil {
		r.e.requireOptional(field)
	}
	return value
}

// number returns a part that must lie in a range, or zero if there is none.
func (r *dateReading) number(of ref.Val, name string, least, most float64) float64 {
	value := r.part(of, name)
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
	if date := r.part(value, "date_component"); date != nil {
		return r.day(date).Add(r.clock(r.part(value, "time_component")))
	}
	if r.part(value, "hour_component") != nil {
		return time.Unix(0, 0).Add(r.clock(value))
	}
	return r.day(value)
}

// day reads a calendar, week or ordinal date.
func (r *dateReading) day(date ref.Val) time.Time {
	year, day := int(r.number(date, "year_component", 1, 9999)), int(r.number(date, "day_component", 1, 366))
	month, week := time.Month(r.number(date, "month_component", 1, 12)), int(r.number(date, "week_component", 1, 53))
	moment, exists := dayOf(year, month, week, day)
	r.invalid = r.invalid || year == 0 || !exists
	return moment
}

// dayOf takes zero for a part that a date does not have.
func dayOf(year int, month time.Month, week, day int) (moment time.Time, exists bool) {
	switch {
	case month != 0:
		moment = time.Date(year, month, max(day, 1), 0, 0, 0, 0, time.UTC)
		exists = moment.Month() == month
	case week != 0:
		fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC) // always in week 1
		moment = fourth.AddDate(0, 0, 7*(week-1)+max(day, 1)-1-(int(fourth.Weekday())+6)%7)
		actualYear, actualWeek := moment.ISOWeek()
		exists = actualYear == year && actualWeek == week
	default:
		moment = time.Date(year, time.January, max(day, 1), 0, 0, 0, 0, time.UTC)
		exists = moment.Year() == year
	}
	return moment, exists
}

// clock returns how long after midnight in UTC a local time is.
func (r *dateReading) clock(local ref.Val) time.Duration {
	minutes := 60*(r.number(local, "hour_component", 0, 23)-r.number(local, "daylight_saving_offset", 0, 2)) + r.number(local, "minute_component", 0, 59)
	zone := r.part(local, "zone")
	offset := 60*r.number(zone, "hour_offset", 0, 23) + r.number(zone, "minute_offset", 0, 59)
	if r.part(zone, "sense") == types.String("behind") {
		offset = -offset
	}
	seconds := time.Duration(r.number(local, "second_component", 0, 60) * float64(time.Second))
	return time.Duration(minutes-offset)*time.Minute + seconds.Round(time.Microsecond)
}
