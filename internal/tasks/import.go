package tasks

import (
	"cmp"
	"context"
	"errors"

	"todolist/domain"
	"todolist/internal/store"
	"todolist/internal/transfer/importer"
)

// Import is a file to bring in.
type Import struct {
	File importer.File
	// Owner gets the tasks that name no other, and creates the lists.
	Owner *domain.User
	// Trusted lets the file give tasks and comments to other people.
	Trusted  bool
	Settings domain.ImportSettings
	DryRun   bool
	// Note and Progress, if set, are told of each note, and of the number of tasks read after each batch.
	Note     func(domain.ImportNote)
	Progress func(tasks int)
}

// Import brings in all of a file's tasks or none, leaves out those that it has brought before, and notifies
// no one. A file that cannot be imported gives a *[domain.ImportRefusal], which the report holds too.
func (s *Service) Import(ctx context.Context, in Import) (report domain.ImportReport, err error) {
	err = s.store.InTx(ctx, func(tx *store.Store) (err error) {
		report, err = s.importIn(ctx, tx, in)
		return err
	})
	return report, err
}

func (s *Service) importIn(ctx context.Context, tx *store.Store, in Import) (domain.ImportReport, error) {
	// One at a time, so that two imports of one file cannot both find it new.
	if !in.DryRun {
		if err := tx.Lock(ctx, "import"); err != nil {
			return domain.ImportReport{}, err
		}
	}
	team, err := tx.Team(ctx)
	if err != nil {
		return domain.ImportReport{}, err
	}
	if in.Settings.ListID = cmp.Or(in.Settings.ListID, domain.DefaultListID); !domain.Can(in.Owner, domain.ListAdd, team.List(in.Settings.ListID)) {
		return domain.ImportReport{}, domain.Invalid{domain.FieldList: {Code: domain.ListClosed}}
	}
	if zone := cmp.Or(in.Settings.Zone, in.Owner.Zone); zone != "" && domain.Zone(zone) == nil {
		refusal := &domain.ImportRefusal{Code: domain.RefusedUnknownZone, Value: domain.CleanSearch(zone)}
		return domain.ImportReport{Refusal: refusal}, refusal
	}
	run := &importRun{
		Import: in, ctx: ctx, tx: tx, team: team, now: s.clock.Now().In(cmp.Or(domain.Zone(in.Settings.Zone), in.Owner.HomeZone())),
		seen: map[digest]int32{}, claimed: map[int64]bool{}, missing: map[string]string{},
		lists: map[listKey]*domain.List{}, labels: map[string]string{}, colors: map[string]domain.Color{},
		noted: map[domain.ImportNote]bool{}, refs: map[string]int64{},
		people: map[string]*domain.User{}, shownLists: map[*domain.List]int{}, fileLimits: s.FileLimits,
	}
	summary, err := importer.Read(ctx, in.File, run.options(), (*importSink)(run))
	if err == nil {
		err = run.finish()
	}
	report := run.report
	report.Format, report.Header, report.Columns = string(summary.Format), mapped(summary.Header, domain.CleanSearch), nil
	report.Encoding = summary.Encoding
	for _, column := range summary.Columns {
		report.Columns = append(report.Columns, string(column))
	}
	if refusal, refused := errors.AsType[*domain.ImportRefusal](err); refused {
		refusal.Value = domain.MakeStorable(refusal.Value)
		return domain.ImportReport{Format: report.Format, Header: report.Header, Columns: report.Columns, People: report.People, Refusal: refusal}, err
	}
	return report, err
}

func mapped[A, B any](values []A, convert func(A) B) []B {
	var converted []B
	for _, value := range values {
		converted = append(converted, convert(value))
	}
	return converted
}
