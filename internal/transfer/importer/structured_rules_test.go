package importer_test

import (
	"strings"
	"testing"
)

func TestTodoTxtLines(t *testing.T) {
	t.Parallel()
	for line, want := range map[string][]string{
		"Ask @owner about +site plans @desk":     {"1: Ask @owner about +site plans | list site | labels desk/owner"},
		"+site +roof Fix it":                     {"1: Fix it | list site | labels roof"},
		"Call +33123456789 @12:30":               {"1: Call +33123456789 @12:30"},
		"X ray of the weld":                      {"1: X ray of the weld"},
		"X 2026-01-02 Weld":                      {"1: Weld | is done | since 2026-01-01T23:00:00Z"},
		"x (D) Weld":                             {"1: Weld | is done | priority low"},
		"Weld (A) x re:joint":                    {"1: Weld (A) x re:joint"},
		"[ ] Weld":                               {"1: [ ] Weld"},
		`Clean \\host\share`:                     {`1: Clean \\host\share`},
		"@desk":                                  {"1: @desk | labels desk"},
		"Pay DUE:2031/6/2 time:09:30":            {"1: Pay | due 2031-06-02T07:30:00Z"},
		"Pay due:25/12/2031":                     {"1: Pay | due 2031-12-25"},
		"Pay due:03/04/2031":                     {"1! unread_date 03/04/2031", "1: Pay | content due: 03/04/2031"},
		"(A) Pay, or not\nWeld, then file +site": {"1: Pay, or not | priority high", "2: Weld, then file | list site"},
		"Pay rec:3d":                             {"1! dayless_repeat FREQ=DAILY;INTERVAL=3 after completion", "1: Pay | repeat FREQ=DAILY;INTERVAL=3 after completion"},
		"Pay rec:+b":                             {"1: Pay | repeat FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR"},
		"Pay rec:5b":                             {"1! unread_repeat 5b", "1: Pay | content rec: 5b"},
		"Pay due:2031-02-30":                     {"1! unread_date 2031-02-30", "1: Pay | content due: 2031-02-30"},
		"Pay pri:top":                            {"1! unread_priority top", "1: Pay | content pri: top"},
		"Pay t:2031-06-01":                       {"1: Pay | start 2031-06-01"},
		"Pay t:2031-02-30":                       {"1! kept_field t: 2031-02-30", "1: Pay | content t: 2031-02-30"},
	} {
		t.Run(line, func(t *testing.T) { expectTranscript(t, line, want...) })
	}
}

func TestTaskwarriorAttributes(t *testing.T) {
	t.Parallel()
	const template = `"status":"recurring","recur":"monthly","due":"20310130T230000Z"`
	const child = "}\n" + `{"uuid":"2","parent":"1","description":"B","recur":"monthly","due":"20310227T230000Z","status":`
	for attributes, want := range map[string][]string{
		`"due":"20310612T215959Z","status":" Waiting"`: {"1: A | due 2031-06-12"},
		`"tags":"b,a","priority":"l"`:                  {"1: A | priority low | labels a/b"},
		`"recur":"P2M"`:                                {"1! dayless_repeat FREQ=MONTHLY;INTERVAL=2", "1: A | repeat FREQ=MONTHLY;INTERVAL=2"},
		`"recur":"2 quarters"`:                         {"1! dayless_repeat FREQ=MONTHLY;INTERVAL=6", "1: A | repeat FREQ=MONTHLY;INTERVAL=6"},
		`"recur":"3d","until":"20320101T000000Z"`:      {"1! dayless_repeat FREQ=DAILY;INTERVAL=3;UNTIL=20320101T000000Z", "1: A | repeat FREQ=DAILY;INTERVAL=3;UNTIL=20320101T000000Z"},
		`"recur":"PT2H"`:                               {"1! unread_repeat PT2H", "1: A | content recur: PT2H"},
		`"wait":"20310609T220000Z"`:                    {"1: A | start 2031-06-10"},
		`"scheduled":"20310610T070000Z"`:               {"1! kept_field scheduled: 20310610T070000Z", "1: A | content scheduled: 20310610T070000Z | start 2031-06-10"},
		`"depends":["2"]`:                              {`1! kept_field depends: ["2"]`, `1: A | content depends: ["2"]`},
		template:                                       {"1: A | due 2031-01-31 | repeat FREQ=MONTHLY"},
		template + child + `"completed"`: {
			"1: A | due 2031-03-31 | repeat FREQ=MONTHLY | from 2031-01-31[Europe/Paris]", "2: B | is done | due 2031-02-28",
		},
		`"status":"deleted","recur":"monthly"` + child + `"pending"`: {"1! skipped_deleted A", "2: B | due 2031-02-28"},
	} {
		t.Run(attributes, func(t *testing.T) {
			expectTranscript(t, `{"uuid":"1","entry":"","description":"A",`+attributes+"}", want...)
		})
	}
}

