package cel_test

import (
	"fmt"
	"strings"
	"testing"
)

const dateSchema = `SCHEMA dates;
TYPE side = ENUMERATION OF (ahead, exact, behind); END_TYPE;
ENTITY Event; at : Thing; END_ENTITY;
ENTITY Thing; END_ENTITY;
ENTITY Day SUBTYPE OF (Thing); year_component, day_component, month_component : INTEGER; END_ENTITY;
ENTITY Ordinal SUBTYPE OF (Thing); year_component, day_component : INTEGER; END_ENTITY;
ENTITY Week SUBTYPE OF (Thing); year_component, week_component : INTEGER; day_component : OPTIONAL INTEGER; END_ENTITY;
ENTITY Moment SUBTYPE OF (Thing); date_component : Thing; time_component : Clock; END_ENTITY;
ENTITY Clock SUBTYPE OF (Thing);
  hour_component : INTEGER; minute_component : OPTIONAL INTEGER; second_component : OPTIONAL REAL;
  zone : OPTIONAL Offset; daylight_saving_offset : OPTIONAL INTEGER;
END_ENTITY;
ENTITY Offset; hour_offset : INTEGER; minute_offset : OPTIONAL INTEGER; sense : side; END_ENTITY;
END_SCHEMA;`

func TestDates(t *testing.T) {
	const moment = "#2=MOMENT(#3,#4);#3=DAY(2024,29,2);"
	for _, schema := range []string{dateSchema, strings.NewReplacer("_component", "Component", "_saving_", "Saving", "_offset", "Offset").Replace(dateSchema)} {
		for data, want := range map[string]string{
			"#2=DAY(2024,29,2);":    "2024-02-29T00:00:00Z",
			"#2=DAY(2023,29,2);":    "",
			"#2=DAY(2023,0,2);":     "",
			"#2=DAY(2023,1,13);":    "",
			"#2=ORDINAL(2024,366);": "2024-12-31T00:00:00Z",
			"#2=ORDINAL(2023,366);": "",
			"#2=WEEK(2020,53,5);":   "2021-01-01T00:00:00Z",
			"#2=WEEK(2025,1,$);":    "2024-12-30T00:00:00Z",
			"#2=WEEK(2021,53,1);":   "",
			"#2=THING();":           "",
			"#2=CLOCK(9,5,$,$,$);":  "1970-01-01T09:05:00Z",
			moment + "#4=CLOCK(9,30,0.5,#5,$);#5=OFFSET(1,$,.AHEAD.);": "2024-02-29T08:30:00.5Z",
			moment + "#4=CLOCK(22,$,$,#5,$);#5=OFFSET(3,30,.BEHIND.);": "2024-03-01T01:30:00Z",
			moment + "#4=CLOCK(9,$,$,#5,1);#5=OFFSET(1,$,.AHEAD.);":    "2024-02-29T07:00:00Z",
			moment + "#4=CLOCK(24,$,$,$,$);":                           "",
		} {
			assert := "!isTimestamp(self.at)"
			if want != "" {
				assert = fmt.Sprintf("isTimestamp(self.at) && string(timestamp(self.at)) == '%s'", want)
			}
			expectTrue(t, schema, part21("DATES", "#1=EVENT(#2);"+data), "Event", assert)
		}
	}
}

func TestDatesAsText(t *testing.T) {
	for text, want := range map[string]string{
		"2024-060": "2024-02-29T00:00:00Z", "2024060T0930Z": "2024-02-29T09:30:00Z", "2023-366": "", "2023-000": "",
		"2020-W53-5": "2021-01-01T00:00:00Z", "2025W01": "2024-12-30T00:00:00Z", "2024-W09-4T10:00+01:00": "2024-02-29T09:00:00Z",
		"2021-W53-1": "", "2021-W00-1": "", "2021-W01-8": "",
		"2016-12-31T23:59:60Z": "2017-01-01T00:00:00Z", "20170101T052960+0530": "2017-01-01T00:00:00Z", "2016-12-31T23:58:60Z": "",
	} {
		assert := fmt.Sprintf("!isTimestamp('%s')", text)
		if want != "" {
			assert = fmt.Sprintf("string(timestamp('%s')) == '%s'", text, want)
		}
		expectTrue(t, plantSchema, part21("PLANT", plantData), "", assert)
	}
}

func TestDateWithAnUnsetPart(t *testing.T) {
	const schema = `SCHEMA dates;
ENTITY Day; year_component : INTEGER; END_ENTITY;
ENTITY Undated; DERIVE year_component : INTEGER := ?; END_ENTITY;
ENTITY Maker; DERIVE made : Day := Day(?); END_ENTITY;
END_SCHEMA;`
	expectTrue(t, schema, part21("DATES", "#1=UNDATED();"), "Undated", "!isTimestamp(self)")
	expectTrue(t, schema, part21("DATES", "#1=MAKER();"), "Maker", "!isTimestamp(self.made)")
	expectLines(t, "has a finding", report(schema, ruleFor("Day", "isTimestamp(self)"), part21("DATES", "#1=DAY($);")), "missing-attribute@#1")
}
