package importer

import (
	"cmp"
	"strconv"
	"time"

	"todolist/domain"
)

// FormatPlanka is what Planka's API answers for a board, in version 1 or 2.
const FormatPlanka Format = "planka"

// NoteCommentsNotInFile quotes the title of a card that has comments, or that of a board whose cards do not say.
const NoteCommentsNotInFile domain.NoteCode = "comments_not_in_file"

type plankaCard struct {
	ID, ListID, CreatorUserID, Name, Description loose
	DueDate, CreatedAt, UpdatedAt, CommentsTotal loose
	IsClosed, IsDueCompleted, IsDueDateCompleted loose
	Stopwatch                                    struct{ Total loose }
}

// readPlanka makes a list of the board, a section of each of its lists, and a task of each card.
func readPlanka(j *job) error {
	b, err := readPlankaBoard(j)
	if err != nil {
		return err
	}
	s, uncounted := j.jsonStream(), false
	err = s.document(func(member string) error {
		if member != "included" {
			return s.skipAnySize()
		}
		return s.members(func(array string) error {
			if array != "cards" {
				return s.skipAnySize()
			}
			return eachDecoded(s, func(line int, card plankaCard) error {
				if b.trash[card.ListID] {
					j.note(line, NoteSkippedDeleted, card.Name.String())
					return nil
				}
				uncounted = uncounted || card.CommentsTotal == ""
				d := j.draftAt(line)
				d.plankaFields(b, card)
				return d.send()
			})
		})
	})
	if err != nil {
		return err
	}
	if j.noteOrphans(b.board); uncounted {
		j.note(0, NoteCommentsNotInFile, b.list.Name)
	} else if j.tasks == 0 {
		j.note(0, NoteEmptyList, b.list.Name)
	}
	return nil
}

func (d *recordDraft) plankaFields(b *plankaBoard, card plankaCard) {
	d.Title, d.Content, d.List = card.Name.String(), card.Description.String(), b.list
	d.Key, d.Owner = "planka "+cmp.Or(card.ID, card.Name).String(), b.people[card.CreatorUserID.String()]
	d.placeCard(b.board, card.ID.String(), card.ListID.String())
	d.CreatedAt, d.UpdatedAt = card.CreatedAt.stamp(), card.UpdatedAt.stamp()
	d.setDue("dueDate", card.DueDate.String(), d.job.Now.Location())
	column := b.columns[card.ListID.String()]
	if d.Done = column.closed || card.IsClosed.isTrue() || card.IsDueCompleted.isTrue() || card.IsDueDateCompleted.isTrue(); column.archived {
		d.archiveCard()
	}
	if seconds := card.Stopwatch.Total.number(); seconds > 0 {
		d.keep("stopwatch", (time.Duration(seconds) * time.Second).String())
	}
	d.takeParts(b.board, card.ID.String())
	if missing := int(card.CommentsTotal.number()) - len(d.Comments); missing > 0 {
		d.job.note(d.Line, NoteCommentsNotInFile, d.Title+" ("+strconv.Itoa(missing)+")")
	}
}
