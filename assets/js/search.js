// Searches as the user types.

import { focusRow, rows } from "./cursor.js";
import { consume, find, need, on, visible } from "./dom.js";
import { fieldsOf, go } from "./requests.js";

const PAUSE = 120;
let timer = 0;

/** @returns {HTMLInputElement | null} */
const field = () => find("#search-text");

/** @param {Partial<HtmxContext>} [options] */
function search(options) {
	clearTimeout(timer);
	const form = field()?.form;
	if (form) go(`${form.getAttribute("action")}?${new URLSearchParams(fieldsOf(form))}`, { away: false, ...options });
}

/** Puts the focus in the search field, after going to the open tasks if this page has none in sight. */
export function startSearch() {
	if (visible(field())) field()?.select();
	else go(need("[data-go=o]").getAttribute("href") ?? "", { onEnd: () => field()?.focus() });
}

/** @returns {boolean} whether the focus was in the field and there was a search to clear */
export function clearSearch() {
	const input = field();
	if (input !== document.activeElement || !input?.value) return false;
	input.value = "";
	search();
	return true;
}

/** Leaves the field for the results, so that the next keys wait for them. */
export function showResults() {
	focusRow(null);
	search({ onEnd: () => focusRow(rows()[0]) });
}

on("input", "#search", () => {
	clearTimeout(timer);
	timer = setTimeout(search, PAUSE);
});

on("submit", "#search", (_, event) => {
	consume(event);
	showResults();
});

// Any other request leads away from what was being typed.
document.addEventListener("htmx:config:request", () => clearTimeout(timer));
