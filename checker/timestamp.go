package checker

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	calendarDate = regexp.MustCompile(`^(?:\d{4}-\d\d-\d\d|\d{8})$`)
	ordinalDate  = regexp.MustCompile(`^\d{4}-?\d{3}$`)
	weekDate     = regexp.MustCompile(`^(\d{4})-?W(\d\d)(-?[1-7])?$`)
	yearOrMonth  = regexp.MustCompile(`^\d{4}(?:-(?:0[1-9]|1[0-2]))?$`)
	timeOfDay    = regexp.MustCompile(`^(?:(?:[01]\d|2[0-3])(?::[0-5]\d(?::(?:[0-5]\d|60))?|[0-5]\d(?:[0-5]\d|60)?)?(?:[.,]\d+)?|24(?::?00){0,2}(?:[.,]0+)?)` +
		`(?:Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$`)
)

// isISO8601 accepts a date that exists, with or without a time, in the basic or the extended format.
func isISO8601(stamp string) bool {
	date, clock, hasTime := strings.Cut(stamp, "T")
	if hasTime && !timeOfDay.MatchString(clock) {
		return false
	}
	if week := weekDate.FindStringSubmatch(date); week != nil {
		year, badYear := strconv.Atoi(week[1])
		number, badWeek := strconv.Atoi(week[2])
		_, last := time.Date(year, time.December, 28, 0, 0, 0, 0, time.UTC).ISOWeek()
		return cmp.Or(badYear, badWeek) == nil && number >= 1 && number <= last && (week[3] != "" || !hasTime)
	}
	exists := func(layout string) bool {
		_, err := time.Parse(layout, strings.ReplaceAll(date, "-", ""))
		return err == nil
	}
	return calendarDate.MatchString(date) && exists("20060102") || ordinalDate.MatchString(date) && exists("2006002") ||
		!hasTime && yearOrMonth.MatchString(date)
}
