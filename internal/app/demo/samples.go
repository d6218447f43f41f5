package demo

import (
	"time"

	"todolist/domain"
)

type sample struct {
	// owner is empty for an anonymous task, and list for the default one.
	owner, assignee, list string
	// section is one of the Website list's. parent is the title of an earlier sample.
	section, parent string
	// start is in days from today, if it is not 0.
	start  int
	fields domain.TaskInput
	// due is in days from today, and applies if dated. at is its time of day, if it has one.
	due   int
	dated bool
	at    time.Duration
	done  bool
	// comments are an author and a text in turn.
	comments []string
	// attachment is the name of one of the files that the demo holds.
	attachment string
}

type input = domain.TaskInput

const (
	title     = domain.FieldTitle
	content   = domain.FieldContent
	labels    = domain.FieldLabels
	priority  = domain.FieldPriority
	repeat    = domain.FieldRepeat
	checklist = domain.FieldChecklist
)

// samples are oldest first.
var samples = []sample{
	{fields: input{title: "Archive last year’s invoices", labels: "finance"}, done: true},
	{fields: input{title: "Replace the meeting room’s projector lamp", content: "The spare is in the cupboard by the printer.", labels: "office"}},
	{owner: "admin", fields: input{title: "Move the team to the new task manager"}, done: true},
	{owner: "user", fields: input{title: "Book the room for the quarterly review", labels: "office"}, done: true},
	{fields: input{title: "Mettre à jour le livret d’accueil", priority: "low"}},
	{owner: "admin", dated: true, due: 9, fields: input{
		title: "Test a restore of last night’s backup", content: "Restore it on the spare machine and **sign in**.", repeat: "FREQ=MONTHLY",
	}},
	{owner: "user", fields: input{title: "Order coffee and printer paper", labels: "office"}, done: true},
	{owner: "admin", list: "Management", dated: true, due: 12, fields: input{title: "Draft next year’s budget", labels: "finance", priority: "medium"}},
	{owner: "admin", assignee: "user", list: "Website", section: "In progress", dated: true, due: -1, fields: input{
		title: "Renew the domain name", content: "For two years this time.\nAsk for an invoice.", priority: "high",
	}},
	{owner: "user", dated: true, fields: input{title: "Send the weekly report", repeat: "FREQ=WEEKLY"}},
	{owner: "user", dated: true, due: 4, fields: input{
		title: "Préparer l’échéancier du projet", content: "Trois jalons :\n\n1. maquettes\n2. recette\n3. mise en ligne",
	}},
	{owner: "admin", dated: true, fields: input{title: "Review the supplier contracts", labels: "finance"}},
	{owner: "admin", assignee: "user", list: "Website", section: "To review", fields: input{title: "Fix the broken link on the pricing page", labels: "bug"}},
	{owner: "user", list: "Website", section: "To review", fields: input{title: "Move the blog to the new address"}, done: true},
	{owner: "admin", list: "Website", section: "In progress", fields: input{title: "Shrink the pictures on the home page", labels: "speed"}, done: true},
	{owner: "user", list: "Website", section: "Planned", fields: input{title: "Translate the help pages into French", labels: "content", priority: "low"}},
	{owner: "user", list: "Website", section: "Planned", dated: true, due: 15, fields: input{title: "Collect three customer stories", labels: "content, sales"}},
	{
		owner: "user", assignee: "admin", list: "Website", section: "To review", dated: true, due: 2,
		fields:   input{title: "Reword the privacy notice", labels: "content", checklist: "[x] Cookies\n[x] Newsletter\n[ ] Contact form"},
		comments: []string{"user", "Only the contact form’s paragraph is left."},
	},
	{owner: "admin", list: "Website", section: "In progress", dated: true, due: 5, fields: input{
		title: "Make the contact form work on phones", content: "The **Send** button is hidden behind the keyboard.", labels: "bug", priority: "medium",
	}},
	{owner: "admin", list: "Website", section: "Planned", dated: true, due: 20, fields: input{
		title: "Plan the spring release", content: "Agree on the scope first, then on the date.", priority: "medium",
	}},
	{owner: "admin", list: "Website", section: "Planned", parent: "Plan the spring release", fields: input{title: "List the requests"}, done: true},
	{owner: "user", list: "Website", section: "Planned", parent: "Plan the spring release", start: 7, fields: input{title: "Estimate each request"}},
	{
		owner: "user", dated: true, due: 1, at: 15 * time.Hour, attachment: "Hosting prices.csv",
		fields: input{
			title: "Send the quote for the new website", content: "Include **hosting** and one year of support.", labels: "sales",
			priority: "high", checklist: "[x] Estimate the design work\n[x] Price the hosting\n[ ] Have it read over",
		},
		comments: []string{"admin", "@user the client would like two options for the hosting.", "user", "Noted, I will add both."},
	},
}

var files = map[string]string{"Hosting prices.csv": "Plan,Storage,Price per month\nShared,20 GB,9\nDedicated,200 GB,49\n"}
