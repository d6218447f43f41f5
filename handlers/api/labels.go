package api

import (
	"net/http"
	"net/url"

	"todolist/domain"
)

func (r registry) labels() {
	register(r, operation{"listLabels", http.MethodGet, "/labels", "List the labels of the tasks in sight", http.StatusOK}, listLabels)
	register(r, operation{"getLabel", http.MethodGet, "/labels/{name}", "Read a label", http.StatusOK}, getLabel)
	register(r, operation{"changeLabel", http.MethodPatch, "/labels/{name}", "Give a label its colour", http.StatusOK}, changeLabel)
}

// Label is a name that tasks carry. It exists for as long as one does.
type Label struct {
	Name  string `json:"name"`
	Color color  `json:"color"`
	Open  int    `json:"open_count" doc:"How many open tasks in the user's sight carry it."`
}

// LabelFields is what can be written in a label.
type LabelFields struct {
	Color color `json:"color"`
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

func changeLabel(c *call, in *labelChange) (Label, error) {
	if err := c.store.LockLabel(c.ctx, in.name()); err != nil {
		return Label{}, err
	}
	current, err := getLabel(c, &in.LabelPath)
	if err == nil {
		err = c.ifMatch(current)
	}
	if err == nil {
		err = c.tasks.SetLabelColor(c.ctx, c.by, in.name(), domain.Color(in.Body.Color))
	}
	if err != nil {
		return Label{}, err
	}
	return getLabel(c, &in.LabelPath)
}
