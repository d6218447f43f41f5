// What a swap must leave alone: forms being filled in, the row under the cursor, and the selection.

import { cursor, mark, neighbour, selected } from "./cursor.js";
import { find, findAll, fromTemplate, need } from "./dom.js";

htmx.registerExtension("todolist", {
	htmx_before_morph_node: (node) => !node.matches("form[data-draft], li:has(form.rename), [data-edit]:has(.editor)"),
});

/**
 * A form that stays is never morphed. One that was just sent, is going or now posts elsewhere is taken out first,
 * so that none of its fields is reused with what was typed in it.
 * @param {HtmxContext} ctx
 * @param {HtmxSwapTask} task
 */
function dropFinishedForms(ctx, { target, fragment }) {
	for (const form of findAll("form[data-draft][id]", target)) {
		const next = fragment.getElementById(form.id);
		const another = next?.getAttribute("action") !== form.getAttribute("action");
		if (another || form === ctx.from || next?.hasAttribute("data-returned")) form.remove();
	}
}

/**
 * What stands in for a row that has left: its box if that is ticked, and no button.
 * It has no title either, since the task may no longer be the user's to see.
 * @param {HTMLElement} row
 */
function placeholder(row) {
	if (row.matches(".gone")) return row.cloneNode(true);
	const made = fromTemplate("gone-row");
	[made.id, need(".title", made).id] = [row.id, need(".title", row).id];
	if (selected().includes(row)) made.prepend(need(".pick", row).cloneNode(true));
	return made;
}

/**
 * Leaves a placeholder for each row that is about to go while keys would act on it. The focus and the
 * selection stay as they are, so the next key finds no task instead of another one.
 * @param {HtmxContext} ctx
 * @param {HtmxSwapTask} task
 */
function holdRows(ctx, { target, fragment }) {
	const all = findAll("li.task", target);
	const current = cursor();
	const arriving = (/** @type {Element} */ row) => fragment.getElementById(row.id);
	if (all.length === 0) return;
	if (find("[data-list]", fragment)?.dataset.list !== find("[data-list]")?.dataset.list) return mark(null);

	const held = selected();
	if (current && !arriving(current)) {
		if (ctx.undoing) mark(neighbour(current, (other) => arriving(other) !== null));
		// A dialog gives the focus back when it closes.
		else if (current.contains(document.activeElement) || find("dialog[open]")) held.push(current);
	}
	for (const [i, row] of all.entries()) {
		if (arriving(row) || !held.includes(row)) continue;
		const list = fragment.getElementById(row.parentElement?.id ?? "");
		const following = all
			.slice(i)
			.map(arriving)
			.find((next) => next && (!list || next.parentElement === list));
		if (following) following.before(placeholder(row));
		else (list ?? findAll(".tasks", fragment).at(-1))?.append(placeholder(row));
	}
}

document.addEventListener("htmx:before:swap", ({ detail: { ctx, tasks } }) => {
	for (const task of tasks) {
		if (task.type !== "main" || ctx.response?.headers.get("HX-Reswap") === "none") continue;
		dropFinishedForms(ctx, task);
		holdRows(ctx, task);
	}
});
