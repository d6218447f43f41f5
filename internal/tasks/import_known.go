package tasks

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"todolist/domain"
)

// maxLookalikes is how many of the tasks with one short key are tried for a row that has moved in its file.
const maxLookalikes = 100

// arrival is a record that has its uid, and waits in a batch.
type arrival struct {
	domain.Record
	// short is the digest of its short key, and place its rank, from 1, among the file's records with that key.
	// place is 0 if it has none.
	short digest
	place int32
	// formerUIDs are those that earlier versions may have stored it under.
	formerUIDs []string
	// known is set once it is found to have been imported before.
	known bool
}

// formerImports is what an import remembers in order to recognise the tasks that earlier versions stored.
type formerImports struct {
	// seen counts the records with each key, as those versions read them.
	seen map[digest]int32
	// uids holds those of the known tasks that have subtasks, by what their file calls them.
	uids map[string]string
}

// asFirstRead is the reading that its short key comes from.
func (a *arrival) asFirstRead() *domain.Record {
	if len(a.Former) > 0 {
		return &a.Former[0]
	}
	return &a.Record
}

type digest = [16]byte

// digestOf depends on the types of its parts. Stored uids are made with it, so neither may change.
func digestOf(parts ...any) digest {
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v", parts))
	return digest(sum[:])
}

// uidOf names the task at that place among those with one key.
func uidOf(key digest, place int32) string {
	sum := digestOf(key, place)
	return hex.EncodeToString(sum[:])
}

// identify leaves the record its own uid, or else gives it one that only the same owner's import of the same task has.
// A file that has one uid twice, as when a spreadsheet's row is copied, holds two tasks.
func (r *importRun) identify(record domain.Record) *arrival {
	if r.former.seen == nil {
		r.former = formerImports{seen: map[digest]int32{}, uids: map[string]string{}}
	}
	a, key := &arrival{Record: record}, r.keyOf(&record)
	if r.seen[key]++; record.UID == "" || record.UID != domain.CleanSearch(record.UID) || r.seen[key] > 1 {
		a.UID = uidOf(key, r.seen[key])
	}
	if record.UID == "" && record.FormerItem == nil {
		r.identifyFormer(a, key)
	}
	return a
}

func (r *importRun) keyOf(record *domain.Record) digest {
	switch {
	case record.UID != "":
		return digestOf(record.UID)
	case record.Short == nil:
		return digestOf(r.Owner.ID, record.Key)
	case record.List.Name == "":
		return digestOf(r.Owner.ID, record.Key, r.Settings.ListID)
	}
	return digestOf(r.Owner.ID, record.Key, int64(0))
}

// identifyFormer counts the records apart from [importRun.identify], since two that have one key now may have had two.
func (r *importRun) identifyFormer(a *arrival, key digest) {
	keys := []digest{key}
	if len(a.Former) > 0 {
		keys = slices.Compact(mapped(a.Former, func(then domain.Record) digest { return r.keyOf(&then) }))
	}
	for _, former := range keys {
		if r.former.seen[former]++; former != key || r.former.seen[former] != r.seen[key] {
			a.formerUIDs = append(a.formerUIDs, uidOf(former, r.former.seen[former]))
		}
	}
	if short := a.asFirstRead().Short; short != nil {
		a.short = digestOf(r.Owner.ID, short.Text)
		r.seen[a.short]++
		a.place = r.seen[a.short]
	}
}

// findKnown marks the batch's records that have been imported before: under their uid, a former one or their short
// key, or as checklist items.
func (r *importRun) findKnown() error {
	var uids []string
	for _, a := range r.batch {
		uids = append(append(uids, a.UID), a.formerUIDs...)
	}
	ids, err := r.tx.FindUIDs(r.ctx, uids)
	if err != nil {
		return err
	}
	var sought []*arrival
	for _, a := range r.batch {
		former := slices.IndexFunc(a.formerUIDs, func(uid string) bool { return r.wasStored(ids[uid]) && !r.claimed[ids[uid]] })
		switch {
		case former >= 0:
			r.match(a, a.formerUIDs[former], ids[a.formerUIDs[former]])
		case ids[a.UID] != 0 && a.FormerItem != nil:
			// The task under its uid may be a namesake, which was the first of the two when this was an item.
			a.known = true
		case ids[a.UID] != 0:
			r.match(a, a.UID, ids[a.UID])
		case a.place > 0:
			sought = append(sought, a)
		}
	}
	// Each is sought at its own place, and then from the first on.
	for place := int32(0); place <= maxLookalikes && len(sought) > 0 && err == nil; place++ {
		sought, err = r.claim(sought, place)
	}
	if err != nil {
		return err
	}
	return r.findFormerItems()
}

