package importer_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

func TestDatesAreReadInAnySpelling(t *testing.T) {
	t.Parallel()
	for want, spellings := range map[string][]string{
		"2031-03-25": {
			"2031-03-25", "2031/3/25", "20310325", "25/03/2031", "3/25/31", "25.03.31", "25-Mar-31", "mar. 25 mars 2031", "47932",
			"Tuesday, March 25th, 2031", "le 25 MARS 2031", "2031-03-25 00:00:00", "Mar 25, 2031",
		},
		"2031-08-01": {"1er août 2031", "01-aout-31"},
		"2031-03-25T17:00:00Z": {
			"2031-03-25 18:00", "2031-03-25T17:00:00.000Z", "2031-03-25T12:00:00-05:00", "20310325T170000Z", "47932,75",
			"25/03/2031 à 18h", "3/25/2031 6:00 PM", "March 25, 2031 at 6pm", "25 mars 2031 18 h 00", "Tue, 25 Mar 2031 17:00:00 GMT",
		},
	} {
		for _, text := range spellings {
			readTableFile(t, tableFile("Title;Due\na;"+text), importer.Options{}).expect(t, "a | due="+want)
		}
	}
	for _, text := range []string{"31/02/2031", "2031-13-01", "25/03/2031 25:00", "soon", "12", "31/04", "25/03/9999", "#REF!"} {
		readTableFile(t, tableFile("Title;Due\na;"+text), importer.Options{}).expect(t, "note 2 unread_date "+text, "a | content=Due: "+text)
	}
}

func TestAnyDayIsReadBackFromAnyLayout(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		day := domain.Date{Year: 1969, Month: time.January, Day: 1}.AddDays(rapid.IntRange(0, 36_500).Draw(rt, "days"))
		layout := rapid.SampledFrom([]string{
			"02/01/2006", "2.1.06", "02-Jan-06", "Mon 2 January 2006", "2006-01-02", "1/2/2006", "01-02-06", "Jan 2, 2006",
		}).Draw(rt, "layout")
		// Another row settles the order.
		text := "Title;Due\na;" + day.UTC().Format(layout) + "\nb;" + time.Date(2031, 3, 25, 0, 0, 0, 0, time.UTC).Format(layout)
		if got := readTableFile(t, tableFile(text), importer.Options{}); got.lines[0] != "a | due="+day.String() {
			rt.Fatalf("%q gives %q", text, got.lines)
		}
	})
}

func TestTheWholeFileSettlesDayAndMonth(t *testing.T) {
	const open = "Title;Due;Created\na;04/04/2031\nb;03/04/2031\n"
	monthFirst := importer.Options{DateOrder: importer.MonthFirst}
	runTableCases(t, map[string]tableCase{
		"nothing to go by": {open, importer.Options{Language: "fr"}, []string{"refused 3 ambiguous_date 03/04/2031"}},
		"told":             {open, monthFirst, []string{"a | due=2031-04-04", "b | due=2031-03-04"}},
		"another column": {text: open + "c;;12/25/2029 10:00", want: []string{
			"a | due=2031-04-04", "b | due=2031-03-04", "c | created=2029-12-25T09:00:00Z",
		}},
		"both orders": {text: open + "c;25/12/2031\nd;12/25/2031", want: []string{"refused 3 ambiguous_date 03/04/2031"}},
		"no year":     {text: "Title;Due\na;03/04", want: []string{"refused 2 ambiguous_date 03/04"}},
		"no year, told": {"Title;Due\na;03/04", importer.Options{Language: "fr", DateOrder: importer.MonthFirst}, []string{
			"note 2 relative_date 03/04", "a | due=2030-03-04",
		}},
		"Todoist saved by Excel": {text: todoistHeader + "task,a,,4,1,,,02/01/2031 09:35,en,", want: []string{
			"refused 2 ambiguous_date 02/01/2031 09:35",
		}},
	})
}

