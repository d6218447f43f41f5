// Loads the scripts that only one kind of screen or of device needs, when that first shows.
import { find, narrow, onRender } from "./dom.js";
import { worksOffline } from "./install.js";
import "./requests.js"; // Its listener sets the fetch that the one below wraps.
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

// A tap just after a cold start may come before the script that answers with no signal, so its request waits for that.
document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
	const send = ctx.fetch;
	if (!send || !worksOffline()) return;
	ctx.fetch = (url, options = {}) =>
		import("./offline.js").then(
			({ request }) => request(ctx, String(url), options, send),
			() => send(url, options),
		);
});

onRender(loadScripts);
narrow.addEventListener("change", loadScripts);
