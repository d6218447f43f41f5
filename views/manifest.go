package views

import (
	"todolist/domain"
	"todolist/views/route"
)

// LanguageParam names the manifest's language.
const LanguageParam = "lang"

// The colours of the page, as in 1-base.css. The system draws its bars in them.
const (
	lightPage = "#ffffff"
	darkPage  = "#17181c"
)

type object = map[string]any

// Manifest describes the installed app to the browser.
func Manifest(v *Viewer) any {
	icon := func(name, sizes, purpose string) object {
		return object{"src": v.asset(name + ".png"), "sizes": sizes, "type": "image/png", "purpose": purpose}
	}
	shortcut := func(name string, to route.Pattern) object {
		return object{"name": name, "url": v.URL(to), "icons": []object{icon("icon-192", "192x192", "any")}}
	}
	home := v.URL(route.Home)
	return object{
		"id": home, "start_url": home, "scope": home, "display": "standalone",
		"name": v.SiteName(), "description": v.T("install.about"), "lang": v.Code,
		"background_color": lightPage, "theme_color": lightPage,
		"icons": []object{
			icon("icon-192", "192x192", "any"), icon("icon-512", "512x512", "any"), icon("icon-maskable", "512x512", "maskable"),
		},
		"shortcuts": []object{
			shortcut(v.T("task.new"), route.TaskCreate), shortcut(v.T("view."+string(domain.ViewMine)), route.TasksMine),
			shortcut(v.T("inbox.title"), route.Inbox),
		},
		"share_target": object{
			"action": v.URL(route.Share), "method": "POST", "enctype": "multipart/form-data",
			"params": object{
				"title": "title", "text": "text", "url": "url",
				"files": []object{{"name": FileName, "accept": []string{"image/*", "application/pdf"}}},
			},
		},
	}
}
