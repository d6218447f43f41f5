package domain

import (
	"strings"
	"sync"
	"time"
)

var loadedZones sync.Map

// Zone returns the IANA time zone of that name, or nil if there is none.
func Zone(name string) *time.Location {
	if zone, ok := loadedZones.Load(name); ok {
		return zone.(*time.Location)
	}
	// LoadLocation takes a path: without this, endless spellings of one zone would fill the cache.
	if name == "" || name == "Local" || strings.Contains(name, ".") || strings.Contains(name, "//") {
		return nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil
	}
	loadedZones.Store(name, zone)
	return zone
}
