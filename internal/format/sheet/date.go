package sheet

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/steplint/steplint/internal/base/iso8601"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source/table"
)

var (
	timeOfDay = memo.Regexp(`(?:t|\b)(\d\d?)[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.? ?m\.?|uhr)? ?(z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$`)
	dateWord  = memo.Regexp(`\d+|\pL+`)

	// months holds each month in English, German, French, Spanish, Italian, Portuguese, Dutch and Swedish.
	months = [12]string{
		"january januar jänner janvier enero gennaio janeiro januari", "february februar février fevrier febrero febbraio fevereiro februari",
		"march märz maerz mrz mars marzo março maart mrt", "april avril abril aprile", "may mai mayo maggio maio mei maj",
		"june juni juin junio giugno junho", "july juli juillet julio luglio julho", "august août aout agosto augustus augusti",
		"september septembre septiembre settembre setembro", "october oktober octobre octubre ottobre outubro",
		"november novembre noviembre novembro", "december dezember décembre decembre diciembre dicembre dezembro",
	}
	// fillers are the words in a date that say nothing of it.
	fillers = strings.Fields("monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag " +
		"lundi mardi mercredi jeudi vendredi samedi dimanche st nd rd th of at de er 年 月 日 년 월 일")
)

// monthNamed takes a name or its start, and returns zero unless that is of one month.
func monthNamed(word string) (month int) {
	for i, names := range months {
		if len(word) >= len("jan") && strings.Contains(" "+names, " "+word) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

// readDate reads a date with its day first, and with its month first. mark is what stands between its numbers.
func readDate(text string, zone int32) (readings [2]item, mark byte) {
	// Most cells are written like this, and many sheets have millions.
	if iso := time.DateTime; len(text) == len(time.DateOnly) || len(text) == len("2006-01-02 15:04") || len(text) == len(iso) {
		if at, err := time.Parse(iso[:len(text)], text); err == nil {
			reading := item{number: float64(at.Unix()), target: zone, state: filled}
			return [2]item{reading, reading}, '-'
		}
	}
	written, clock := splitTime(table.Fold(text), zone)
	for i, day := range daysIn(written) {
		midnight, exists := iso8601.Day(day.year, time.Month(day.month), 0, day.day)
		if exists && day.month > 0 && day.day > 0 && clock.state == filled {
			readings[i] = item{number: float64(midnight.Unix()) + clock.number, target: clock.target, state: filled}
		}
	}
	if at := strings.IndexAny(written, "./-"); at >= 0 {
		mark = written[at]
	}
	return readings, mark
}

func integer(digits string) int {
	number, _ := strconv.Atoi(digits) // what is left out is zero
	return number
}

// splitTime returns the text before the time of day, and that time in seconds.
func splitTime(text string, zone int32) (date string, clock item) {
	p := timeOfDay().FindStringSubmatch(text)
	if p == nil {
		return text, item{target: zone, state: filled}
	}
	hour, minute := integer(p[1]), integer(p[2])
	second, _ := strconv.ParseFloat(strings.Replace(p[3], ",", ".", 1), 64) // what is left out is zero
	exists := minute < 60 && second < 60 && (hour < 24 || hour == 24 && minute == 0 && second == 0) && integer(p[7]) < 24 && integer(p[8]) < 60
	// In "08:00-09:30", what follows the dash is when a job ended, and no zone.
	exists = exists && (p[6] != "-" || p[0][0] == 't' || p[3]+p[5] != "" || strings.Contains(p[0], " -"))
	if p[4] != "" {
		exists, hour = exists && 1 <= hour && hour <= 12, hour%12+12*strings.Count(p[4], "p")
	}
	if p[5]+p[6] != "" {
		zone = int32(integer(p[6]+cmp.Or(p[7], "0"))*60 + integer(p[6]+cmp.Or(p[8], "0")))
	}
	if exists {
		clock = item{number: float64(hour*3600+minute*60) + second, target: zone, state: filled}
	}
	return text[:len(text)-len(p[0])], clock
}

type day struct{ year, month, day int }

// daysIn returns the two days that a text may mean, which need not exist, or none.
func daysIn(text string) []day {
	var numbers []string
	month := 0
	for _, word := range dateWord().FindAllString(text, 9) {
		isFiller := func(filler string) bool {
			return word == filler || len(word) >= len("mo") && strings.HasPrefix(filler, word)
		}
		switch named := monthNamed(word); {
		case word[0] <= '9':
			numbers = append(numbers, word)
		case named != 0 && month == 0:
			month = named
		case !slices.ContainsFunc(fillers, isFiller):
			return nil
		}
	}
	if len(numbers) == 1 && month == 0 && len(numbers[0]) == len("20241231") {
		numbers = []string{numbers[0][:4], numbers[0][4:6], numbers[0][6:]}
	}
	switch yearFirst := len(numbers) > 0 && len(numbers[0]) == 4; {
	case len(numbers) == 2 && month != 0 && yearFirst:
		return twice(day{integer(numbers[0]), month, integer(numbers[1])})
	case len(numbers) == 2 && month != 0 && year(numbers[1]) > 0:
		return twice(day{year(numbers[1]), month, integer(numbers[0])})
	case len(numbers) == 3 && month == 0 && yearFirst:
		return twice(day{integer(numbers[0]), integer(numbers[1]), integer(numbers[2])})
	case len(numbers) == 3 && month == 0 && year(numbers[2]) > 0:
		return []day{{year(numbers[2]), integer(numbers[1]), integer(numbers[0])}, {year(numbers[2]), integer(numbers[0]), integer(numbers[1])}}
	}
	return nil
}

func twice(d day) []day { return []day{d, d} }

// year reads two digits as POSIX does, as a year from 1969 to 2068. It is zero for what is no year.
func year(digits string) int {
	switch number := integer(digits); {
	case len(digits) == 4:
		return number
	case len(digits) != 2:
		return 0
	case number < 69:
		return 2000 + number
	default:
		return 1900 + number
	}
}

func looksLikeDate(text string) bool {
	written, _ := splitTime(table.Fold(text), 0)
	return daysIn(written) != nil
}

// clockOf returns what a clock in a date's own zone shows.
func clockOf(value *item) time.Time {
	seconds := math.Floor(value.number)
	return time.Unix(int64(seconds), int64(math.Round((value.number-seconds)*1e3))*int64(time.Millisecond)).UTC()
}

// spellDate gives ISO 8601, with no time at midnight.
func spellDate(value *item) string {
	return strings.TrimSuffix(clockOf(value).Format("2006-01-02T15:04:05.999"), "T00:00:00")
}

func dayAndMonth(value *item) string { return clockOf(value).Format("2 January") }
