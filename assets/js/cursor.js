// The row that keys act on, and the selection. The cursor marks a row, never a position,
// so rows that come and go around it cannot put another task under a key.

import { consume, find, findAll, need, on, onRender, within } from "./dom.js";

const ROW = "li.task";

/** The rows that can be moved to. */
export const rows = () => findAll(`${ROW}:not([data-ui-leaving])`);

export const cursor = () => find("[data-ui-cursor]");

/** @param {string | null | undefined} id */
export const rowOf = (id) => (id ? document.getElementById(`task-${id}`) : null);

export const selected = () => rows().filter((row) => box(row)?.checked);

/**
 * @param {HTMLElement | null} row
 * @returns {HTMLInputElement | null}
 */
const box = (row) => find(".pick input", row);

/** @param {HTMLElement | null | undefined} row */
export function mark(row) {
	const previous = cursor();
	if (previous === row) return;
	previous?.removeAttribute("data-ui-cursor");
	row?.setAttribute("data-ui-cursor", "");
	if (previous?.matches(".gone:not(:has(:checked))")) previous.remove();
}

/**
 * Puts the cursor and the focus on a row, or the focus on the heading if there is none.
 * @param {HTMLElement | null | undefined} row
 */
export function focusRow(row) {
	(row ? need(".title", row) : find("#heading"))?.focus({ preventScroll: true });
	mark(row);
	row?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/**
 * Where the cursor goes when its row leaves: the next row that stays, or else the one before.
 * @param {HTMLElement} row
 * @param {(other: HTMLElement) => boolean} stays
 */
export function neighbour(row, stays) {
	const all = findAll(ROW);
	const at = all.indexOf(row);
	const staying = (/** @type {HTMLElement} */ other) => other !== row && rows().includes(other) && stays(other);
	return all.slice(at).find(staying) ?? all.slice(0, at).findLast(staying);
}

/**
 * @param {1 | -1} direction
 * @param {boolean} extend also selects the rows passed, or unselects when coming back
 */
export function move(direction, extend) {
	const all = rows();
	const from = cursor();
	const to = from ? (all[all.indexOf(from) + direction] ?? from) : all[0];
	if (extend) {
		select(from, from === to || !(box(to)?.checked && box(from)?.checked));
		select(to, true);
	}
	if (to) focusRow(to);
}

/**
 * @param {HTMLElement | null} row
 * @param {boolean} [wanted] the opposite of its state, if left out
 */
export function select(row, wanted) {
	const input = box(row);
	if (input) input.checked = wanted ?? !input.checked;
	if (row?.matches(".gone:not([data-ui-cursor], :has(:checked))")) row.remove();
}

/** What keys act on: the bar of the selection, the pane if the focus is there, or the cursor's row. */
export function subject() {
	if (selected().length > 0) return find("#bulk");
	return within(document.activeElement, "#pane") ?? cursor();
}

on("focusin", ROW, mark);
onRender(() => cursor() ?? mark(find(`${ROW}.open`)));

/** The id of the row last clicked, which a click with Shift selects from. */
let anchor = "";

on("click", "#list .task", (row, event) => {
	const inBox = within(event.target, ".pick");
	if (inBox && !within(event.target, "input") && !event.shiftKey) return; // The label passes the click on to its box.
	const all = rows();
	const from = all.find((other) => other.id === anchor) ?? row;
	if (!event.shiftKey || event.detail === 0) {
		anchor = row.id;
		return;
	}
	if (!within(event.target, ".pick input")) consume(event);
	const [first, last] = [all.indexOf(from), all.indexOf(row)].sort((a, b) => a - b);
	for (const other of all.slice(first, last + 1)) select(other, true);
	anchor = from.id;
	getSelection()?.removeAllRanges();
	focusRow(row);
});
