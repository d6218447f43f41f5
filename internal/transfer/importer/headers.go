package importer

import (
	"regexp"
	"slices"
	"strings"
)

// headerNames are the headers of each column as foldWords writes them, from the surest to the least sure.
var headerNames = map[Column]string{
	ColumnTitle: `title, titre, task, tache, task name, task title, nom de la tache, titre de la tache, intitule, libelle,
		subject, sujet, objet, summary, resume, todo, to do, a faire, action, tasks, taches, actions, item, activity, activite,
		what, quoi, name, nom`,
	ColumnContent: `content, contenu, description, task description, description de la tache, notes, note, details, detail, body, text,
		texte, comments, comment, commentaires, commentaire, remarks, remarques, remarque, observations`,
	ColumnDue: `due date, echeance, due, date d echeance, date echeance, due on, due at, due by, date due, deadline, date limite,
		date butoir, pour le, a faire pour le, target date, end date, date de fin, delai, when, quand, date`,
	ColumnTime: `due time, heure d echeance, heure limite, time, heure`,
	ColumnZone: `time zone, fuseau horaire, timezone, fuseau`,
	ColumnDone: `done, terminee, termine, is done, completed, is completed, complete, finished, fait, faite, fini, finie, achevee,
		acheve, realise, realisee, status, statut, etat, state`,
	ColumnDoneAt: `completed at, terminee le, termine le, done at, done on, done date, completed on, completed date, completed time,
		date completed, completion date, fait le, faite le, date de realisation, date d achevement, date de cloture`,
	ColumnCreated: `created at, creee le, cree le, created, created on, created date, created time, date created, creation date,
		date de creation, date creation, creation`,
	ColumnUpdated: `updated at, modifiee le, modifie le, updated, modified, modified at, last modified, last updated,
		date de modification, mise a jour`,
	ColumnPriority: `priority, priorite, prio, importance, urgence, urgency`,
	ColumnLabels:   `labels, etiquettes, label, etiquette, tags, tag, mots cles, keywords, categories, category, categorie`,
	ColumnList:     `list, liste, list name, nom de la liste, project, projet`,
	ColumnOwner:    `owner, auteur, proprietaire, author, created by, creee par, cree par, creator, createur`,
	ColumnAssignees: `assignees, responsables, assignee, responsable, assigned to, assigned, assigne a, assignee a, assigne,
		attribuee a, attribue a, affecte a, affectee a, responsible, who, qui`,
	ColumnRepeat:    `repeat, repetition, recurrence, rrule, repeats, frequency, frequence, periodicite`,
	ColumnChecklist: `checklist, etapes, check list, subtasks, sub tasks, sous taches, steps`,
	ColumnMarkdown:  `markdown`,
	ColumnUID:       `uid`,
}

// lateHeaderNames come after headerNames. Earlier versions put these columns in the content, and a row's key depends
// on that, so a new name goes here.
var lateHeaderNames = map[Column]string{
	ColumnTitle:     `nom de tache`,
	ColumnDue:       `dates, timeline, date range, periode`,
	ColumnDone:      `progress, progression, avancement`,
	ColumnDoneAt:    `resolved, resolution date, resolu, resolue, date de resolution`,
	ColumnCreated:   `heure de creation`,
	ColumnUpdated:   `last edited time, last edited, derniere modification, date de derniere modification, mis a jour`,
	ColumnLabels:    `multi select, selection multiple`,
	ColumnList:      `projects, projets, project name, nom du projet`,
	ColumnOwner:     `reporter, rapporteur`,
	ColumnAssignees: `assignee username, utilisateur assigne, personne assignee, assign, person, personne`,
	ColumnEmails:    `assignee email, e mail du responsable, adresse e mail du responsable`,
	ColumnChecklist: `checklist items, elements de la liste de controle`,
	ColumnReminder:  `minutes of reminder, minutes de rappel, reminder, rappel, reminder date, date du rappel, date de rappel`,
	ColumnStart: `starts on, commence le, start date, date de debut, date debut, start on, start, debut,
		custom field start date, champs personnalises start date, champs personnalises date de debut, champ personnalise date de debut`,
	ColumnSection: `section of the list, section de la liste, section, section column, section colonne, bucket name, bucket,
		nom du compartiment, compartiment`,
	ColumnParent: `uid of the parent, uid de la tache parente`,
	ColumnParentName: `parent id, id parent, id du parent, parent key, cle parent, parent task, tache parente, tache parent,
		parent item, element parent, parent, parent summary`,
	ColumnPosition: `manual order, ordre manuel, sort order, ordre de tri, custom field rank, champs personnalises rank`,
}

// idHeaderNames are those of the columns that a parent can be named by, besides the title. They stay in the content.
var idHeaderNames = []string{"id", "task id", "id de tache", "id de la tache", "issue id", "id de ticket", "key", "cle", "issue key", "cle de ticket"}

type headerMeaning struct {
	column Column
	rank   int
	late   bool
}

// headerMeanings is keyed without spaces, so that "DueDate" is "due date".
var headerMeanings = func() map[string]headerMeaning {
	meanings := map[string]headerMeaning{}
	for _, column := range Columns {
		early := strings.Split(headerNames[column], ",")
		for rank, name := range slices.Concat(early, strings.Split(lateHeaderNames[column], ",")) {
			meanings[strings.Join(strings.Fields(name), "")] = headerMeaning{column, rank, rank >= len(early)}
		}
	}
	delete(meanings, "")
	return meanings
}()

// headerHint is the end of a header such as "Done (yes/no)" or "Échéance (jj/mm/aaaa)".
var headerHint = regexp.MustCompile(` (yes no|y n|oui non|o n|(dd|mm|jj|yyyy|aaaa) (dd|mm|jj) (dd|jj|yy|yyyy|aa|aaaa)|hh mm)$`)

// meaningOf looks up a header as foldWords writes it.
func meaningOf(name string) (headerMeaning, bool) {
	meaning, known := headerMeanings[strings.ReplaceAll(headerHint.ReplaceAllString(name, ""), " ", "")]
	return meaning, known
}

func isKnownName(cell string) bool {
	_, known := meaningOf(foldWords(excerpt(cell)))
	return known
}

// guessColumns gives each meaning to the column with the surest name for it. Labels can come from several.
// Without a title, a column named as content or a description is the title; one named as notes or comments is not.
func guessColumns(names []string) []Column {
	return guessColumnsAmong(names, func(headerMeaning) bool { return true })
}

// guessColumnsAmong is guessColumns with only some of the known names.
func guessColumnsAmong(names []string, counts func(headerMeaning) bool) []Column {
	columns := make([]Column, len(names))
	ranks := map[Column]int{}
	for i, name := range names {
		columns[i] = ColumnOther
		meaning, known := meaningOf(name)
		if !known || !counts(meaning) {
			continue
		}
		if rival := slices.Index(columns, meaning.column); rival >= 0 && meaning.column != ColumnLabels {
			if ranks[meaning.column] <= meaning.rank {
				continue
			}
			columns[rival] = ColumnOther
		}
		columns[i], ranks[meaning.column] = meaning.column, meaning.rank
	}
	content := slices.Index(columns, ColumnContent)
	if content >= 0 && !slices.Contains(columns, ColumnTitle) && ranks[ColumnContent] < headerMeanings["notes"].rank {
		columns[content] = ColumnTitle
	}
	return columns
}
