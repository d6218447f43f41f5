package importer

import (
	"cmp"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/yaegashi/wtz.go"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"todolist/domain"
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
	if zone := zoneNamed(name); zone != nil {
		d.Repeat.Anchor = start + "[" + zone.String() + "]"
		return
	}
	d.Repeat.Anchor = ""
	d.job.noteUnknownZone(d.Line, cmp.Or(name, anchor), otherwise)
}

// zoneAliases holds, in lower case, Windows's names of zones, and the zones' own names and cities.
var zoneAliases = sync.OnceValue(func() map[string]string {
	aliases := map[string]string{}
	for windows, name := range wtz.WindowsToUnixMap {
		aliases[strings.ToLower(windows)] = name
		if !strings.HasPrefix(name, "Etc/") {
			aliases[strings.ToLower(strings.ReplaceAll(path.Base(name), "_", " "))] = name
		}
	}
	for name := range wtz.UnixToWindowsMap {
		aliases[strings.ToLower(name)] = name
	}
	return aliases
})

// maxZoneName is the longest text that is tried as a zone, in bytes.
const maxZoneName = 200

// zoneNamed finds a zone in any letter case, or is nil. Besides Europe/Paris, programs write
// "Romance Standard Time", "(UTC+01:00) Brussels, Copenhagen, Madrid, Paris" and /mozilla.org/20050126_1/Europe/Paris.
func zoneNamed(id string) *time.Location {
	if id = strings.TrimSpace(id); len(id) > maxZoneName {
		return nil
	}
	names := []string{id}
	if _, cities, found := strings.Cut(id, ")"); found {
		names = strings.Split(cities, ",")
	}
	for _, rest, found := strings.Cut(id, "/"); found; _, rest, found = strings.Cut(rest, "/") {
		// A program's own registry may end in any name. Elsewhere, America/Paris is not Paris.
		if strings.Contains(rest, "/") || id[0] == '/' || strings.Contains(id, "://") {
			names = append(names, rest)
		}
	}
	for _, name := range names {
		if alias, known := zoneAliases()[strings.ToLower(strings.TrimSpace(name))]; known && !strings.EqualFold(name, "UTC") {
			name = alias
		}
		titled := strings.ReplaceAll(cases.Title(language.Und).String(strings.ReplaceAll(name, "_", " ")), " ", "_")
		for _, spelling := range []string{name, titled, strings.ToUpper(name)} {
			if zone := domain.Zone(spelling); zone != nil {
				return zone
			}
		}
	}
	return nil
}
