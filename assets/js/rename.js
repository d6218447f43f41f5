// Edits a title in its row. The field is made here, so the very next key already lands in it.

import { focusRow, rowOf, rows } from "./cursor.js";
import { consume, find, fromTemplate, need, on, within } from "./dom.js";
import { discardDraft, trackDraft } from "./drafts.js";
import { redraw } from "./live.js";
import { fieldsOf, post } from "./requests.js";
import { recall } from "./storage.js";

/** @returns {HTMLFormElement | null} */
const editor = () => find("form.rename");

/**
 * @param {HTMLFormElement} form
 * @returns {HTMLInputElement}
 */
const field = (form) => need("[required]", form);

/** @param {HTMLElement | null} row */
export function startRename(row) {
	const link = /** @type {HTMLAnchorElement | null} */ (find("[data-operation=edit]", row));
	if (!row || !link || editor()) return;
	const title = need(".title", row);
	const form = /** @type {HTMLFormElement} */ (fromTemplate("rename-form"));
	form.setAttribute("action", link.href);
	form.dataset.draft = `rename-${row.dataset.task}`;
	need("[type=hidden]", form).setAttribute("value", link.dataset.base ?? "");
	const input = field(form);
	input.defaultValue = title.textContent ?? "";
	title.after(form);
	trackDraft(form);
	input.focus();
	input.setSelectionRange(input.value.length, input.value.length);
}

/**
 * @param {HTMLFormElement} form
 * @param {boolean} save
 */
function finish(form, save) {
	const row = /** @type {HTMLElement} */ (within(form, "li.task"));
	const { value, defaultValue } = field(form);
	const focused = form.contains(document.activeElement);
	const fields = fieldsOf(form);
	form.remove();
	if (focused) focusRow(row);
	if (!save || value === defaultValue || !value.trim()) {
		discardDraft(form);
		return redraw(); // Updates left the row alone while it was being edited.
	}
	need(".title", row).textContent = value;
	post(form.getAttribute("action") ?? "", fields, {
		onEnd(succeeded, { response }) {
			// A conflict or a problem comes back as the full form, which takes the text over.
			const returned = [409, 422].includes(response?.status ?? 0) && find("#pane [data-returned]");
			if (succeeded || returned) return discardDraft(form);
			need(".title", row).textContent = defaultValue;
			startRename(rowOf(row.dataset.task));
		},
	});
}

/** @returns {boolean} whether a title was being edited */
export function cancelRename() {
	const form = editor();
	if (form) finish(form, false);
	return form !== null;
}

on("submit", "form.rename", (form, event) => {
	consume(event);
	finish(/** @type {HTMLFormElement} */ (form), true);
});

for (const type of ["focusin", "pointerdown"]) {
	document.addEventListener(type, ({ target }) => {
		const form = editor();
		if (form && !within(target, "form.rename")) finish(form, true);
	});
}

startRename(rows().find((row) => recall(`draft:rename-${row.dataset.task}`)) ?? null);
