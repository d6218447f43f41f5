package vtodo

import (
	"strings"
	"sync"
	"time"

	"github.com/emersion/go-ical"

	"todolist/internal/transfer/taskfile"
)

const (
	// maxZones bounds the work of finding and defining the zones of one to-do.
	maxZones = 16
	// maxRemembered bounds the table of names.
	maxRemembered = 1000
)

var remembered = struct {
	sync.Mutex
	zones map[string]*time.Location
}{zones: map[string]*time.Location{}}

// zoneNamed is [taskfile.ZoneNamed], which searches the disk for each spelling that is not a zone's own.
func zoneNamed(id string) *time.Location {
	if len(id) > taskfile.MaxZoneName {
		return nil
	}
	remembered.Lock()
	zone, known := remembered.zones[id]
	remembered.Unlock()
	if known {
		return zone
	}
	zone = taskfile.ZoneNamed(id)
	remembered.Lock()
	defer remembered.Unlock()
	if len(remembered.zones) >= maxRemembered {
		clear(remembered.zones)
	}
	remembered.zones[strings.Clone(id)] = zone
	return zone
}

// collectZones adds the name of each zone that a component uses or defines.
func collectZones(c *ical.Component, ids map[string]bool) {
	for name, props := range c.Props {
		for _, prop := range props {
			if id := prop.Params.Get(ical.ParamTimezoneID); id != "" {
				ids[id] = true
			}
			if name == ical.PropTimezoneID {
				ids[Text(prop.Value)] = true
			}
		}
	}
	for _, child := range c.Children {
		collectZones(child, ids)
	}
}
