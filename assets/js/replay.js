// Does what the browser would have done with a key that had to wait.

import { typing, within } from "./dom.js";

/** @param {KeyboardEvent} event */
export function playKey({ key, ctrlKey, metaKey, altKey }) {
	const active = /** @type {HTMLInputElement} */ (document.activeElement);
	const dialog = /** @type {HTMLDialogElement | null} */ (within(active, "dialog"));
	if (dialog && key === "Escape") return dialog.close();
	// The palette handles its own keys.
	if (dialog && !active.dispatchEvent(new CustomEvent("replay", { detail: key, bubbles: true, cancelable: true })))
		return;
	if ((ctrlKey || metaKey) && !altKey) return;
	if (!typing()) return key === "Enter" ? active.click() : undefined;
	if (key === "Enter" && !active.matches("textarea")) return active.form?.requestSubmit();

	const { selectionStart: start, selectionEnd: end } = active;
	if (start === null || end === null || start === undefined) return;
	if (key === "Backspace") active.setRangeText("", start === end ? Math.max(start - 1, 0) : start, end, "end");
	else if (key === "Enter" || [...key].length === 1)
		active.setRangeText(key === "Enter" ? "\n" : key, start, end, "end");
	active.dispatchEvent(new Event("input", { bubbles: true }));
}
