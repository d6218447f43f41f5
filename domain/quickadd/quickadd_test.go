package quickadd_test

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"todolist/domain"
	"todolist/domain/quickadd"
)

var (
	//go:embed testdata/en.txt
	englishLines string
	//go:embed testdata/fr.txt
	frenchLines string
)

// options are for Wednesday 10 March 2027 at 10:00 in Paris.
func options(language string, plain ...string) quickadd.Options {
	return quickadd.Options{
		Language: language,
		Now:      time.Date(2027, time.March, 10, 10, 0, 0, 0, domain.Zone("Europe/Paris")),
		Users:    []string{"user", "admin", "Équipe", "Équipe Ventes"},
		Lists:    []string{"Office", "Office Move", "Black Friday", "R&D Inc."},
		Plain:    plain,
	}
}

type example struct{ language, line, want string }

func examples() []example {
	var all []example
	for _, file := range [][2]string{{"en", englishLines}, {"fr", frenchLines}} {
		for row := range strings.Lines(file[1]) {
			if row = strings.TrimSpace(row); row == "" || strings.HasPrefix(row, "//") {
				continue
			}
			line, want, understood := strings.Cut(row, " | ")
			if !understood {
				want = line
			}
			all = append(all, example{file[0], line, want})
		}
	}
	return all
}

func localText(due domain.Due) string {
	if due.Timed() {
		return due.At.In(domain.Zone("Europe/Paris")).Format("2006-01-02T15:04")
	}
	return due.String()
}

// summary writes a result as the examples do.
func summary(r quickadd.Result) string {
	var rest []string
	add := func(sign string, values ...string) {
		for _, value := range values {
			if value != "" && value != "none" {
				rest = append(rest, sign+value)
			}
		}
	}
	add("", r.Repeat.String())
	add("#", r.Labels...)
	add("@", r.Assignees...)
	add("+", r.List)
	add("!", r.Priority.String())
	add("impossible=", r.Impossible)
	text := r.Title + " | " + localText(r.Due) + " | " + strings.Join(rest, " ")
	return strings.TrimRight(strings.ReplaceAll(text, "|  |", "| |"), " |")
}

func TestParseReadsTheExamples(t *testing.T) {
	t.Parallel()
	for _, e := range examples() {
		if got := summary(quickadd.Parse(e.line, options(e.language))); got != e.want {
			t.Errorf("%s\n got %s\nwant %s", e.line, got, e.want)
		}
	}
}

func TestParseReportsWhereEachPartIs(t *testing.T) {
	t.Parallel()
	got := quickadd.Parse("Écrire tous les lundis à 9h, #été @équipe ventes +office !2", options("fr")).Parts
	want := []quickadd.Part{
		{Kind: quickadd.KindRepeat, Text: "tous les lundis", Start: 8, End: 23},
		{Kind: quickadd.KindDue, Text: "à 9h", Start: 24, End: 29},
		{Kind: quickadd.KindLabel, Text: "#été", Start: 31, End: 37, Value: "été"},
		{Kind: quickadd.KindAssignee, Text: "@équipe ventes", Start: 38, End: 53, Value: "Équipe Ventes"},
		{Kind: quickadd.KindList, Text: "+office", Start: 54, End: 61, Value: "Office"},
		{Kind: quickadd.KindPriority, Text: "!2", Start: 62, End: 64, Value: "medium"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("parts = %+v", got)
	}
}

func TestPlainPartsStayInTheTitle(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ line, plain, want string }{
		{"Call tomorrow at 3pm #sales", "tomorrow at 3pm", "Call tomorrow at 3pm | | #sales"},
		{"Call tomorrow at 3pm", "tomorrow", "Call tomorrow | 2027-03-10T15:00"},
		{"Call every Monday at 3pm", "every Monday", "Call every Monday | 2027-03-10T15:00"},
		{"Call every Monday at 3pm", "at 3pm", "Call at 3pm | 2027-03-15 | FREQ=WEEKLY;BYDAY=MO"},
		{"Call (every Monday at 3pm)", "at 3pm)", "Call (every Monday at 3pm)"},
		{"Watch Monday with Bob tomorrow", "Monday", "Watch Monday with Bob | 2027-03-11"},
		{"Watch Monday with Bob tomorrow", "tomorrow", "Watch Monday with Bob tomorrow"},
		{"Call #a #ab", "#a", "Call #a | | #ab"},
		{"Call @Équipe Ventes", "@Équipe Ventes", "Call @Équipe Ventes"},
		{"Plan +Black Friday", "+Black Friday", "Plan +Black Friday"},
		{"Call tomorrow", "", "Call | 2027-03-11"},
	} {
		if got := summary(quickadd.Parse(c.line, options("en", c.plain))); got != c.want {
			t.Errorf("%s with %q plain\n got %s\nwant %s", c.line, c.plain, got, c.want)
		}
	}
}

