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

func TestAsanasColumns(t *testing.T) {
	const header = "Task ID,Completed At,Name,Section/Column,Assignee,Assignee Email,Start Date,Due Date,Projects,Parent task,Status\n"
	runTableCases(t, map[string]tableCase{
		"a project": {
			text: header + ",,Hire a van,,,,,,,Move\n,,Move,Doing,\"Lee, Ann\",ann@example.org,2031-03-20,2031-03-25,Office\n,,Tidy,Untitled section,,,,,Office",
			want: []string{
				"Hire a van | list=Office | section=Doing | parent=Move",
				"Move | due=2031-03-25 | list=Office | assignees=Lee, Ann | section=Doing | start=2031-03-20 | emails=map[Lee, Ann:ann@example.org]",
				"Tidy | list=Office",
			},
		},
		"several projects": {text: header + ",,a,,,,,,\"Budget,Plan, build\"\n,,b,,,,,,\"Plan, build\"", want: []string{
			"note 2 kept_field Projects: Budget,Plan, build", "a | content=Projects: Budget,Plan, build | list=Plan, build", "b | list=Plan, build",
		}},
		"done, whatever a custom status says": {text: header + ",2029-05-14,a,,,,,,,,On track", want: []string{
			"note 2 extra_column Status", "a | content=Status: On track | done=true | doneAt=2029-05-13T22:00:00Z",
		}},
		"parents of one name": {text: header + ",,a,One\n,,a,Two\n,,b,,,,,,,a", want: []string{
			"a | section=One", "a | section=Two", "note 4 assumed_parent b", "b | section=Two | parent=a",
		}},
		"a missing parent": {text: header + ",,b,,,,,,,a", want: []string{"note 2 lost_parent b", "b | content=Parent task: a"}},
		"in French": {text: "Nom;Section/Colonne;Date de début;Projets;Tâche parente\na;En cours;25/03/2031;Salon;\nb;;;;a", want: []string{
			"a | list=Salon | section=En cours | start=2031-03-25", "b | list=Salon | section=En cours | parent=a",
		}},
	})
}

func TestPlannersColumns(t *testing.T) {
	const header = "Task Name,Bucket Name,Progress,Priority,Assigned To,Start date,Due date,Late,Completed Date,Completed Checklist Items,Checklist Items,Labels\n"
	runTableCases(t, map[string]tableCase{
		"in English": {
			text: header + "a,To do,Not started,Urgent,\"Lee, Ann;Bo Ray\",03/20/2031,04/03/2031,false,,0/2,One;Two,Red;Blue\n" +
				"b,To do,Completed,Low,,,,false,05/14/2029,1/1,One\nc,Later,In progress,Medium,,,,true,,1/2,One;Two",
			want: []string{
				"a | due=2031-04-03 | priority=high | labels=Blue,Red | assignees=Lee, Ann,Bo Ray | items=[ ] One,[ ] Two | section=To do | start=2031-03-20",
				"b | priority=low | done=true | doneAt=2029-05-13T22:00:00Z | items=[x] One | section=To do",
				"note 4 kept_field Progress: In progress", "note 4 extra_column Late", "note 4 extra_column Completed Checklist Items",
				"c | content=Progress: In progress\nLate: true\nCompleted Checklist Items: 1/2 | priority=medium | items=[ ] One,[ ] Two | section=Later",
			},
		},
		"the month first": {text: header + "a,,,,,,04/03/2031", want: []string{"note 2 assumed_dates 04/03/2031", "a | due=2031-04-03"}},
		"unless told":     {header + "a,,,,,,04/03/2031", importer.Options{DateOrder: importer.DayFirst}, []string{"a | due=2031-03-04"}},
		"in French": {
			text: "Nom de tâche;Nom du compartiment;Progression;Priorité;Date d’échéance;En retard;Date de fin;Éléments de la liste de contrôle;Description\n" +
				"a;Idées;Terminées;Moyen;25/03/2031;faux;14/05/2029;\"Un;Deux\";Texte\nb;Idées;Non démarrées",
			want: []string{
				"a | content=Texte | due=2031-03-25 | priority=medium | done=true | doneAt=2029-05-13T22:00:00Z | items=[ ] Un,[ ] Deux | section=Idées",
				"b | section=Idées",
			},
		},
	})
}

