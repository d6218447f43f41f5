package taskfile

import (
	"path"
	"strings"
	"sync"
	"time"

	"github.com/yaegashi/wtz.go"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"todolist/domain"
)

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

// MaxZoneName is the longest text that is tried as a zone, in bytes.
const MaxZoneName = 200

// ZoneNamed finds a zone in any letter case, or is nil. Besides Europe/Paris, programs write
// "Romance Standard Time", "(UTC+01:00) Brussels, Copenhagen, Madrid, Paris" and /mozilla.org/20050126_1/Europe/Paris.
func ZoneNamed(id string) *time.Location {
	if id = strings.TrimSpace(id); len(id) > MaxZoneName {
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
