package api

import (
	"fmt"
	"net/http"
	"strconv"
	"time"

	"todolist/domain"
)

func (r registry) comments() {
	register(r, operation{"listComments", http.MethodGet, "/tasks/{id}/comments", "List a task's comments", http.StatusOK}, listComments)
	register(r, operation{"addComment", http.MethodPost, "/tasks/{id}/comments", "Comment on a task", http.StatusCreated}, addComment)
	register(r, operation{"getComment", http.MethodGet, "/comments/{id}", "Read a comment", http.StatusOK}, getComment)
	register(r, operation{"changeComment", http.MethodPatch, "/comments/{id}", "Change one's own comment", http.StatusOK}, changeComment)
	register(r, operation{"deleteComment", http.MethodDelete, "/comments/{id}", "Delete a comment for good", http.StatusNoContent}, deleteComment)
}

// Comment is a remark on a task.
type Comment struct {
	ID        int64      `json:"id"`
	Task      int64      `json:"task"`
	Author    *string    `json:"author" doc:"A username, or null once the account is deleted."`
	Body      string     `json:"body" doc:"Markdown."`
	CreatedAt time.Time  `json:"created_at"`
	EditedAt  *time.Time `json:"edited_at"`
}

// CommentFields is what can be written in a comment.
type CommentFields struct {
	Body string `json:"body" doc:"Markdown. @name notifies someone."`
}

func (c Comment) address() string { return fmt.Sprint("/comments/", c.ID) }

func newComment(team *domain.Team, c *domain.Comment) Comment {
	return Comment{
		ID: c.ID, Task: c.Task.ID, Author: username(team, c.AuthorID), Body: c.Body,
		CreatedAt: c.CreatedAt.UTC(), EditedAt: timeOrNull(c.EditedAt),
	}
}

func listComments(c *call, in *Paging) (page Page[Comment], err error) {
	reader, err := c.read()
	if err != nil {
		return page, err
	}
	task, err := reader.Task(c.ctx, c.id)
	if err != nil {
		return page, err
	}
	var after int64
	if in.Cursor != "" {
		place, _ := readCursor(in.Cursor, "comments") // A bad one gives no place.
		if after, err = strconv.ParseInt(place, 16, 64); err != nil {
			return page, errCursor
		}
	}
	comments, err := reader.CommentsAfter(c.ctx, task, after, in.limit()+1)
	if err != nil {
		return page, err
	}
	return paginate(*in, "comments", comments,
		func(comment *domain.Comment) string { return idKey(comment.ID) },
		func(comment *domain.Comment) Comment { return newComment(reader.Team, comment) })
}

func getComment(c *call, _ *none) (Comment, error) {
	return c.comment(c.id)
}

func (c *call) comment(id int64) (Comment, error) {
	reader, err := c.read()
	if err != nil {
		return Comment{}, err
	}
	comment, err := reader.Comment(c.ctx, id)
	if err != nil {
		return Comment{}, err
	}
	return newComment(reader.Team, comment), nil
}

func addComment(c *call, in *struct{ Body CommentFields }) (Comment, error) {
	comment, err := c.tasks.AddComment(c.ctx, c.by, c.id, in.Body.Body)
	if err != nil {
		return Comment{}, err
	}
	return c.comment(comment.ID)
}

// holdComment locks the path's comment and checks the preconditions.
func (c *call) holdComment(attribute domain.Attribute) error {
	if err := c.tasks.LockComment(c.ctx, c.by, c.id, attribute); err != nil {
		return err
	}
	current, err := c.comment(c.id)
	if err != nil {
		return err
	}
	return c.ifMatch(current)
}

func changeComment(c *call, in *struct{ Body CommentFields }) (Comment, error) {
	if err := c.holdComment(domain.CommentEdit); err != nil {
		return Comment{}, err
	}
	if _, err := c.tasks.EditComment(c.ctx, c.by, c.id, in.Body.Body); err != nil {
		return Comment{}, err
	}
	return c.comment(c.id)
}

func deleteComment(c *call, _ *none) (none, error) {
	err := c.holdComment(domain.CommentDelete)
	if err == nil {
		_, err = c.tasks.DeleteComment(c.ctx, c.by, c.id)
	}
	return none{}, err
}