func TestJirasColumns(t *testing.T) {
	runTableCases(t, map[string]tableCase{
		"in English": {
			text: "Summary,Issue key,Issue id,Status,Status Category,Project name,Priority,Reporter,Reporter Id,Resolved,Due date,Labels,Labels,Comment,Comment,Parent\n" +
				"b,A-2,102,Shipped,Done,Shop,Lowest,,,14/May/29 4:30 PM,,,,,,101\n" +
				"a,A-1,101,In Review,In Progress,Shop,Highest,Ann,5b10,,25/Mar/31 12:00 AM,web,ui,13/May/29 9:00 AM;5b10;Yes; soon,Plain",
			want: []string{
				"note 2 extra_column Issue key", "note 2 extra_column Issue id",
				"b | content=Issue key: A-2\nIssue id: 102 | priority=low | done=true | doneAt=2029-05-14T14:30:00Z | list=Shop | section=Shipped | parent=a",
				"note 3 extra_column Reporter Id",
				"a | content=Issue key: A-1\nIssue id: 101\nReporter Id: 5b10 | due=2031-03-25 | priority=high | labels=ui,web | list=Shop | owner=Ann" +
					" | section=In Review | comment=Ann:Yes; soon | comment=:Plain",
			},
		},
		"in French": {
			text: "Résumé,Clé de ticket,État,Personne assignée,Création,Clé parent\na,A-1,En cours,Awa,30/oct./29 4:01 PM,\nb,A-2,Terminé,,,A-1",
			want: []string{
				"note 2 extra_column Clé de ticket", "a | content=Clé de ticket: A-1 | created=2029-10-30T15:01:00Z | assignees=Awa | section=En cours",
				"b | content=Clé de ticket: A-2 | done=true | section=En cours | parent=a",
			},
		},
	})
}

func TestLinksInCellsLeaveTheirTextAndGoInTheNotes(t *testing.T) {
	runTableCases(t, map[string]tableCase{
		"Notion's relations": {
			text: "Task name,Project,Parent-task,Sub-tasks\nPlan (v2),Fair (https://example.org/f?pvs=21),,Book (Book%201a.md)\nBook,,Plan (v2) (Plan%20(v2)%202b.md),",
			want: []string{
				"note 2 extra_column Sub-tasks", "note 2 kept_field Project: https://example.org/f?pvs=21",
				"Plan (v2) | content=Sub-tasks: Book (Book%201a.md)\nProject: https://example.org/f?pvs=21 | list=Fair",
				"note 3 kept_field Parent-task: Plan%20(v2)%202b.md", "Book | content=Parent-task: Plan%20(v2)%202b.md | list=Fair | parent=Plan (v2)",
			},
		},
		"other spaces": {text: "Title,Parent item\nThe\u00a0fair,\nBook,The fair\u00a0(a.md)", want: []string{
			"The\u00a0fair", "note 3 kept_field Parent item: a.md", "Book | content=Parent item: a.md | parent=The\u00a0fair",
		}},
		"a checklist's lines": {text: "Title,Steps\na,\"One\nTwo (https://example.org)\"", want: []string{"a | items=[ ] One,[ ] Two (https://example.org)"}},
		"titles": {
			text: "Title,Done\nRead [it](https://example.org/a),\nRead [it|https://example.org/b],\n\"=HYPERLINK(\"\"https://example.org/c\"\",\"\"Read it\"\")\",\n[x] (y),",
			want: []string{
				"note 2 kept_field Title: https://example.org/a", "Read it | content=Title: https://example.org/a",
				"Read it | content=Title: https://example.org/b", "Read it | content=Title: https://example.org/c", "[x] (y)",
			},
		},
	})
}

func TestRangesAndZonesInWords(t *testing.T) {
	t.Parallel()
	for want, spellings := range map[string][]string{
		"due=2031-03-28 | start=2031-03-25": {
			"March 25, 2031 → March 28, 2031", "25 mars 2031 → 28 mars 2031", "2031-03-25 - 2031-03-28", "25/03/2031–28/03/2031",
			"du 25 au 28 mars 2031", "from March 25 to March 28, 2031", "March 25 – 28, 2031", "2031/03/25 -> 2031/03/28",
		},
		"due=2031-01-02 | start=2030-12-30": {"Dec 30 - Jan 2, 2031"},
		"due=2031-04-03 | start=2031-03-25": {"25/03/2031 → 03/04/2031", "03/25/2031 → 04/03/2031"},
		"due=2031-07-25T16:00:00Z": {
			"July 25, 2031 6:00 PM (GMT+2)", "25 juillet 2031 18:00 (UTC+2)", "July 25, 2031 9:30 PM (GMT+5:30)", "July 25, 2031 9:00 AM (PDT)",
			"2031-07-25 18:00 CEST", "July 25, 2031 at 12pm Eastern Time", "25/07/2031 à 18h, heure de Paris", "2031-07-25 17:00 Europe/London",
			"25 juillet 2031 18:00 (heure d’été d’Europe centrale)", "Fri Jul 25 2031 18:00:00 GMT+0200 (Central European Summer Time)",
			"@July 25, 2031 4:00 PM (UTC)", "2031-07-26 1:00 Tokyo time",
		},
	} {
		for _, text := range spellings {
			readTableFile(t, tableFile("Title;Due\na;"+text), importer.Options{}).expect(t, "a | "+want)
		}
	}
	const hours = "March 25, 2031 6:00 PM (EDT) → 7:00 PM"
	readTableFile(t, tableFile("Title;Due\na;"+hours), importer.Options{}).expect(t,
		"note 2 kept_field Due: "+hours, "a | content=Due: "+hours+" | due=2031-03-25T23:00:00Z | start=2031-03-25")
	readTableFile(t, tableFile("Title;Start\na;2031-03-25 → 2031-03-28"), importer.Options{}).expect(t, "a | due=2031-03-28 | start=2031-03-25")
	readTableFile(t, tableFile("Title;Due;Time zone\na;2031-07-25 9:00;Pacific Time"), importer.Options{}).expect(t, "a | due=2031-07-25T16:00:00Z")
	for _, text := range []string{"2031-03-25 → someday", "2031-03-25 18:00 (Martian time)", "2031-03-25 18:00 (GMT+25)"} {
		readTableFile(t, tableFile("Title;Due\na;"+text), importer.Options{}).expect(t, "note 2 unread_date "+text, "a | content=Due: "+text)
	}
}

