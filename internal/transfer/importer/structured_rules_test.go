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
		"Pay t:2031-06-01":                       {"1! kept_field t: 2031-06-01", "1: Pay | content t: 2031-06-01"},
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
			"2! kept_field DTSTART: 20310329T090000", "2: A | content DTSTART: 20310329T090000 | due 2031-03-30T08:00:00Z",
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

func TestICalSubtasksBecomeItemsOfTheirFurthestAncestor(t *testing.T) {
	t.Parallel()
	todo := func(uid, parent string) string { return "UID:" + uid + "|SUMMARY:" + uid + "|RELATED-TO:" + parent }
	expectTranscript(t, calendarOf(todo("c", "b"), todo("a", ""), todo("b", "a"), todo("d", "c")),
		"7: a | items [ ] c¶[ ] b¶[ ] d")
	expectTranscript(t, calendarOf(todo("a", "gone"), todo("b", "a")),
		"2! kept_field RELATED-TO: gone", "2: a | content RELATED-TO: gone | items [ ] b")
	expectTranscript(t, calendarOf(todo("a", "b"), todo("b", "a")),
		"2! kept_field RELATED-TO: b", "2: a | content RELATED-TO: b", "7! kept_field RELATED-TO: a", "7: b | content RELATED-TO: a")
}
