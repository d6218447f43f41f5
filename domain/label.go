package domain

import (
	"hash/fnv"
	"slices"
	"strings"
)

// Limits on labels.
const (
	MaxLabel  = 40
	MaxLabels = 20
)

// FieldColor is a label's colour.
const FieldColor Field = "color"

// Color is one of [Colors].
type Color string

// Colors are those that a label can have. Red is kept for what is overdue or destructive.
var Colors = []Color{"blue", "teal", "green", "yellow", "orange", "pink", "purple", "grey"}

// Label is a name that tasks carry. Spellings that differ only by letter case are one label.
type Label struct {
	Name  string
	Color Color
	// Open counts the open tasks that carry it, among those that the viewer can see.
	Open int
}

// DefaultColor is the colour of a label that has been given none.
func DefaultColor(name string) Color {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(FoldCase(name))) // A hash never fails to write.
	return Colors[int(hash.Sum32()>>8)%len(Colors)]
}

// ColorNumber gives neighbouring ids colours that are far apart.
func ColorNumber(id int64) Color {
	return Colors[max(id-1, 0)*3%int64(len(Colors))]
}

// FreshColor is the colour for a new label: the least used one, and among those its [DefaultColor] or the next.
func FreshColor(name string, used map[Color]int) Color {
	start := slices.Index(Colors, DefaultColor(name))
	return slices.MinFunc(slices.Concat(Colors[start:], Colors[:start]), func(a, b Color) int { return used[a] - used[b] })
}

// ParseLabels reads names separated by commas, each with or without its #.
func ParseLabels(text string) ([]string, *Problem) {
	var labels []string
	for name := range strings.SplitSeq(CleanLine(text), ",") {
		name = strings.TrimLeft(FoldSpace(name), "# ")
		if name == "" {
			continue
		}
		if problem := checkRequired(name, MaxLabel); problem != nil {
			return nil, problem.about(name, LabelTooLong)
		}
		if labels = WithLabel(labels, name); len(labels) > MaxLabels {
			return nil, &Problem{Code: TooMany, Limit: MaxLabels}
		}
	}
	return labels, nil
}

// WithLabel returns the labels with one more, in the order of their names.
func WithLabel(labels []string, name string) []string {
	at, present := slices.BinarySearchFunc(labels, name, CompareNames)
	if present {
		return labels
	}
	return slices.Insert(slices.Clone(labels), at, name)
}

// WithoutLabel returns the labels but one.
func WithoutLabel(labels []string, name string) []string {
	return slices.DeleteFunc(slices.Clone(labels), func(other string) bool { return CompareNames(other, name) == 0 })
}

// CompareNames orders names whatever their letter case, and finds equal those that differ only by it.
func CompareNames(a, b string) int {
	return strings.Compare(FoldCase(a), FoldCase(b))
}
