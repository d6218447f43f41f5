package handlers

import (
	"cmp"
	"strings"

	"github.com/a-h/templ"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
)

func quickAddForm(r *request) error {
	list, err := r.list(r.place())
	if err != nil {
		return err
	}
	list.Add = r.form
	r.announce(list.Place.Path())
	return r.show(views.TaskListPage(r.viewer(), list, nil))
}

func quickAdd(r *request) error {
	outcome, err := r.Tasks.QuickAdd(r.ctx, r.caller(), []string{r.value(views.QuickName)}, r.quick(r.form.Values[views.PlainName]))
	if err != nil {
		return err
	}
	return r.created(r.originPlace(), outcome)
}

func quickPreview(r *request) error {
	plain, word := r.queryValues(views.PlainName), domain.CleanSearch(r.c.Query(views.WordName))
	var labels []*domain.Label
	var err error
	if strings.HasPrefix(word, "#") {
		if labels, err = r.reader.Labels(r.ctx); err != nil {
			return err
		}
	}
	result := r.reader.Preview(r.c.Query(views.QuickName), r.quick(plain))
	return r.render(templ.Join(views.Preview(r.viewer(), result), views.Suggestions(r.viewer(), result, word, plain, labels)))
}

func severalForm(r *request) error {
	return r.showPane(views.SeveralPane(r.viewer(), r.place(), r.form))
}

func severalAdd(r *request) error {
	lines, problem := domain.QuickLines(r.value(views.LinesName))
	if problem != nil {
		return domain.Invalid{domain.FieldQuick: *problem}
	}
	outcome, err := r.Tasks.QuickAdd(r.ctx, r.caller(), lines, r.quick(nil))
	if err != nil {
		return err
	}
	return r.created(r.place().List(), outcome)
}

func (r *request) quick(plain []string) tasks.Quick {
	in := r.place().Query
	in.Section = cmp.Or(r.value(views.InName), in.Section)
	typedAt, _ := r.typedAt()
	return tasks.Quick{TypedAt: typedAt, Language: r.viewer().Code, In: in, Plain: plain, TeamList: r.viewer().T("lists.default")}
}
