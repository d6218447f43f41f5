package demo

import (
	"context"
	"time"

	"todolist/domain"
	"todolist/internal/store"
)

type sample struct {
	// owner is empty for an anonymous task.
	owner, title, content string
	done                  bool
}

// samples are oldest first.
var samples = []sample{
	{title: "Archive last year’s invoices", done: true},
	{title: "Replace the meeting room’s projector lamp", content: "The spare is in the cupboard by the printer."},
	{owner: "admin", title: "Move the team to the new task manager", done: true},
	{owner: "user", title: "Book the room for the quarterly review", done: true},
	{title: "Mettre à jour le livret d’accueil"},
	{owner: "admin", title: "Test a restore of last night’s backup", content: "Restore it on the spare machine and sign in."},
	{owner: "user", title: "Order coffee and printer paper", done: true},
	{owner: "admin", title: "Renew the domain name", content: "For two years this time.\nAsk for an invoice."},
	{owner: "user", title: "Send the weekly report"},
	{owner: "user", title: "Préparer l’échéancier du projet", content: "Trois jalons : maquettes, recette, mise en ligne."},
	{owner: "admin", title: "Review the supplier contracts"},
	{owner: "user", title: "Fix the broken link on the pricing page"},
	{owner: "admin", title: "Plan the spring release", content: "Agree on the scope first, then on the date."},
	{owner: "user", title: "Send the quote for the new website", content: "Include hosting and one year of support."},
}

func seedTasks(ctx context.Context, tx *store.Store, people map[string]*domain.Person, now time.Time) error {
	for i, s := range samples {
		created := now.Add(-time.Duration(len(samples)-i) * 17 * time.Hour)
		task := &domain.Task{
			Owner: people[s.owner], TaskState: domain.TaskState{Title: s.title, Content: s.content},
			CreatedAt: created, UpdatedAt: created,
		}
		if s.done {
			task.UpdatedAt = created.Add(5 * time.Hour)
			task.SetDone(true, task.UpdatedAt)
		}
		if err := tx.InsertTask(ctx, task); err != nil {
			return err
		}
	}
	return nil
}