func TestOwnJSONKeepsWhatItCannotRead(t *testing.T) {
	t.Parallel()
	expectTranscript(t,
		`{"tasks":[{"id":"4","title":"A","plain":true,"due":"soon","priority":"top","size":3,"list":{"name":"L","icon":1}}],
		"extra":1,"version":1,"format":"TodoList"}`,
		"1! kept_field size: 3", "1! unread_date soon", "1! unread_priority top",
		"1: A | content size: 3¶due: soon¶priority: top | list L", "2! left_out extra")
}

func TestTrelloChecklistsAreNamedWhenThereAreSeveral(t *testing.T) {
	t.Parallel()
	expectTranscript(t, `{"checklists":[{"idCard":"1","name":"After","pos":2,"checkItems":[{"name":"Tidy"}]},
		{"idCard":"1","name":"Before","pos":"1","checkItems":[{"name":"Plan","state":"complete"}]}],
		"cards":[{"id":"1","name":"A","badges":{"comments":"0"},"labels":[{"name":"Hot","color":null}]}],"actions":null}`,
		"3: A | labels Hot | items [x] Before: Plan¶[ ] After: Tidy")
}

func calendarOf(todos ...string) string {
	text := "BEGIN:VCALENDAR\n"
	for _, todo := range todos {
		text += "BEGIN:VTODO\n" + strings.ReplaceAll(todo, "|", "\n") + "\nEND:VTODO\n"
	}
	return text + "END:VCALENDAR\n"
}

func TestICalProperties(t *testing.T) {
	t.Parallel()
	for props, want := range map[string][]string{
		"DUE:20310612T090000":                                          {"2: A | due 2031-06-12T07:00:00Z"},
		"DUE:20310612":                                                 {"2: A | due 2031-06-12"},
		"DUE;VALUE=DATE:20310612T000000Z":                              {"2: A | due 2031-06-12"},
		"due;tzid=America/New_York:20310612T090000":                    {"2: A | due 2031-06-12T13:00:00Z"},
		"DUE;TZID=Tokyo Standard Time:20310612T090000":                 {"2: A | due 2031-06-12T00:00:00Z"},
		`DUE;TZID="(UTC+09:00) Osaka, Sapporo, Tokyo":20310612T090000`: {"2: A | due 2031-06-12T00:00:00Z"},
		"DUE;TZID=/mozilla.org/20050126_1/Asia/Tokyo:20310612T090000":  {"2: A | due 2031-06-12T00:00:00Z"},
		"DUE;TZID=Europe/Paris:20311026T023000":                        {"2: A | due 2031-10-26T00:30:00Z"},
		"DUE;TZID=Mine:20310612T090000": {
			"2! unknown_tzid Mine", "2: A | content DUE: 20310612T090000 Mine | due 2031-06-12T07:00:00Z",
		},
		"DTSTART:20310329T090000|DURATION:P1DT1H": {
			"2! kept_field DTSTART: 20310329T090000", "2: A | content DTSTART: 20310329T090000 | due 2031-03-30T08:00:00Z | start 2031-03-29",
		},
		"DTSTART:20310612|RRULE:FREQ=YEARLY":             {"2: A | due 2031-06-12 | repeat FREQ=YEARLY | from 2031-06-12[Europe/Paris]"},
		"RRULE:FREQ=HOURLY":                              {"2! unread_repeat FREQ=HOURLY", "2: A | content RRULE: FREQ=HOURLY"},
		"PRIORITY:5|PERCENT-COMPLETE:100":                {"2: A | is done | priority medium"},
		"PRIORITY:9|CATEGORIES:b|CATEGORIES:a,B,":        {"2: A | priority low | labels a/b"},
		"STATUS:NEEDS-ACTION|COMPLETED:20260101T000000Z": {"2: A"},
		"COMMENT:caf\xc3| \xa9":                          {"2: A | comment café"},
		"COMMENT:éé caf\xc3| \xa9":                       {"2: A | comment éé café"},
		"COMMENT:caf\xe9| s":                             {"2: A | comment cafés"},
		"STATUS:CANCELLED":                               {"2! skipped_deleted A"},
		"CLASS:PRIVATE":                                  {"2! kept_field CLASS: PRIVATE", "2: A | content CLASS: PRIVATE"},
		"ATTACH;ENCODING=BASE64;FMTTYPE=image/png:AAAA":  {"2! left_out ATTACH image/png", "2: A"},
	} {
		t.Run(props, func(t *testing.T) { expectTranscript(t, calendarOf("SUMMARY:A|"+props), want...) })
	}
}

