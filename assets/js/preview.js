// Shows what quick add understands as it is typed, and lets any part be kept as plain text.

import { find, findAll, on, onRender } from "./dom.js";
import { fetchText } from "./requests.js";

/**
 * The parts of the line being typed that are to stay text.
 * @type {string[]}
 */
let plain = [];
let abort = new AbortController();

/** @returns {HTMLInputElement | null} */
export const quickField = () => find("#quick [name=text]");

export const plainParts = () => plain;

async function refresh() {
	const input = quickField();
	const text = input?.value ?? "";
	const box = find("#preview");
	plain = plain.filter((part) => text.includes(part));
	abort.abort();
	abort = new AbortController();
	const query = new URLSearchParams([["text", text.slice(0, 2000)], ...plain.map((part) => ["plain", part])]);
	const html = text.trim() && (await fetchText(`${input?.form?.dataset.preview}?${query}`, abort.signal));
	// Unchanged, it is not announced again.
	if (box && html !== undefined && html !== box.dataset.html) box.innerHTML = box.dataset.html = html ?? "";
}

/** @param {HTMLElement} chip */
function keepAsText(chip) {
	plain.push(chip.dataset.plain ?? "");
	chip.remove();
	quickField()?.focus();
	refresh();
}

/** @returns {boolean} whether there was a part to turn back into text: the one at the caret or the last before it */
export function revertPart() {
	const input = quickField();
	if (!input || input !== document.activeElement) return false;
	const at = (/** @type {HTMLElement} */ chip) => input.value.indexOf(chip.dataset.plain ?? "");
	const chips = findAll("#preview [data-plain]").filter((chip) => at(chip) >= 0);
	const chip = chips.findLast((other) => at(other) <= (input.selectionStart ?? 0)) ?? chips[0];
	if (chip) keepAsText(chip);
	return chip !== undefined;
}

on("input", "#quick", refresh);
on("click", "#preview [data-plain]", keepAsText);
onRender(() => quickField()?.value && find("#preview:not([data-html])") && refresh());
