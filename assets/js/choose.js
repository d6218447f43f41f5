// Sets the due date, priority, labels, assignees or list of what keys act on, through the palette.

import { focusRow, selected, subject } from "./cursor.js";
import { consume, find, findAll, need, on, within } from "./dom.js";
import { extraFields, openPicker } from "./picker.js";
import { post } from "./requests.js";
import { say } from "./toast.js";

/**
 * Reports whether the voter lets the user edit it. The selection is checked task by task by the server.
 * @param {HTMLElement | null} on
 */
export const editable = (on) => find("[data-operation=edit], [data-choose]", on) !== null;

/**
 * The address of a field's chooser for the subject as it is now, whatever moves afterwards.
 * @param {string | undefined} field
 * @param {HTMLElement | null} on
 */
export function addressFor(field, on) {
	if (!editable(on)) return on?.matches("[data-task], #bulk") ? say("not_allowed") : undefined;
	const url = new URL(need("[data-set]").dataset.set ?? "", location.href);
	const ids = on?.matches("#bulk") ? selected().map((row) => row.id.slice("task-".length)) : [on?.dataset.task];
	return `${url}${url.search ? "&" : "?"}field=${field}&ids=${ids}`;
}

/**
 * @param {string | undefined} field
 * @param {HTMLElement | null} [on]
 * @param {string | void} [address] that of the chooser, if it is not for the subject
 */
export function choose(field, on = subject(), address = addressFor(field, on)) {
	const { label = "", hint = "" } = need(`#choosers [data-choose=${field}]`).dataset;
	if (!address) return;
	openPicker({
		label,
		placeholder: hint,
		commands: [],
		source: (text) => `${address}&find=${encodeURIComponent(text)}`,
		read: (found) =>
			/** @type {HTMLButtonElement[]} */ (findAll("button[data-label]", found)).map(({ name, value, dataset }) => ({
				label: dataset.label ?? "",
				note: dataset.note ?? "",
				run: () => post(address, [[name, value], ...extraFields()]),
			})),
		decorate:
			field === "due" ? async (found) => (await import("./calendar.js")).showCalendar(found, address) : undefined,
	});
}

/** @param {string} priority */
export function prioritize(priority) {
	const address = addressFor("priority", subject());
	if (address) post(address, [["choose", priority]]);
}

on("click", "#app [data-choose]", (button, event) => {
	if (event.shiftKey) return;
	consume(event);
	const { choose: field, all } = button.dataset;
	if (all !== undefined) return choose(field, null, button.getAttribute("href") ?? "");
	const row = within(button, "li.task");
	if (row) focusRow(row);
	choose(field, row ?? within(button, "#pane, #bulk"));
});
