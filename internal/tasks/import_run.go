package tasks

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/transfer/importer"
)

// A batch ends at whichever comes first, which bounds both memory and the length of a statement.
const (
	batchTasks = 500
	batchBytes = 2 << 20
)

// importRun is the state of one import.
type importRun struct {
	Import
	ctx    context.Context
	tx     *store.Store
	team   *domain.Team
	now    time.Time
	report domain.ImportReport

	read       int
	batch      []*arrival
	batchBytes int
	// seen counts the records with each key, since equal ones are separate tasks.
	seen map[digest]int32
	// claimed holds the stored tasks that a record has been matched with.
	claimed map[int64]bool
	former  formerImports
	lists   map[listKey]*domain.List
	labels  map[string]string
	colors  map[string]domain.Color
	noted   map[domain.ImportNote]bool
	// missing holds the names that have no account, by their folded form.
	missing map[string]string
	// repeated are the new tasks whose successors have the uids at the same index.
	repeated   []int64
	successors []string
	// sectioned holds a copy of each list that has been given sections, with those added.
	sectioned map[*domain.List]*domain.List
	// refs holds the ids of the new tasks, by what their file calls them.
	refs     map[string]int64
	subtasks []importedSubtask
	made     store.Made
	// people holds, by name, the account of each person met, or nil. shownLists holds the index of each list in the report.
	people     map[string]*domain.User
	shownLists map[*domain.List]int
	fileLimits domain.FileLimits
	// storedBytes is the size of all files, with those imported so far.
	storedBytes int64
	// firstID is the first new task's. Only a new task can be a successor: reopening would delete it.
	firstID int64
}

func (r *importRun) options() importer.Options {
	return importer.Options{
		Now: r.now, Language: cmp.Or(r.Settings.Language, r.Owner.MailLanguage(), domain.Languages[0]),
		DateOrder: importer.DateOrder(r.Settings.DateOrder), Encoding: r.Settings.Encoding,
		PriorityOrder: importer.PriorityOrder(r.Settings.PriorityOrder),
		Columns:       mapped(r.Settings.Columns, func(name string) importer.Column { return importer.Column(name) }),
	}
}

// importSink is a run as the importer sees it.
type importSink importRun

func (s *importSink) Note(note domain.ImportNote) { (*importRun)(s).note(note) }

func (s *importSink) Task(record domain.Record) error { return (*importRun)(s).add(record) }

func (r *importRun) note(note domain.ImportNote) {
	note.Value = domain.CleanSearch(note.Value)
	if r.report.NoteCount++; len(r.report.Notes) < domain.MaxReportNotes {
		r.report.Notes = append(r.report.Notes, note)
	}
	if r.Note != nil {
		r.Note(note)
	}
}

func (r *importRun) add(record domain.Record) error {
	r.batch = append(r.batch, r.identify(record))
	r.batchBytes += len(record.Title) + len(record.Content) + len(record.Checklist)*domain.MaxItem/4
	for _, comment := range record.Comments {
		r.batchBytes += len(comment.Body)
	}
	// A record's files can be read only now.
	if len(r.batch) < batchTasks && r.batchBytes < batchBytes && len(record.Attachments) == 0 {
		return nil
	}
	return r.flush()
}

func (r *importRun) flush() error {
	if len(r.batch) == 0 {
		return nil
	}
	if err := r.findKnown(); err != nil {
		return err
	}
	var tasks []store.Imported
	var successors []string
	var added []*arrival
	for _, record := range r.batch {
		r.read++
		if record.known {
			r.report.Known++
			continue
		}
		task, err := r.resolve(record.Fit(r.note))
		if err != nil {
			return err
		}
		tasks, successors = append(tasks, task), append(successors, record.NextUID)
		added = append(added, record)
	}
	r.batch, r.batchBytes = nil, 0
	if err := r.insert(tasks, successors); err != nil {
		return err
	}
	for i, record := range added {
		r.noteRelatives(&record.Record, tasks[i].ID)
		if err := r.attachFiles(&record.Record, tasks[i].Task); err != nil {
			return err
		}
	}
	if r.Progress != nil {
		r.Progress(r.read)
	}
	return nil
}

func (r *importRun) insert(tasks []store.Imported, successors []string) error {
	r.report.Added += len(tasks)
	for _, task := range tasks[:min(len(tasks), domain.ReportSamples-len(r.report.Samples))] {
		sample := task.TaskState
		sample.Content, sample.Checklist = "", nil
		r.report.Samples = append(r.report.Samples, sample)
	}
	if r.DryRun || len(tasks) == 0 {
		return nil
	}
	if err := r.tx.InsertImported(r.ctx, tasks); err != nil {
		return err
	}
	r.firstID = cmp.Or(r.firstID, tasks[0].ID)
	for i, uid := range successors {
		r.made.Tasks = append(r.made.Tasks, tasks[i].ID)
		if uid != "" && domain.Storable(uid) {
			r.repeated, r.successors = append(r.repeated, tasks[i].ID), append(r.successors, uid)
		}
	}
	return nil
}

// finish stores the last batch, then links each task to its successor and its parent, wherever those were in the file.
func (r *importRun) finish() error {
	if err := r.flush(); err != nil || r.DryRun {
		return cmp.Or(err, r.missingPeople())
	}
	for start := 0; start < len(r.repeated); start += batchTasks {
		end := min(start+batchTasks, len(r.repeated))
		found, err := r.tx.FindUIDs(r.ctx, r.successors[start:end])
		if err != nil {
			return err
		}
		var ids, nextIDs []int64
		for i := start; i < end; i++ {
			if next, exists := found[r.successors[i]]; exists && next != r.repeated[i] && next >= r.firstID {
				ids, nextIDs = append(ids, r.repeated[i]), append(nextIDs, next)
			}
		}
		if err := r.tx.LinkSuccessors(r.ctx, ids, nextIDs); err != nil {
			return err
		}
	}
	if err := r.linkParents(); err != nil {
		return err
	}
	if err := r.record(); err != nil {
		return err
	}
	if r.report.Added >= batchTasks {
		if err := r.tx.Analyze(r.ctx); err != nil {
			return err
		}
	}
	// Labels come last, since anyone who types the same new one must wait from here on.
	return recordLabels(r.ctx, r.tx, r.team, r.Owner, slices.Sorted(maps.Values(r.labels)), r.colors)
}

// record keeps what undoing the import will need.
func (r *importRun) record() error {
	if r.report.Added == 0 {
		return nil
	}
	// The sections that the team did not have when the import began are its own.
	for _, list := range r.sectioned {
		r.made.Sections = append(r.made.Sections, slices.DeleteFunc(list.SectionIDs()[1:], func(id int64) bool { return r.team.Section(id) != nil })...)
	}
	past := &domain.PastImport{UserID: r.Owner.ID, Name: domain.FileName(r.File.Name, nil), CreatedAt: r.now, Added: r.report.Added}
	err := r.tx.InsertImport(r.ctx, past, r.made)
	r.report.ImportID = past.ID
	if err != nil {
		return err
	}
	return r.tx.NoteCause(r.ctx, r.Owner.ID, store.CauseImport)
}
