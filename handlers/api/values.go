package api

import (
	"encoding/json"
	"reflect"
	"strconv"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"todolist/domain"
)

// optional is a field that can be left out, which changes nothing, or be null, which stands for its zero value.
type optional[V any] struct {
	sent  bool
	value V
}

func (o *optional[V]) UnmarshalJSON(data []byte) error {
	*o = optional[V]{sent: true}
	return json.Unmarshal(data, &o.value)
}

// Schema is that of the value, or null.
func (*optional[V]) Schema(r huma.Registry) *huma.Schema {
	schema := *r.Schema(reflect.TypeFor[V](), true, "")
	schema.Nullable = true
	if schema.Enum != nil {
		schema.Enum = append(schema.Enum, nil)
	}
	return &schema
}

// or is the value sent, or else the one given.
func (o optional[V]) or(unchanged V) V {
	if o.sent {
		return o.value
	}
	return unchanged
}

// choices is the schema of a string that is one of the domain's.
func choices[V any](values []V, name func(V) string) *huma.Schema {
	schema := &huma.Schema{Type: huma.TypeString}
	for _, value := range values {
		schema.Enum = append(schema.Enum, name(value))
	}
	return schema
}

func spelled[S ~string](s S) string { return string(s) }

// The strings whose values the domain lists.
type (
	priority  string
	color     string
	role      string
	language  string
	dueFilter string
	order     string
)

func (priority) Schema(huma.Registry) *huma.Schema {
	return choices(domain.Priorities, domain.Priority.String)
}
func (color) Schema(huma.Registry) *huma.Schema     { return choices(domain.Colors, spelled) }
func (role) Schema(huma.Registry) *huma.Schema      { return choices(domain.AssignableRoles, spelled) }
func (language) Schema(huma.Registry) *huma.Schema  { return choices(domain.Languages, spelled) }
func (dueFilter) Schema(huma.Registry) *huma.Schema { return choices(domain.DueFilters, spelled) }
func (order) Schema(huma.Registry) *huma.Schema     { return choices(domain.Sorts, spelled) }

func textOrNull(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func timeOrNull(t time.Time) *time.Time {
	if t.IsZero() {
		return nil
	}
	return new(t.UTC())
}

// username is null for an account that has been deleted.
func username(team *domain.Team, id int64) *string {
	if user := team.User(id); user != nil {
		return &user.Username
	}
	return nil
}

func usernames(team *domain.Team, ids []int64) []string {
	names := []string{}
	for _, id := range ids {
		if name := username(team, id); name != nil {
			names = append(names, *name)
		}
	}
	return names
}

func userIDs(team *domain.Team, names []string) (ids []int64, problem *domain.Problem) {
	for _, name := range names {
		user := team.UserNamed(name)
		if user == nil {
			return nil, domain.Naming(domain.NoSuchName, name)
		}
		ids = append(ids, user.ID)
	}
	return ids, nil
}

// each maps values to their representations. It never returns nil, which JSON would write as null.
func each[V, R any](values []V, represent func(V) R) []R {
	all := make([]R, len(values))
	for i, value := range values {
		all[i] = represent(value)
	}
	return all
}

// useZone makes the call read days and times in the named zone, if there is a name.
func (c *call) useZone(field domain.Field, name string) error {
	if c.by.Zone = domain.Zone(name); c.by.Zone == nil && name != "" {
		return domain.Invalid{field: *domain.Naming(domain.NoSuchName, name)}
	}
	if name == "" && c.by.User.HomeZone() == domain.UnknownZone {
		c.c.Set("Todolist-Assumed-Timezone", "UTC")
	}
	return nil
}

func idOrNull(id int64) *int64 {
	if id == 0 {
		return nil
	}
	return &id
}

func idText(id *int64) string {
	if id == nil {
		return ""
	}
	return strconv.FormatInt(*id, 10)
}