// wasStored reports whether a task is from before this import.
func (r *importRun) wasStored(id int64) bool {
	return id != 0 && (r.firstID == 0 || id < r.firstID)
}

func (r *importRun) match(a *arrival, uid string, id int64) {
	if a.known, r.claimed[id] = true, true; a.Ref != "" {
		r.former.uids[a.Ref] = uid
	}
}

// findFormerItems marks the subtasks that are in the checklist which their top-level task was imported with.
func (r *importRun) findFormerItems() error {
	var subtasks []*arrival
	var uids []string
	for _, a := range r.batch {
		if !a.known && a.FormerItem != nil && r.former.uids[a.FormerItem.Ref] != "" {
			subtasks, uids = append(subtasks, a), append(uids, r.former.uids[a.FormerItem.Ref])
		}
	}
	if len(subtasks) == 0 {
		return nil
	}
	tasks, err := r.tx.AsImported(r.ctx, uids)
	for i, a := range subtasks {
		a.known = tasks[uids[i]] != nil && tookItem(tasks[uids[i]], a.FormerItem.Text)
	}
	return err
}

// tookItem allows for the items that [domain.Record.Fit] drops or moves out of the checklist.
func tookItem(task *domain.Task, text string) bool {
	text = domain.CleanLine(domain.MakeStorable(domain.CleanLine(text)))
	return text == "" || utf8.RuneCountInString(text) > domain.MaxItem || len(task.Checklist) == domain.MaxItems ||
		slices.ContainsFunc(task.Checklist, func(item domain.Item) bool { return item.Text == text })
}

// claim matches records with the tasks at one place under their short keys, 0 being each record's own.
// It returns those that may yet be at another place.
func (r *importRun) claim(sought []*arrival, place int32) (left []*arrival, err error) {
	uids := mapped(sought, func(a *arrival) string { return uidOf(a.short, cmp.Or(place, a.place)) })
	tasks, err := r.tx.AsImported(r.ctx, uids)
	for i, a := range sought {
		switch task := tasks[uids[i]]; {
		case task != nil && !r.claimed[task.ID] && r.isSame(*a.asFirstRead(), task):
			r.match(a, uids[i], task.ID)
		case task != nil, place == 0 && a.place > 1:
			left = append(left, a)
		}
	}
	return left, err
}

// isSame reports whether a task under the record's short key, as it was imported, came from the same row.
func (r *importRun) isSame(record domain.Record, task *domain.Task) bool {
	if record.List.Name == "" && task.ListID != r.Settings.ListID {
		return false
	}
	if len(record.Short.Omits) == 0 {
		return true
	}
	record = record.Fit(func(domain.ImportNote) {})
	return record.Resembles(task, r.now.Location()) && r.hasSamePeople(record, task)
}

// hasSamePeople allows for those whom the task's import could not name: it gave their tasks to its own owner,
// and did not assign them.
func (r *importRun) hasSamePeople(record domain.Record, task *domain.Task) bool {
	// An import dates its tasks a little before itself.
	existed := func(user *domain.User) bool {
		return user != nil && user.CreatedAt.Before(task.CreatedAt.Add(time.Minute))
	}
	owner := r.team.UserNamed(record.Owner)
	switch {
	case task.Owner == nil, owner != nil && owner.ID == task.Owner.ID:
	case task.Owner.ID != r.Owner.ID, r.Trusted && existed(owner):
		return false
	}
	var named []int64
	for _, name := range record.Assignees {
		user := r.team.UserNamed(name)
		if user != nil && slices.Contains(task.Assignees, user.ID) {
			named = append(named, user.ID)
		} else if existed(user) && domain.Can(user, domain.ListView, r.team.List(task.ListID)) {
			return false
		}
	}
	return !slices.ContainsFunc(task.Assignees, func(id int64) bool { return r.team.User(id) != nil && !slices.Contains(named, id) })
}
