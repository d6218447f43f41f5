package domain

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// The notes that [Record.Fit] and the import itself give.
const (
	NoteCharacters    NoteCode = "characters_replaced"
	NoteNoTitle       NoteCode = "title_missing"
	NoteTitleCut      NoteCode = "title_cut"
	NoteContentCut    NoteCode = "content_cut"
	NoteLabelMoved    NoteCode = "label_moved"
	NoteItemMoved     NoteCode = "item_moved"
	NoteListCut       NoteCode = "list_name_cut"
	NoteFileLost      NoteCode = "file_lost"
	NoteFileTooLarge  NoteCode = "file_over_limit"
	NoteSectionLost   NoteCode = "section_lost"
	NoteSectionCut    NoteCode = "section_name_cut"
	NoteSubtaskRaised NoteCode = "subtask_raised"
	NoteParentLost    NoteCode = "parent_lost"
	NoteCommentsCut   NoteCode = "comments_cut"
	NoteTimeDropped   NoteCode = "time_dropped"
	NoteUnknownPerson NoteCode = "person_unknown"
	NoteNotYourself   NoteCode = "person_not_yourself"
	NoteNotAMember    NoteCode = "person_not_a_member"
	NoteNotAssigned   NoteCode = "person_not_assigned"
)

// Fit returns the record within the product's limits. What does not fit where it was goes into the content,
// and what does not fit there into comments; each such move is reported. A record that fits is unchanged.
func (r Record) Fit(report func(ImportNote)) Record {
	f := fitting{Record: r, report: report}
	f.Content = CleanText(f.storable(f.Content))
	f.fitTitle()
	f.fitLabels()
	f.fitChecklist()
	f.fitComments()
	f.List.Name = CleanLine(f.storable(f.List.Name))
	if name := f.List.Name; checkText(name, MaxListName) != nil {
		f.List.Name = CleanLine(FirstRunes(name, MaxListName))
		f.note(NoteListCut, name)
	}
	for _, t := range []*time.Time{&f.CreatedAt, &f.UpdatedAt, &f.DoneAt, &f.DeletedAt} {
		f.fitTime(t)
	}
	if !f.Due.IsZero() && !f.Due.Valid() {
		f.note(NoteTimeDropped, f.Due.String())
		f.Due = Due{}
	}
	if !f.Done {
		f.DoneAt = time.Time{}
	}
	return f.Record
}

type fitting struct {
	Record
	report func(ImportNote)
}

func (f *fitting) note(code NoteCode, value string) {
	f.report(ImportNote{Line: f.Line, Code: code, Value: Naming("", value).Value})
}

func (f *fitting) storable(text string) string {
	if !Storable(text) {
		f.note(NoteCharacters, text)
	}
	return MakeStorable(text)
}

// spill keeps a text in the content.
func (f *fitting) spill(code NoteCode, text string) {
	f.note(code, text)
	f.Content = strings.TrimLeft(f.Content+"\n"+text, "\n")
}

func (f *fitting) fitTitle() {
	f.Title = CleanLine(f.storable(f.Title))
	if !strings.ContainsFunc(f.Title, isVisible) {
		firstLine, _, _ := strings.Cut(strings.TrimSpace(f.Content), "\n")
		if f.Title = CleanLine(FirstRunes(firstLine, 80)); !strings.ContainsFunc(f.Title, isVisible) {
			f.Title = "…"
		}
		f.note(NoteNoTitle, f.Title)
	}
	if whole := f.Title; utf8.RuneCountInString(whole) > MaxTitle {
		f.Title, f.Content = FirstRunes(whole, MaxTitle-1)+"…", CleanText(whole+"\n\n"+f.Content)
		f.note(NoteTitleCut, whole)
	}
}

func (f *fitting) fitLabels() {
	var labels, moved []string
	for _, name := range f.Labels {
		name = f.storable(name)
		parsed, problem := ParseLabels(strings.ReplaceAll(name, ",", " "))
		switch {
		case problem != nil || (len(parsed) > 0 && len(WithLabel(labels, parsed[0])) > MaxLabels):
			moved = append(moved, "#"+CleanLine(name))
		case len(parsed) > 0:
			labels = WithLabel(labels, parsed[0])
		}
	}
	if f.Labels = labels; len(moved) > 0 {
		f.spill(NoteLabelMoved, strings.Join(moved, " "))
	}
}

func (f *fitting) fitChecklist() {
	var kept, moved Checklist
	for _, item := range f.Checklist {
		item.Text = CleanLine(f.storable(item.Text))
		if len(kept) == MaxItems || checkText(item.Text, MaxItem) != nil {
			moved = append(moved, item)
		} else if item.Text != "" {
			kept = append(kept, item)
		}
	}
	if f.Checklist = kept; len(moved) > 0 {
		f.spill(NoteItemMoved, moved.String())
	}
}

// fitComments comes last, as it takes what the content cannot hold.
func (f *fitting) fitComments() {
	given := f.Comments
	if kept := FirstRunes(f.Content, MaxContent); kept != f.Content {
		given = slices.Concat([]RecordComment{{Body: f.Content[len(kept):]}}, given)
		f.note(NoteContentCut, f.Content[len(kept):])
		f.Content = CleanText(kept)
	}
	f.Comments = nil
	for _, comment := range given {
		f.fitTime(&comment.CreatedAt)
		f.fitTime(&comment.EditedAt)
		// CleanText copies its text, which few comments need, and a task's can be very large.
		rest := strings.TrimRightFunc(f.storable(comment.Body), unicode.IsSpace)
		if strings.Contains(rest, "\r") {
			rest = CleanText(rest)
		}
		for ; rest != ""; rest = rest[len(comment.Body):] {
			comment.Body = FirstRunes(rest, MaxComment)
			f.Comments = append(f.Comments, comment)
		}
	}
	if excess := len(f.Comments) - MaxComments; excess > 0 {
		f.Comments = f.Comments[:MaxComments]
		f.note(NoteCommentsCut, strconv.Itoa(excess))
	}
}

func (f *fitting) fitTime(t *time.Time) {
	if !t.IsZero() && !DateOf(t.UTC()).Valid() {
		f.note(NoteTimeDropped, t.Format(time.DateTime))
		*t = time.Time{}
	}
}
