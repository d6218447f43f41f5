// Loads the scripts that only one kind of screen or of device needs, when that first shows.
import { find, narrow, onRender } from "./dom.js";
import { worksOffline } from "./install.js";
import { hold } from "./turns.js";

/** @type {Record<string, () => unknown>} */
const scripts = {
	"./pane.js": () => find("#pane[data-live]"),
	"./layouts.js": () => find("#board, #days"),
	"./copy.js": () => find("[data-copy]"),
	"./share.js": () => find("#form-shared"),
	"./device.js": () => find("#device"),
	"./push.js": () => find("#push"),
	"./sheets.js": () => narrow.matches,
	"./swipe.js": () => navigator.maxTouchPoints > 0,
	"./offline.js": () => worksOffline(),
};

export function loadScripts() {
	for (const [script, needed] of Object.entries(scripts)) {
		if (!needed()) continue;
		delete scripts[script];
		const release = hold(); // The next keys may be for it.
		// Without it, the screen works as it does with no script.
		import(script).catch(() => {}).finally(release);
	}
}

onRender(loadScripts);
narrow.addEventListener("change", loadScripts);
