package importer

import (
	"encoding/hex"
	"math"
	"slices"
	"strings"

	"todolist/domain"
)

// colorWords holds parts of the names that Kanboard, Wekan and Planka give their colours. The first match counts.
var colorWords = []struct {
	color domain.Color
	words []string
}{
	{"teal", []string{"teal", "cyan", "turquoise", "lagoon", "sky"}},
	{"grey", []string{"grey", "gray", "black", "white", "silver", "granite", "concrete", "metal", "stone"}},
	{"blue", []string{"blue", "navy"}},
	{"green", []string{"green", "lime", "moss", "grass", "salad"}},
	{"yellow", []string{"yellow", "gold", "sand"}},
	{"orange", []string{"orange", "amber", "brown", "peach", "cocoa"}},
	{"purple", []string{"purple", "plum", "indigo", "lilac", "lavender"}},
	{"pink", []string{"pink", "red", "crimson", "magenta", "rose"}},
}

// hueEnds gives the degree of the colour wheel at which each colour ends. Red is taken for pink.
var hueEnds = []struct {
	degree float64
	color  domain.Color
}{{15, "pink"}, {42, "orange"}, {70, "yellow"}, {160, "green"}, {195, "teal"}, {255, "blue"}, {300, "purple"}, {360, "pink"}}

// nearestColor reads a colour's name or its six hexadecimal digits. It is empty for anything else.
func nearestColor(text string) domain.Color {
	text = keyword(text)
	if rgb, err := hex.DecodeString(strings.TrimPrefix(text, "#")); err == nil && len(rgb) == 3 {
		if slices.Max(rgb)-slices.Min(rgb) < 32 {
			return "grey"
		}
		r, g, b := float64(rgb[0]), float64(rgb[1]), float64(rgb[2])
		hue := math.Mod(math.Atan2(math.Sqrt(3)*(g-b), 2*r-g-b)*180/math.Pi+360, 360)
		for _, end := range hueEnds {
			if hue < end.degree {
				return end.color
			}
		}
	}
	for _, c := range colorWords {
		if slices.ContainsFunc(c.words, func(word string) bool { return strings.Contains(text, word) }) {
			return c.color
		}
	}
	return ""
}
