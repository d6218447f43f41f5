package importer_test

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"todolist/domain"
	"todolist/internal/transfer/importer"
)

// refusalOf is empty for a file that is read.
func refusalOf(err error) domain.RefusalCode {
	if refusal, refused := errors.AsType[*domain.ImportRefusal](err); refused {
		return refusal.Code
	}
	return ""
}

func TestAFormatIsRecognisedByWhatOnlyItHas(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, text string
		// want is empty for a file that is refused.
		want importer.Format
	}{
		{"wekan.json", `{"_format":"wekan-board-1.0.0","title":"Hall","cards":[{"_id":"x","title":"Mop","listId":"y","dueComplete":true}]}`, importer.FormatWekan},
		{"planka.json", `{"name":"Hall","cards":[{"id":"1","name":"Mop","listId":"2","dueDate":"2031-01-02"}]}`, ""},
		{"deck.json", `{"name":"Verbs","cards":["aller"]}`, ""},
		{"no-cards.json", `{"name":"Hall","cards":[]}`, ""},
		{"board.json", `{"cards":[{"name":"Mop","idList":"2"}]}`, importer.FormatTrello},
		{"empty-board.json", `{"cards":[],"shortLink":"abc"}`, importer.FormatTrello},
		{"titled.json", `[{"uuid":"1","title":"Mop","description":"Twice","status":"pending"}]`, ""},
		{"other-status.json", `[{"id":1,"description":"Mop","status":"done"}]`, ""},
		{"other-flag.json", `[{"uuid":"1","description":"Mop","completed":true}]`, ""},
		{"error.json", `{"status":404,"description":"Not found"}`, ""},
		{"export.json", `[{"uuid":"1","entry":"20300102T030405Z","description":"Mop","title":"Mine"}]`, importer.FormatTaskwarrior},
		{"by-hand.json", `{"description":"Mop","status":"pending"}`, importer.FormatTaskwarrior},
		{"events.csv", "List Name,Title,Is All Day\nHall,Mop,yes", importer.Spreadsheet},
		{"numbered.csv", "List Name,Title,TaskId\nHall,Mop,1", importer.Spreadsheet},
		{"backup.csv", "List Name,Title,Is Check list\nHall,Mop,N", importer.TickTick},
		{"outline.csv", "Title,Type,Content,Indent\nMop,Chore,Twice,1", importer.Spreadsheet},
		{"project.csv", "TYPE,CONTENT,INDENT\ntask,Mop,1", importer.Todoist},
		{"hall.taskpaper", "- Mop @done\n- Dust @today", ""},
		{"hall.org", "* DONE Mop @hall", ""},
		{"hall.xml", `<?xml version="1.0"?><task>Mop @hall</task>`, ""},
		{"hall.todo", "Mop @hall\nx Dust", importer.FormatTodoTxt},
	} {
		var got transcript
		summary, err := readStructuredNamed(c.name, c.text, &got)
		if summary.Format != c.want || (refusalOf(err) != "") != (c.want == "") {
			t.Errorf("%s: got %q, %q and %#v, want %q", c.name, summary.Format, got.lines, err, c.want)
		}
	}
}

func TestAFileIsRefusedWhenMostOfItsTasksHaveNoTitle(t *testing.T) {
	t.Parallel()
	formats := []struct{ start, task, end string }{
		{"Title,Notes\n", "TITLE,text\n", ""},
		{"Title,Room\n", "TITLE,hall\n", ""},
		{"TYPE,CONTENT,DESCRIPTION,INDENT\n", "task,TITLE,text,1\n", ""},
		{"List Name,Title,Is Check list\n", "Hall,TITLE,N\n", ""},
		{`{"cards":[`, `{"name":"TITLE","idList":"1"},`, "]}"},
		{"[", `{"uuid":"1","description":"TITLE"},`, "]"},
		{`{"format":"todolist","version":1,"tasks":[`, `{"title":"TITLE"},`, "]}"},
		{"BEGIN:VCALENDAR\n", "BEGIN:VTODO\nSUMMARY:TITLE\nEND:VTODO\n", "END:VCALENDAR"},
	}
	rapid.Check(t, func(t *rapid.T) {
		format, balance := rapid.SampledFrom(formats).Draw(t, "format"), 0
		text := format.start
		for _, title := range rapid.SliceOfN(rapid.SampledFrom([]string{"", "a"}), 1, 7).Draw(t, "titles") {
			text += strings.Replace(format.task, "TITLE", title, 1)
			balance += 2*len(title) - 1
		}
		_, err := readStructuredNamed("tasks.csv", text+format.end, &transcript{})
		if (err != nil) != (balance < 0) || err != nil && refusalOf(err) != importer.RefusedUntitled {
			t.Fatalf("got %#v for\n%s", err, text)
		}
	})
}

func TestATemplatesUnusedRowsDoNotCountAsUntitled(t *testing.T) {
	t.Parallel()
	readTableFile(t, tableFile("Done,Task,No.\nFALSE,a\nFALSE,,2\nFALSE,,3"), importer.Options{}).expect(t,
		"a", "note 3 extra_column No.", "note 3 skipped_row FALSE, 2", "note 4 skipped_row FALSE, 3")
}
