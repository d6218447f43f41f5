package handlers

import (
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/gofiber/fiber/v2"

	"todolist/assets"
	"todolist/domain"
	"todolist/views"
	"todolist/views/locales"
	"todolist/views/route"
)

// manifest is fetched without cookies, so its address names the language.
func manifest(r *request) error {
	v := r.viewer()
	v.Locale = locales.For(r.c.Query(views.LanguageParam), r.c.Get(fiber.HeaderAcceptLanguage))
	return r.c.JSON(views.Manifest(v), "application/manifest+json")
}

// serviceWorker has an address that never changes, and a text that does with each release.
func serviceWorker(r *request) error {
	var addresses []string
	for _, name := range slices.Sorted(maps.Keys(assets.Files())) {
		if name != assets.ServiceWorker && slices.Contains([]string{".js", ".css", ".svg"}, path.Ext(name)) {
			addresses = append(addresses, r.base+assets.Path(name))
		}
	}
	values, err := json.Marshal([]any{r.base, assets.Version(), addresses})
	if err != nil {
		return err
	}
	script := assets.Files()[assets.ServiceWorker]
	r.c.Set(fiber.HeaderContentType, script.Type)
	return r.c.Send(fmt.Appendf(nil, "\"use strict\";\nconst worker = self, [BASE, VERSION, ASSETS] = %s;\n%s", values, script.Plain))
}

// shareForm is the form of a new task, which the script fills with what another app has shared.
func shareForm(r *request) error {
	if r.form.Expired {
		r.flash, r.form = shareAgain(), views.Form{}
	}
	return r.showCreateForm(views.TaskForm{Place: route.ViewPlace(domain.ViewOpen).Open(route.TaskCreate, 0), Shared: true})
}

func shareAgain() *views.Flash {
	return &views.Flash{Key: "share.again", Failed: true}
}

// shareMissed answers a share that the service worker did not take, as it is not running yet. The form starts it.
func shareMissed(r *request) error {
	return r.loadPage(route.Share.Path(), shareAgain())
}