func TestNothingInASpreadsheetIsDroppedInSilence(t *testing.T) {
	long := strings.Repeat("word\n", 20_000) + "end"
	runTableCases(t, map[string]tableCase{
		"unknown column": {text: "Task,Room,Name\na,,\nb,12,x\nc,14,", want: []string{
			"a", "note 3 extra_column Room", "note 3 extra_column Name", "b | content=Room: 12\nName: x", "c | content=Room: 14",
		}},
		"cell past the header": {text: "Title,Done\na,no,more", want: []string{"note 2 extra_cell more", "a | content=more"}},
		"unread values": {text: "Title,Status,Priority,Repeat,Time\na,Blocked,9,at times,10:00", want: []string{
			"note 2 unread_cell 10:00", "note 2 unread_done Blocked", "note 2 unread_priority 9", "note 2 unread_repeat at times",
			"a | content=Time: 10:00\nStatus: Blocked\nPriority: 9\nRepeat: at times",
		}},
		"no title": {text: "Title,Notes,Done\n,\"first\nsecond\",\n,,yes\na\nb", want: []string{
			"note 2 borrowed_title first", "first | content=first\nsecond", "note 4 skipped_row yes", "a", "b",
		}},
		"row above the header": {text: "Team,Sales\nTitle,Done\na,x", want: []string{"note 1 skipped_row Team, Sales", "a | done=true"}},
		"stray quotes": {text: "Title,Notes\n\"Big\" deal,27\" screen\n\"Open,x\nb, \"c, d\" \n", want: []string{
			`"Big" deal | content=27" screen`, `note 3 open_quote "Open`, `"Open | content=x`, "b | content=c, d",
		}},
		"long cell":   {text: "Title,Notes\na,\"" + long + "\"\n,,x", want: []string{"a | content=" + long, "note 20003 extra_cell x", "note 20003 skipped_row x"}},
		"endless row": {text: "Title,Notes\na," + strings.Repeat("x", 5<<20), want: []string{"refused 2 row_too_large"}},
		"wide row":    {text: "Title,Notes\na" + strings.Repeat(",", 500) + "x", want: []string{"refused 2 row_too_large"}},
	})
}

func TestColumnsAreToldFromHeadersOrByTheUser(t *testing.T) {
	const german = "Aufgabe;Frist;Raum\na;2031-03-25;12\n"
	mapped := importer.Options{Columns: []importer.Column{importer.ColumnTitle, importer.ColumnDue, importer.Ignored}}
	runTableCases(t, map[string]tableCase{
		"unknown headers": {text: german, want: []string{"refused 1 no_title_column Aufgabe, Frist, Raum"}},
		"mapped": {german, mapped, []string{
			"note 1 assumed_header Aufgabe, Frist, Raum", "note 2 ignored_cell Raum: 12", "a | due=2031-03-25",
		}},
		"one column":       {text: "Tâche\nEggs, milk; bread\n", want: []string{"Eggs, milk; bread"}},
		"only description": {text: "Description,DueDate,Done (y/n)\na,2031-03-25,✓", want: []string{"a | due=2031-03-25 | done=true"}},
		"completion dates": {text: "Title,Completed,Completed at\na,2030-01-02 10:00,\nb,,2030-01-03 10:00", want: []string{
			"a | done=true | doneAt=2030-01-02T09:00:00Z", "b | done=true | doneAt=2030-01-03T09:00:00Z",
		}},
		"names and ranks": {text: "Title,Tags,Category,Priority,Author,Steps\na,#x #C,c; y,3 - High,owner,\"- [x] one\ntwo\"\nb,C#,,2.0", want: []string{
			"a | priority=high | labels=C,x,y | owner=owner | items=[x] one,[ ] two", "note 4 assumed_priority Priority", "b | priority=medium | labels=C#",
		}},
		"another program's apostrophe": {text: "Title,Done\n'=1,no", want: []string{"'=1"}},
	})
	summary := readTableFile(t, tableFile(german), importer.Options{}).summary
	if !slices.Equal(summary.Header, []string{"Aufgabe", "Frist", "Raum"}) || len(summary.Columns) != 3 {
		t.Errorf("a refused file is summed up as %+v", summary)
	}
}

func TestLinesWithPunctuationAreNotATable(t *testing.T) {
	for _, text := range []string{"Wash; dry\nCook; eat", "(A) Eggs, milk, tea\nSand, prime, paint", "Eggs; milk; tea @shop\na; b; c"} {
		if got := readTableFile(t, tableFile(text), importer.Options{}); got.summary.Format != importer.FormatTodoTxt {
			t.Errorf("%q is taken for %s", text, got.summary.Format)
		}
	}
}

