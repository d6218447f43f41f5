package domain

import (
	"slices"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // The system may lack a zone, or have none.
)

// UnknownZone stands in for the zone of someone who has told none that exists. It keeps UTC's time, and every time
// shown in it says so.
var UnknownZone = time.FixedZone("UTC", 0)

var loadedZones sync.Map

// Zone returns the IANA time zone of that name, or nil if there is none.
func Zone(name string) *time.Location {
	if zone, ok := loadedZones.Load(name); ok {
		return zone.(*time.Location)
	}
	// LoadLocation takes a path: without this, endless spellings of one zone would fill the cache.
	// The first three names stand for the server's own zone.
	if slices.Contains([]string{"Local", "localtime", "posixrules", ""}, name) || strings.Contains(name, ".") || strings.Contains(name, "//") {
		return nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil
	}
	loadedZones.Store(name, zone)
	return zone
}
