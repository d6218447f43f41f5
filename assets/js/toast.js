// The messages at the foot of the page: the latest one, and above it a failure that the user may not have read yet.

import { cursor } from "./cursor.js";
import { find, findAll, fromTemplate, need, on, onRender } from "./dom.js";

const SHOWN_FOR = 10_000;
const READ_WITHIN = 5000;
const ASK_EVERY = 2000;
const region = need("#flash");

/** @type {WeakSet<Element>} */
const noted = new WeakSet();
/** When the latest request failed, and where it was going. */
let failure = { at: 0, action: "" };
let changeUnanswered = false;
let asking = 0;

/** @param {"failed" | "answers_again" | "nothing_to_undo" | "not_allowed" | "unordered" | "sent" | "queued"} name */
export function say(name) {
	const toast = fromTemplate(`say-${name}`);
	toast.dataset.said = name;
	region.append(toast);
	tidy();
}

/** The message that the server did not answer, if it is up. */
const unanswered = () => find("[data-said=failed]", region);

/** Takes that message down. If a change went unanswered, the user is left with a word of it. */
export function noteAnswer() {
	if (!unanswered()) return;
	unanswered()?.remove();
	if (changeUnanswered) say("answers_again");
}

/**
 * Says that the server did not answer, until it does.
 * @param {HtmxContext} ctx
 */
export function noteSilence(ctx) {
	const earlier = changeUnanswered && find("[data-said=failed], [data-said=answers_again]", region) !== null;
	changeUnanswered = earlier || ctx.request?.method === "POST";
	say("failed");
	clearInterval(asking);
	asking = setInterval(async () => {
		if (!unanswered()) return clearInterval(asking);
		const signal = AbortSignal.timeout(ASK_EVERY);
		const response = await fetch(`${document.body.dataset.base}/readyz`, { signal }).catch(() => null);
		if (response?.ok) noteAnswer();
	}, ASK_EVERY);
}

/**
 * Shows what was typed for a screen that never came, until the user dismisses it.
 * @param {string} text
 */
export function showUnplayed(text) {
	const toast = find(".unplayed", region) ?? fromTemplate("unplayed");
	const holder = need("code", toast);
	holder.textContent = `${holder.textContent}\n${text}`.trim();
	region.prepend(toast);
}

/** @param {HtmxContext} ctx */
export function noteFailure(ctx) {
	failure = { at: performance.now(), action: ctx.request?.action ?? "" };
}

/**
 * Takes down a failure once a second try has succeeded, or the user has had time to read it and has moved on.
 * @param {HtmxContext} ctx a request that has succeeded
 */
export function clearFailure({ askedAt = 0, request }) {
	if (askedAt > failure.at + (request?.action === failure.action ? 0 : READ_WITHIN)) find(".failed", region)?.remove();
}

function tidy() {
	const earlier = findAll(".toast:not(.unplayed)", region);
	const toast = earlier.pop();
	if (!toast || noted.has(toast)) return;
	noted.add(toast);
	for (const other of earlier) if (toast.matches(".failed") || !other.matches(".failed")) other.remove();
	if (toast.matches("[data-stays]")) return;
	const timer = setInterval(() => {
		if (toast.matches(":hover, :focus-within")) return;
		clearInterval(timer);
		toast.remove();
	}, SHOWN_FOR);
}

onRender(tidy);
on("click", "[data-dismiss]", (button) => {
	button.closest(".toast")?.remove();
	(find(".title", cursor()) ?? find("#heading"))?.focus({ preventScroll: true });
});