func TestARowKeepsItsKeyWhenTickedOrSavedAgain(t *testing.T) {
	first := readTableFile(t, tableFile("Title,Due,Done\na,2031-03-25,no\na,2031-04-25,no"), importer.Options{}).records
	again := readTableFile(t, tableFile("Titre;Échéance;Fait\n\na;25/03/2031;oui"), importer.Options{}).records
	if first[0].Key != again[0].Key || first[0].Key == first[1].Key {
		t.Errorf("the keys are %q and %q, then %q", first[0].Key, first[1].Key, again[0].Key)
	}
}

func TestTodoistRowsJoinTheTaskAboveThem(t *testing.T) {
	runTableCases(t, map[string]tableCase{
		"unread date": {text: todoistHeader + "task,Write to a@example.org,,4,1,,,every blue moon,en,", want: []string{
			"note 2 unread_date every blue moon", "Write to a@example.org | content=DATE: every blue moon",
		}},
		"short dates": {text: todoistHeader + "task,a,,4,1,,,10 Apr 17:15,en,\ntask,b,,4,1,,,09-avr,en,", want: []string{
			"note 2 relative_date 10 Apr 17:15", "a | due=2030-04-10T15:15:00Z", "note 3 relative_date 09-avr", "b | due=2030-04-09",
		}},
		"subtask with fields": {text: todoistHeader + "task,a,,4,1\ntask,b,why,1,3,,,9 Apr,en,", want: []string{
			"a", "note 3 relative_date 9 Apr", "b | content=why | due=2030-04-09 | priority=high | parent=a",
		}},
		"levels, each with its comments": {text: todoistHeader + "task,a,,4,1\ntask,b,,4,2\nnote,On b\ntask,c,,4,3\ntask,d,,4,2\nnote,On d", want: []string{
			"a", "b | comment=:On b | parent=a", "c | parent=b", "d | comment=:On d | parent=a",
		}},
		"sections": {text: todoistHeader + "task,a,,4,1\nsection,\"Soon, maybe\"\ntask,b,,4,1\ntask,c,,4,2", want: []string{
			"a", "b | section=Soon, maybe", "c | section=Soon, maybe | parent=b",
		}},
		"Markdown in a title": {text: todoistHeader + "task,Read [the deed](https://example.org/a_(b)) **now** or *soon* @law,,4,1\ntask,2*3*4 in snake_case_name,,4,1", want: []string{
			"Read the deed now or soon | content=[the deed](https://example.org/a_(b)) | labels=law", "2*3*4 in snake_case_name",
		}},
		"a comment's file": {
			text: todoistHeader + "task,a,,4,1\n" + `note,"See [[file {""file_name"":""map [2].pdf"",""file_url"":""https:\/\/example.org\/map 2.pdf""}]]"` + "\nnote,[[file {broken}]]",
			want: []string{`a | comment=:See [map \[2\].pdf](https://example.org/map%202.pdf) | comment=:[[file {broken}]]`},
		},
		"nothing above": {text: todoistHeader + "note,Hello\ntask,a,,4,2", want: []string{
			"note 2 skipped_row note, Hello", "note 3 lost_parent a", "a",
		}},
		"another author": {text: todoistHeader + "task,a,,4,1,owner (1)\nnote,Hello,,,,member (2)", want: []string{"a | comment=member:Hello"}},
		"deadline": {text: "TYPE,CONTENT,INDENT,DATE,DEADLINE\ntask,a,1,,2031-03-25\ntask,b,1,2031-03-20,2031-03-25", want: []string{
			"a | due=2031-03-25", "note 3 extra_column DEADLINE", "b | content=DEADLINE: 2031-03-25 | due=2031-03-20",
		}},
	})
}

