package exporter

import (
	"io"

	"github.com/emersion/go-ical"

	"todolist/domain"
)

// refreshInterval is how often a subscriber is asked to fetch the feed.
const refreshInterval = "PT1H"

// Calendar writes the feed that calendars subscribe to: an event for each dated task, since Google's and
// Apple's ignore to-dos. It is given open tasks only. A repeating task appears once, because completing it creates the next.
func Calendar(w io.Writer, records Records, o Options) error {
	refresh := ical.NewProp(ical.PropRefreshInterval)
	refresh.Params.Set(ical.ParamValue, string(ical.ValueDuration))
	refresh.Value = refreshInterval
	calendar, err := beginCalendar(w, o, refresh, &ical.Prop{Name: "X-PUBLISHED-TTL", Value: refreshInterval})
	if err != nil {
		return err
	}
	for record, err := range records {
		if err != nil {
			return err
		}
		if record.Due.IsZero() {
			continue
		}
		if err := calendar.write(event(record, o)); err != nil {
			return err
		}
	}
	return calendar.end()
}

func event(r domain.Record, o Options) *ical.Component {
	c := taskComponent(ical.CompEvent, r, o)
	// A task does not make its owner busy.
	setRaw(c, ical.PropTransparency, "TRANSPARENT")
	if r.Due.Timed() {
		// Without an end, an event takes no time and cannot run into the next day.
		setInstant(c, ical.PropDateTimeStart, r.Due.At)
		return c
	}
	c.Props.SetDate(ical.PropDateTimeStart, r.Due.Day.UTC())
	c.Props.SetDate(ical.PropDateTimeEnd, r.Due.Day.AddDays(1).UTC())
	return c
}
