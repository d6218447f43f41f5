package importer

import (
	"slices"

	"todolist/domain"
)

// A task without an id is stored under a key that is made from its fields. So wherever a reader gives it other fields
// than a release did, it must also say what that release read: otherwise the same file would bring the task again.

// noSink takes what a former reading reports.
type noSink struct{}

func (noSink) Task(domain.Record) error { return nil }
func (noSink) Note(domain.ImportNote)   {}

// silent is the same job, but gives and reports nothing.
func (j *job) silent() *job {
	silent := *j
	silent.sink = noSink{}
	return &silent
}

// formerRecord is the draft as earlier versions read it.
func (d *recordDraft) formerRecord() domain.Record {
	then, short := *d, *d.Short
	then.job, then.Short, then.Former, short.Loose = d.job.silent(), &short, nil, slices.Clone(short.Loose)
	then.kept, then.traits = slices.Clone(d.kept), slices.Clone(d.traits)
	then.Labels, then.Checklist = slices.Clone(d.Labels), slices.Clone(d.Checklist)
	for _, step := range d.former {
		step(&then)
	}
	return then.finish()
}

// formerlyKept says that earlier versions kept in the content, as a trait, a value that now has a field.
func (d *recordDraft) formerlyKept(name, value string) {
	if value != "" {
		d.former = append(d.former, func(then *recordDraft) { then.keepTrait(labelled(name, value)) })
	}
}

// formerlyLabel says that earlier versions made a label of the task's section.
func (d *recordDraft) formerlyLabel(name string) {
	if name != "" {
		d.former = append(d.former, func(then *recordDraft) { then.Labels = append(then.Labels, name) })
	}
}

// formerlyItem says that earlier versions made a checklist item of one of the task's subtasks.
func (d *recordDraft) formerlyItem(item domain.Item, details string) {
	d.former = append(d.former, func(then *recordDraft) { then.addItem(0, item, details) })
}