func TestTickTickSubtasksAndDates(t *testing.T) {
	runTableCases(t, map[string]tableCase{
		"grandchild first": {text: tickTickHeader + ",c,,why,,,,,,,,,,3,2\n,a,,,,,,,,,,,,1,\n,b,,,,,,,,,,,,2,1", want: []string{
			"a", "b | parent=a", "c | content=why | parent=b",
		}},
		"missing parent": {text: tickTickHeader + ",a,,,,,,,,,,,,1,9\n,b,,,,,,,,,,,,2,1", want: []string{
			"note 2 lost_parent a", "a", "b | parent=a",
		}},
		"cycle":                      {text: tickTickHeader + ",a,,,,,,,,,,,,1,2\n,b,,,,,,,,,,,,2,1", want: []string{"note 3 lost_parent b", "b", "a | parent=b"}},
		"checklist":                  {text: tickTickHeader + ",a,,\"Pack\n▫socks\n▪hat\",Y", want: []string{"a | content=Pack | items=[ ] socks,[x] hat"}},
		"all day in the user's zone": {text: tickTickHeader + ",a,,,,,2031-04-14T22:00:00+0000,,,,,TRUE", want: []string{"a | due=2031-04-15"}},
		"floating start": {text: tickTickHeader + ",a,,,,2031-01-14T00:00:00+0000,,,,,asia/tokyo,false,true", want: []string{
			"a | due=2031-01-14T08:00:00Z",
		}},
		"unread": {text: tickTickHeader + ",a,,,,,,ERULE:NAME=FORGETTINGCURVE,,7,Mars/Base", want: []string{
			"note 2 unread_done 7", "note 2 unknown_tzid Mars/Base", "note 2 unread_repeat ERULE:NAME=FORGETTINGCURVE",
			"a | content=Status: 7\n\nTimezone: Mars/Base\n\nRepeat: ERULE:NAME=FORGETTINGCURVE",
		}},
	})
}

func TestOnlyACellThatIsReadAsADateSettlesTheOrder(t *testing.T) {
	dayFirst := importer.Options{DateOrder: importer.DayFirst}
	runTableCases(t, map[string]tableCase{
		"progress": {"Title,Due,Done\na,03/04/2031,3/15", dayFirst, []string{
			"note 2 unread_done 3/15", "a | content=Done: 3/15 | due=2031-04-03",
		}},
		"progress, untold": {text: "Title,Due,Done\na,03/04/2031,3/15", want: []string{"refused 2 ambiguous_date 03/04/2031"}},
		"progress alone":   {text: "Title,Done\na,1/2", want: []string{"note 2 unread_done 1/2", "a | content=Done: 1/2"}},
		"a due that is no date": {"Title,Due\na,03/04/2031\nb,3/15 boxes", dayFirst, []string{
			"a | due=2031-04-03", "note 3 unread_date 3/15 boxes", "b | content=Due: 3/15 boxes",
		}},
	})
}

func TestADateAmongWordsFollowsTheFilesOrder(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]string{
		"03/04/2031 noon":               {"b | due=2031-04-03T10:00:00Z"},
		"noon on 3.4.31":                {"b | due=2031-04-03T10:00:00Z"},
		"le 03/04/2031 à midi":          {"b | due=2031-04-03T10:00:00Z"},
		"3 April 2031 at noon":          {"b | due=2031-04-03T10:00:00Z"},
		"03/04 at noon":                 {"note 3 relative_date 03/04 at noon", "b | due=2030-04-03T10:00:00Z"},
		"03/04 à midi":                  {"note 3 relative_date 03/04 à midi", "b | due=2030-04-03T10:00:00Z"},
		"every day starting 03/04/2031": {"b | due=2031-04-03 | repeat=FREQ=DAILY"},
	} {
		got := readTableFile(t, tableFile("Title;Due\na;25/12/2031\nb;"+text), importer.Options{Language: "en"})
		got.expect(t, append([]string{"a | due=2031-12-25"}, want...)...)
	}
	readTableFile(t, tableFile("Title;Due\na;03/04/2031 noon"), importer.Options{}).expect(t, "refused 2 ambiguous_date 03/04/2031 noon")
	readTableFile(t, tableFile("Title;Repeat\na;every day starting 03/04/2031"), importer.Options{DateOrder: importer.DayFirst}).
		expect(t, "a | due=2031-04-03 | repeat=FREQ=DAILY")
}

func TestARowsZoneIsReadInAnySpelling(t *testing.T) {
	t.Parallel()
	for _, zone := range []string{"America/New_York", "AMERICA/NEW_YORK", "Eastern Standard Time"} {
		readTableFile(t, tableFile("Title,Due,Time zone\na,2031-01-25 9:00,"+zone), importer.Options{}).expect(t, "a | due=2031-01-25T14:00:00Z")
	}
}
