// Completing, reopening, deleting and restoring. Rows leave at once, and come back if the server refuses.

import { cursor, focusRow, mark, neighbour, rowOf, rows, select, selected, subject } from "./cursor.js";
import { consume, find, on, within } from "./dom.js";
import { startRename } from "./rename.js";
import { fieldsOf, post } from "./requests.js";
import { say } from "./toast.js";

/**
 * Presses the subject's button for one of the operations. There is one only if the voter granted it.
 * @param {...string} names
 */
export function apply(...names) {
	const on = subject();
	const button = find(names.map((name) => `[data-operation=${name}]`).join(), on);
	const row = within(button, "li.task");
	if (row && button?.dataset.operation === "edit") startRename(row);
	else if (button) button.click();
	else if (on?.matches("[data-task], #bulk")) say("not_allowed");
}

on("click", "[data-post][data-operation], button[data-operation]", (button, event) => {
	consume(event);
	// The second half of a double click would land on the row that has just moved up.
	if (event.detail > 1) return;

	const { operation = "", post: url } = button.dataset;
	const inPane = within(button, "#pane");
	const own = rowOf(within(button, "[data-task]")?.dataset.task);
	const form = /** @type {HTMLFormElement} */ (within(button, "form"));
	const fields = url ? [] : fieldsOf(form, button);
	const inBulk = within(button, "#bulk");
	const asked = inBulk ? selected() : own ? [own] : [];
	const leaving = asked.filter((row) => row.matches(`.gone, :has([data-operation=${operation}])`));

	const from = cursor() ?? leaving[0];
	const to = leaving.includes(from) ? neighbour(from, (row) => !leaving.includes(row)) : from;
	for (const row of asked) select(row, false);
	for (const row of leaving) row.setAttribute("data-ui-leaving", operation);
	// A pointer needs no cursor, but the focus must not stay in a row that is leaving.
	if (inPane) mark(to);
	else if (event.detail === 0) focusRow(to);
	else if (leaving.includes(from)) mark(null);

	post(url ?? form.getAttribute("action") ?? "", fields, {
		// Keys wait if their next subject is yet to come: the pane's new state, or the next page's rows.
		optimistic: !inPane && rows().length > 0,
		onEnd(succeeded) {
			for (const row of leaving) row.removeAttribute("data-ui-leaving");
			if (!to && !inPane && event.detail === 0 && !cursor()) focusRow(rows()[0]);
			if (!succeeded && inBulk) for (const row of asked) select(row, true);
		},
	});
});
