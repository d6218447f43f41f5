package api

import (
	"errors"

	"todolist/domain"
)

// checkVisible follows the task to the list that it is in now. One that has been purged stays with its last list.
func (t Task) checkVisible(c *call) error {
	return c.checkTaskVisible(t.ID, t.List)
}

func (comment Comment) checkVisible(c *call) error {
	return c.checkTaskVisible(comment.Task, 0)
}

func (l List) checkVisible(c *call) error {
	reader, err := c.read()
	if err == nil {
		_, err = reader.List(l.ID)
	}
	return err
}

func (User) checkVisible(c *call) error {
	if !c.by.User.Has(domain.RoleAdmin) {
		return domain.ErrForbidden
	}
	return nil
}

func (c *call) checkTaskVisible(id, lastList int64) error {
	listID, err := c.tasks.ListOfTask(c.ctx, id)
	if errors.Is(err, domain.ErrNotFound) {
		listID, err = lastList, nil
	}
	if err != nil {
		return err
	}
	return List{ID: listID}.checkVisible(c)
}
