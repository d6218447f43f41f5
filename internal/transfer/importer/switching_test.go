package importer_test

import (
	"encoding/base64"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"todolist/internal/transfer/importer"
)

var googleOutline = []string{
	"! empty_list Someday",
	"# My Tasks",
	"Fill in the form | is done | since 2026-10-06T08:00:00Z | rank 0 | ref b | under a",
	"! kept_field link: Notice https://example.com/m",
	"Renew the café’s permit | content Two *photos*¶¶link: Notice https://example.com/m | due 2031-06-12 | priority high | rank 1 | ref a",
	"! skipped_row c",
	"! skipped_deleted A slip",
	"Bins | due 2031-06-02 | rank 4 | ref e",
	"Bins | due 2031-06-05T05:00:00Z | repeat FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,TH | from 2031-06-05T07:00:00[Europe/Paris] | rank 5 | ref f",
}

var switchingFixtures = []struct {
	name   string
	format importer.Format
	want   []string
}{
	{"vikunja-namespaces.json", importer.FormatVikunja, []string{
		"! empty_list Home", "! nested_list Home / Chores", "! empty_list Shop", "! nested_list Shop / Chores",
		"# Home / Chores | sections [{Backlog 0}]",
		"Dust | content The **top** shelf¶¶* left¶* right | as Markdown | due 2031-06-12T10:00:00Z | repeat FREQ=DAILY;INTERVAL=3" +
			" | in Backlog | rank 2 | ref 1 | reminder 30",
		"! kept_field reminder: 2031-06-12 11:30 CEST",
		"Mop | content reminder: 2031-06-12 11:30 CEST | as Markdown | in Backlog | rank 1 | ref 2",
		"# Shop / Chores",
		"Sweep | rank 0 | ref 3",
	}},
	{"wekan.json", importer.FormatWekan, []string{
		"! left_out description: Behind the café",
		"! left_out rule: Archive when done",
		"! kept_field Size: Large",
		"! missing_file lost.png",
		"# Garden | sections [{Spring 0} {Summer 2}] | only [owner member]",
		"Sharpen the shears | content Use the **fine** stone¶¶Size: Large¶¶attachment: lost.png | as Markdown | due 2031-04-15T10:00:00Z" +
			" | labels Front/sky/Tools | colors map[Tools:green sky:teal] | owner owner | assignees [member owner] | items [x] Wet¶[ ] Dry" +
			` | comment member It is in the shed | comment owner Found it | in Spring | rank 1 | ref c1 | start 2031-04-14 | file stone.txt 8 "???stone" by ""`,
		"! archived_card Rake the leaves",
		"! missing_file r.png https://example.com/r.png",
		"Rake the leaves | content attachment: r.png https://example.com/r.png | as Markdown | is done | labels Front | in Spring | rank 0 | ref c2",
		"Oil the hinge | is done | since 2026-10-06T08:00:00Z | labels Back | in Summer | rank 5 | ref c3 | under c1",
		"! kept_field list: Last year",
		"! archived_card Prune",
		"Prune | content list: Last year | as Markdown | is done | labels Front | rank 2 | ref c4",
		"Test on paper | is done | rank 3 | ref c5 | under c1",
		"! without_card Stray",
	}},
	{"planka.json", importer.FormatPlanka, []string{
		"! kept_field stopwatch: 1h30m0s",
		"! kept_field link: Prices https://example.com/prices",
		"! kept_field Urn: @owner",
		"! kept_field Budget: 40",
		"! missing_file menu.pdf https://example.com/menu.pdf",
		"! comments_not_in_file Run the café stall (2)",
		"# Fair | sections [{Ready 0} {Finished 0}] | only [owner Member]",
		"Run the café stall | content Bring *cups*¶¶stopwatch: 1h30m0s¶¶link: Prices https://example.com/prices¶¶Urn: @owner¶¶Budget: 40" +
			"¶¶attachment: menu.pdf https://example.com/menu.pdf | as Markdown | due 2031-05-01T10:00:00Z | labels Food | colors map[Food:orange]" +
			" | owner owner | assignees [Member] | items [x] Borrow: Table¶[ ] Borrow: Urn¶[ ] Buy: Milk | in Ready | rank 2 | ref 41",
		"Book the field | is done | in Finished | rank 1 | ref 42",
		"! skipped_deleted A slip",
	}},
	{"planka-1.json", importer.FormatPlanka, []string{
		"# Fair | sections [{Ready 0}]",
		"Print flyers | is done | due 2031-05-01T10:00:00Z | items [x] Proofread | in Ready | rank 0 | ref 41",
		"! comments_not_in_file Fair",
	}},
	{"google.json", importer.FormatGoogleTasks, googleOutline},
	{"checklist.md", importer.FormatChecklist, []string{
		"! left_out Ring before you come.",
		"# Move",
		"Book the van | content Ask for a ramp.¶- a plain bullet | as Markdown | due 2031-06-12 | rank 0 | ref 5",
		"Compare prices | content [prices](https://example.com/vans) | as Markdown | is done | since 2026-10-05T22:00:00Z | rank 1 | ref 8 | under 5",
		"Read the café’s reviews | rank 2 | ref 9 | under 8",
		"Order boxes | is done | in Packing | rank 3 | ref 14",
		"Wrap the plates | in Packing | rank 4 | ref 15 | start 2031-06-01",
		"! abandoned Sell the sofa",
		"Sell the sofa | is done | in Packing | rank 5 | ref 16",
		"! left_out ```", "! left_out - [ ] Not a task", "! left_out ```",
	}},
}

