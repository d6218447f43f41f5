// Keeps the page usable with no signal. It has the service worker store what is seen, loads those copies when the
// server does not answer, and queues what is added, completed or commented meanwhile.

import { consume, element, find, findAll, fromTemplate, need, newKey, on, typing } from "./dom.js";
import { worksOffline } from "./install.js";
import { begin, leave, offerUndo, registration, remove, sendLater, waiting } from "./queue.js";
import { traverses } from "./requests.js";

/** @typedef {import("./change.js").Change} Change */

/** How long storing waits after the user's own action, and after other people's. */
const [SOON, LATER] = [300, 30_000];
const page = document.body.dataset;

const offline = () => !need("#offline").hidden;

/** @param {Response} response */
const unanswered = ({ status }) => status === 0 || status > 501;

/** @type {Record<string, Change["kind"]>} by the end of a form's address */
const kinds = { quick: "add", subtasks: "subtask", comments: "comment", toggle: "complete", bulk: "complete" };

/**
 * @param {string} url
 * @param {URLSearchParams} fields
 * @returns {Change | undefined} nothing, for a request that needs the server's answer
 */
function describe(url, fields) {
	const [, task, form = ""] = url.match(/\/tasks\/(?:(\d+)\/)?(\w+)(?:\?|$)/) ?? [];
	if (!kinds[form] || (form === "bulk" && fields.get("step") !== "complete")) return undefined;
	if (!fields.get("_key")) fields.set("_key", newKey());
	const tasks = task ? [task] : fields.getAll("ids");
	const titles = tasks.map(
		(id) => find(`li[data-task="${id}"] > a, #pane[data-task="${id}"] #pane-title`)?.textContent,
	);
	return {
		id: `${page.base}/queue/${newKey()}`,
		user: page.user ?? "",
		kind: fields.get("done") === "0" ? "reopen" : kinds[form],
		url,
		body: String(fields),
		tasks,
		text: fields.get("text") ?? fields.get("comment") ?? titles.join("\n"),
		at: Date.now(),
		zone: Intl.DateTimeFormat().resolvedOptions().timeZone,
		page: location.href,
	};
}

/** @param {HTMLElement} form one whose text is now in the queue. Its next text gets a key of its own. */
function clear(form) {
	for (const field of /** @type {HTMLInputElement[]} */ (findAll("[name=_key], [name=text], [name=comment]", form))) {
		field.value = "";
		field.dispatchEvent(new Event("input", { bubbles: true }));
	}
}

/**
 * @param {HtmxContext} ctx
 * @param {string} url
 * @param {RequestInit} options
 * @param {typeof fetch} send
 */
async function write(ctx, url, options, send) {
	const body = new URLSearchParams(/** @type {URLSearchParams} */ (options.body));
	const change = describe(url, body);
	if (!change) return send(url, options);
	try {
		await begin(change);
	} catch {
		return send(url, options); // The device has no room, so the user is told of a failure as usual.
	}
	// It must not overtake those that wait.
	const response = offline() || waiting().length > 0 ? Response.error() : await send(url, { ...options, body });
	if (!unanswered(response)) {
		await remove(change);
		return response;
	}
	ctx.queued = true;
	if (ctx.from instanceof HTMLFormElement) clear(ctx.from);
	ctx.change = change.id;
	await leave(change);
	offerUndo(change);
	return Response.error();
}

/**
 * @param {HtmxContext} ctx
 * @param {string} url
 * @param {RequestInit} options
 * @param {typeof fetch} send
 */
async function read(ctx, url, options, send) {
	const anotherScreen = ctx.away || ctx.from?.matches("a") || traverses(ctx);
	const response = offline() && anotherScreen ? Response.error() : await send(url, options);
	if (!unanswered(response) || (options.signal?.aborted && options.signal.reason !== "timeout")) return response;
	// The service worker answers with the stored page. A list that cannot go on needs no message.
	if (anotherScreen) location.assign(url);
	ctx.leaving = anotherScreen || ctx.extending;
	return Response.error();
}

/** @type {typeof read} */
export const request = (ctx, url, options, send) => (options.method === "POST" ? write : read)(ctx, url, options, send);

// The service worker shows this page in place of any other, until it has ended the session.
on("submit", "form:has(#sign-out)", async (_, event) => {
	if (!offline() || !navigator.serviceWorker.controller) return;
	consume(event);
	const head = findAll("meta[charset], meta[name=viewport], link[rel=stylesheet]").map((part) => part.cloneNode());
	const notice = fromTemplate("signed-out");
	const body = Object.assign(element("body", notice), { className: "alone" });
	const root = /** @type {HTMLElement} */ (document.documentElement.cloneNode());
	root.append(element("head", ...head, element("title", need("h1", notice).textContent ?? "")), body);
	const headers = { "Content-Type": "text/html; charset=utf-8", "Todolist-User": page.user ?? "" };
	const cache = await caches.open(`todolist:${page.base}:signing-out`);
	await cache.put(`${page.base}/logout`, new Response(`<!doctype html>${root.outerHTML}`, { headers }));
	await sendLater();
	location.replace(`${page.base}/login`);
});

/** Leaves the stand-in for a page that is not stored, once the server has the real one. */
async function catchUp() {
	if (offline()) return;
	const answer = await fetch(location.href, { headers: { "Todolist-Store": "true" } }).catch(() => Response.error());
	if (!unanswered(answer) && find("#try-again") && !typing() && !find("dialog[open]")) location.reload();
}

if (find("#try-again") && location.pathname !== `${page.base}/offline`) {
	new MutationObserver(catchUp).observe(need("#offline"), { attributeFilter: ["hidden"] });
	catchUp();
}

/** The addresses seen since the last storing. */
const seen = new Set();
let due = { at: Number.POSITIVE_INFINITY, timer: 0 };

async function store() {
	clearTimeout(due.timer);
	due.at = Number.POSITIVE_INFINITY;
	const urls = [...seen];
	seen.clear();
	if (worksOffline()) (await registration)?.active?.postMessage({ store: urls });
}

/** @param {number} wait */
function noteSeen(wait) {
	if (offline()) return;
	if (find("#list, #inbox") && !find("#pane:not([data-live^=detail])")) seen.add(location.href);
	if (due.at <= Date.now() + wait) return;
	clearTimeout(due.timer);
	due = { at: Date.now() + wait, timer: setTimeout(store, wait) };
}

noteSeen(SOON);
navigator.serviceWorker.addEventListener("controllerchange", () => noteSeen(SOON));
document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => noteSeen(ctx.request ? SOON : LATER));
document.addEventListener("visibilitychange", () => document.hidden && Number.isFinite(due.at) && store());
