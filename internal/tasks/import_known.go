package tasks

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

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
	// formerUID is made from its former key, if it has one.
	formerUID string
	// known is set once it is found to have been imported before.
	known bool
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
	a := &arrival{Record: record}
	var key digest
	switch {
	case record.UID != "":
		key = digestOf(record.UID)
	case record.Short == nil:
		key = digestOf(r.Owner.ID, record.Key)
	default:
		var into int64
		if record.List.Name == "" {
			into = r.Settings.ListID
		}
		key, a.short = digestOf(r.Owner.ID, record.Key, into), digestOf(r.Owner.ID, record.Short.Text)
		r.seen[a.short]++
		a.place = r.seen[a.short]
		if record.FormerKey != "" {
			former := digestOf(r.Owner.ID, record.FormerKey, into)
			r.seen[former]++
			a.formerUID = uidOf(former, r.seen[former])
		}
	}
	if r.seen[key]++; record.UID == "" || record.UID != domain.CleanSearch(record.UID) || r.seen[key] > 1 {
		a.UID = uidOf(key, r.seen[key])
	}
	return a
}

// findKnown marks the batch's records that have been imported before, under their uid, their former one or their short key.
func (r *importRun) findKnown() error {
	var uids []string
	for _, a := range r.batch {
		if uids = append(uids, a.UID); a.formerUID != "" {
			uids = append(uids, a.formerUID)
		}
	}
	ids, err := r.tx.FindUIDs(r.ctx, uids)
	if err != nil {
		return err
	}
	var sought []*arrival
	for _, a := range r.batch {
		if a.known = ids[a.UID] != 0 || ids[a.formerUID] != 0; !a.known && a.place > 0 {
			sought = append(sought, a)
		}
	}
	// Each is sought at its own place, and then from the first on.
	for place := int32(0); place <= maxLookalikes && len(sought) > 0 && err == nil; place++ {
		sought, err = r.claim(sought, place)
	}
	return err
}

// claim matches records with the tasks at one place under their short keys, 0 being each record's own.
// It returns those that may yet be at another place.
func (r *importRun) claim(sought []*arrival, place int32) (left []*arrival, err error) {
	uids := mapped(sought, func(a *arrival) string { return uidOf(a.short, cmp.Or(place, a.place)) })
	tasks, err := r.tx.AsImported(r.ctx, uids)
	for i, a := range sought {
		switch task := tasks[uids[i]]; {
		case task != nil && !r.claimed[task.ID] && r.isSame(a.Record, task):
			a.known, r.claimed[task.ID] = true, true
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
