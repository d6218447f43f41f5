// Does what the browser would have done with a key that had to wait.
// execCommand is the only way to edit any kind of field by whole characters, and keep its undo history.

import { findAll, typing, visible, within } from "./dom.js";

const TABBABLE = ":is(a[href], button, input, select, textarea, summary, [tabindex]):not(:disabled)";

/** @type {Record<string, string>} */
const commands = { Backspace: "delete", Delete: "forwardDelete", Enter: "insertLineBreak" };

/** @type {Record<string, [string, string]>} */
const caretMoves = {
	ArrowLeft: ["left", "character"],
	ArrowRight: ["right", "character"],
	ArrowUp: ["backward", "line"],
	ArrowDown: ["forward", "line"],
	Home: ["backward", "lineboundary"],
	End: ["forward", "lineboundary"],
};

/**
 * Reports whether Ctrl or ⌘ is held. Windows reports AltGr, which types characters, as Ctrl too.
 * @param {KeyboardEvent} event
 */
export const commanded = (event) => (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");

/** @type {Record<string, string>} */
const controls = { Backspace: "\b", Enter: "\n", Tab: "\n" };

/**
 * What a key adds to a text.
 * @param {KeyboardEvent} event
 */
export function textOf(event) {
	if (commanded(event)) return "";
	return controls[event.key] ?? ([...event.key].length === 1 ? event.key : "");
}

/** @param {string} text */
export const playText = (text) => document.execCommand("insertText", false, text);

/**
 * @param {HTMLElement} from
 * @param {boolean} backwards
 */
function tab(from, backwards) {
	const stops = findAll(TABBABLE, within(from, "dialog") ?? document).filter(
		(stop) => stop === from || (stop.tabIndex >= 0 && visible(stop)),
	);
	const to = stops[stops.indexOf(from) + (backwards ? -1 : 1)];
	to?.focus();
	if (to instanceof HTMLInputElement) to.select();
}

/** @param {KeyboardEvent} event */
export function playKey({ key, ctrlKey, metaKey, altKey, shiftKey }) {
	const active = /** @type {HTMLInputElement} */ (document.activeElement);
	const dialog = /** @type {HTMLDialogElement | null} */ (within(active, "dialog"));
	if (dialog && key === "Escape") return dialog.close();
	// The palette handles its own keys.
	if (dialog && !active.dispatchEvent(new CustomEvent("replay", { detail: key, bubbles: true, cancelable: true })))
		return;
	if (key === "Tab") return tab(active, shiftKey);
	if ((ctrlKey || metaKey) && !altKey) return key === "a" && typing() && document.execCommand("selectAll");
	if (key === "Enter" && active.matches("input")) return active.form?.requestSubmit();
	if (!typing()) return (key === "Enter" || (key === " " && active.matches("button, input"))) && active.click();

	if (caretMoves[key]) getSelection()?.modify(shiftKey ? "extend" : "move", ...caretMoves[key]);
	else if (commands[key]) document.execCommand(commands[key]);
	else if ([...key].length === 1) playText(key);
}
