// Package iso8601 reads dates and times.
package iso8601

import (
	"strconv"
	"strings"
	"time"

	"github.com/steplint/steplint/internal/base/memo"
)

// Stamp holds the parts of a date, a time or both, as they are written. A part that is left out is empty.
type Stamp struct {
	// Day counts within the month or the week, or else the year.
	Year, Month, Week, Day string
	// Fraction starts with its decimal sign.
	Hour, Minute, Second, Fraction string
	// Sign is "+", "-" or "Z".
	Sign, ZoneHour, ZoneMinute string
	// Informal is set for what people write and the standard does not allow: slashes, a space, a single digit.
	Informal bool
}

var syntax = memo.Regexp(`^(?:(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?|(\d\d)(\d\d)|-?W(\d\d)(?:-?([1-7]))?|-?(\d{3}))?)?` +
	`(?:(?:[T ]|^)(?:(\d\d?)(?::(\d\d)(?::(\d\d))?)?|(\d\d)(\d\d)(\d\d)?)([.,]\d+)?)? ?(?:(Z)|([-+])(\d\d)(?::?(\d\d))?)?$`)

// Split finds the parts of a text, in the basic or the extended format. The result is zero if it has none.
func Split(text string) Stamp {
	p := syntax().FindStringSubmatch(text)
	if p == nil {
		return Stamp{}
	}
	return Stamp{
		Year: p[1], Month: p[2] + p[4], Week: p[6], Day: p[3] + p[5] + p[7] + p[8],
		Hour: p[9] + p[12], Minute: p[10] + p[13], Second: p[11] + p[14], Fraction: p[15],
		Sign: p[16] + p[17], ZoneHour: p[18], ZoneMinute: p[19],
		Informal: strings.ContainsAny(text, "/ ") || len(p[2]) == 1 || len(p[3]) == 1 || len(p[9]) == 1,
	}
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // a part that is left out is zero
	return n
}

// day returns the first day that the stamp names, if that exists and the time is one of a day.
func (s Stamp) day() (time.Time, bool) {
	day, exists := Day(number(s.Year), time.Month(number(s.Month)), number(s.Week), number(s.Day))
	for _, part := range []string{s.Month, s.Week, s.Day} {
		exists = exists && (part == "" || number(part) > 0)
	}
	return day, exists && s.Year != "" && number(s.Minute) < 60 && number(s.Second) <= 60 && number(s.ZoneHour) < 24 && number(s.ZoneMinute) < 60 &&
		(number(s.Hour) < 24 || s.Hour == "24" && strings.Trim(s.Minute+s.Second+s.Fraction, ".,0") == "")
}

// Valid reports whether a text is a date that exists, with or without a time, and is written as the standard demands.
func Valid(text string) bool {
	s := Split(text)
	_, exists := s.day()
	return exists && !s.Informal && (s.Hour != "" && s.Day != "" || s.Hour+s.Sign == "")
}

// Parse reads a day, or a moment that is given to the minute or finer. With no zone it is in UTC.
// A leap second, which may end any quarter of an hour in some zone, is the first of the next minute.
func Parse(text string) (time.Time, bool) {
	s := Split(text)
	day, exists := s.day()
	isDay := s.Week != "" || s.Day != "" && len(s.Month) != 1 && (s.Month == "" || len(s.Day) == 2) && !strings.Contains(text, "/")
	isTime := s.Hour == "" || s.Minute != "" && s.Hour != "24" && (s.Second != "" || s.Fraction == "")
	if !exists || !isDay || !isTime || day.Year() < 1 || s.Second == "60" && number(s.Minute)%15 != 14 {
		return time.Time{}, false
	}
	offset := 3600*number(s.ZoneHour) + 60*number(s.ZoneMinute)
	if s.Sign == "-" {
		offset = -offset
	}
	zone, nanoseconds := time.UTC, number((strings.TrimLeft(s.Fraction, ".,") + "000000000")[:9])
	if offset != 0 {
		zone = time.FixedZone("", offset)
	}
	return time.Date(day.Year(), day.Month(), day.Day(), number(s.Hour), number(s.Minute), number(s.Second), nanoseconds, zone), true
}

// Day returns midnight in UTC of a calendar, week or ordinal date. It takes zero for a part that the date does not have.
func Day(year int, month time.Month, week, day int) (midnight time.Time, exists bool) {
	switch {
	case month != 0:
		midnight = time.Date(year, month, max(day, 1), 0, 0, 0, 0, time.UTC)
		return midnight, midnight.Month() == month
	case week != 0:
		fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC) // always in week 1
		midnight = fourth.AddDate(0, 0, 7*(week-1)+max(day, 1)-1-(int(fourth.Weekday())+6)%7)
		actualYear, actualWeek := midnight.ISOWeek()
		return midnight, actualYear == year && actualWeek == week
	}
	midnight = time.Date(year, time.January, max(day, 1), 0, 0, 0, 0, time.UTC)
	return midnight, midnight.Year() == year
}
