package handlers

import (
	"net/url"

	"todolist/domain"
	"todolist/views"
	"todolist/views/route"
)

func commentAdd(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	if _, err := r.Tasks.AddComment(r.ctx, r.caller(), id, r.value(views.CommentName)); err != nil {
		return err
	}
	return r.returnTo(r.place(), &views.Flash{Key: "flash.commented"})
}

func commentEditForm(r *request) error {
	comment, err := r.comment(domain.CommentEdit)
	if err != nil {
		return err
	}
	if !r.form.Returned {
		r.form.Values = url.Values{views.CommentName: {comment.Body}}
	}
	return r.showPane(views.CommentEditPane(r.viewer(), r.place(), comment, r.form))
}

func commentEdit(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	comment, err := r.Tasks.EditComment(r.ctx, r.caller(), id, r.value(views.CommentName))
	if err != nil {
		return err
	}
	return r.returnTo(r.place().OpenOnPage(route.Task, comment.Task.ID), &views.Flash{Key: "flash.saved"})
}

func commentDeleteForm(r *request) error {
	comment, err := r.comment(domain.CommentDelete)
	if err != nil {
		return err
	}
	return r.showPane(views.CommentDeletePane(r.viewer(), r.place(), comment, r.form))
}

func commentDelete(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	comment, err := r.Tasks.DeleteComment(r.ctx, r.caller(), id)
	if err != nil {
		return err
	}
	return r.returnTo(r.place().OpenOnPage(route.Task, comment.Task.ID), &views.Flash{Key: "flash.comment_deleted"})
}

// comment is the one that the path names, if the voter grants the attribute.
func (r *request) comment(attribute domain.Attribute) (*domain.Comment, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	comment, err := r.reader.Comment(r.ctx, id)
	if err == nil && !r.viewer().Can(attribute, comment) {
		return nil, domain.ErrForbidden
	}
	return comment, err
}