func TestOtherProgramsFilesReadTheSameHoweverTheyAreSaved(t *testing.T) {
	t.Parallel()
	for _, fixture := range switchingFixtures {
		text := switchingFixture(t, fixture.name)
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		t.Run(fixture.name, func(t *testing.T) {
			for _, saved := range []string{text, "\ufeff" + text, wide, strings.ReplaceAll(text, "\n", "\r\n"), strings.TrimSpace(text)} {
				if expectOutline(t, fileOf(saved), fixture.format, fixture.want...); t.Failed() {
					return
				}
			}
		})
	}
}

func TestEveryTaskOfAnotherProgramHasItsOwnKey(t *testing.T) {
	t.Parallel()
	files := []string{vikunjaArchive(t, ""), kanboardFile(t, "")}
	for _, fixture := range switchingFixtures {
		// Version 1 of Planka's fixture is the same board.
		if fixture.name != "planka-1.json" {
			files = append(files, switchingFixture(t, fixture.name))
		}
	}
	seen := map[string]bool{"": true}
	for _, file := range files {
		first, format, err := readOutline(fileOf(file))
		second, _, secondErr := readOutline(fileOf(file))
		if err := errors.Join(err, secondErr); err != nil {
			t.Fatal(format, err)
		}
		for i, r := range first.records {
			if seen[r.Key] || r.Key != second.records[i].Key {
				t.Errorf("%s: %q has the key %q, then %q", format, r.Title, r.Key, second.records[i].Key)
			}
			seen[r.Key] = true
		}
	}
}

func TestTakeoutIsFoundInItsArchiveInAnyLanguage(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"Takeout/Tasks/Tasks.json", "Takeout/Tâches/Tâches.json"} {
		archive := archiveOf(t, map[string]string{
			name: switchingFixture(t, "google.json"), "Takeout/archive_browser.html": "<html>", "Takeout/Keep/Note.json": "{}",
		})
		expectOutline(t, fileOf(archive), importer.FormatGoogleTasks, googleOutline...)
	}
}

