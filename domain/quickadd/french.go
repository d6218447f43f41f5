package quickadd

import "time"

var french = &language{
	dayFirst: true,

	numbers: tableOf(map[string]int{
		"un|une": 1, "deux": 2, "trois": 3, "quatre": 4, "cinq": 5, "six": 6, "sept": 7, "huit": 8, "neuf": 9,
		"dix": 10, "onze": 11, "douze": 12, "quatorze": 14, "quinze": 15, "vingt": 20, "trente": 30,
	}),
	ordinals: tableOf(map[string]int{
		"premier|premiers|1ers": 1, "deuxieme|deuxiemes|second|seconds": 2, "troisieme|troisiemes": 3,
		"quatrieme|quatriemes": 4, "cinquieme|cinquiemes": 5, "dernier|derniers": -1,
	}),
	ordinalEndings: []string{"er", "eme", "emes", "e", "es", "nd", "ᵉʳ", "ᵉ"},
	units: numbered(minutes, "minute|minutes|min|mn", "heure|heures|h", "jour|jours|j",
		"jour ouvre|jours ouvres|jour ouvrable|jours ouvrables|jour de semaine|jours de semaine|jours de la semaine",
		"semaine|semaines|sem", "quinzaine|quinzaines", "mois", "trimestre|trimestres", "an|ans|annee|annees"),
	months: numbered(time.January, "janvier|janv|jan", "fevrier|fevr|fev", "mars", "avril|avr", "mai", "juin",
		"juillet|juil|juill", "aout", "septembre|sept|sep", "octobre|oct", "novembre|nov", "decembre|dec"),
	weekdays: numbered(time.Sunday, "dimanche|dim", "lundi|lun", "mardi|mar", "mercredi|mer", "jeudi|jeu",
		"vendredi|ven", "samedi|sam"),
	plurals: numbered(time.Sunday, "dimanches", "lundis", "mardis", "mercredis", "jeudis", "vendredis", "samedis"),
	doubts:  tableOf(map[string]doubt{"lun|ven": alsoAWord, "dim|mar|mer|jeu|sam": mostlyAWord}),

	named: tableOf(map[string]namedDay{
		"aujourd'hui|des aujourd'hui|aujourdhui|aujourd hui|auj|dans la journee": {day: inDays(0), adverb: true},
		"ce matin": {day: inDays(0), part: morning, adverb: true},
		"cet apres-midi|cette apres-midi|cet apres midi|cet aprem": {day: inDays(0), part: afternoon, adverb: true},
		"ce soir":                            {day: inDays(0), part: evening, adverb: true},
		"demain|des demain":                  {day: inDays(1), adverb: true},
		"apres-demain|apres demain":          {day: inDays(2), adverb: true},
		"ce week-end|ce weekend|ce week end": {day: thisWeekend},
		"week-end prochain|weekend prochain|week end prochain": {day: nextWeekend},
		"semaine prochaine":                                           {day: nextMonday},
		"mois prochain":                                               {day: nextMonthStart},
		"l'an prochain|l'annee prochaine":                             {day: nextYearStart},
		"fin de semaine|fin de la semaine":                            {day: weekEnd},
		"fin de semaine prochaine|fin de la semaine prochaine":        {day: nextWeekEnd},
		"debut de semaine prochaine|debut de la semaine prochaine":    {day: nextMonday},
		"fin du mois|fin de mois|fin de ce mois|dernier jour du mois": {day: monthEnd},
		"fin du mois prochain":                                        {day: nextMonthEnd},
		"debut du mois prochain":                                      {day: nextMonthStart},
		"fin d'annee|fin de l'annee":                                  {day: yearEnd},
	}),
	looseNamed: tableOf(map[string]namedDay{
		"maintenant": {day: inDays(0)}, "dem": {day: inDays(1)}, "hier": {day: inDays(-1)},
		"week-end|weekend": {day: thisWeekend}, "cette semaine": {day: weekEnd}, "ce mois-ci": {day: monthEnd},
	}),
	by:        wordsOf("pour|avant|d'ici|d'ici a|au plus tard|echeance"),
	on:        wordsOf("en|a"),
	latest:    wordsOf("au plus tard|dernier delai"),
	the:       wordsOf("le|la"),
	in:        wordsOf("dans|d'ici|sous"),
	endOf:     wordsOf("fin"),
	this:      wordsOf("ce"),
	next:      wordsOf("prochain"),
	nextAfter: wordsOf("prochain|qui vient"),
	nextWeek:  wordsOf("de la semaine prochaine|la semaine prochaine|semaine prochaine|la semaine prochaine le"),
	thisWeek:  wordsOf("de cette semaine|cette semaine"),
	nextMonth: wordsOf("du mois prochain"),
	month:     wordsOf("du mois"),

	at:        wordsOf("a|@|vers"),
	around:    wordsOf("avant|pour|d'ici|au plus tard a"),
	sharp:     wordsOf("pile|precises|precise"),
	hourWords: wordsOf("h|heure|heures"),
	clocks:    tableOf(map[string]time.Duration{"midi": noon, "minuit": midnight}),
	fractions: tableOf(map[string]time.Duration{"et quart": 15 * time.Minute, "et demie|et demi": 30 * time.Minute}),
	parts: tableOf(map[string]dayPart{
		"matin|matins|au matin|dans la matinee": morning, "soir|soirs|au soir|dans la soiree": evening,
		"apres-midi|apres-midis|apres midi|aprem|dans l'apres-midi": afternoon,
	}),
	partsAfterTime: tableOf(map[string]dayPart{"du matin": morning, "de l'apres-midi": afternoon, "du soir": evening}),

	every: wordsOf("tous les|toutes les|tout les|chaque|a chaque"),
	onceA: wordsOf("une fois par|1 fois par"),
	oneIn: wordsOf("un|une|1"),
	inTwo: wordsOf("sur deux|sur 2"),
	adverbs: tableOf(map[string]interval{
		"quotidiennement": {1, days}, "hebdomadairement": {1, weeks}, "mensuellement": {1, months},
		"trimestriellement": {3, months}, "annuellement": {1, years},
	}),
	looseAdverbs: tableOf(map[string]interval{
		"quotidien": {1, days}, "hebdomadaire|hebdo": {1, weeks}, "mensuel": {1, months}, "trimestriel": {3, months}, "annuel": {1, years},
	}),
	workweek:      wordsOf("en semaine"),
	onWorkdays:    wordsOf("les jours ouvres|les jours ouvrables|les jours de semaine"),
	weekend:       wordsOf("week-end|week-ends|weekend|weekends"),
	monthEnd:      wordsOf("dernier jour|derniers jours|fin de mois|fins de mois|fin du mois"),
	everyMonthEnd: wordsOf("fin de chaque mois"),
	pluralLead:    wordsOf("les"),
	and:           wordsOf("et|&|et le|et les|et tous les|et chaque"),
	from:          wordsOf("du|de"),
	through:       wordsOf("au|a|-|–|—"),
	inclusive:     wordsOf("inclus"),
	except:        wordsOf("sauf|sauf le|sauf les"),
	ofEveryMonth:  wordsOf("de chaque mois|chaque mois|tous les mois"),
	afterCompletion: wordsOf("apres achevement|apres l'achevement|apres realisation|apres la realisation|apres completion|" +
		"apres la completion|apres la fin|apres l'avoir terminee|apres l'avoir faite|apres l'avoir fait|apres la derniere fois"),
	starting: wordsOf("a partir de|a partir du|a partir|a compter de|a compter du|a compter|des|en commencant"),
	until:    wordsOf("jusqu'au|jusqu'a|jusqu'en"),

	binders: wordsOf("de|du|des|depuis|apres|entre|au|a|jusqu'a|jusqu'au|sauf|pas|que|et|ou|chaque|fois|sur|dernier|black|" +
		"cyber|date|datee|ne|nee|etait"),
	determiners:   wordsOf("un|une|les|mon|ma|ton|son|sa|notre|votre|leur|mes|nos|vos|ces|cette|premier|bon|joyeux|en|par"),
	numberedNouns: wordsOf("version|v|salle|page|chapitre|etape|ticket|ref|n°|numero|taille|note|score"),
	spoilers:      wordsOf("dernier|derniere|derniers|passe|en huit|en 8|et demi|et demie|moins|ou deux|saint|gras|noir|sauf|suivant|precedent|" + timeZones),
	connectives: wordsOf("avec|sans|pour|a|au|aux|chez|si|et|ou|dans|en|sur|avant|apres|puis|mais|car|quand|par|via|vers|" +
		"svp|stp|concernant|tous|toutes|chaque|salle|demain|aujourd'hui|le|la|les|jusqu'au"),
	complements: wordsOf("de|du|des|par"),
	quantifiers: wordsOf("pendant|durant|duree|dure|sous|environ|prevoir|compter|facturer|bloquer|reserver|consacrer|passer|" +
		"travailler|reviser|dormir|declarer|saisir|ajouter|poser|attendre|total|forfait|delai|appeler|rappeler|composer|contacter|prendre"),
	links: wordsOf("et|ou|au|a|jusqu'a|jusqu'au|-|–|—|/|&"),
	oneOffs: wordsOf("deplacer|deplace|deplacee|reporter|reporte|reportee|decaler|decale|decalee|avancer|repousser|changer|" +
		"prolonger|absent|absente|absence|conge|conges|vacances|voyage|deplacement|sejour|hotel|seminaire"),

	hints: tableOf(map[string]hint{
		"hier|avant-hier|lendemain|surlendemain|ajd|2main|week-ends|weekends|ce we|ce w-e|sem prochaine|semaine pro": dayHint,
		"noel|paques|pentecote|toussaint|l'ascension|nouvel an|jour de l'an|reveillon|saint-valentin|rentree|vacances|feries|" +
			"black friday|mardi gras|week-end|weekend": subjectHint,
		"tlj|7j/7|ts les|ttes les|chaque ete|chaque hiver|tous les etes|tous les hivers|" +
			"sur deux|sur 2|sur trois|sur 3|semaine paire|semaines paires|semaine impaire|semaines impaires": repeatHint,
		"midi|minuit|la veille|l'avant-veille|en huit|en quinze|en 8|en 15|et quart|et demie|le quart|ou plus tard|ou apres|ou avant": pieceHint,
		"en soiree|en matinee|dans la soiree|dans la matinee|debut de soiree|fin de soiree|fin de journee|la nuit|cette nuit":         partHint,
	}),
	fillers: wordsOf("le|la|les|un|une|de|du|des|en|dans|pour|par|vers|entre|avant|apres|depuis|puis|aussi|mais|pas|sauf|hors|sinon|" +
		"bien|voire|soit|peut-etre|plutot|moins|partir|compter|jusqu'en|pendant|durant|courant|debut|mi|fin|d'ici|environ|quelques|parfois|@"),
	purposes:  wordsOf("pour|pendant|durant"),
	relatives: wordsOf("avant|apres"),
	owners:    wordsOf("de|du|des|pour|d"),
	shifts: wordsOf("chaque|tous|toutes|certains|ce|cet|cette|meme|prochain|prochaine|prochains|prochaines|suivant|suivante|suivants|" +
		"precedent|precedente|dernier|derniere|d'apres|d'avant"),
	numberLeads: wordsOf("a|@|vers|avant|apres|entre|de|du|le|les|moins"),
	monthLeads:  wordsOf("en|de|debut|mi|fin|courant|depuis|jusqu'en|jusqu'a|sauf|pour|d'ici"),
	often:       wordsOf("fois|x"),
	zoneWords:   wordsOf("heure|fuseau"),
	exceptions:  wordsOf("sauf|hors|hormis|excepte|pas"),
}
