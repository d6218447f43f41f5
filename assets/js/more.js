// Makes a list go on. The server draws it again with more pages, so it stays one live region with one address.
import { find, on } from "./dom.js";
import { busy, go } from "./requests.js";

/** How near the end of the list, in pixels, scrolling asks for more. */
const AHEAD = 400;
/** The server's limit. */
const MOST = "33";

/**
 * @param {Partial<HtmxContext>} [options]
 * @param {string} [pages] how many to show after the first
 * @returns {boolean} whether there is more to come
 */
export function extend(options, pages) {
	const next = find("[data-more]")?.dataset.more;
	// A pane that is not live holds a form, which its address may not bring back.
	if (!next || find("#pane:not([data-live])")) return false;
	const url = new URL(
		find("#pane")?.dataset.live ? location.href : (find("[data-list]")?.dataset.list ?? ""),
		location.href,
	);
	url.searchParams.set("more", pages ?? next);
	go(url.pathname + url.search, { away: false, extending: true, ...options });
	return true;
}

/** Prints the open task, or else the whole list, board or calendar. */
export function printAll() {
	if (find("#pane")) return print();
	const url = new URL(location.href);
	url.searchParams.set("more", "1");
	const cards = find("[data-more-cards]:not(#column-done-more)")?.getAttribute("href");
	const days = find(".day > .link") && !location.search.includes("more=") && url.pathname + url.search;
	const more = cards || days;
	if (more) go(more, { away: false, extending: true, onEnd: (succeeded) => succeeded && setTimeout(printAll) });
	else if (!extend({ onEnd: () => setTimeout(print) }, MOST)) print();
}

addEventListener("scroll", () => {
	const near = document.documentElement.scrollHeight - scrollY - innerHeight < AHEAD;
	// Someone who has tabbed to the pager means to use it.
	if (near && scrollY > 0 && !busy() && !find(".pager :focus")) extend({ optimistic: true });
});

on("click", "#print", printAll);
