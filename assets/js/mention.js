// Completes @name in a new comment, from those who could be assigned the task, since they are those who can see it.

import { addressFor, editable } from "./choose.js";
import { element, find, findAll, on, within } from "./dom.js";
import { playText } from "./replay.js";
import { fetchText } from "./requests.js";

const FIELD = ".composer textarea";
const SHOWN = 5;
const box = Object.assign(element("div"), { id: "mentions", className: "chips", ariaLive: "polite" });
let abort = new AbortController();

/** @returns {HTMLTextAreaElement | null} */
const field = () => find(FIELD);

/** The start of a name that ends at the caret, without its "@". */
const begun = () =>
	field()
		?.value.slice(0, field()?.selectionEnd)
		.match(/(?<![^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|\p{N})@([^\s@]{0,25})$/u)?.[1];

/** @returns {boolean} whether any name was on offer */
export function dismissMentions() {
	const offered = box.isConnected && box.hasChildNodes();
	abort.abort();
	box.replaceChildren();
	return offered;
}

/** @param {HTMLElement} input */
async function suggest(input) {
	const [text, pane] = [begun(), within(input, "#pane")];
	abort.abort();
	abort = new AbortController();
	if (text === undefined || !editable(pane)) return dismissMentions();
	if (input.nextSibling !== box) input.after(box);
	const url = `${addressFor("assignees", pane)}&find=${encodeURIComponent(text)}`;
	const html = await fetchText(url, abort.signal, { "Todolist-Choices": "true" });
	if (html === undefined) return;
	const names = findAll("button", new DOMParser().parseFromString(html ?? "", "text/html")).map(
		({ dataset }) => dataset.name ?? "",
	);
	// After a whole name, Tab leads on to the form's button as usual.
	const chips = (names.includes(text) ? [] : names.slice(0, SHOWN)).map((value) =>
		Object.assign(element("button", element("bdi", `@${value}`)), { type: "button", className: "chip", value }),
	);
	chips[0]?.append(element("kbd", "Tab"));
	box.replaceChildren(...chips);
	box.scrollIntoView({ block: "nearest" });
}

/** @param {HTMLElement | null} [chip] */
export function completeMention(chip = find("button", box)) {
	const [input, text] = [field(), begun()];
	dismissMentions();
	if (!input || text === undefined) return;
	input.focus();
	input.selectionStart = input.selectionEnd - text.length;
	playText(`${chip?.getAttribute("value")} `);
}

// Names offered for earlier text must not be taken by a quick Tab.
on("input", FIELD, (input) => {
	for (const chip of findAll("button", box))
		if (
			!chip
				.getAttribute("value")
				?.toLowerCase()
				.startsWith(begun()?.toLowerCase() ?? "@")
		)
			chip.remove();
	suggest(input);
});
on("click", "#mentions button", completeMention);
