// Shows what quick add understands as it is typed, and lets any part be kept as plain text.

import { find, findAll, narrow, on, onRender } from "./dom.js";
import { playText } from "./replay.js";
import { fetchText } from "./requests.js";

/**
 * The parts of the line being typed that are to stay text.
 * @type {string[]}
 */
let plain = [];
let abort = new AbortController();

/** @returns {HTMLInputElement | null} */
export const quickField = () => find(`${narrow.matches ? "#add" : "#quick"} [name=text]`);

/**
 * The form that was last typed in, if it is a column's, a subtask's or the phone's.
 * @type {HTMLElement | null}
 */
let other = null;

const form = () => (other?.isConnected ? other : find("#quick"));

/** @returns {HTMLInputElement | null} */
const field = () => find("[name=text]", form());

export const plainParts = () => plain;

/** The person, label or list that is being typed at the caret, with its sign. */
function word() {
	const input = field();
	return input?.value.slice(0, input.selectionEnd ?? 0).match(/(?<!\S)[@#+]\S{0,60}$/)?.[0] ?? "";
}

/** @param {HTMLElement} chip */
function complete(chip) {
	const input = field();
	const typed = word();
	if (!input || !typed) return;
	input.focus();
	input.selectionStart = (input.selectionEnd ?? 0) - typed.length;
	playText(`${chip.getAttribute("value")} `);
}

/** @returns {(() => void) | undefined} what takes the first suggestion, if there is one for the word as it is now */
export function takeSuggestion() {
	const chip = find("#suggestions button");
	const current = field() === document.activeElement && chip?.dataset.word === word();
	return chip && current ? () => complete(chip) : undefined;
}

async function refresh() {
	const input = field();
	const text = input?.value ?? "";
	const box = find(".preview", form());
	plain = plain.filter((part) => text.includes(part));
	abort.abort();
	abort = new AbortController();
	const query = new URLSearchParams([
		["text", text.slice(0, 2000)],
		["word", word()],
		...plain.map((part) => ["plain", part]),
	]);
	const html = text.trim() && (await fetchText(`${input?.form?.dataset.preview}?${query}`, abort.signal));
	// Unchanged, it is not announced again.
	if (box && html !== undefined && html !== box.dataset.html) box.innerHTML = box.dataset.html = html ?? "";
}

/** @param {HTMLElement} chip */
function keepAsText(chip) {
	plain.push(chip.dataset.plain ?? "");
	chip.remove();
	field()?.focus();
	refresh();
}

/** @returns {boolean} whether there was a part to turn back into text: the one at the caret or the last before it */
export function revertPart() {
	const input = field();
	if (!input || input !== document.activeElement) return false;
	const at = (/** @type {HTMLElement} */ chip) => input.value.indexOf(chip.dataset.plain ?? "");
	const chips = findAll("[data-plain]", form()).filter((chip) => at(chip) >= 0);
	const chip = chips.findLast((other) => at(other) <= (input.selectionStart ?? 0)) ?? chips[0];
	if (chip) keepAsText(chip);
	return chip !== undefined;
}

on("input", "[data-preview]", (typedIn) => {
	const box = find(".preview", form());
	if (box && typedIn !== form()) box.innerHTML = box.dataset.html = "";
	other = typedIn;
	refresh();
});
on("formdata", "[data-preview]:not(#quick)", (_, { formData }) => {
	for (const part of plain) formData.append("plain", part);
});
on("click", ".preview [data-plain]", keepAsText);
onRender(() => field()?.value && find(".preview:not([data-html])", form()) && refresh());
on("click", "#suggestions button", complete);
on("keydown", "[data-preview]", (_, event) => {
	const chips = findAll("#suggestions button");
	const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
	if (!step || chips.length === 0) return;
	event.preventDefault();
	(chips[chips.indexOf(/** @type {HTMLElement} */ (event.target)) + step] ?? field())?.focus();
});
