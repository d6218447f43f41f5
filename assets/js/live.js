// Keeps each [data-live] region of the page up to date, through the worker that holds the browser's one stream.

import { find, findAll, need, onRender, typing } from "./dom.js";
import { busy, whenIdle } from "./requests.js";
import { keep, recall } from "./storage.js";

/** @typedef {import("./worker.js").Report} Report */

const page = document.body.dataset;
const script = new URL("worker.js", import.meta.url);
const shared = "SharedWorker" in window;
const port = shared ? new SharedWorker(script, { type: "module" }).port : new Worker(script, { type: "module" });

/** The latest regions that the stream sent, and the revision that they are right for. */
let latest = { revision: -1, regions: /** @type {Record<string, string>} */ ({}) };
/** The revision on screen. Answers and the stream race, and the older must never replace the newer. */
let shown = Number(need("#app").dataset.revision);
/** @type {Map<string, string>} */
const applied = new Map();
let watched = "";
let pointerDown = false;
let leavingAt = Number.NEGATIVE_INFINITY;

function apply() {
	if (busy()) return whenIdle(apply);
	if (pointerDown || "uiDragging" in page || latest.revision < shown) return;
	shown = latest.revision;
	for (const target of findAll("[data-live]")) {
		const key = target.dataset.live ?? "";
		const text = latest.regions[key];
		if (text === undefined || text === applied.get(key)) continue;
		applied.set(key, text);
		htmx.swap({ text, target, sourceElement: target, swap: "outerMorph" });
	}
}

/** The tab's title follows the page, so that it never names a task or a list that the page no longer shows. */
function retitle() {
	const heading = find("#pane-title") ?? find("#heading");
	const unread = find("#sidebar")?.dataset.unread;
	const site = find(".brand")?.textContent;
	if (heading) document.title = `${unread ? `(${unread}) ` : ""}${heading.textContent} · ${site}`;
}

/** Applies the latest regions again, for parts that earlier updates had to skip. */
export function redraw() {
	applied.clear();
	apply();
}

/**
 * @param {boolean} [again] even if nothing has changed, which also makes a waiting worker try at once
 * @param {boolean} [reconnect] even if the stream looks well
 */
function watch(again, reconnect) {
	// Without a shared worker each tab has a stream, and a browser allows six: hidden tabs give theirs up.
	const resting = !shared && document.hidden;
	const keys = resting ? [] : findAll("[data-live]").map((region) => region.dataset.live);
	if (!again && String(keys) === watched) return;
	watched = String(keys);
	port.postMessage({ keys, reconnect, csrf: page.csrf, url: `${page.stream}?lang=${document.documentElement.lang}` });
}

/** @param {boolean} online */
function showOnline(online) {
	need("#offline").hidden = online;
	document.body.toggleAttribute("data-ui-live", online);
	if (online) find("#stored")?.remove();
	// The database may come back from a backup, with a lower revision.
	if (!online) shown = 0;
}

/** Goes to the login. A reload would tell the server that someone had asked for this page. */
function leave() {
	const from = new URLSearchParams({ left: location.pathname + location.search, user: page.user ?? "" });
	location.replace(`${page.base}/login?${from}`);
}

/**
 * An installed app may stay open for weeks, so it takes a new release's scripts unasked. If it is in use, its next
 * request does that. It tries once, in case some servers are still on the old release.
 * @param {string} version
 */
function loadRelease(version) {
	if (page.shell?.startsWith(`${version}/`) || recall("release", "sessionStorage") === version) return;
	if (busy() || typing() || find("dialog[open], .pick :checked, #uploads > *, #pane:not([data-live]), .narrow")) return;
	keep("release", version, "sessionStorage");
	location.reload();
}

/** @param {MessageEvent<Report>} event */
port.onmessage = ({ data }) => {
	const anotherUser = data.state === "synced" && data.session.shell.split("/")[1] !== page.user;
	if (data.state === "signed-out" || anotherUser) {
		// A form that this page is sending may be replacing the session, and its answer holds the new one.
		whenIdle(() => performance.now() - leavingAt > 5000 && leave());
	} else if (data.state === "offline") {
		latest = { revision: -1, regions: {} };
		showOnline(false);
	} else {
		page.csrf = data.session.csrf;
		latest = data;
		showOnline(true);
		apply();
		loadRelease(data.session.shell.split("/")[0]);
	}
};

document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
	if (!ctx.request) return retitle();
	shown = Number(need("#app").dataset.revision ?? shown);
	redraw();
});

// A row must not move between the press and the release of a click.
for (const type of ["pointerdown", "pointerup", "pointercancel", "contextmenu", "blur"]) {
	addEventListener(type, () => {
		pointerDown = type === "pointerdown";
		setTimeout(apply);
	});
}

onRender(() => watch());
for (const type of ["pageshow", "visibilitychange"]) addEventListener(type, () => watch(true));
// A change of network may have cut the stream. Only trying tells: the server may be on this very computer.
for (const type of ["online", "offline"]) addEventListener(type, () => watch(true, true));
addEventListener("pagehide", () => port.postMessage({ keys: [] }));
addEventListener("beforeunload", () => {
	leavingAt = performance.now();
});