func TestAWekanAttachmentMayBeLargerThanAnyOtherEntry(t *testing.T) {
	t.Parallel()
	content := base64.StdEncoding.EncodeToString([]byte(strings.Repeat("a", 13_000_000)))
	expectOutline(t, fileOf(`{"attachments":[{"file":"not base64","cardId":"c","name":"bad"},{"file":"`+content+`","cardId":"c","name":"big"}],`+
		`"cards":[{"_id":"c","title":"A"}],"title":"B","_format":"wekan-board-1.0.0"}`), importer.FormatWekan,
		"! missing_file bad", "# B",
		`A | content attachment: bad | as Markdown | rank 0 | ref c | file big 13000000 "aaaaaaaaaaaaaaaaaaaa" by ""`)
}

func TestAChecklistIsToldFromOtherTextWithBoxes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, text string
		want       importer.Format
	}{
		{"", "- [ ] Eggs, milk\n- [x] Tea, rice\n", importer.FormatChecklist},
		{"list.txt", "# Shop\n\n- [ ] Eggs +home @town\n", importer.FormatChecklist},
		{"notes.md", "Well, first\nsome\nprose\n\n- [ ] Eggs\n", importer.FormatChecklist},
		{"", "Title,Notes\nShop,\"Buy:\n- [ ] Eggs\n- [ ] Tea\n- [ ] Rice\"\n", importer.Spreadsheet},
		{"todo.txt", "(A) Call +home\nx Mop\n- [ ] Eggs\n", importer.FormatTodoTxt},
		{"notes.md", "# Links\n\n- [x](https://example.com)\n", ""},
	} {
		file := fileOf(c.text)
		file.Name = c.name
		if _, format, err := readOutline(file); format != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%q: got %q and %#v, want %q", c.text, format, err, c.want)
		}
	}
}

func TestAChecklistsItemKeepsItsKeyWhenTickedOrMoved(t *testing.T) {
	t.Parallel()
	before, _, err := readOutline(fileOf("## To do\n- [ ] Eggs\n"))
	after, _, afterErr := readOutline(fileOf("## Done\n\n* [x] Eggs ✅ 2026-10-06\n"))
	if err != nil || afterErr != nil || before.records[0].Key != after.records[0].Key {
		t.Errorf("got %v, %v, %+v and %+v", err, afterErr, before.records, after.records)
	}
}

func TestADamagedFileOfAnotherProgramIsReadOrRefused(t *testing.T) {
	t.Parallel()
	database := kanboardFile(t, "")
	// Only the last, the checklist, can be cut short unnoticed.
	files := []string{
		vikunjaArchive(t, ""), database, gzipped(t, database), switchingFixture(t, "vikunja.json"),
		archiveOf(t, map[string]string{"Takeout/Tasks/Tasks.json": switchingFixture(t, "google.json")}),
	}
	for _, fixture := range switchingFixtures {
		files = append(files, strings.TrimSpace(switchingFixture(t, fixture.name)))
	}
	for index, file := range files {
		rapid.Check(t, func(t *rapid.T) {
			damaged := []byte(file)
			place := func() int { return int(rapid.Uint32().Draw(t, "place") * 2654435761 % uint32(len(damaged))) } //nolint:gosec // The files are small.
			cut := rapid.Bool().Draw(t, "cut")
			if cut {
				damaged = damaged[:max(20, place())]
			} else {
				for range rapid.IntRange(1, 8).Draw(t, "changes") {
					damaged[place()] = rapid.SampledFrom([]byte("\x00\x01\xff09\"[{}],:-n")).Draw(t, "byte")
				}
			}
			got, format, err := readOutline(fileOf(string(damaged)))
			if err != nil && refusalOf(err) == "" {
				t.Fatalf("file %d: not a refusal: %v", index, err)
			}
			lines := []importer.Format{importer.FormatChecklist, importer.FormatTodoTxt, importer.Spreadsheet}
			if cut && err == nil && (index < len(files)-1 || !slices.Contains(lines, format)) {
				t.Fatalf("file %d is read as %q though it is cut at %d: %q", index, format, len(damaged), got.lines)
			}
		})
	}
}
