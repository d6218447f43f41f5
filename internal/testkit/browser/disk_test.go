package browser

import (
	"net/http"
	"testing"
)

func TestAFullDiskIsShownAndTheTextStays(t *testing.T) {
	t.Parallel()
	site := NewSite(t)
	tab := site.Open(site.Member, "/tasks/create")
	tab.Provokes(http.StatusServiceUnavailable)
	tab.Click(TitleField)
	tab.Type("Kept")
	// Not even the session can be read, as when PostgreSQL has stopped.
	site.Exec(`CREATE FUNCTION no_room() RETURNS bigint STABLE LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
		ALTER TABLE revisions RENAME TO hidden; CREATE VIEW revisions AS SELECT no_room() AS number`)
	tab.Click(Submit)
	tab.ExpectText(Flash, "disk is full")
	tab.ExpectValue(TitleField, "Kept")

	site.Exec("DROP VIEW revisions; ALTER TABLE hidden RENAME TO revisions")
	tab.Click(Submit)
	tab.ExpectTitles("Kept")
}
