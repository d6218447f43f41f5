package caldav

import (
	"encoding/hex"
	"strings"

	"todolist/domain"
)

// shades are the lists' colours, near to those that the pages draw.
var shades = map[domain.Color]string{
	"blue": "#529AF2", "teal": "#00B2B3", "green": "#4BB063", "yellow": "#B39700",
	"orange": "#DB7E28", "pink": "#D770AE", "purple": "#A980E8", "grey": "#8B8D99",
}

// hueOf reads #RRGGBB, with or without an opacity. The hue is in degrees, and -1 for a grey.
func hueOf(shade string) (hue int, ok bool) {
	rgb, err := hex.DecodeString(strings.TrimPrefix(shade, "#"))
	if err != nil || len(rgb) < 3 || len(rgb) > 4 {
		return 0, false
	}
	r, g, b := int(rgb[0]), int(rgb[1]), int(rgb[2])
	switch spread := max(r, g, b) - min(r, g, b); {
	case spread < 32:
		return -1, true
	case r == max(r, g, b):
		return (360 + 60*(g-b)/spread) % 360, true
	case g == max(r, g, b):
		return 120 + 60*(b-r)/spread, true
	default:
		return 240 + 60*(r-g)/spread, true
	}
}

// nearestColor is empty for what is not a shade.
func nearestColor(shade string) (nearest domain.Color) {
	hue, ok := hueOf(shade)
	if !ok {
		return ""
	}
	least := 360
	for _, color := range domain.Colors {
		other, _ := hueOf(shades[color])
		apart := max(hue-other, other-hue)
		if apart = min(apart, 360-apart); (hue < 0) == (other < 0) && apart < least {
			nearest, least = color, apart
		}
	}
	return nearest
}
