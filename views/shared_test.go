package views

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/a-h/templ"

	"todolist/domain"
)

type askingForARight struct{}

func (askingForARight) draw(v *Viewer) templ.Component {
	v.Can(domain.TaskComment, &domain.Task{})
	return templ.NopComponent
}

func TestSharedHTMLCannotAskTheVoter(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "TASK_COMMENT") {
			t.Errorf("it ended with %s", cause)
		}
	}()
	_ = shared(&Viewer{User: &domain.User{}}, askingForARight{}).Render(t.Context(), io.Discard)
}
