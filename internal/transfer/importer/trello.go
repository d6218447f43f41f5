package importer

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"todolist/domain"
)

// FormatTrello is a board's JSON export.
const FormatTrello Format = "trello"

// What a Trello board can report.
const (
	// NoteArchivedCard's value is the card's title.
	NoteArchivedCard domain.NoteCode = "archived_card"
	// NoteMissingComments's value is how many of a card's comments the export lacks.
	NoteMissingComments domain.NoteCode = "missing_comments"
	// NoteWithoutCard's value is a comment or a checklist's name.
	NoteWithoutCard domain.NoteCode = "without_card"
)

type trelloCard struct {
	ID, Name, Desc, IDList                      string
	Due, Start, DateLastActivity, DateCompleted string
	Address, LocationName                       string
	// DueReminder is in minutes ahead of the due time, and negative for none.
	DueReminder         *trelloNumber
	Closed, DueComplete bool
	IDLabels, IDMembers []string
	Labels              []trelloNamed
	Attachments         []struct{ Name, URL string }
	Badges              struct{ Comments trelloNumber }
	CustomFieldItems    []struct {
		IDCustomField, IDValue string
		Value                  map[string]json.RawMessage
	}
}

// trelloColors gives the nearest colour. Trello's also come as _dark and _light.
var trelloColors = map[string]domain.Color{
	"green": "green", "lime": "green", "yellow": "yellow", "orange": "orange", "red": "pink", "pink": "pink",
	"purple": "purple", "blue": "blue", "sky": "teal", "black": "grey",
}

// readTrello makes a list of the board, a task of each card, and a section of each of the board's lists.
func readTrello(j *job) error {
	board, err := readTrelloBoard(j)
	if err != nil {
		return err
	}
	s, count := j.jsonStream(), 0
	err = s.document(func(section string) error {
		if section != "cards" {
			return s.skip()
		}
		return eachDecoded(s, func(line int, card trelloCard) error {
			d := j.draftAt(line)
			d.trelloFields(board, card)
			d.trelloPlace(board, card, count)
			count++
			d.trelloSchedule(card)
			d.trelloLabels(board, card)
			d.trelloParts(board, card)
			d.trelloExtras(board, card)
			return d.send()
		})
	})
	if err != nil {
		return err
	}
	for _, parts := range slices.SortedFunc(maps.Values(board.parts), func(a, b *trelloParts) int { return a.line - b.line }) {
		for _, list := range parts.checklists {
			j.note(parts.line, NoteWithoutCard, list.name)
		}
		for _, comment := range parts.comments {
			j.note(parts.line, NoteWithoutCard, comment.text)
		}
	}
	return nil
}

func (d *recordDraft) trelloFields(b *trelloBoard, card trelloCard) {
	d.Key, d.Title, d.Content = card.ID, card.Name, card.Desc
	if card.ID == "" {
		d.identifyByText(card.Name, describingFields...)
	}
	d.List = domain.RecordList{Name: b.name, Archived: b.closed, Sections: b.sections}
	d.UpdatedAt = d.instant("dateLastActivity", card.DateLastActivity)
	// An id has 24 hexadecimal digits, of which the first 8 are the second of its creation.
	if len(card.ID) == 24 {
		if seconds, err := strconv.ParseInt(card.ID[:8], 16, 64); err == nil && seconds > 0 && seconds <= d.job.Now.Unix() {
			d.CreatedAt = time.Unix(seconds, 0).UTC()
		}
	}
	if d.Done = card.DueComplete; d.Done {
		d.DoneAt = d.instant("dateCompleted", card.DateCompleted)
	} else if card.Closed || b.named[card.IDList].Closed {
		d.Done = true
		d.job.note(d.Line, NoteArchivedCard, card.Name)
	}
	for _, id := range card.IDMembers {
		d.Assignees = append(d.Assignees, cmp.Or(b.named[id].Username, id))
	}
}

