// What a swap must leave alone: forms being filled in, and the row under the cursor.

import { cursor, mark, neighbour } from "./cursor.js";
import { find, findAll, fromTemplate, need } from "./dom.js";

htmx.registerExtension("todolist", {
	htmx_before_morph_node: (node) => !node.matches("form[data-draft], li:has(form.rename)"),
});

/**
 * A form that stays is never morphed. One that was just sent, or is going, is taken out first,
 * so that none of its fields is reused with what was typed in it.
 * @param {HtmxContext} ctx
 * @param {HtmxSwapTask} task
 */
function dropFinishedForms(ctx, { target, fragment }) {
	for (const form of findAll("form[data-draft][id]", target)) {
		const next = fragment.getElementById(form.id);
		if (!next || form === ctx.sourceElement || next.hasAttribute("data-returned")) form.remove();
	}
}

/**
 * If the focused row is about to go, leaves a placeholder in its place: the focus stays where it is,
 * and the next key finds no task instead of another one.
 * @param {HtmxContext} ctx
 * @param {HtmxSwapTask} task
 */
function holdCursor(ctx, { target, fragment }) {
	const row = cursor();
	const next = find("[data-list]", fragment);
	if (!row || !target.contains(row)) return;
	if (next?.dataset.list !== find("[data-list]")?.dataset.list) return mark(null);
	if (fragment.getElementById(row.id)) return;
	const arriving = (/** @type {Element} */ other) => fragment.getElementById(other.id);
	if (ctx.undoing) return mark(neighbour(row, (other) => arriving(other) !== null));
	if (!row.contains(document.activeElement)) return;

	const placeholder = fromTemplate("gone-row");
	placeholder.id = row.id;
	need(".title", placeholder).id = need(".title", row).id;
	const all = findAll("li.task");
	const following = all.slice(all.indexOf(row)).map(arriving).find(Boolean);
	if (following) following.before(placeholder);
	else findAll(".tasks", fragment).at(-1)?.append(placeholder);
}

document.addEventListener("htmx:before:swap", ({ detail: { ctx, tasks } }) => {
	for (const task of tasks) {
		if (task.type !== "main" || ctx.response?.headers.get("HX-Reswap") === "none") continue;
		dropFinishedForms(ctx, task);
		holdCursor(ctx, task);
	}
});
