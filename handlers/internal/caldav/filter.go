package caldav

import (
	"slices"
	"strings"
	"time"

	"github.com/emersion/go-ical"

	"todolist/internal/transfer/vtodo"
)

// maxFilters bounds the elements of a query's filter, each of which is tried on every task.
const maxFilters = 50

const instantLayout = "20060102T150405Z"

// spanOf reads a time-range. An end that it does not give is zero.
func spanOf(n *node) (from, to time.Time, valid bool) {
	from, fromErr := time.Parse(instantLayout, n.attribute("start"))
	to, toErr := time.Parse(instantLayout, n.attribute("end"))
	return from, to, (fromErr == nil || n.attribute("start") == "") && (toErr == nil || n.attribute("end") == "")
}

func checkFilter(n *node) (count int, valid bool) {
	if n == nil {
		return 0, true
	}
	_, _, valid = spanOf(n)
	for _, child := range n.children {
		below, ok := checkFilter(child)
		count, valid = count+below, valid && ok
	}
	return count + 1, valid
}

// passes applies the filter of a calendar-query.
func passes(filter *node, todo *vtodo.Todo) bool {
	return hasComponent(filter, []*ical.Component{todo.Calendar}, todo)
}

// some reports whether one of the values passes every condition of a filter, or else there is none and it asks for that.
func some[V any](filter *node, values []V, holds func(condition *node, value V) bool) bool {
	if filter.child(cal("is-not-defined")) != nil {
		return len(values) == 0
	}
	return slices.ContainsFunc(values, func(value V) bool {
		return !slices.ContainsFunc(filter.children, func(condition *node) bool { return !holds(condition, value) })
	})
}

func hasComponent(filter *node, among []*ical.Component, todo *vtodo.Todo) bool {
	named := slices.DeleteFunc(slices.Clone(among), func(c *ical.Component) bool { return !strings.EqualFold(c.Name, filter.attribute("name")) })
	return some(filter, named, func(condition *node, c *ical.Component) bool {
		switch condition.name {
		case cal("comp-filter"):
			return hasComponent(condition, c.Children, todo)
		case cal("prop-filter"):
			return some(condition, c.Props.Values(condition.attribute("name")), propertyHolds)
		case cal("time-range"):
			from, to, _ := spanOf(condition)
			return c.Name != ical.CompToDo || todo.Overlaps(from, to)
		}
		return true
	})
}

func propertyHolds(condition *node, prop ical.Prop) bool {
	switch condition.name {
	case cal("param-filter"):
		return some(condition, prop.Params.Values(condition.attribute("name")), matchesText)
	case cal("time-range"):
		from, to, _ := spanOf(condition)
		at, err := prop.DateTime(time.UTC)
		return err == nil && !at.Before(from) && (to.IsZero() || at.Before(to))
	}
	return matchesText(condition, vtodo.Text(prop.Value))
}

func matchesText(condition *node, text string) bool {
	wanted := condition.value()
	if condition.attribute("collation") != "i;octet" {
		text, wanted = strings.ToLower(text), strings.ToLower(wanted)
	}
	return strings.Contains(text, wanted) != (condition.attribute("negate-condition") == "yes")
}
