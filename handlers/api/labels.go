package api

import (
	"net/http"
	"net/url"

	"todolist/domain"
)

func (r registry) labels() {
	register(r, operation{"listLabels", http.MethodGet, "/labels", "List the labels of the tasks in sight", http.StatusOK}, listLabels)
	register(r, operation{"getLabel", http.MethodGet, "/labels/{name}", "Read a label", http.StatusOK}, getLabel)
	register(r, operation{"changeLabel", http.MethodPatch, "/labels/{name}", "Colour, rename or merge a label", http.StatusOK}, changeLabel)
	register(r, operation{"deleteLabel", http.MethodDelete, "/labels/{name}", "Take a label off the tasks that the user may edit", http.StatusNoContent}, deleteLabel)
}

// Label is a name that tasks carry. It exists for as long as one does.
type Label struct {
	Name  string `json:"name"`
	Color color  `json:"color"`
	Open  int    `json:"open_count" doc:"How many open tasks in the user's sight carry it."`
}

// LabelFields is what can be written in a label.
type LabelFields struct {
	Color color            `json:"color,omitzero"`
	Name  optional[string] `json:"name,omitzero" doc:"It changes on the tasks that the user may edit. Another label's name merges the two."`
}

// LabelPath names a label.
type LabelPath struct {
	Escaped string `path:"name" doc:"In any letter case."`
}

// name is unescaped only here, after routing, since it may hold a slash.
func (p LabelPath) name() string {
	name, _ := url.PathUnescape(p.Escaped) // A bad escape gives the empty name, which no label has.
	return name
}

func (l Label) address() string { return "/labels/" + url.PathEscape(l.Name) }

func newLabel(l *domain.Label) Label {
	return Label{Name: l.Name, Color: color(l.Color), Open: l.Open}
}

func listLabels(c *call, in *Paging) (page Page[Label], err error) {
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	labels, err := reader.Labels(c.ctx)
	if err != nil {
		return page, err
	}
	return paginate(*in, "labels", labels, func(label *domain.Label) string { return domain.FoldCase(label.Name) }, newLabel)
}

func getLabel(c *call, in *LabelPath) (Label, error) {
	reader, err := c.read()
	if err != nil {
		return Label{}, err
	}
	label, err := reader.Label(c.ctx, in.name())
	if err != nil {
		return Label{}, err
	}
	return newLabel(label), nil
}

type labelChange struct {
	LabelPath
	Body LabelFields
}

// lockLabel holds the path's label, and checks the request's preconditions.
func (c *call) lockLabel(in *LabelPath) error {
	if err := c.store.LockLabel(c.ctx, in.name()); err != nil {
		return err
	}
	current, err := getLabel(c, in)
	if err != nil {
		return err
	}
	return c.ifMatch(current)
}

func changeLabel(c *call, in *labelChange) (Label, error) {
	if in.Body.Color == "" && !in.Body.Name.sent {
		return Label{}, domain.Invalid{domain.FieldColor: {Code: domain.Blank}}
	}
	name, err := in.name(), c.lockLabel(&in.LabelPath)
	if err == nil && in.Body.Name.sent {
		name, _, err = c.tasks.RenameLabel(c.ctx, c.by, name, in.Body.Name.value)
	}
	if err == nil && in.Body.Color != "" {
		err = c.tasks.SetLabelColor(c.ctx, c.by, name, domain.Color(in.Body.Color))
	}
	if err != nil {
		return Label{}, err
	}
	return getLabel(c, &LabelPath{url.PathEscape(name)})
}

func deleteLabel(c *call, in *LabelPath) (none, error) {
	err := c.lockLabel(in)
	if err == nil {
		_, err = c.tasks.DeleteLabel(c.ctx, c.by, in.name())
	}
	return none{}, err
}
