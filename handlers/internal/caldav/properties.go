package caldav

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/transfer/vtodo"
	"todolist/views/route"
)

const todoType = "text/calendar; charset=utf-8; component=VTODO"

var (
	displayName   = dav("displayname")
	calendarColor = xml.Name{Space: nsApple, Local: "calendar-color"}
	calendarData  = cal("calendar-data")
)

// properties are a resource's, as XML. Each is worked out only if it is asked for.
type properties map[xml.Name]func() string

func fixed(inner ...string) func() string {
	return func() string { return strings.Join(inner, "") }
}

// selection is the properties that a request asks for.
type selection struct {
	// names is nil for all of them.
	names     []xml.Name
	namesOnly bool
}

func selectionOf(body *node) (s selection, err error) {
	s.namesOnly = body.child(dav("propname")) != nil
	for _, property := range body.child(dav("prop")).elements() {
		if !slices.Contains(s.names, property.name) {
			s.names = append(s.names, property.name)
		}
		if len(s.names) > maxProperties || len(property.name.Local)+len(property.name.Space) > maxName {
			return s, badRequest("A request can name %d properties, in %d bytes each.", maxProperties, maxName)
		}
	}
	return s, nil
}

// answer is the response for one resource.
func (s selection) answer(path string, all properties) string {
	names := s.names
	if names == nil {
		names = slices.SortedFunc(maps.Keys(all), func(a, b xml.Name) int { return cmp.Compare(a.Local, b.Local) })
		names = slices.DeleteFunc(names, func(name xml.Name) bool { return name == calendarData })
	}
	var found, absent []string
	for _, name := range names {
		switch value := all[name]; {
		case value == nil:
			absent = append(absent, element(name))
		case s.namesOnly:
			found = append(found, element(name))
		default:
			found = append(found, element(name, value()))
		}
	}
	return response(path, propstat(fiber.StatusOK, found), propstat(fiber.StatusNotFound, absent))
}

func (r *request) privileges(granted map[string]bool) func() string {
	return func() string {
		names := []string{"read", "read-current-user-privilege-set"}
		for _, name := range slices.Sorted(maps.Keys(granted)) {
			if granted[name] && !r.token.ReadOnly {
				names = append(names, name)
			}
		}
		var set strings.Builder
		for _, name := range names {
			set.WriteString(element(dav("privilege"), element(dav(name))))
		}
		return set.String()
	}
}

// folderProperties are those of an entry, the principal or the home. Clients look for the principal on any of them.
func (r *request) folderProperties(of kind) properties {
	me := fixed(href(r.principalPath()))
	all := properties{
		dav("resourcetype"): fixed(element(dav("collection"))), displayName: fixed(escape(r.user.Name())),
		dav("current-user-principal"): me, dav("principal-URL"): me, dav("owner"): me,
		cal("calendar-home-set"):          fixed(href(r.homePath())),
		dav("principal-collection-set"):   fixed(href(r.BaseURL.Path + route.CalDAV.Path() + "principals/")),
		dav("supported-report-set"):       fixed(),
		dav("current-user-privilege-set"): r.privileges(map[string]bool{"bind": of == home, "unbind": of == home}),
	}
	if of == principal {
		all[dav("resourcetype")] = fixed(element(dav("collection")), element(dav("principal")))
		all[cal("calendar-user-address-set")] = fixed(href((&url.URL{Scheme: "mailto", Opaque: r.user.Email}).String()), href(r.principalPath()))
	}
	if of == home {
		all[cal("supported-calendar-component-sets")] = fixed(element(cal("supported-calendar-component-set"), onlyTodos))
	}
	return all
}

const onlyTodos = `<C:comp name="VTODO"/>`

func (r *request) listProperties(list *domain.List, position store.LogPosition) properties {
	me, open := fixed(href(r.principalPath())), domain.Can(r.user, domain.ListAdd, list)
	var reports []string
	for _, name := range []xml.Name{cal("calendar-multiget"), cal("calendar-query"), dav("sync-collection")} {
		reports = append(reports, element(dav("supported-report"), element(dav("report"), element(name))))
	}
	token := fixed(syncToken{upTo: position}.String())
	all := properties{
		dav("resourcetype"): fixed(element(dav("collection")), element(cal("calendar"))),
		displayName:         fixed(escape(cmp.Or(list.Name, r.locale().T("lists.default")))),
		// Apple takes a calendar with another owner for one that is shared in its own way.
		dav("current-user-principal"): me, dav("owner"): me,
		dav("supported-report-set"):             fixed(reports...),
		cal("supported-calendar-component-set"): fixed(onlyTodos),
		cal("supported-calendar-data"):          fixed(`<C:calendar-data content-type="text/calendar" version="2.0"/>`),
		cal("max-resource-size"):                fixed(fmt.Sprint(vtodo.MaxSize)),
		dav("sync-token"):                       token,
		{Space: nsServer, Local: "getctag"}:     token,
		dav("current-user-privilege-set"): r.privileges(map[string]bool{
			"write": open, "write-content": open, "bind": open, "unbind": open,
			"write-properties": open && domain.Can(r.user, domain.ListManage, list),
		}),
	}
	for _, name := range personal {
		if value, set := r.own[list.ID].Properties[keyOf(name)]; set {
			all[name] = fixed(escape(value))
		}
	}
	// A client's own shade is shown for as long as it stands for the list's colour.
	if nearestColor(r.own[list.ID].Properties[keyOf(calendarColor)]) != list.ShownColor() {
		all[calendarColor] = fixed(shades[list.ShownColor()] + "FF")
	}
	return all
}

// todoOf is worked out at most once.
func (r *request) todoOf(item *domain.CalendarItem) func() *vtodo.Todo {
	return sync.OnceValue(func() *vtodo.Todo { return vtodo.Of(item, r.reader.Now.Location()) })
}

func (r *request) itemProperties(item *domain.CalendarItem, todo func() *vtodo.Todo) properties {
	open := domain.Can(r.user, domain.ListAdd, r.list)
	return properties{
		dav("resourcetype"):               fixed(),
		dav("getcontenttype"):             fixed(todoType),
		dav("getetag"):                    item.ETag, // It has nothing that text must escape.
		dav("getlastmodified"):            func() string { return item.UpdatedAt.UTC().Format(http.TimeFormat) },
		dav("current-user-principal"):     func() string { return href(r.principalPath()) },
		dav("current-user-privilege-set"): r.privileges(map[string]bool{"write-content": open}),
		calendarData:                      func() string { return escape(todo().String()) },
	}
}
