package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
	"todolist/internal/testkit/pgtest"
	"todolist/internal/transfer/importer"
)

func TestFilesAreImportedAndExportedByCommand(t *testing.T) {
	t.Parallel()
	host := bintest.New(t, "DATABASE_URL="+pgtest.URL(t))
	host.AddUser("owner")
	const content = "Titre;Échéance\nRégler la facture;03/04/2031\nRelire;un jour\n"
	file, huge := filepath.Join(t.TempDir(), "tasks.csv"), filepath.Join(t.TempDir(), "huge.csv")
	apptest.Check(t, os.WriteFile(file, []byte(content), 0o600))
	apptest.Check(t, os.WriteFile(huge, nil, 0o600))
	apptest.Check(t, os.Truncate(huge, importer.MaxSize+1))

	export := filepath.Join(t.TempDir(), "tasks.json")
	apptest.Check(t, os.WriteFile(export, []byte(`{"format":"todolist","version":1,"tasks":[{"title":"Pay","owner":"olga","assignees":["ann"]}]}`), 0o600))

	for _, refusal := range []struct{ args, says string }{
		{file + " --owner owner", "--date-order"},
		{file + " --owner nobody", "nobody"},
		{file + " --owner owner --timezone Mars", "Mars"},
		{file + " --owner owner --list Other", "Other"},
		{file + " --owner owner --columns title,shoe", "shoe"},
		{file + ".missing --owner owner", "cannot read"},
		{export + " --owner owner", "ann, olga"},
		{export + " --owner owner --dry-run", "--without-missing-people"},
		{huge + " --owner owner", "100 MB"},
	} {
		host.Run("", append([]string{"import"}, strings.Fields(refusal.args)...)...).Refused(refusal.says)
	}
	for _, step := range []struct{ stdin, args, says string }{
		{"", "import " + file + " --owner owner --date-order dmy --dry-run", "2 tasks would be imported"},
		{"", "import " + file + " --owner owner --date-order dmy", "Line 3: “un jour”"},
		{content, "import - --owner OWNER --date-order dmy", "Imported 0 tasks"},
		{"", "import " + export + " --owner owner --without-missing-people", "Imported 1 task"},
		{"Title,Priority\na,3", "import - --owner owner --dry-run", "--priority-order 1-low"},
		{"", "export --format json", `"2031-04-03"`},
		{"", "export --format csv --lang fr --user owner", "Régler la facture;"},
		{"", "export --format ics", "DUE;VALUE=DATE:20310403"},
		{"", "export --format todotxt", "due:2031-04-03"},
	} {
		if got := host.Run(step.stdin, strings.Fields(step.args)...).Succeeded().Stdout; !strings.Contains(got, step.says) {
			t.Errorf("%s: got %q, want %q in it", step.args, got, step.says)
		}
	}
}
