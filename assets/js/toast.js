// The message at the foot of the page.

import { cursor } from "./cursor.js";
import { find, fromTemplate, need, on, onRender } from "./dom.js";

const SHOWN_FOR = 10_000;
const region = need("#flash");

/** @type {WeakSet<Element>} */
const timed = new WeakSet();

/** @param {"failed" | "nothing_to_undo" | "not_allowed"} name */
export function say(name) {
	region.replaceChildren(fromTemplate(`say-${name}`));
	fadeLater();
}

/** Takes down a message of failure, which would otherwise stay. */
export function clearFailure() {
	find(".failed", region)?.remove();
}

function fadeLater() {
	const toast = find(".toast:not([data-stays])", region);
	if (!toast || timed.has(toast)) return;
	timed.add(toast);
	const timer = setInterval(() => {
		if (toast.matches(":hover, :focus-within")) return;
		clearInterval(timer);
		toast.remove();
	}, SHOWN_FOR);
}

onRender(fadeLater);
on("click", "[data-dismiss]", () => {
	region.replaceChildren();
	(find(".title", cursor()) ?? find("#heading"))?.focus({ preventScroll: true });
});
