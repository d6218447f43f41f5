package exporter

import "io"

// Format is one kind of export.
type Format struct {
	// Name is what a user asks for. It has a description under "export_format" in the catalogues.
	Name      string
	Extension string
	MediaType string
	Write     func(io.Writer, Records, Options) error
	// Comments is whether it holds them.
	Comments bool
}

// Formats are those that tasks can be exported in.
var Formats = []Format{
	{"csv", "csv", "text/csv; charset=utf-8", CSV, false},
	{"json", "json", "application/json", JSON, true},
	{"ics", "ics", CalendarType, ICS, true},
	{"todotxt", "txt", "text/plain; charset=utf-8", TodoTxt, false},
	{"zip", "zip", "application/zip", Zip, true},
}

// CalendarType is the media type of [ICS] and [Calendar].
const CalendarType = "text/calendar; charset=utf-8"

// Named returns the format with that name.
func Named(name string) (Format, bool) {
	for _, format := range Formats {
		if format.Name == name {
			return format, true
		}
	}
	return Format{}, false
}
