// Every request of the page. htmx sends them one at a time, in order (hx-sync on the body).

import { findAll, on } from "./dom.js";
import { clearFailure, noteAnswer, noteFailure, noteSilence } from "./toast.js";
import { hold } from "./turns.js";

const page = document.body.dataset;

/**
 * Bounds the requests that htmx does not time, since keys may be waiting for them.
 * @param {AbortSignal | null} [signal]
 */
function timed(signal) {
	const either = new AbortController();
	if (signal?.aborted) either.abort();
	signal?.addEventListener("abort", () => either.abort());
	setTimeout(() => either.abort(), 30_000);
	return either.signal;
}

/** @type {Map<HtmxContext, ((succeeded: boolean) => void) | undefined>} */
const pending = new Map();

/** @type {(() => void)[]} */
let idleCallbacks = [];

export const busy = () => pending.size > 0;

/**
 * Reports whether a request from this form is on its way.
 * @param {Element | null} form
 */
export const sending = (form) => [...pending.keys()].some((ctx) => ctx.from === form);

/** Reports whether another screen is on its way, which may take the focused field with it. */
export const goingAway = () => [...pending.keys()].some((ctx) => ctx.away);

/** @param {() => void} callback called as soon as no request is left */
export function whenIdle(callback) {
	if (busy()) idleCallbacks.push(callback);
	else callback();
}

/** @param {HtmxContext} ctx */
export const succeeded = (ctx) => ctx.queued ?? (ctx.text !== undefined && (ctx.response?.status ?? 500) < 400);

/**
 * @param {string} url
 * @param {[string, string][]} fields
 * @param {Partial<HtmxContext>} [options]
 */
export function post(url, fields, options) {
	htmx.ajax("POST", url, { ...options, fields });
}

/**
 * @param {string} url
 * @param {Partial<HtmxContext>} [options]
 */
export function go(url, options) {
	htmx.ajax("GET", url, { away: true, ...options });
}

/**
 * Asks for suggestions, outside the queue, after a pause in which the next key can call it off.
 * @param {string} url
 * @param {AbortSignal} signal
 * @param {Record<string, string>} [headers]
 * @returns {Promise<string | null | undefined>} undefined if it was called off, and null if it failed
 */
export async function fetchText(url, signal, headers) {
	await new Promise((resolve) => setTimeout(resolve, 50));
	const response = await fetchWhole(url, { signal, headers, redirect: "manual" });
	const text = response.ok ? await response.text().catch(() => null) : null;
	return signal.aborted ? undefined : text;
}

/**
 * The fields that a form would send.
 * @param {HTMLFormElement} form
 * @param {HTMLElement} [submitter]
 */
export const fieldsOf = (form, submitter) => /** @type {[string, string][]} */ ([...new FormData(form, submitter)]);

/**
 * Reports whether a request comes from the Back or Forward button.
 * @param {HtmxContext} ctx
 */
export const traverses = (ctx) => "HX-History-Restore-Request" in (ctx.request?.headers ?? {});

/**
 * Turns a failure of the network into an empty answer, which htmx does not log as a fault of the page.
 * @type {typeof fetch}
 */
async function fetchWhole(url, options) {
	try {
		const response = await fetch(url, { ...options, signal: timed(options?.signal) });
		await response.clone().text();
		return response;
	} catch {
		return Response.error();
	}
}

document.addEventListener("htmx:config:request", (event) => {
	const { ctx } = event.detail;
	if (ctx.sourceElement.matches("form") && sending(ctx.sourceElement)) return event.preventDefault();
	// htmx finds the queue through the source, and would stall it for one that an earlier answer has removed.
	Object.assign(ctx, { from: ctx.sourceElement, sourceElement: document.body, fetch: fetchWhole });
	ctx.askedAt = performance.now();
	for (const [name, value] of ctx.fields ?? []) ctx.request?.body?.append(name, value);
	pending.set(ctx, ctx.optimistic ? undefined : hold());
	document.body.toggleAttribute("data-ui-busy", true);
});

// A request may have waited in the queue, so it takes the address and the token that hold when it leaves.
document.addEventListener("htmx:before:request", (event) => {
	const { ctx } = event.detail;
	if (ctx.calledOff || !ctx.request) return event.preventDefault();
	// htmx leaves HX-Request out when it goes back in history.
	Object.assign(ctx.request.headers, { "HX-Request": "true", "HX-Current-URL": location.href });
	if (ctx.extending) ctx.request.headers["Todolist-Extend"] = "true";
	ctx.request.body?.set("_csrf_token", page.csrf ?? "");
});

// An answer that Back has overtaken must not change the address again.
document.addEventListener("htmx:before:history:update", (event) => {
	if ([...pending.keys()].some(traverses)) event.preventDefault();
});

// Forms that load a whole page need the token too, since live updates arrive without it.
on("submit", "form", (form) => {
	for (const input of findAll("[name=_csrf_token]", form)) input.setAttribute("value", page.csrf ?? "");
});

document.addEventListener("htmx:after:request", (event) => {
	const { ctx } = event.detail;
	const headers = ctx.response?.headers;
	const shell = headers?.get("Todolist-Shell");
	page.csrf = headers?.get("Todolist-Csrf") ?? page.csrf;
	if (headers?.has("HX-Redirect")) {
		ctx.text = undefined; // Nothing was saved, so drafts must stay.
		ctx.leaving = true;
	} else if (!shell) {
		// A proxy's error page, or ours from before the session was read: neither belongs in the page.
		ctx.text = undefined;
		event.preventDefault();
	} else if (shell !== page.shell && succeeded(ctx)) {
		event.preventDefault();
		const pushed = headers?.get("HX-Push-Url");
		location.assign(pushed && pushed !== "false" ? pushed : location.href);
	} else if (ctx.quiet && ctx.response?.status === 422) {
		event.preventDefault();
	} else if (succeeded(ctx)) {
		clearFailure(ctx);
	} else if ([409, 422].includes(ctx.response?.status ?? 0) && !headers?.has("HX-Reswap")) {
		// A form has come back unsaved. A link that was clicked meanwhile must not take it away unseen.
		for (const other of pending.keys()) other.calledOff = other.request?.method === "GET" && !traverses(other);
	}
	if (shell) noteAnswer();
});

document.addEventListener("htmx:finally:request", ({ detail: { ctx } }) => {
	const release = pending.get(ctx);
	pending.delete(ctx);
	const superseded = ctx.calledOff || (ctx.request?.signal?.aborted && ctx.request.signal.reason !== "timeout");
	if (ctx.text === undefined && !ctx.leaving && !ctx.queued && !superseded) noteSilence(ctx);
	if (!succeeded(ctx) && !superseded) noteFailure(ctx);
	ctx.onEnd?.(succeeded(ctx), ctx);
	release?.(succeeded(ctx));
	queueMicrotask(() => {
		if (busy()) return;
		document.body.removeAttribute("data-ui-busy");
		const callbacks = idleCallbacks;
		idleCallbacks = [];
		for (const callback of callbacks) whenIdle(callback);
	});
});

// Leaving would drop the requests that are still in the queue.
addEventListener("beforeunload", (event) => {
	const writes = [...pending.keys()].filter((ctx) => ctx.request?.method === "POST");
	if (writes.length > 1 && !writes[0].response) event.preventDefault();
});
