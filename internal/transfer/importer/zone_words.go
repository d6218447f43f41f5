package importer

import (
	"regexp"
	"strings"
	"time"

	"todolist/domain"
	"todolist/internal/transfer/taskfile"
)

// zoneWords are what people and programs call zones, without zoneFillers. Each stands for a place, summer and winter.
var zoneWords = wordTable(map[string]string{
	"UTC":                 `utc, gmt, tu, coordinated universal, universel coordonne, greenwich mean`,
	"Europe/Paris":        `cet, cest, hnec, haec, central european, central europe, europe centrale, france, french, francaise`,
	"Europe/London":       `bst, british, uk, londres`,
	"Europe/Lisbon":       `wet, west, western european, europe ouest`,
	"Europe/Athens":       `eet, eest, eastern european, europe est`,
	"America/Halifax":     `ast, adt, atlantic, atlantique`,
	"America/New_York":    `et, est, edt, hne, hae, eastern, montreal`,
	"America/Chicago":     `ct, cst, cdt, central, centre`,
	"America/Denver":      `mt, mdt, mountain, rocheuses`,
	"America/Los_Angeles": `pt, pst, pdt, pacific, pacifique`,
	"America/Anchorage":   `akst, akdt, alaska`,
	"Asia/Tokyo":          `jst, japan, japon`,
	"Australia/Sydney":    `aest, aedt, australian eastern`,
	"Pacific/Auckland":    `nzst, nzdt, new zealand, nouvelle zelande`,
})

var (
	zoneFillers = regexp.MustCompile(`\b(?:time|standard|daylight|summer|us and canada|us canada|heure|temps|normale|avancee|ete|hiver|nord americain|de|du|des|d|l)\b`)
	// zoneOffset may be followed by the zone's name, as JavaScript writes it.
	zoneOffset = regexp.MustCompile(`^(?:utc|gmt) ?([-+−])(\d\d?)(?::?(\d\d))?(?: \(.*)?$`)
)

// zoneInWords finds a zone such as "CET", "Eastern Time" or "heure de Paris", or by its name. It is nil for none.
func zoneInWords(text string) *time.Location {
	if len(text) > taskfile.MaxZoneName {
		return nil
	}
	words := domain.FoldSpace(zoneFillers.ReplaceAllString(foldWords(text), ""))
	if name := zoneWords[words]; name != "" {
		return domain.Zone(name)
	}
	if zone := taskfile.ZoneNamed(text); zone != nil || strings.ContainsAny(text, "/+-−") {
		return zone
	}
	return taskfile.ZoneNamed(words)
}

// zoneAfterClock reads what follows a time of day: a zone in words or an offset, in brackets or not.
func zoneAfterClock(text string) *time.Location {
	if strings.HasPrefix(text, "(") {
		text = strings.TrimSuffix(text[1:], ")")
	}
	offset := zoneOffset.FindStringSubmatch(foldText(text))
	if offset == nil {
		return zoneInWords(text)
	}
	seconds := digits(offset[2])*3600 + digits(offset[3])*60
	switch {
	case seconds > 18*3600:
		return nil
	case offset[1] != "+":
		seconds = -seconds
	}
	return time.FixedZone("", seconds)
}
