package caldav

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views/route"
)

// personal are the properties that are kept for each user, as text. Tasks.org sets its icon along with a list's name,
// and one refusal would fail both.
var personal = []xml.Name{
	calendarColor, {Space: nsApple, Local: "calendar-order"}, {Space: "http://org.tasks/ns/", Local: "x-calendar-icon"}, cal("calendar-description"),
}

// maxPersonal is in bytes.
const maxPersonal = 1000

func keyOf(name xml.Name) string {
	return name.Space + " " + name.Local
}

// listEdit is a list's settings, on their way to being changed.
type listEdit struct {
	domain.ListSettings
	own domain.CalendarSettings
	// manages is set if the user may change the list itself.
	manages bool
}

// set reports whether a property can be given that value. An empty one removes it.
func (e *listEdit) set(name xml.Name, value string) bool {
	switch color := nearestColor(value); {
	case name == displayName:
		e.Name = value
		return e.manages && value != ""
	case !slices.Contains(personal, name) || len(value) > maxPersonal:
		return false
	case name == calendarColor && (!e.manages || (color == "" && value != "")):
		return false
	case name == calendarColor:
		e.Color = color
	}
	if delete(e.own.Properties, keyOf(name)); value != "" {
		e.own.Properties[keyOf(name)] = value
	}
	return true
}

// makeList makes a members-only list, since whoever makes one on a phone has no way to say who may see it.
func (r *request) makeList() error {
	body, err := readXML(r.c.Body())
	if err != nil {
		return err
	}
	asked := body.child(dav("set")).child(dav("prop"))
	components, types := asked.child(cal("supported-calendar-component-set")).elements(), asked.child(dav("resourcetype"))
	digits, byID := strings.CutPrefix(r.listName, listPrefix)
	_, isID := route.ParseID(digits)
	switch {
	case r.list != nil:
		return &violation{status: fiber.StatusMethodNotAllowed, condition: dav("resource-must-be-null")}
	case byID && isID:
		return forbidden(cal("calendar-collection-location-ok"))
	case r.c.Method() == "MKCOL" && types.child(cal("calendar")) == nil:
		return forbidden(dav("valid-resourcetype"))
	case len(components) > 0 && !slices.ContainsFunc(components, func(c *node) bool { return strings.EqualFold(c.attribute("name"), "VTODO") }):
		return forbidden(cal("supported-calendar-component"))
	}
	edit := listEdit{domain.ListSettings{MembersOnly: true}, domain.CalendarSettings{Name: r.listName, Properties: map[string]string{}}, true}
	for _, property := range asked.elements() {
		edit.set(property.name, property.value()) // Clients also send a time zone and more, which a list does without.
	}
	edit.Name = cmp.Or(edit.Name, domain.FirstRunes(r.listName, domain.MaxListName))
	r.c.Status(fiber.StatusCreated).Set(fiber.HeaderLocation, r.homePath()+url.PathEscape(r.listName)+"/")
	return r.Tasks.SaveCalendar(r.ctx, r.user, 0, &edit.ListSettings, edit.own)
}

// proppatch sets all the properties or none, and says which were refused.
func (r *request) proppatch() error {
	body, err := readXML(r.c.Body())
	if err != nil {
		return err
	}
	var edit listEdit
	if r.kind == collection {
		edit = listEdit{r.list.ListSettings, r.own[r.list.ID], domain.Can(r.user, domain.ListManage, r.list) && !r.list.Archived}
		edit.own.Properties = map[string]string{}
		maps.Copy(edit.own.Properties, r.own[r.list.ID].Properties)
	}
	var taken, refused []string
	for _, instruction := range body.elements() {
		for _, property := range instruction.child(dav("prop")).elements() {
			if r.kind == collection && (edit.set(property.name, property.value()) || r.isShown(property)) {
				taken = append(taken, element(property.name))
			} else {
				refused = append(refused, element(property.name))
			}
		}
	}
	if count := len(taken) + len(refused); count == 0 || count > maxProperties {
		return badRequest("Set from 1 to %d properties.", maxProperties)
	}
	outcome := propstat(fiber.StatusForbidden, refused) + propstat(fiber.StatusFailedDependency, taken)
	if len(refused) == 0 {
		if outcome, err = r.saveList(edit, taken); err != nil {
			return err
		}
	}
	answer := response(r.c.Path(), outcome)
	return r.multistatus(func(_ context.Context, send func(string) error) error { return send(answer) })
}

// isShown reports whether a client sets a list's name to what it is already, as some do along with another property.
func (r *request) isShown(property *node) bool {
	return property.name == displayName && r.list.Called(property.value())
}

func (r *request) saveList(edit listEdit, names []string) (outcome string, err error) {
	settings := &edit.ListSettings
	if !edit.manages || (edit.Name == r.list.Name && edit.Color == r.list.Color) {
		settings = nil
	}
	err = r.Tasks.SaveCalendar(r.ctx, r.user, r.list.ID, settings, edit.own)
	if problems, invalid := errors.AsType[domain.Invalid](err); invalid {
		return propstat(fiber.StatusForbidden, names) + element(dav("responsedescription"), escape(r.locale().Problem(problems.First()))), nil
	}
	return propstat(fiber.StatusOK, names), err
}

// deleteList sends its tasks to the trash.
func (r *request) deleteList() error {
	r.c.Status(fiber.StatusNoContent)
	_, err := r.Tasks.DeleteList(r.ctx, r.caller(), r.list.ID, tasks.Fate{Trash: true})
	return err
}
