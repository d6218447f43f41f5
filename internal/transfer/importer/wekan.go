package importer

import (
	"cmp"
	"encoding/json"
	"strings"
)

// FormatWekan is a board's JSON export.
const FormatWekan Format = "wekan"

type wekanCard struct {
	ID                                                  string `json:"_id"`
	ListID, SwimlaneID, ParentID, UserID                string
	Title, Description                                  loose
	CreatedAt, ModifiedAt, DateLastActivity, DeletedAt  loose
	ReceivedAt, StartAt, DueAt, EndAt, DueComplete      loose
	Archived, RequestedBy, AssignedBy, SpentTime, Color loose
	LabelIDs, Members, Assignees                        []string
	Vote                                                struct{ Question loose }
	CustomFields                                        []struct {
		ID    string `json:"_id"`
		Value loose
	}
}

// readWekan makes a list of the board, a section of each of its lists, and a task of each card.
func readWekan(j *job) error {
	b := newWekanBoard()
	defer func() { b.files.discard() }()
	if err := b.read(j); err != nil {
		return err
	}
	s, sent := j.jsonStream(), map[string]bool{}
	err := s.document(func(member string) error {
		if member != "cards" && member != "subtaskItems" {
			return s.skipAnySize()
		}
		return eachDecoded(s, func(line int, card wekanCard) error {
			// A subtask that is on this board is in both arrays.
			if sent[card.ID] && card.ID != "" {
				return nil
			}
			if sent[card.ID] = true; card.DeletedAt != "" {
				j.note(line, NoteSkippedDeleted, card.Title.String())
				return nil
			}
			d := j.draftAt(line)
			d.wekanFields(b, card)
			d.wekanExtras(b, card)
			parts := b.partsOf(card.ID, line)
			parts.labels, parts.assignees = card.LabelIDs, append(card.Assignees, card.Members...)
			d.takeParts(b.board, card.ID)
			return d.send()
		})
	})
	if err == nil {
		j.noteOrphans(b.board)
	}
	return err
}

func (d *recordDraft) wekanFields(b *wekanBoard, card wekanCard) {
	d.Title, d.Content, d.List = card.Title.String(), card.Description.String(), b.list
	d.Key = "wekan " + cmp.Or(card.ID, d.Title) + " " + card.CreatedAt.String()
	d.ParentRef, d.Owner = card.ParentID, b.people[card.UserID]
	d.placeCard(b.board, card.ID, card.ListID)
	d.CreatedAt, d.UpdatedAt = card.CreatedAt.stamp(), cmp.Or(card.ModifiedAt, card.DateLastActivity).stamp()
	d.setDue("dueAt", card.DueAt.String(), d.job.Now.Location())
	d.startOnDayOf(d.instant("startAt", card.StartAt.String()))
	d.Done = card.DueComplete.isTrue()
	if end := d.instant("endAt", card.EndAt.String()); end.After(d.job.Now) {
		d.keepTime("end", end)
	} else if !end.IsZero() {
		d.Done, d.DoneAt = true, end
	}
	lane := b.lanes[card.SwimlaneID]
	if card.Archived.isTrue() || b.columns[card.ListID].archived || lane.Archived.isTrue() {
		d.archiveCard()
	}
	if len(b.lanes) > 1 {
		d.addColoredLabel(boardLabel{name: excerpt(lane.Title.String())})
	}
}

func (d *recordDraft) wekanExtras(b *wekanBoard, card wekanCard) {
	d.keepTime("received", d.instant("receivedAt", card.ReceivedAt.String()))
	d.keep("requested by", card.RequestedBy.String())
	d.keep("assigned by", card.AssignedBy.String())
	d.keep("hours spent", card.SpentTime.filled())
	d.keep("vote", card.Vote.Question.String())
	if card.Color != "white" {
		d.keep("color", card.Color.String())
	}
	for _, field := range card.CustomFields {
		var values []loose
		if json.Unmarshal([]byte(field.Value), &values) != nil {
			values = []loose{field.Value}
		}
		var texts []string
		for _, value := range values {
			texts = append(texts, cmp.Or(b.fieldNames[[2]string{field.ID, value.String()}], value.String()))
		}
		if field.Value != "" {
			d.keep(cmp.Or(b.fieldNames[[2]string{field.ID}], excerpt(field.ID)), strings.Join(texts, ", "))
		}
	}
}
