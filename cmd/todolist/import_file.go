package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"todolist/domain"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/internal/transfer/importer"
	"todolist/views"
	"todolist/views/locales"
)

type importFileCommand struct {
	Path                 string            `arg:"" name:"file" help:"A spreadsheet, another program's export or one from here; or the postgres:// or mysql:// address of Kanboard's database. - is standard input."`
	Owner                string            `required:"" placeholder:"NAME" help:"Who owns the tasks that name no other account."`
	DryRun               bool              `help:"Report what would be imported, and change nothing."`
	List                 string            `placeholder:"NAME" help:"The list for tasks that name none. Unset: the team's."`
	Private              bool              `help:"Make each new list members-only."`
	WithoutMissingPeople bool              `help:"Import an export even if it names people who have no account here."`
	Person               map[string]string `mapsep:"none" placeholder:"NAME=USERNAME" help:"The account of someone whom the file names. Repeat it for each."`
	Timezone             string            `placeholder:"ZONE" help:"The zone of times that give none. Unset: the owner's, or else UTC."`
	Lang                 string            `enum:",en,fr" default:"" placeholder:"en|fr" help:"The language tried first for dates in words. Unset: the owner's."`
	DateOrder            string            `enum:",dmy,mdy" default:"" placeholder:"dmy|mdy" help:"Whether 03/04 is 3 April (dmy) or March 4 (mdy), when the file does not show it."`
	PriorityOrder        string            `enum:",1-high,1-low" default:"" placeholder:"1-high|1-low" help:"Whether 1 is the highest or the lowest of a spreadsheet's priorities. Unset: the highest, but for Kanboard."`
	Encoding             string            `placeholder:"NAME" help:"The code page of a file that is not Unicode. Unset: windows-1252."`
	KanboardFiles        string            `placeholder:"FOLDER" help:"Kanboard's data/files folder, which holds its attachments."`
	Columns              []string          `placeholder:"KIND" help:"What each column of a spreadsheet holds, in order, in place of its header."`
}

// flagAdvice names the flag that answers a refusal. The catalogues do not, since the import page shows their words too.
var flagAdvice = map[domain.RefusalCode]string{
	importer.RefusedAmbiguousDate:   " Use --date-order dmy or --date-order mdy.",
	importer.RefusedNoTitleColumn:   " Use --columns.",
	importer.RefusedUntitled:        " For a spreadsheet, use --columns.",
	domain.RefusedUnknownZone:       " Use --timezone.",
	domain.RefusedMissingPeople:     " Use “todolist user create”, --person or --without-missing-people.",
	importer.RefusedUnknownEncoding: " Use --encoding.",
	importer.RefusedOtherEncoding:   " Use --encoding.",
	importer.RefusedMixedEncoding:   " Use --encoding.",
}

// noteAdvice does the same for a note.
var noteAdvice = map[domain.NoteCode]string{
	importer.NoteAssumedPriority: " Use --priority-order 1-low.",
	domain.NoteUnknownPerson:     " Use --person NAME=USERNAME.",
}

func (c *importFileCommand) Run(ctx context.Context, s *settings) error {
	if err := c.check(); err != nil {
		return err
	}
	file, closeFile, err := openImportSource(ctx, c.Path, c.KanboardFiles)
	if err != nil {
		return err
	}
	defer closeFile()
	english := locales.For("en", "")
	return s.withExisting(ctx, func(u *app.UseCases) error {
		in, err := c.prepare(ctx, u)
		if err != nil {
			return err
		}
		shown := time.Now()
		in.File = file
		in.Note = func(note domain.ImportNote) { fmt.Println(views.NoteText(english, note) + c.adviceOn(note, file)) }
		in.Progress = func(tasks int) {
			if time.Since(shown) > time.Second {
				shown = time.Now()
				fmt.Fprintf(os.Stderr, "%s tasks read...\n", english.Number(tasks))
			}
		}
		report, err := u.Tasks.Import(ctx, in)
		if report.Refusal != nil {
			return errors.New(views.RefusalText(english, report.Refusal) + flagAdvice[report.Refusal.Code] + " Nothing was imported.")
		}
		if err == nil {
			fmt.Println(views.ReportText(english, report, !c.DryRun))
		}
		if err == nil && report.ImportID != 0 {
			fmt.Fprintf(os.Stderr, "To undo it: todolist import undo %d\n", report.ImportID)
		}
		return err
	})
}

func (c *importFileCommand) adviceOn(note domain.ImportNote, file importer.File) string {
	if note.Code == importer.NoteMissingFile && c.KanboardFiles == "" && isKanboard(file) {
		return " Use --kanboard-files."
	}
	return noteAdvice[note.Code]
}

func (c *importFileCommand) check() error {
	for _, column := range c.Columns {
		if !slices.Contains(importer.Columns, importer.Column(column)) {
			return fmt.Errorf("%q is not a kind of column; they are %v", column, importer.Columns)
		}
	}
	return checkZone(c.Timezone)
}

func (c *importFileCommand) prepare(ctx context.Context, u *app.UseCases) (in tasks.Import, err error) {
	reader, owner, err := readAs(ctx, u, c.Owner, "")
	if err != nil {
		return in, err
	}
	in = tasks.Import{Owner: owner, Trusted: true, DryRun: c.DryRun, Settings: domain.ImportSettings{
		Language: c.Lang, Zone: c.Timezone, DateOrder: c.DateOrder, Encoding: c.Encoding, Columns: c.Columns, Private: c.Private,
		PriorityOrder: c.PriorityOrder, WithoutMissingPeople: c.WithoutMissingPeople,
	}}
	in.Settings.People = map[string]int64{}
	for name, username := range c.Person {
		user := reader.Team.UserNamed(username)
		if user == nil {
			return in, fmt.Errorf("there is no user named %q", username)
		}
		in.Settings.People[domain.CleanSearch(name)] = user.ID
	}
	if c.List != "" {
		list := reader.Team.ListNamed(owner, domain.ListAdd, c.List)
		if list == nil {
			return in, fmt.Errorf("%s has no list named %q that takes tasks", owner.Username, c.List)
		}
		in.Settings.ListID = list.ID
	}
	return in, nil
}

// openImport opens a file so that it can be read more than once. A pipe is first copied: whole if it holds
// an archive, a database or one of the product's exports, and otherwise up to just past the limit.
func openImport(path string) (importer.File, func(), error) {
	source := os.Stdin
	if path != "-" {
		var err error
		if source, err = os.Open(path); err != nil { //nolint:gosec // The file is the operator's own choice.
			return importer.File{}, nil, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
		}
	}
	if info, err := source.Stat(); err == nil && info.Mode().IsRegular() {
		return importer.File{ReaderAt: source, Size: info.Size(), Name: path}, func() { _ = source.Close() }, nil
	}
	defer func() { _ = source.Close() }()
	spool, err := os.CreateTemp("", "todolist-import-")
	if err != nil {
		return importer.File{}, nil, err
	}
	remove := func() { _, _ = spool.Close(), os.Remove(spool.Name()) }
	size, err := io.Copy(spool, io.LimitReader(source, importer.MaxSize+1))
	if err == nil && size > importer.MaxSize && (importer.IsOwnExport(spool) || importer.IsArchive(spool) || importer.IsDatabase(spool)) {
		var more int64
		more, err = io.Copy(spool, source)
		size += more
	}
	if err != nil {
		remove()
		return importer.File{}, nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return importer.File{ReaderAt: spool, Size: size, Name: path}, remove, nil
}