func TestICalSubtasksComeAfterTheirTopLevelTask(t *testing.T) {
	t.Parallel()
	todo := func(uid, parent string) string { return "UID:" + uid + "|SUMMARY:" + uid + "|RELATED-TO:" + parent }
	for name, c := range map[string]struct{ todos, want []string }{
		"levels": {
			[]string{todo("c", "b"), todo("a", ""), todo("b", "a"), todo("d", "c")},
			[]string{"7: a", "12: b | beneath 7", "17: d | beneath 2", "2: c | beneath 12"},
		},
		"a missing parent": {
			[]string{todo("a", "gone"), todo("b", "a")},
			[]string{"2! kept_field RELATED-TO: gone", "2: a | content RELATED-TO: gone", "7: b | beneath 2"},
		},
		"a cycle": {
			[]string{todo("a", "b"), todo("b", "a")},
			[]string{"7! kept_field RELATED-TO: a", "7: b | content RELATED-TO: a", "2: a | beneath 7"},
		},
		"a cancelled parent": {
			[]string{todo("a", ""), todo("b", "a") + "|STATUS:CANCELLED", todo("c", "b")},
			[]string{"2: a", "7! skipped_deleted b", "13: c | beneath 2"},
		},
		"a cancelled top-level task": {
			[]string{todo("a", "") + "|STATUS:CANCELLED", todo("b", "a")},
			[]string{"2! skipped_deleted a", "8! skipped_deleted b"},
		},
		"an export's item that another program has saved": {
			[]string{todo("item-1-b", "b") + "|LOCATION:Shed", todo("a", ""), todo("b", "a")},
			[]string{"8: a", "2! item_details item-1-b", "13: b | content item-1-b (LOCATION: Shed) | beneath 8 | items [ ] item-1-b"},
		},
	} {
		t.Run(name, func(t *testing.T) { expectTranscript(t, calendarOf(c.todos...), c.want...) })
	}
}

func TestICalStartsAndAlarms(t *testing.T) {
	t.Parallel()
	alarm := func(trigger string) string { return "|BEGIN:VALARM|TRIGGER" + trigger + "|END:VALARM" }
	const timed, allDay = "DUE:20310612T100000Z", "DUE;VALUE=DATE:20310612"
	for props, want := range map[string][]string{
		"DTSTART;VALUE=DATE:20310610":                            {"2: A | start 2031-06-10"},
		allDay + "|DTSTART;VALUE=DATE:20310612":                  {"2: A | due 2031-06-12"},
		timed + "|DTSTART;TZID=Asia/Tokyo:20310610T000000":       {"2: A | due 2031-06-12T10:00:00Z | start 2031-06-10"},
		timed + alarm(":-P1DT2H"):                                {"2: A | due 2031-06-12T10:00:00Z | reminder 1560"},
		timed + alarm(";VALUE=DATE-TIME:20310612T093000Z"):       {"2: A | due 2031-06-12T10:00:00Z | reminder 30"},
		timed + alarm(":PT0S") + alarm(";RELATED=END:-PT5M"):     {"2: A | due 2031-06-12T10:00:00Z | reminder 5"},
		timed + alarm(":19760401T005545Z|ACTION:NONE"):           {"2: A | due 2031-06-12T10:00:00Z"},
		allDay + alarm(":-PT15H"):                                {"2: A | due 2031-06-12 | reminder 1440"},
		allDay + alarm(";VALUE=DATE-TIME:20310612T070000Z"):      {"2: A | due 2031-06-12 | reminder 0"},
		allDay + "|DTSTART;VALUE=DATE:20310610" + alarm(":PT9H"): {"2: A | due 2031-06-12 | start 2031-06-10 | reminder 2880"},
		timed + alarm(":-PT5M") + alarm(":-PT1H"): {
			"2! reminder_kept -PT1H", "2: A | content VALARM: -PT1H | due 2031-06-12T10:00:00Z | reminder 5",
		},
		timed + alarm(":-P5W"):    {"2! reminder_kept -P5W", "2: A | content VALARM: -P5W | due 2031-06-12T10:00:00Z"},
		timed + alarm(":PT5M"):    {"2! reminder_kept PT5M", "2: A | content VALARM: PT5M | due 2031-06-12T10:00:00Z"},
		"UID:a" + alarm(":-PT5M"): {"2! reminder_kept -PT5M", "2: A | content VALARM: -PT5M"},
	} {
		t.Run(props, func(t *testing.T) { expectTranscript(t, calendarOf("SUMMARY:A|"+props), want...) })
	}
}

func TestTrelloCardsKeepTheirStartAndReminder(t *testing.T) {
	t.Parallel()
	for fields, want := range map[string]string{
		`"start":"2031-06-10T06:00:00.000Z"`:                  "1: A | start 2031-06-10",
		`"due":"2031-06-12T10:00:00.000Z","dueReminder":1440`: "1: A | due 2031-06-12T10:00:00Z | reminder 1440",
		`"due":"2031-06-12T10:00:00.000Z","dueReminder":-1`:   "1: A | due 2031-06-12T10:00:00Z",
		`"due":"2031-06-12T10:00:00.000Z","dueReminder":null`: "1: A | due 2031-06-12T10:00:00Z",
	} {
		t.Run(fields, func(t *testing.T) {
			expectTranscript(t, `{"cards":[{"id":"1","idList":"l","name":"A",`+fields+`}]}`, want)
		})
	}
}
