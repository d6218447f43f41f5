package importer_test

import (
	"testing"

	"todolist/internal/transfer/importer"
)

func TestARowOfTasksIsNotTakenForTheHeader(t *testing.T) {
	runTableCases(t, map[string]tableCase{
		"values that are also names": {text: "Summary,Issue Type,Resolution\nFix login,Task,Done\nCrash,Bug,Done", want: []string{
			"note 2 extra_column Issue Type", "note 2 extra_column Resolution", "Fix login | content=Issue Type: Task\nResolution: Done",
			"Crash | content=Issue Type: Bug\nResolution: Done",
		}},
		"one column": {text: "Title\nBuy milk\nPrepare agenda, notes, actions\nCall Bob", want: []string{
			"Buy milk", "Prepare agenda, notes, actions", "Call Bob",
		}},
		"a form above the header": {text: "Name,Ann,Team\nTask,Done,Room\na,x", want: []string{
			"note 2 assumed_header Task, Done, Room", "note 1 skipped_row Name, Ann, Team", "a | done=true",
		}},
		"a form above numbered rows": {text: "Name,Ann,Team\nID,Title,Done\n,a,x", want: []string{
			"note 2 assumed_header ID, Title, Done", "note 1 skipped_row Name, Ann, Team", "a | done=true",
		}},
		"in doubt, it is reported": {text: "Aufgabe,Art,Stand\nFix login,Task,Done\nCrash,Bug,Done", want: []string{
			"note 2 assumed_header Fix login, Task, Done", "note 1 skipped_row Aufgabe, Art, Stand",
			"note 3 extra_column Fix login", "Bug | content=Fix login: Crash | done=true",
		}},
		"lone cells above": {text: "Spring\nBuy milk\nTitle,Done\na,x", want: []string{
			"note 1 skipped_row Spring", "note 2 skipped_row Buy milk", "a | done=true",
		}},
		"spaces after the commas": {text: "Spring\nTitle, Done\na, x", want: []string{"note 1 skipped_row Spring", "a | done=true"}},
		"a table in Markdown":     {text: "| Task | Done |\n| :-- | --- |\n| a | x |", want: []string{"a | done=true"}},
	})
}

func TestASentenceDoesNotMakeATable(t *testing.T) {
	t.Parallel()
	read := func(name, text string) *tableSink {
		file := tableFile(text)
		file.Name = name
		return readTableFile(t, file, importer.Options{})
	}
	const sentence = "Prepare agenda, notes, actions"
	for _, name := range []string{"todo.txt", ""} {
		read(name, "Buy milk\n"+sentence+"\nCall Bob").expect(t, "Buy milk", sentence, "Call Bob")
		read(name, "Buy milk\n"+sentence).expect(t, "Buy milk", sentence)
		read(name, sentence+"\nBuy eggs, milk, tea").expect(t, sentence, "Buy eggs, milk, tea")
		read(name, "Buy milk\nagenda,notes,actions\nCall Bob").expect(t, "Buy milk", "agenda,notes,actions", "Call Bob")
		read(name, "Buy milk\nnotes, actions\nCall Bob").expect(t, "Buy milk", "notes, actions", "Call Bob")
	}
	for _, text := range []string{"# Plan\n\n- agenda, notes, actions\n- eggs, milk, tea", "Tasks\n=====\n\nBuy milk"} {
		read("plan.md", text).expect(t, "refused 0 unknown_format")
	}
}

func TestAnSQLDumpIsRefusedByName(t *testing.T) {
	refused := []string{"refused 0 sql_dump"}
	runTableCases(t, map[string]tableCase{
		"MariaDB":    {text: "/*M!999999\\- enable the sandbox mode */ \n\n/*!40101 SET NAMES utf8mb4 */;\n", want: refused},
		"MySQL":      {text: "-- MySQL dump 10.13\r\n--\r\n\r\n/*!40101 SET NAMES utf8 */;\r\nINSERT INTO t VALUES ('\x8e');", want: refused},
		"statements": {text: "CREATE TABLE `task` (\n  id int,\n  title text\n);", want: refused},
		"a task":     {text: "CREATE TABLE for the guests\nBuy milk", want: []string{"CREATE TABLE for the guests", "Buy milk"}},
		"in a note":  {text: "Title,Notes\na,\"Run\nDROP TABLE t;\"", want: []string{"a | content=Run\nDROP TABLE t;"}},
	})
}