// trelloPlace places the card that is at that index in the file. An archived list is no section.
func (d *recordDraft) trelloPlace(b *trelloBoard, card trelloCard, index int) {
	list := b.named[card.IDList]
	if d.formerlyLabel(strings.TrimSpace(list.Name)); list.Closed {
		d.kept = append(d.kept, labelled("list", list.Name))
	} else {
		d.Section = list.Name
	}
	d.place(b.cards.at(index))
}

func (d *recordDraft) trelloSchedule(card trelloCard) {
	zone := d.job.Now.Location()
	d.setDue("due", card.Due, zone)
	// Trello shows only the day of a start, whatever time it stores.
	start, _ := parseStampDue(card.Start, zone)
	d.startOn(domain.DueOn(start.DayIn(zone)), zone, "start", card.Start)
	// A card keeps its reminder's setting when its due date is removed.
	if minutes := card.DueReminder; minutes != nil && *minutes >= 0 && !d.Due.IsZero() && !d.remindAhead(time.Duration(*minutes)*time.Minute) {
		d.keepReminder("dueReminder", strconv.Itoa(int(*minutes)))
	}
}

func (d *recordDraft) trelloLabels(b *trelloBoard, card trelloCard) {
	labels := card.Labels
	if len(labels) == 0 {
		for _, id := range card.IDLabels {
			labels = append(labels, cmp.Or(b.named[id], trelloNamed{Name: id}))
		}
	}
	for _, label := range labels {
		// A label can be only a colour.
		name := cmp.Or(strings.TrimSpace(label.Name), label.Color)
		if name == "" {
			continue
		}
		d.Labels = append(d.Labels, name)
		if hue, _, _ := strings.Cut(label.Color, "_"); trelloColors[hue] != "" {
			if d.Colors == nil {
				d.Colors = map[string]domain.Color{}
			}
			d.Colors[name] = trelloColors[hue]
		}
	}
}

func (d *recordDraft) trelloParts(b *trelloBoard, card trelloCard) {
	parts := cmp.Or(b.parts[card.ID], &trelloParts{})
	delete(b.parts, card.ID)
	slices.SortStableFunc(parts.checklists, func(a, b trelloChecklist) int { return cmp.Compare(a.pos, b.pos) })
	for _, list := range parts.checklists {
		prefix := ""
		if len(parts.checklists) > 1 && len(list.items) > 0 && list.name != "" {
			prefix = excerpt(list.name) + ": "
		} else if list.name != "Checklist" {
			d.keep("checklist", list.name)
		}
		for _, item := range list.items {
			d.Checklist = append(d.Checklist, domain.Item{Text: prefix + item.Text, Done: item.Done})
		}
	}
	instant := func(millis int64) time.Time {
		if millis == 0 {
			return time.Time{}
		}
		return time.UnixMilli(millis).UTC()
	}
	slices.SortStableFunc(parts.comments, func(a, b trelloComment) int { return cmp.Compare(a.created, b.created) })
	for _, c := range parts.comments {
		d.Comments = append(d.Comments,
			domain.RecordComment{Author: c.author, Body: c.text, CreatedAt: instant(c.created), EditedAt: instant(c.edited)})
	}
	if missing := int(card.Badges.Comments) - len(parts.comments); missing > 0 {
		d.job.note(d.Line, NoteMissingComments, strconv.Itoa(missing))
	}
}

func (d *recordDraft) trelloExtras(b *trelloBoard, card trelloCard) {
	d.keep("location", card.LocationName)
	d.keep("address", card.Address)
	for _, file := range card.Attachments {
		if file.Name == file.URL {
			file.Name = ""
		}
		d.keep("attachment", strings.TrimSpace(file.Name+" "+file.URL))
	}
	for _, item := range card.CustomFieldItems {
		name := excerpt(cmp.Or(b.named[item.IDCustomField].Name, item.IDCustomField))
		d.keep(name, cmp.Or(b.named[item.IDValue].Name, item.IDValue))
		for _, kind := range slices.Sorted(maps.Keys(item.Value)) {
			d.keep(name, jsonText(item.Value[kind]))
		}
	}
}