func TestDaysCountFromTheUsersToday(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ now, text, want string }{
		{"2027-01-31T23:30", "in 1 month", "2027-02-28"},
		{"2027-01-31T00:10", "tomorrow", "2027-02-01"},
		{"2027-01-31T12:00", "the 30th", "2027-03-30"},
		{"2027-01-31T12:00", "end of next month", "2027-02-28"},
		{"2027-12-31T12:00", "next month", "2028-01-01"},
		{"2027-12-31T12:00", "end of February", "2028-02-29"},
		{"2028-02-29T12:00", "in a year", "2029-02-28"},
		{"2027-03-14T12:00", "next week", "2027-03-15"},
		{"2027-03-14T12:00", "this weekend", "2027-03-14"},
		{"2027-03-15T12:00", "next week", "2027-03-22"},
		{"2027-03-27T12:00", "9am", "2027-03-28T09:00"},
		{"2027-03-28T01:30", "in 1 hour", "2027-03-28T03:30"},
		{"2027-03-10T21:00", "tonight", "2027-03-10"},
	} {
		o := options("en")
		o.Now, _ = time.ParseInLocation("2006-01-02T15:04", c.now, o.Now.Location())
		if due, _, _ := quickadd.ParseWhen(c.text, o); localText(due) != c.want {
			t.Errorf("%q at %s = %s, want %s", c.text, c.now, localText(due), c.want)
		}
	}
}

func TestParseWhenReadsAWholeText(t *testing.T) {
	t.Parallel()
	for language, cases := range map[string]map[string]string{
		"en": {
			"fri": "2027-03-12", "sat": "2027-03-13", " Sun. ": "2027-03-14", "tom": "2027-03-11", "yesterday": "2027-03-09",
			"+3": "2027-03-13", "+0": "2027-03-10", "+2w": "2027-03-24", "+1 month": "2027-04-10", "3 days": "2027-03-13",
			"3d": "2027-03-13", "15": "2027-03-15", "the 1st": "2027-04-01", "3/4": "2028-03-04", "25/12": "2027-12-25",
			"9 Apr": "2027-04-09", "10 Apr 17:15": "2027-04-10T17:15", "2 Jan 2031 09:35": "2031-01-02T09:35",
			"Jan 2 2020": "2020-01-02", "Apr 9 @ 5pm": "2027-04-09T17:00", "2031-01-02T09:35:00": "2031-01-02T09:35",
			"12:30": "2027-03-10T12:30", "15h": "2027-03-10T15:00", "at 3": "2027-03-10T15:00", "fri 12": "2027-03-12", "noon": "2027-03-10T12:00",
			"demain": "2027-03-11", "weekly": "2027-03-10 FREQ=WEEKLY", "ev sun": "2027-03-14 FREQ=WEEKLY;BYDAY=SU",
			"ev day 9am":       "2027-03-11T09:00 FREQ=DAILY",
			"every 27":         "2027-03-27 FREQ=MONTHLY;BYMONTHDAY=27",
			"every last day":   "2027-03-31 FREQ=MONTHLY;BYMONTHDAY=-1",
			"every workday":    "2027-03-10 FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR",
			"every! 3 days":    "2027-03-10 FREQ=DAILY;INTERVAL=3 after completion",
			"after 10 days":    "2027-03-10 FREQ=DAILY;INTERVAL=10 after completion",
			"tous les lundis":  "2027-03-15 FREQ=WEEKLY;BYDAY=MO",
			"every 3rd friday": "2027-03-19 FREQ=MONTHLY;BYDAY=3FR",

			"": "", "soon": "", "fri or sat": "", "fri sat": "", "30 Feb": "", "every hour": "", "tomorrow #a": "", "+": "", "32": "",
		},
		"fr": {
			"demain": "2027-03-11", "mer": "2027-03-17", "sam 10h": "2027-03-13T10:00", "3/4": "2027-04-03", "3.4.28": "2028-04-03",
			"15h": "2027-03-10T15:00", "2h": "2027-03-11T02:00", "midi": "2027-03-10T12:00", "+3j": "2027-03-13",
			"9 avr. 17:15": "2027-04-09T17:15", "9 Apr": "2027-04-09", "mensuel": "2027-03-10 FREQ=MONTHLY",
			"chaque jeu": "2027-03-11 FREQ=WEEKLY;BYDAY=TH",

			"31/02": "", "4/13": "", "bientôt": "",
		},
	} {
		for text, want := range cases {
			due, repeat, ok := quickadd.ParseWhen(text, options(language))
			if got := strings.TrimSpace(localText(due) + " " + repeat.String()); got != want || ok != (want != "") {
				t.Errorf("%s %q = %q, %t, want %q", language, text, got, ok, want)
			}
		}
	}
}

func TestLineOverTheLimitStaysWhole(t *testing.T) {
	t.Parallel()
	line := strings.Repeat("a", quickadd.MaxLine) + " tomorrow"
	if got := quickadd.Parse(line, options("en")); got.Title != line || len(got.Parts) > 0 {
		t.Errorf("parts = %+v", got.Parts)
	}
}

func TestPeopleAreNamedAsInAComment(t *testing.T) {
	options := quickadd.Options{Language: "en", Users: []string{"o'neil", "zoé", "Marie Dupont", "田中"}}
	for line, want := range map[string]string{
		"Call @o’neil": "Call [o'neil]", "Call @Zoe": "Call [zoé]", `Call @"Marie Dupont"`: "Call [Marie Dupont]",
		"Call @田中さん": "Call [田中]", "@田中さん資料作成": "資料作成 [田中]", "Read @zoé's notes": "Read @zoé's notes []",
	} {
		result := quickadd.Parse(line, options)
		if got := fmt.Sprint(result.Title, " ", result.Assignees); got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}
