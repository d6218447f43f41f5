package importer

import (
	"cmp"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// NoteUnknownZone quotes a zone's name, and names the one that is used instead.
const NoteUnknownZone domain.NoteCode = "unknown_tzid"

func (j *job) noteUnknownZone(line int, name string, instead *time.Location) {
	j.sink.Note(domain.ImportNote{Line: line, Code: NoteUnknownZone, Value: excerpt(name), Instead: instead.String()})
}

// setAnchor gives the repeat the start that one of the product's exports holds for it. If its zone is not known,
// that is reported, and the series starts again at the due, in the given zone.
func (d *recordDraft) setAnchor(anchor string, otherwise *time.Location) {
	if d.Repeat.Anchor = excerpt(anchor); d.Repeat.Anchor == "" || d.Repeat.Zone() != nil {
		return
	}
	start, name, _ := strings.Cut(strings.TrimSuffix(d.Repeat.Anchor, "]"), "[")
	if zone := taskfile.ZoneNamed(name); zone != nil {
		d.Repeat.Anchor = start + "[" + zone.String() + "]"
		return
	}
	d.Repeat.Anchor = ""
	d.job.noteUnknownZone(d.Line, cmp.Or(name, anchor), otherwise)
}