func TestAStartOrARangeThatCouldBeTwoDaysIsKeptUnlessTheOrderIsGiven(t *testing.T) {
	const days = "03/04/2031 → 05/04/2031"
	runTableCases(t, map[string]tableCase{
		"a range": {text: "Title;Due\na;" + days, want: []string{"note 2 ambiguous_date_kept " + days, "a | content=Due: " + days}},
		"told":    {"Title;Due\na;" + days, importer.Options{DateOrder: importer.DayFirst}, []string{"a | due=2031-04-05 | start=2031-04-03"}},
		"a start": {text: "Title;Start;Due\na;03/04/2031;2031-04-05", want: []string{
			"note 2 ambiguous_date_kept 03/04/2031", "a | content=Start: 03/04/2031 | due=2031-04-05",
		}},
		"a due too": {text: "Title;Start;Due\na;03/04/2031;05/04/2031", want: []string{"refused 2 ambiguous_date 05/04/2031"}},
	})
}

func TestAnyRangeIsReadBackFromAnyLayout(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		zone := domain.Zone(rapid.SampledFrom([]string{"America/New_York", "Europe/Paris", "Asia/Tokyo"}).Draw(rt, "zone"))
		first := domain.Date{Year: 2031, Month: time.January, Day: 1}.AddDays(rapid.IntRange(0, 3650).Draw(rt, "first"))
		last := first.AddDays(rapid.IntRange(0, 400).Draw(rt, "days")).At(time.Duration(rapid.IntRange(4*60, 23*60).Draw(rt, "minutes"))*time.Minute, zone)
		layout := rapid.SampledFrom([]string{"January 2, 2006", "2 Jan 2006", "2006-01-02"}).Draw(rt, "layout")
		clock := rapid.SampledFrom([]string{" 3:04 PM (MST)", " 15:04 (UTC-07:00)", " 15:04 MST"}).Draw(rt, "clock")
		text := first.UTC().Format(layout) + rapid.SampledFrom([]string{" → ", " - ", " to ", " au "}).Draw(rt, "mark") + last.Format(layout+clock)
		if got := readTableFile(t, tableFile("Title;Due\na;"+text), importer.Options{}).records[0]; got.Start != first || !got.Due.At.Equal(last) {
			rt.Fatalf("%q gives %v to %v", text, got.Start, got.Due)
		}
	})
}

func TestASpreadsheetsReminders(t *testing.T) {
	const header = "Title;Due;Reminder\na;2031-03-25 18:00;"
	runTableCases(t, map[string]tableCase{
		"words":  {text: header + "2 hours before", want: []string{"a | due=2031-03-25T17:00:00Z | reminder=120"}},
		"French": {text: header + "1 jour avant", want: []string{"a | due=2031-03-25T17:00:00Z | reminder=1440"}},
		"a time": {text: header + "2031-03-25 17:45", want: []string{"a | due=2031-03-25T17:00:00Z | reminder=15"}},
		"none":   {text: header + "no", want: []string{"a | due=2031-03-25T17:00:00Z"}},
		"a flag": {text: header + "1", want: []string{"note 2 reminder_kept 1", "a | content=Reminder: 1 | due=2031-03-25T17:00:00Z"}},
		"Outlook": {
			text: "Subject,Due Date,Reminder On/Off,Reminder Date,Reminder Time\na,4/25/2031,True,4/24/2031,8:00:00 AM\nb,4/25/2031,False,4/24/2031,8:00:00 AM",
			want: []string{"a | due=2031-04-25 | reminder=1500", "b | due=2031-04-25"},
		},
	})
}

func TestARowHasItsFormerKeyHoweverItsColumnsWereChosen(t *testing.T) {
	t.Parallel()
	const text = "Title,Projects,Section,Who\na,Fair,Doing,Ann"
	keys := func(columns string) (keys []string) {
		var o importer.Options
		for name := range strings.FieldsSeq(columns) {
			o.Columns = append(o.Columns, importer.Column(name))
		}
		r := readTableFile(t, tableFile(text), o).records[0]
		for _, then := range r.Former {
			keys = append(keys, then.Key)
		}
		return append(keys, r.Key)
	}
	for now, then := range map[string]string{
		"":                             "title extra extra assignees",
		"title list section assignees": "title extra extra assignees",
		"title list section ignored":   "title extra extra ignored",
		"title list section owner":     "title list extra owner",
	} {
		if former := keys(then); !slices.Contains(keys(now), former[len(former)-1]) {
			t.Errorf("%q has not the key of %q", now, then)
		}
	}
}
