package importer_test

import (
	"encoding/json"
	"strings"
	"testing"

	"todolist/internal/transfer/importer"
)

func vikunjaArchive(t testing.TB, folder string) string {
	return archiveOf(t, map[string]string{
		folder + "VERSION": "v0.24.6", folder + "data.json": switchingFixture(t, "vikunja.json"),
		folder + "filters.json": `[{"id":1,"title":"Overdue"}]`, folder + "files/7": "north wall", "__MACOSX/._VERSION": "",
	})
}

func TestVikunjasArchiveBringsItsBoardSubtasksRemindersAndFiles(t *testing.T) {
	t.Parallel()
	for _, folder := range []string{"", "vikunja-export/"} {
		got := expectOutline(t, fileOf(vikunjaArchive(t, folder)), importer.FormatVikunja,
			"! left_out Hall: The *village* hall",
			"! nested_list Grounds",
			"! empty_list Inbox",
			"! left_out Hall: view By priority",
			"# Hall | sections [{To-Do 0} {Doing 3} {Done 0}] | color blue",
			"Buy the paint | is done | since 2026-10-06T08:00:00Z | owner owner | in Done | rank 3 | ref 1 | under 2",
			"! kept_field progress: 30%",
			"! kept_field reminder: 2031-06-12 11:00 CEST",
			"! kept_field blocking: Reopen",
			"! kept_field subtask: Mow",
			"! missing_file gone.png",
			"Paint the café | content ## Walls¶¶Two **thin** coats, see [the guide](https://example.com/p).¶¶- [x] Sand¶- [ ] Prime"+
				"¶¶progress: 30%¶¶reminder: 2031-06-12 11:00 CEST¶¶blocking: Reopen¶¶subtask: Mow¶¶attachment: gone.png | as Markdown"+
				" | due 2031-06-12T10:00:00Z | repeat FREQ=WEEKLY;INTERVAL=2 after completion | priority high | labels Inside"+
				" | colors map[Inside:green] | owner owner | assignees [member] | comment member White? | comment Ask @first_aid"+
				` | in Doing | rank 2 | ref 2 | start 2031-06-10 | reminder 1440 | file plan.txt 10 "north wall" by "member"`,
			"! unread_repeat 1 h",
			"Reopen | content repeat: 1 h | as Markdown | due 2031-07-01T08:00:00Z | priority low | in Doing | rank 1 | ref 3",
			"! kept_field parenttask: Paint the café",
			"# Grounds | is archived",
			"Mow | content Front *and* back¶¶parenttask: Paint the café | as Markdown | due 2031-05-31T08:00:00Z | repeat FREQ=MONTHLY"+
				" | priority medium | rank 0 | ref 4",
			"! left_out saved filter: Overdue",
		)
		if t.Failed() {
			return
		}
		paint := got.records[1]
		if paint.Emails["member"] != "member@example.com" || paint.Comments[0].EditedAt.Hour() != 9 || !paint.Comments[1].EditedAt.IsZero() {
			t.Errorf("got %v and %+v", paint.Emails, paint.Comments)
		}
	}
}

func TestVikunjasHTMLBecomesMarkdown(t *testing.T) {
	t.Parallel()
	deep := strings.Repeat("<div>", 60) + "a"
	for name, c := range map[string]struct{ html, want string }{
		"Markdown stays":        {"a <b> c\n\n`</p>` *d*", "a <b> c\n\n`</p>` *d*"},
		"marks are escaped":     {"<p>2*3*4 &amp; <s>x</s></p>", `2\*3\*4 & ~~x~~`},
		"a line break":          {"<p>a<br>b</p>", "a  \nb"},
		"code":                  {`<pre><code class="language-go">a &lt; b</code></pre>`, "```go\na < b\n```"},
		"boxes of the upgrade":  {`<ul><li><input checked="" disabled="" type="checkbox"> <b>a</b></li><li>b</li></ul>`, "- [x] **a**\n- b"},
		"a table":               {"<table><tr><th><p>a</p></th></tr><tr><td colspan=\"999999999\"><p>b</p></td></tr></table>", "| a |\n|---|\n| b |"},
		"an uploaded image":     {`<img src="#" data-src="https://example.com/1">`, "![](https://example.com/1)"},
		"an image within":       {`<p>See <img src="data:image/png;base64,YWJj"></p>`, "See (image-1.png)"},
		"a script":              {"<p>a</p><script>b()</script>", "a"},
		"too deep to be turned": {deep, deep},
	} {
		description, _ := json.Marshal(c.html)
		got, _, err := readOutline(fileOf(`[{"hex_color":"","is_archived":false,"tasks":[{"id":1,"title":"A","description":` + string(description) + `}]}]`))
		if err != nil {
			t.Fatal(name, err)
		}
		all := strings.Join(got.lines, "\n")
		if content := got.records[0].Content; content != c.want ||
			strings.Contains(all, "! unread_html") != (c.html == deep) || strings.Contains(all, `"abc"`) != (name == "an image within") {
			t.Errorf("%s: got %q in\n%s\nwant %q", name, content, all, c.want)
		}
	}
}

func TestTasksOfTwoVikunjasDoNotShareAKey(t *testing.T) {
	t.Parallel()
	keyOf := func(task string) string {
		got, _, err := readOutline(fileOf(`[{"hex_color":"","is_archived":false,"tasks":[{"id":1,` + task + `}]}]`))
		if err != nil {
			t.Fatal(err)
		}
		return got.records[0].Key
	}
	first := keyOf(`"title":"A","created":"2026-10-01T08:00:00Z"`)
	edited, other := keyOf(`"title":"B","done":true,"created":"2026-10-01T10:00:00+02:00"`), keyOf(`"title":"A","created":"2026-10-02T08:00:00Z"`)
	if first != edited || first == other {
		t.Errorf("got %q, then %q once edited, and %q elsewhere", first, edited, other)
	}
}
